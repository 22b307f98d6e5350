"""Where a sequence came from: the truth of a simulation, or how a file was read."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, SupportsInt

import numpy as np

FORMATS = {
    "fasta": "FASTA",
    "fastq": "FASTQ",
    "genbank": "GenBank",
    "embl": "EMBL",
    "clustal": "Clustal",
    "stockholm": "Stockholm",
    "phylip": "PHYLIP",
    "text": "plain text",
    "csv": "a table",
    "xlsx": "an Excel workbook",
    "npy": "a numpy array",
    "parquet": "a Parquet table",
    "stata": "a Stata table",
}
GUESSED_FORMATS = ("text", "csv", "xlsx", "npy", "parquet", "stata")  # they leave the layout open
KINDS = {
    "dna": "DNA or RNA",
    "protein": "protein",
    "letters": "characters, without spaces",
    "prose": "prose, with spaces",
    "tokens": "a list of states",
    "characters": "every character",
    "bytes": "every byte",
}
VERBATIM_KINDS = ("characters", "bytes")  # they change nothing, and leave nothing out
START, END = "<s>", "</s>"  # the marks that the reader's `ends` puts around a series
MOST_NAMES = 1_000
NOT_USED = "not used"


@dataclass(frozen=True)
class Truth:
    """The settings that a simulated sequence was drawn with.

    With a `twist`, k is the order underneath it. A sequence drawn from a known `table`, a
    `Chain`, has no α, and its k leaves out any lag that makes no difference in that table.
    """

    k: int
    alpha: float | None
    seed: int
    twist: str | None = None
    amount: float | None = None
    table: Any = None


class Titled(list[str]):
    """The names of series, with the whole title line of each, or "" where it has none."""

    def __init__(self, names: Iterable[str], titles: list[str]) -> None:
        super().__init__(names)
        self.titles = titles


def titles_of(names: list[str] | None) -> list[str]:
    """The title lines that came with these names, if any did."""
    return names.titles if isinstance(names, Titled) else []


class SeriesNames:
    """Which series each segment belongs to. The names lie in one string, to save room."""

    _titles = ""  # one a line; the pickles of older releases have none

    def __init__(self, owners: np.ndarray, names: list[str]) -> None:
        self.owners, self._text = owners.astype(np.int32), "".join(names)
        self._ends = np.cumsum([0, *map(len, names)])
        self._titles = "\n".join(titles_of(names))

    def __getitem__(self, segment: int) -> str:
        """A series with no name goes by its number, from 1."""
        owner = int(self.owners[segment])
        name = self._text and self._text[self._ends[owner] : self._ends[owner + 1]]
        return name or str(owner + 1)

    def titles(self, segments: np.ndarray) -> list[str]:
        """The title line of each segment's series, or its name where it has none."""
        lines = dict(enumerate(self._titles.split("\n")))
        owners = zip(segments.tolist(), self.owners[segments].tolist(), strict=True)
        return [lines.get(owner) or self[segment] for segment, owner in owners]

    def as_given(self) -> list[str]:
        names = [self._text[start:stop] for start, stop in pairwise(self._ends.tolist())]
        return Titled(names, self._titles.split("\n")) if self._titles else names


@dataclass(frozen=True)
class Suggestion:
    """A change to the reader's options. `words` lack their flags and their full stop."""

    words: str
    change: dict[str, Any]


@dataclass(frozen=True)
class Diagnostic:
    """What was seen in a file, with the suggestions that might put it right, best first.

    A `firm` one means that the file was probably misread. One that `warns` is a warning in Python.
    """

    kind: str
    text: str
    suggestions: tuple[Suggestion, ...] = ()
    firm: bool = False
    warns: bool = False


@dataclass
class Reading:
    """What `read_sequence` found and decided.

    Attributes
    ----------
    format, kind, encoding, record, column, series, sheet, separator, wide, duration, time, count
        What was given or guessed for the keyword of that name, or None. So is `group`.
    lines : str or None
        Whether a text's lines, or a table's rows, were each a "series" or were "joined".
    step : float or None
        How long a symbol lasts, where durations were expanded.
    left_out : dict of str to int
        What was not taken as a symbol, counted by reason.
    notes, changes : list of str
        What was noticed, and what was done to the series.
    question : str or None
        The note that says the file was probably misread.
    advice : list of dict
        Whole sets of keywords for `read_sequence` that were tried and settle a note, best first.
    records, columns, sheets : list of str
        The names that could be chosen; of records or series, the first thousand.
    uses : dict of str to str
        What each column was used for.
    groups : tuple of str or None
        A label for each series that holds a symbol, in their order.

    Examples
    --------
    >>> from fcm_core import read_sequence
    >>> reading = read_sequence(b"day,sky\\n1,sun\\n2,rain\\n3,sun\\n").reading
    >>> reading.uses, reading.question
    ({'day': 'time', 'sky': 'states'}, None)
    """

    format: str = "text"
    kind: str = "letters"
    encoding: str | None = None
    gzipped: bool = False
    record: str | None = None
    column: str | None = None
    series: str | None = None
    sheet: str | None = None
    record_count: int = 1
    left_out: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    records: list[str] = field(default_factory=list, repr=False)
    columns: list[str] = field(default_factory=list, repr=False)
    sheets: list[str] = field(default_factory=list, repr=False)
    lines: str | None = None
    separator: str | None = None
    wide: str | None = None
    duration: str | None = None
    step: float | None = None
    time: str | None = None
    count: str | None = None
    group: str | None = None
    file_count: int = 1
    uses: dict[str, str] = field(default_factory=dict, repr=False)
    changes: list[str] = field(default_factory=list)
    groups: tuple[str, ...] | None = field(default=None, repr=False)
    advice: list[dict[str, Any]] = field(default_factory=list)
    offers: list[Any] = field(default_factory=list, repr=False, compare=False)
    _record_number: int | None = field(default=None, repr=False)
    _packing: str | None = field(default=None, repr=False)
    first_rows: list[str] = field(default_factory=list, repr=False)
    _diagnostics: list[Diagnostic] = field(default_factory=list, repr=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Release 0.3 pickled fields that only served the reading itself, under other names."""
        vars(self).update(vars(Reading()))
        vars(self).update((name, value) for name, value in state.items() if name in vars(self))

    @property
    def question(self) -> str | None:
        """The note that says the file was probably misread, if any. Settle it before analysis."""
        return next((one.text for one in self._diagnostics if one.firm), None)

    def __str__(self) -> str:
        parts = ["taken as it is" if self.kind == "bytes" else FORMATS[self.format]]
        if self.file_count > 1:
            parts = [f"{self.file_count:,} files, each {parts[0]}"]
        if self._packing:
            parts.append("gzipped" if self.gzipped else f"packed with {self._packing}")
        if self.encoding not in (None, "utf-8"):
            parts.append(f"in {self.encoding}")
        in_rows = self.lines == "series"
        named = {
            "sheet": self.sheet,
            "column": self.column,
            "columns": self.wide,
            "names from" if in_rows else "series from": self.series,
            "states parted by": self.separator,
            "durations from": self.duration,
            "time from": self.time,
            "counts from": self.count,
            "groups from": self.group,
            "record": self.record,
        }
        parts += [f"{label} {value!r}" for label, value in named.items() if value is not None]
        if self.step:
            parts.append(f"expanded in steps of {self.step:g}")
        unit = "line" if self.format == "text" else "row"
        if self.file_count > 1 or self.count:
            parts.append(f"{self.record_count:,} series")
        elif in_rows:
            parts.append(f"{self.record_count:,} series, one a {unit}")
        elif self.lines:
            parts.append(f"{unit}s joined into one sequence")
        elif self.record is None and self.record_count > 1:
            parts.append(f"{self.record_count:,} {'series' if self.columns else 'records'}")
        text = f"{', '.join(parts + self.changes)}; read as {KINDS[self.kind]}"
        if idle := [repr(name[:40]) for name, use in self.uses.items() if use == NOT_USED]:
            more = f" and {len(idle) - 8:,} more" if len(idle) > 8 else ""
            text += f"; {NOT_USED}: {', '.join(idle[:8])}{more}"
        return text

    def to_dict(self) -> dict[str, Any]:
        """What was decided, as plain data for JSON."""
        choices = ("records", "columns", "sheets", "groups", "offers", "first_rows")
        plain = {k: v for k, v in vars(self).items() if k not in choices and k[0] != "_"}
        question = self.question and str(self.question)  # the reader's are of a subclass of str
        return plain | {"notes": list(map(str, self.notes)), "question": question}

    def _report(self, *diagnostics: Diagnostic | None) -> None:
        """A note, which gains its suggestions once they have been tried."""
        for diagnostic in filter(None, diagnostics):
            self.notes.append(diagnostic.text)
            self._diagnostics.append(diagnostic)

    def _leave_out(self, what: str, count: SupportsInt = 1) -> None:
        if count:
            self.left_out[what] = self.left_out.get(what, 0) + int(count)
