"""The bundled sequences: three real, in the public domain, and one made up."""

from dataclasses import dataclass
from importlib.resources import files

from fcm_core.errors import InputError
from fcm_core.reading.reader import read_sequence
from fcm_core.sequences.sequence import Sequence


@dataclass(frozen=True)
class Example:
    title: str
    file: str
    credit: str


EXAMPLES = {
    "lambda": Example(
        "Phage lambda (DNA)",
        "lambda.fa.gz",
        "The genome of Enterobacteria phage lambda. NCBI RefSeq NC_001416.1.",
    ),
    "alice": Example(
        "Alice in Wonderland (prose)",
        "alice.txt.gz",
        "Lewis Carroll, Alice's Adventures in Wonderland (1865), in lower case and without "
        "punctuation.",
    ),
    "rain": Example(
        "Rain in Seattle (daily states)",
        "seattle-rain.csv.gz",
        "Each day of 2012 to 2015 as dry, light (under 5 mm) or heavy. Precipitation from NOAA, "
        "by way of Vega Datasets.",
    ),
    "careers": Example(
        "Made-up careers (400 series)",
        "careers.csv.gz",
        "Made up, of no real people: 400 careers of 36 months, one a row, drawn from a chain of "
        "order 1.",
    ),
}


def example(name: str) -> Sequence:
    """Read one of the bundled sequences.

    Parameters
    ----------
    name : {"lambda", "alice", "rain", "careers"}
        A phage's genome, English prose, daily weather, or 400 short series that are made up.

    Returns
    -------
    Sequence

    Examples
    --------
    >>> len(example("lambda"))
    48502
    """
    if not isinstance(name, str) or name not in EXAMPLES:
        raise InputError(f"There is no example {name!r}. There are: {', '.join(EXAMPLES)}.")
    return read_sequence((files(__name__) / EXAMPLES[name].file).read_bytes())
