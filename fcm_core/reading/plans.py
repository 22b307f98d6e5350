"""What the rules decide: how a text is laid out, and where a table keeps its states."""

import re
from dataclasses import dataclass, field

from fcm_core.sequences.holes import NO_HOLES, Holes
from fcm_core.sequences.origin import Diagnostic

Rows = list[list[str]]


@dataclass(frozen=True)
class Layout:
    """`shape` is records, table, printed, constant, letters, prose or tokens.

    A text of one series a line is a table too. Either `delimiter` cuts a line into cells, or the
    line is one cell with `mark` between its states, after a name if there is a `name_end`.
    Letters may be `titled`. A list of states has `mark` between them, or else spaces.
    """

    format: str
    shape: str
    lines: str | None = None
    diagnostic: Diagnostic | None = None
    delimiter: str | None = None
    mark: str | None = None
    name_end: re.Pattern[str] | None = None
    titled: bool = False
    has_header: bool = False  # the format itself names the columns


@dataclass(frozen=True)
class TableSample:
    """A table's first filled rows, tidied, with the comment above them and the text's layout."""

    rows: Rows
    comment: list[str] = field(default_factory=list)
    layout: Layout = field(default_factory=lambda: Layout("xlsx", "table"))


@dataclass(frozen=True)
class Clock:
    """The columns that tell a row's time, each with its unit.

    A unit is "stamp" for written dates and times, a part of the calendar such as "month", "number",
    "time" for a number that is called so, or "order" for one that only ranks the rows of one date.
    Stamps that cannot be read are just "rising" or "falling". A clock that is not `sure` is known
    by a name that other things have too, and must show by its values that it is one.
    """

    columns: tuple[int, ...]
    units: tuple[str, ...]
    sure: bool = True


@dataclass(frozen=True)
class Plan:
    """The data start below `rows_to_skip`, and the states are in the columns from `first`.

    Each row is a series if `stop` ends a run of columns or `mark` parts the states in one cell.
    A column that `is_alone` has no other beside it, so that a blank row may be an empty cell.
    `columns` lists time columns that are not read as they stand, with None for a gap, and `skips`
    the steps missing among them. A `count` of -1 is at the end of each series. Columns that are
    `side_by_side` each hold a series, one step a row.
    """

    rows_to_skip: int
    header: list[str] | None
    first: int
    stop: int | None = None
    mark: str | None = None
    series: tuple[int, ...] = ()
    duration: int | None = None
    is_alone: bool = False
    clock: Clock | None = None
    count: int | None = None
    group: int | None = None
    columns: tuple[int | None, ...] = ()
    skips: Holes = NO_HOLES
    side_by_side: tuple[int, ...] = ()

    @property
    def is_by_steps(self) -> bool:
        return self.stop is None and self.mark is None
