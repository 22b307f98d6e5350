"""A sweep: vary one or two settings of a simulation, and let every method choose."""

import hashlib
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fcm_core.errors import (
    MAX_ALPHABET,
    MAX_SYMBOLS,
    InputError,
    check_alpha,
    check_order,
    check_seed,
    check_whole,
    is_several,
)
from fcm_core.measures.counts import count
from fcm_core.measures.replication import EXCESS_COST
from fcm_core.models.chains import Chain
from fcm_core.models.fitted_model import FittedModel
from fcm_core.selection.likelihood import bitrates
from fcm_core.selection.methods import Selector
from fcm_core.sequences.seeds import derive_seed
from fcm_core.sequences.sequence import Sequence
from fcm_core.sequences.simulation import simulate
from fcm_core.sequences.twists import checked_amount
from fcm_core.study import rules
from fcm_core.study.designs import (
    PAPER_LAGS,
    STUDY_METHODS,
    TAKEN_NAMES,
    Design,
    Row,
    cells,
    choice_columns,
    cutoff_of,
)

VARIED = ("length", "k", "alpha", "alphabet_size", "amount")
SETTINGS = (*VARIED, "twist", "max_order")
_DEFAULTS: dict[str, Any] = {"length": 10_000, "k": 3, "alpha": 0.3, "alphabet_size": 4}
_MOST_VALUES, _MOST_POINTS = 1_000, 10_000


class Point(NamedTuple):
    """The settings at one value. `alpha` is None for a source, which no α made."""

    length: int
    k: int
    alpha: float | None
    alphabet_size: int
    twist: str | None
    amount: float | None


@dataclass(frozen=True, kw_only=True)
class Sweep(Design):
    """A replicate has one seed at every value, so neighbours differ by the setting, not by luck.

    With `by`, each of `values` is tried at each of `by_values`, which makes a map.
    A table on disk knows its source only by `source_digest`, which is enough to resume it.
    """

    kind = "sweep"

    vary: str
    values: tuple[Any, ...]
    by: Any = None
    by_values: Any = None
    replicates: int = 100
    seed: int = 0
    length: Any = None
    k: Any = None
    alpha: Any = None
    alphabet_size: Any = None
    twist: Any = None
    amount: Any = None
    max_order: Any = None
    cutoff: bool = False
    source_digest: str | None = None
    source: Any = field(default=None, compare=False)

    def __post_init__(self) -> None:
        self._check_varied()
        self._keep("cutoff", bool)
        self._keep("replicates", check_whole, "The number of replicates", 1, 1_000_000)
        self._keep("seed", check_seed)
        self._keep("rules", rules.checked_rules, TAKEN_NAMES)
        if self.source is not None:
            self._take_source()
        points = self._crossed(_listed(self.values), self.by and _listed(self.by_values))
        for name, values in zip(self.varied, ("values", "by_values"), strict=False):
            self._set(values, tuple(sorted({getattr(point, name) for point in points})))
        for name in VARIED:  # a lag that was left to its default follows k
            if name not in self.varied and (name != "amount" or self.amount is not None):
                self._set(name, getattr(points[0], name))
        deepest = max(point.k for point in points)
        if self.max_order is None:
            self._set("max_order", max(PAPER_LAGS, deepest))
        self._keep("max_order", check_order, "The largest order tried", max(deepest, 1))

    @property
    def varied(self) -> tuple[str, ...]:
        return (self.vary,) if self.by is None else (self.vary, self.by)

    def _check_varied(self) -> None:
        for name in self.varied:
            if not isinstance(name, str) or name not in VARIED:
                raise InputError(f"A sweep varies one of {', '.join(VARIED)}, not {name!r}.")
            if getattr(self, name) is not None:
                raise InputError(f"{name} is what the sweep varies, so it cannot also be held.")
        if self.by == self.vary:
            raise InputError(f"{self.vary} varies already, so the second setting must be another.")
        if (self.by is None) != (self.by_values is None):
            raise InputError("A second setting needs both its name and its values.")

    def _take_source(self) -> None:
        source = self.source
        if not isinstance(source, Chain | FittedModel):
            raise InputError(
                "The source must be a model of one order, as `chain` and `fit` give, "
                f"not {type(source).__name__}."
            )
        if others := [name for name in self.varied if name != "length"]:
            raise InputError(f"With a source, only the length can vary, not {others[0]}.")
        if held := [name for name in (*VARIED[1:], "twist") if getattr(self, name) is not None]:
            raise InputError(f"The source is the whole model, so it cannot go with {held[0]}.")
        truth = source.simulate(2, 0).truth  # a table may look back less far than its contexts do
        self._set("k", truth.k if truth else source.k)
        self._set("alphabet_size", len(source.alphabet))
        if self.source_digest is None:
            table = source.to_frame().to_csv(float_format="%.12g", lineterminator="\n")
            self._set("source_digest", hashlib.blake2b(table.encode(), digest_size=8).hexdigest())

    def _crossed(self, values: Any, by_values: Any) -> list[Point]:
        if not by_values:
            return [self._point({self.vary: value}) for value in values]
        if (count := len(values) * len(by_values)) > _MOST_POINTS:
            raise InputError(f"A map takes up to {_MOST_POINTS:,} pairs of values, not {count:,}.")
        return [self._point({self.vary: x, self.by: y}) for y in by_values for x in values]

    def _point(self, varied: dict[str, Any]) -> Point:
        held = {name: given for name in VARIED if (given := getattr(self, name)) is not None}
        given = _DEFAULTS | held | varied
        if "amount" in varied and (self.twist is None or varied["amount"] is None):
            raise InputError("To vary the amount, name a twist and give numbers as the values.")
        order, fewest = check_order(given["k"]), 1 if self.source_digest else 2
        return Point(
            check_whole(given["length"], "The length", 2, MAX_SYMBOLS),
            order,
            None if self.source_digest else check_alpha(given["alpha"]),
            check_whole(given["alphabet_size"], "The alphabet size", fewest, MAX_ALPHABET),
            self.twist,
            checked_amount(self.twist, given.get("amount"), order),
        )

    @cached_property
    def points(self) -> list[Point]:
        """All of `values` at the first of `by_values`, then at the next."""
        return self._crossed(self.values, self.by_values)

    @property
    def row_count(self) -> int:
        return self.replicates * len(self.points)

    @property
    def mean_length(self) -> int:
        return sum(point.length for point in self.points) // len(self.points)

    @property
    def row_work(self) -> int:
        return super().row_work * (EXCESS_COST if self.cutoff else 1)

    @property
    def methods(self) -> tuple[str, ...]:
        left_out = ("ceiling",) if self.cutoff else ("ceiling", "cutoff")
        return tuple(name for name in STUDY_METHODS if name not in left_out)

    @cached_property
    def columns(self) -> list[str]:
        settings = Point._fields if self.twist else Point._fields[:-2]
        return ["row", "replicate", "seed", *settings, *self.result_columns]

    @property
    def result_columns(self) -> list[str]:
        return ["bps", "alpha_given_k", *choice_columns((*self.methods, *self.rule_names))]

    def settings(self) -> dict[str, Any]:
        stored = super().settings().items()
        return {name: value for name, value in stored if value is not None and name != "source"}

    def row(self, index: int) -> Row:
        # Values take turns, so that a part of a run already covers them all.
        replicate, turn = divmod(index, len(self.points))
        point = self.points[turn]
        settings = cells(point if self.twist else point[:-2])
        return (index, replicate, self._seed(replicate), *settings, *self.results(point, replicate))

    def results(self, point: Point, replicate: int) -> Row:
        """The `result_columns` of one sequence. Each method chooses as in `analyze`."""
        seed = self._seed(replicate)
        sequence = self._draw(point, seed)
        counts = count(sequence, max(min(self.max_order, sequence.longest_segment - 1), 1))
        selector = Selector(counts)
        found: list[Any] = [math.nan, math.nan]
        if point.k <= counts.max_order:
            found[1] = selector.at(point.k).alpha
            if point.alpha is not None:
                found[0] = float(bitrates(counts, point.k, np.array([point.alpha]))[0])
        chosen = [
            selector.at(cutoff_of(sequence, selector))
            if name == "cutoff"
            else getattr(selector, name)()
            for name in self.methods
        ]
        for choice in (*chosen, *rules.choices(self.rules, sequence, seed, selector)):
            found += [choice.k, choice.alpha, choice.bps]
        return cells(found)

    def _seed(self, replicate: int) -> int:
        return derive_seed(self.seed, "sweep", replicate)

    def _draw(self, point: Point, seed: int) -> Sequence:
        length, order, alpha, size, twist, amount = point
        if alpha is None:
            return self.source.simulate(length, seed)
        return simulate(order, alpha, length, size, seed, twist, amount)


def by_fields(by: Any) -> dict[str, Any]:
    """A sweep's fields from a second setting as a caller gives it, such as {"k": [2, 4]}."""
    if by is None:
        return {}
    if not isinstance(by, Mapping) or len(by) != 1 or None in by:
        raise InputError('by must be one setting with its values, such as {"k": [2, 4, 6]}.')
    [(name, values)] = by.items()
    return {"by": name, "by_values": _listed(values)}


def _listed(values: Any) -> list[Any]:
    if not is_several(values):
        raise InputError(f"The values must be a list of one or more numbers, not {values!r}.")
    listed = [value for value, _ in zip(values, range(_MOST_VALUES + 1), strict=False)]
    if not 0 < len(listed) <= _MOST_VALUES:
        raise InputError(f"A sweep takes from 1 to {_MOST_VALUES:,} values.")
    return listed
