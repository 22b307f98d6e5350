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
from fcm_core.reading.tables.cells import Values, as_array
from fcm_core.sequences.sequence import check_alphabet_size
from fcm_core.sequences.symbol_names import default_alphabet, typed

_TOTAL = re.compile(
    r"((row|col|column|grand)[ _.]?)?(totals?|sums?)[:%( )]*|all|n|count|margin|[Σ∑]|summe|gesamt",
    re.IGNORECASE,
)


@dataclass
class Matrix:
    """`heads` name the columns and `labels` the rows, if anything does."""

    heads: list[str] | None
    labels: list[str] | None
    rows: Values
    notes: list[str] = field(default_factory=list)

    def chain(self, by: str | None = None) -> Chain:
        """`by` is "rows" or "columns" for what a context is, or None to go by the sums."""
        self._match_names()
        self._drop_totals()
        if by == "columns" or (by is None and self._can_turn() and is_turned(as_array(self.rows))):
            self._turn()
            if by is None:
                self.notes.append(
                    "The columns add up and the rows do not, so the table was turned: each column "
                    "was read as what follows one symbol."
                )
        return self.as_it_stands()

    def as_it_stands(self) -> Chain:
        check_alphabet_size(len(self.rows[0]))
        heads = self.heads or self._heads_from_labels()
        labels, rows = self._completed(heads)
        return from_rows(tuple(heads), labels, rows, notes=self.notes)

    def _turn(self) -> None:
        self.heads, self.labels = self.labels, self.heads
        self.rows = [list(column) for column in zip(*self.rows, strict=True)]

    def _can_turn(self) -> bool:
        is_square = len(self.rows) == len(self.rows[0])
        return is_square or bool(self.heads and self.labels and {*self.heads} < {*self.labels})

    def _match_names(self) -> None:
        """The sides may mark one state in two ways: from_sun and to_sun, or 1 and X1."""
        if not self.heads or not self.labels or {*self.heads} & {*self.labels}:
            return
        for heads in (self.heads, _stems(self.heads)):
            for labels in (self.labels, _stems(self.labels)):
                if sorted(heads) == sorted(labels) and all(heads):
                    self.heads, self.labels = heads, labels
                    return

    def _drop_totals(self) -> None:
        """By their names, or else by the sums, where the table's shape leaves room for them."""
        numbers, dropped = as_array(self.rows), []
        on_both_sides = min(numbers.shape) > 2 and all(map(_ends_in_sums, (numbers, numbers.T)))
        for side in ("column", "row"):
            heads, numbers = self.heads or [], as_array(self.rows)
            places = [at for at in range(len(heads)) if len(heads) > 2 and self._is_total(at)]
            if not places and (on_both_sides or self._has_spare_sums()):
                places = [numbers.shape[1] - 1]
            for at in reversed(places):
                dropped.append(f"{side} {listed([heads.pop(at)])}" if heads else f"last {side}")
                self.rows = [row[:at] + row[at + 1 :] for row in self.rows]
            self._turn()
        if dropped:
            self.notes.append(f"Left out, as totals: the {' and the '.join(dropped)}.")

    def _is_total(self, column: int) -> bool:
        """A state may be called All or N, but then it has a row, and does not sum the others."""
        head = (self.heads or [])[column]
        if not _TOTAL.fullmatch(head):
            return False
        numbers = as_array(self.rows)
        others = np.delete(numbers, column, axis=1)
        has_sums = _ends_in_sums(np.column_stack((others, numbers[:, column])))
        if self.labels is None:
            is_alone = numbers.shape[1] == len(numbers) + 1
        else:
            is_alone = not any(head in (label, *label.split()) for label in self.labels)
        if len(head) > 1:
            return "total" in head.lower() or is_alone or has_sums
        # Shares are often printed beside the number of cases that they are of.
        is_sample_size = misfit(others) < ROUNDED < misfit(numbers)
        return is_alone and (has_sums or is_sample_size)

    def _has_spare_sums(self) -> bool:
        """Where the whole rows add up, a last column of halves is an end state."""
        numbers = as_array(self.rows)
        is_state = bool(self.heads and self.labels and self.heads[-1] in self.labels)
        is_state |= misfit(numbers) < ROUNDED
        return numbers.shape[1] == len(numbers) + 1 > 2 and _ends_in_sums(numbers) and not is_state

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
        """A state with no row is absorbing, and one with no column is only ever a start."""
        if self.labels is None:
            return None, self.rows
        labels = [_as_symbol(label, heads) for label in self.labels]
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
        rows += [[float(head == end) for head in heads] for end in ends]
        if starts:
            self.notes.append(f"Nothing leads to {listed(starts, 6)}, for want of a column.")
        if ends:
            self.notes.append(
                f"The table has no row for {listed(ends, 6)}, so "
                f"{'each' if ends[1:] else 'it'} was made absorbing: once there, the chain stays."
            )
        return labels + ends, rows


def _ends_in_sums(numbers: np.ndarray) -> bool:
    """Whether the last column sums the others, but for rounding."""
    sums, last = numbers[:, :-1].sum(axis=1), numbers[:, -1]
    are_counts = (numbers % 1 == 0).all() and not (last[:-1] == 100).all()
    return bool(last.any() and np.allclose(sums, last, 0.001 if are_counts else ROUNDED, 0))


def _stems(names: list[str]) -> list[str]:
    """Without the start and the end that all share."""
    start = _shared_length(names)
    end = _shared_length([name[start:][::-1] for name in names])
    return [name[start : len(name) - end] for name in names]


def _shared_length(names: list[str]) -> int:
    return len([*takewhile(lambda letters: len({*letters}) == 1, zip(*names, strict=False))])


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
