"""The bundled sequences. All are free of copyright, and one is made up."""

from dataclasses import dataclass
from importlib.resources import files

from fcm_core.errors import InputError
from fcm_core.reading import reader
from fcm_core.reading.options import Options
from fcm_core.sequences.origin import Reading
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

# Samples of six languages. They are for `identify`, and so are not among every page's examples.
LANGUAGES = {
    name: Example(
        name.title(),
        f"udhr-{name}.txt.gz",
        "The Universal Declaration of Human Rights (United Nations, 1948), in translations from "
        "the UN Human Rights Office, by way of the UDHR in Unicode project and Titus Wormer's "
        "package udhr. Apostrophes and hyphens are those of a keyboard.",
    )
    for name in ("english", "french", "german", "italian", "portuguese", "spanish")
}
BUNDLED = EXAMPLES | LANGUAGES


def example(name: str) -> Sequence:
    """Read one of the bundled sequences.

    Parameters
    ----------
    name : str
        "lambda", "alice", "rain" or "careers": a phage's genome, English prose, daily weather, or
        400 short series that are made up. Or "english", "french", "german", "italian",
        "portuguese" or "spanish": the Universal Declaration of Human Rights in that language.

    Returns
    -------
    Sequence

    Examples
    --------
    >>> len(example("lambda"))
    48502
    """
    if not isinstance(name, str) or name not in BUNDLED:
        raise InputError(f"There is no example {name!r}. There are: {', '.join(BUNDLED)}.")
    content = (files(__name__) / BUNDLED[name].file).read_bytes()
    return reader.read(content, Options(), Reading(), advise=False)  # no other reading is on offer
