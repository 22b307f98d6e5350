"""What a table's numbers mean: which are totals, which way it runs, and which states end it."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import takewhile

import numpy as np

from fcm_core.errors import ChoiceNeededError, InputError, listed
from fcm_core.models.chain_tables import ROUNDED, from_rows, is_turned, misfit
from fcm_core.models.chains import Chain
from fcm_core.reading.tables.cells import Values, as_array, ends_in_sums
from fcm_core.reading.tables.direction import PRESENT, is_only_a_direction, shared_time, time_of
from fcm_core.sequences.sequence import check_alphabet_size
from fcm_core.sequences.symbol_names import default_alphabet, typed

_TOTAL = re.compile(
    r"((row|col|column|grand)[ _.]?)?(totals?|sums?)[:%( )]*|all|n|count|margin|[Σ∑]|summe|gesamt",
    re.IGNORECASE,
)


@dataclass
class Matrix:
    """`heads` name the columns and `labels` the rows, if anything does.

    `titles` are what all the rows and all the columns are called, such as "from" and "to". A table
    that `is_listed` was a list of transitions, which has no totals and runs one way only.
    """

    heads: list[str] | None
    labels: list[str] | None
    rows: Values
    notes: list[str] = field(default_factory=list)
    titles: tuple[str, str] = ("", "")
    is_listed: bool = False
    weight_title: str = ""  # of a list's column of numbers

    def chain(self, by: str | None = None) -> Chain:
        """`by` is "rows" or "columns" for what a context is, or None to let the table tell."""
        if self.is_listed and by == "columns":
            raise InputError("This is a list of transitions, which has no columns to go by.")
        if not self.is_listed:
            self._match_names()
            self._drop_totals()
            if by == "columns" or (by is None and self._runs_by_columns()):
                self._turn()
        check_alphabet_size(len(self.rows[0]))
        heads = self.heads or self._heads_from_labels()
        labels, rows = self._completed(heads)
        return from_rows(tuple(heads), labels, rows, notes=self.notes)

    def _turn(self) -> None:
        self.heads, self.labels = self.labels, self.heads
        self.rows = [list(column) for column in zip(*self.rows, strict=True)]

    def _runs_by_columns(self) -> bool:
        """The sums decide where only one side adds up, and otherwise the titles do."""
        numbers, (of_rows, of_columns) = as_array(self.rows), self.titles
        is_square = len(self.rows) == len(self.rows[0])
        if not is_square and not (self.heads and self.labels and {*self.heads} < {*self.labels}):
            return False
        side, top = time_of(of_rows), time_of(of_columns)
        if is_turned(numbers):
            reason = "The columns add up and the rows do not"
        elif is_turned(numbers.T) or (side or PRESENT) <= (top or PRESENT):
            return False
        elif side is None or top is None:
            if not is_only_a_direction(title := of_columns if side is None else of_rows):
                return False
            raise InputError(
                f"With only {listed([title])} for a title, this "
                "table can be read both ways. In its corner, write from/to if each row is what "
                "follows one symbol, or to/from if each column is."
            )
        else:
            reason = f"The rows are {listed([of_rows])} and the columns {listed([of_columns])}"
        self.notes.append(
            f"{reason}, so the table was turned: each column was read as what follows one symbol."
        )
        return True

    def _match_names(self) -> None:
        """The sides may mark one state in two ways: Sun and sun, from_sun and to_sun, 1 and X1."""
        if not self.heads or not self.labels:
            return
        sides = (self.heads, self.labels)
        if all(len({*map(str.casefold, side)}) == len(side) for side in sides):
            spellings = {head.casefold(): head for head in self.heads}
            self.labels = [spellings.get(label.casefold(), label) for label in self.labels]
        if {*self.heads} & {*self.labels}:
            return
        for heads in (self.heads, _stems(self.heads)):
            for labels in (self.labels, _stems(self.labels)):
                if sorted(heads) == sorted(labels) and all(heads):
                    if shared_time(self.labels) and shared_time(self.heads):
                        self.titles = self.labels[0], self.heads[0]
                    self.heads, self.labels = heads, labels
                    return

    def _drop_totals(self) -> None:
        """By their names, or else by the sums, where the table's shape leaves room for them."""
        totals = self._named_totals()
        on_both_sides, dropped = _has_sums_on_both_sides(as_array(self.rows)), []
        for side in ("column", "row"):
            heads = self.heads or []
            places = [at for at, head in enumerate(heads) if len(heads) > 2 and head in totals]
            if not places and (on_both_sides or self._has_spare_sums()):
                places = [len(self.rows[0]) - 1]
            for at in reversed(places):
                dropped.append(f"{side} {listed([heads.pop(at)])}" if heads else f"last {side}")
                self.rows = [row[:at] + row[at + 1 :] for row in self.rows]
            self._turn()
        if dropped:
            self.notes.append(f"Left out, as totals: the {' and the '.join(dropped)}.")

    def _named_totals(self) -> set[str]:
        names = {*(self.heads or ()), *(self.labels or ())}
        return {name for name in names if _TOTAL.fullmatch(name) and self._is_total(name)}

    def _is_total(self, name: str) -> bool:
        """A state may be called Total, All or N, so the numbers have to bear the name out."""
        numbers, views = as_array(self.rows), []
        # Each view is the table with that name's line as its last column, and less its other line.
        for table, own, other in (
            (numbers, self.heads or [], self.labels or []),
            (numbers.T, self.labels or [], self.heads or []),
        ):
            if name in own:
                at = own.index(name)
                table = np.delete(table, other.index(name), axis=0) if name in other else table
                views.append(np.column_stack((np.delete(table, at, axis=1), table[:, at])))
        if not all(view.shape[0] and view.shape[1] > 2 for view in views):
            return False
        if self.heads and self.labels:
            sides = (self.heads, self.labels)
            is_alone = not all(any(name in (one, *one.split()) for one in side) for side in sides)
        else:
            is_alone = len(numbers) != numbers.shape[1]
        if len(name) == 1 and not is_alone:
            return False
        if any(map(ends_in_sums, views)):
            return True
        if any(misfit(view) < ROUNDED for view in views):
            return False
        # Shares are often printed beside the number of cases that they are of.
        if any(misfit(view[:, :-1]) < ROUNDED for view in views):
            return True
        is_large = all((view.argmax(axis=1) == view.shape[1] - 1).all() for view in views)
        if is_alone:  # a margin of shares adds up as the other lines do
            return len(name) > 1 and (is_large or misfit(views[0].T) < ROUNDED)
        if is_large and "total" in name.lower():
            raise InputError(
                f"{listed([name])} does not hold the sums of the others. If it is a state, give it "
                "another name. If it is not, delete it."
            )
        return False

    def _has_spare_sums(self) -> bool:
        """Where the whole rows add up, a last column of halves is an end state."""
        numbers = as_array(self.rows)
        is_state = bool(self.heads and self.labels and self.heads[-1] in self.labels)
        is_state |= misfit(numbers) < ROUNDED
        return numbers.shape[1] == len(numbers) + 1 > 2 and ends_in_sums(numbers) and not is_state

    def _heads_from_labels(self) -> list[str]:
        width = len(self.rows[0])
        if self.labels is None:
            return list(default_alphabet(width))
        for names in (
            self.labels,
            [word for label in self.labels for word in re.split(r",\s*|\s+", label)],
            "".join(self.labels),
        ):
            if len(heads := list(dict.fromkeys(names))) == width:
                return heads
        raise InputError(
            f"The table has {len(self.rows):,} named rows of {width:,} numbers. "
            "Add a first row that names the columns."
        )

    def _completed(self, heads: list[str]) -> tuple[list[str] | None, Values]:
        """A state with no row, or one of zeros, is absorbing. One with no column is a start."""
        if self.labels is None and len(self.rows) != len(heads):
            return None, self.rows
        labels = [_as_symbol(label, heads) for label in self.labels or heads]
        if not {*labels} & {*heads}:
            return labels, self.rows  # they are longer contexts
        starts = list(dict.fromkeys(label for label in labels if label not in heads))
        ends = [head for head in heads if head not in labels]
        if len(starts) == len(ends) > 0 and _look_alike(starts, ends, len(heads)):
            raise InputError(
                f"The rows have {listed(starts, 4)} and the columns {listed(ends, 4)}. "
                "Name the states alike on both sides."
            )
        heads += starts
        check_alphabet_size(len(heads))
        rows: Values = [[*row, *[0.0] * len(starts)] for row in self.rows]
        reached = {head for row in rows for head, cell in zip(heads, row, strict=True) if cell}
        empty = [at for at, row in enumerate(rows) if labels[at] in reached and not any(row)]
        for at in empty:
            rows[at] = [float(head == labels[at]) for head in heads]
        rows += [[float(head == end) for head in heads] for end in ends]
        if starts:
            self.notes.append(f"Nothing leads to {listed(starts, 6)}, for want of a column.")
        for lack, names in (("no row", ends), ("only zeros", [labels[at] for at in empty])):
            if names:
                self.notes.append(
                    f"The table has {lack} for {listed(names, 6)}, so "
                    f"{'each' if names[1:] else 'it'} was made absorbing: once there, the chain "
                    "stays."
                )
        return labels + ends, rows


def _has_sums_on_both_sides(numbers: np.ndarray) -> bool:
    """The sum of the sums may have been left empty."""
    if min(numbers.shape) < 3:
        return False
    views = [view if numbers[-1, -1] else view[:-1] for view in (numbers, numbers.T)]
    return all(map(ends_in_sums, views))


def _stems(names: list[str]) -> list[str]:
    """Without the first and the last words that all share."""
    split = [re.findall(r"[A-Z]?[^\W\dA-Z_]+|\d+|.", name) for name in names]
    start = _shared_length(split)
    end = _shared_length([words[start:][::-1] for words in split])
    return ["".join(words[start : len(words) - end]) for words in split]


def _shared_length(names: list[list[str]]) -> int:
    return len([*takewhile(lambda words: len({*words}) == 1, zip(*names, strict=False))])


def _as_symbol(label: str, heads: list[str]) -> str:
    """As the columns spell it, if it is one of them in another case."""
    if label not in heads:
        with suppress(ChoiceNeededError):
            if len(names := typed(label, tuple(heads))) == 1:
                return names[0]
    return label


def _look_alike(starts: list[str], ends: list[str], size: int) -> bool:
    """Whether these are likelier to be slips than a start and an end."""
    return size < 3 or any(
        get_close_matches(name.lower(), [*map(str.lower, ends)]) for name in starts
    )
