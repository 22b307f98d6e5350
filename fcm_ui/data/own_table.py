"""A transition table that a user typed, and its form in a link: `sun,rain;0.9,0.1;0.5,0.5`.

The names come first, then a row for each context, in their order. In a name, a comma, a semicolon
and a percent sign are percent-encoded. The numbers stay as they were typed, counts too.
"""

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from urllib.parse import unquote

import numpy as np

from fcm_core.errors import InputError
from fcm_core.models.base import process_of
from fcm_core.models.chain_tables import from_rows
from fcm_core.models.chains import Chain
from fcm_core.models.markov_process import context_names

MOST_SYMBOLS, LARGEST_ORDER, LONGEST_NAME = 12, 2, 40
_MOST_CONTEXTS = 36
_LONGEST_TEXT = 8_000
_SMALLEST = 0.99e-9  # with 36 contexts, the long run can then always be found


@dataclass(frozen=True)
class OwnTable:
    """The names of the symbols, and a row of numbers for each context.

    Creating one raises InputError, worded for the user, unless it is a chain of an allowed size.
    """

    names: tuple[str, ...]
    rows: tuple[tuple[float, ...], ...]

    def __post_init__(self) -> None:
        check_size(self.names, 0)
        if any(len(row) != len(self.names) for row in self.rows):
            raise InputError("Each row needs a number for every symbol.")
        check_size(self.names, self.chain.k)
        if any(0 < odds < _SMALLEST for odds in process_of(self.chain).probabilities.flat):
            raise InputError("A probability here is 0, or at least one in a billion.")

    def __str__(self) -> str:
        names = (re.sub("[,;%]", lambda mark: f"%{ord(mark[0]):X}", name) for name in self.names)
        rows = (",".join(f"{cell + 0.0:.10g}" for cell in row) for row in self.rows)
        return ";".join([",".join(names), *rows])

    @property
    def chain(self) -> Chain:
        return _chain(self.names, self.rows)

    @property
    def contexts(self) -> list[str]:
        return context_names(self.names, self.chain.k)

    @classmethod
    def of(cls, names: tuple[str, ...], rows: np.ndarray, digits: int = 10) -> "OwnTable":
        """Make a table rounded as its link will be, so that both simulate the same sequence."""
        return cls(names, tuple(tuple(float(f"{c:.{digits}g}") for c in row) for row in rows))

    @classmethod
    def parse(cls, text: str) -> "OwnTable":
        if len(text) > _LONGEST_TEXT:
            raise InputError("The table is too long.")
        names, *rows = (part.split(",") for part in text.split(";"))
        return cls.of(tuple(map(unquote, names)), np.array(rows, float))

    def at_order(self, order: int) -> "OwnTable":
        """Return the table at another order: the same chain if deeper, mean rows if shallower."""
        size = len(self.names)
        if order >= self.chain.k:
            return OwnTable(self.names, self.rows * size ** (order - self.chain.k))
        merged = process_of(self.chain).probabilities.reshape(-1, size**order, size).mean(axis=0)
        return self.of(self.names, merged, 4)

    def with_names(self, names: tuple[str, ...]) -> "OwnTable":
        """Return the table over other symbols.

        A symbol keeps its numbers, also under a new name. An added one gets probability 0, except
        in a row that would be all zeros, which becomes uniform.
        """
        size, order = len(self.names), self.chain.k
        check_size(names, order)
        sources = [
            self.names.index(name)
            if name in self.names
            else place
            if place < size and self.names[place] not in names
            else size
            for place, name in enumerate(names)
        ]
        cells = np.pad(np.reshape(self.rows, (size,) * (order + 1)), (0, 1))
        rows = cells[np.ix_(*[sources] * (order + 1))].reshape(-1, len(names))
        rows[rows.sum(axis=1) == 0] = 1
        return self.of(names, rows)


def check_size(names: tuple[str, ...], order: int) -> None:
    if not 2 <= len(names) <= MOST_SYMBOLS:
        raise InputError(f"A table here has 2 to {MOST_SYMBOLS} symbols, not {len(names)}.")
    if order > LARGEST_ORDER:
        raise InputError(f"A table here has an order of 0 to {LARGEST_ORDER}, not {order}.")
    if len(names) ** order > _MOST_CONTEXTS:
        most = math.isqrt(_MOST_CONTEXTS)
        raise InputError(
            f"At order {order}, a table here has up to {most} symbols, not {len(names)}."
        )
    if not all(name.isprintable() and len(name) <= LONGEST_NAME for name in names):
        raise InputError(f"A symbol's name must be one line of up to {LONGEST_NAME} characters.")


@lru_cache(maxsize=256)
def _chain(names: tuple[str, ...], rows: tuple[tuple[float, ...], ...]) -> Chain:
    """Build the chain. It is cached, since a chain keeps its long run once that is found."""
    return from_rows(names, None, list(rows))


PRESETS = {
    name: OwnTable.parse(text)
    for name, text in {
        "Sticky weather": "sun,rain;0.9,0.1;0.5,0.5",
        "A cycle": "green,amber,red;0.05,0.95,0;0,0.05,0.95;0.95,0,0.05",
        "Parity": "0,1;0.9,0.1;0.1,0.9;0.1,0.9;0.9,0.1",
        "A loaded die": "1,2,3,4,5,6;1,1,1,1,1,3",
    }.items()
}
