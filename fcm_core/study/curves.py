"""Summaries of a sweep's rows: a curve for each method, with its band."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from fcm_core.display import json_number
from fcm_core.errors import InputError
from fcm_core.study import intervals
from fcm_core.study.designs import STUDY_METHODS
from fcm_core.study.sweeps import VARIED, Sweep

WATCHED = ("found", "k", "alpha_error", "bits_lost")
OF_THE_ORDER = WATCHED[:2]
MAIN_METHODS = ("two_step", "grid", "evidence")

Rows = Any  # a DataFrame, or a dict of its columns


class Curve(NamedTuple):
    """At each value: how many sequences there are, and what is watched, with its band."""

    values: np.ndarray
    sequences: np.ndarray
    middle: np.ndarray
    low: np.ndarray
    high: np.ndarray


def curve(rows: Rows, vary: str, method: str, watch: str) -> Curve:
    """A share has its 95% interval. The others are medians, with the middle 80% of the draws."""
    seen, at = _watched(rows, method, watch), np.asarray(rows[vary])
    values, sequences = np.unique(at, return_counts=True)
    summarised = intervals.share if watch == "found" else _spread
    bands = np.array([summarised(seen[at == value]) for value in values], float)
    return Curve(values, sequences, *bands.reshape(-1, 3).T)


def varied(rows: Rows) -> list[str]:
    """The one or two settings that differ between rows. The first is the first to change."""
    if not hasattr(rows, "keys"):
        raise InputError(f"The rows of a sweep are a DataFrame, not {type(rows).__name__}.")
    if missing := [name for name in (*VARIED[:-1], "optimum_bps") if name not in rows]:
        raise InputError(f"These are not the rows of a sweep: they have no column {missing[0]}.")
    if not len(rows["length"]):
        raise InputError("The sweep has no rows.")
    columns = {name: np.asarray(rows[name]) for name in VARIED if name in rows}
    differing = [name for name, column in columns.items() if np.unique(column).size > 1]
    if {"k", "amount"} <= set(differing):
        pairs = set(zip(columns["k"], columns["amount"], strict=True))
        if len(pairs) == np.unique(columns["k"]).size:  # a lag that follows k
            differing.remove("amount")
    if len(differing) > 2:
        raise InputError(f"The rows differ in {' and '.join(differing)}: give one sweep at a time.")
    differing.sort(key=lambda name: int(np.argmax(columns[name] != columns[name][0])))
    return differing or [VARIED[0]]


def methods_in(rows: Rows) -> list[str]:
    return [name[:-2] for name in rows if name.endswith("_k") and f"{name[:-2]}_bps" in rows]


def usually_shown(rows: Rows) -> list[str]:
    """The main methods, and those that rows have only on request: the cutoff and any rules."""
    wanted = (*MAIN_METHODS, "cutoff", *rules_in(rows))
    return [name for name in methods_in(rows) if name in wanted]


def rules_in(rows: Rows) -> list[str]:
    return [name for name in methods_in(rows) if name not in STUDY_METHODS]


def has_true_alpha(rows: Rows) -> bool:
    return not np.isnan(np.asarray(rows["alpha"], float)).any()


def summary(rows: Rows, design: Sweep) -> dict[str, Any]:
    """Everything, as strict JSON holds it."""
    settings = {
        name: list(map(_plain, value)) if isinstance(value, tuple) else _plain(value)
        for name, value in design.settings().items()
    }
    records = [
        record | place
        for place, part in by_second_setting(rows, design)
        for record in _records(part, design.vary)
    ]
    return {"settings": settings, "rows": len(rows), "curves": records}


def by_second_setting(rows: Rows, design: Sweep) -> list[tuple[dict[str, Any], Rows]]:
    """A DataFrame in parts that each have one curve, and what a record says of which part it is."""
    if not design.by:
        return [({}, rows)]
    return [({"by_at": _plain(at)}, rows[rows[design.by] == at]) for at in design.by_values]


def _records(rows: Rows, vary: str) -> Iterator[dict[str, Any]]:
    for watch in WATCHED:
        if watch == "alpha_error" and not has_true_alpha(rows):
            continue
        for method in methods_in(rows):
            for point in zip(*(c.tolist() for c in curve(rows, vary, method, watch)), strict=True):
                names = ("at", "sequences", "value", "low", "high")
                cells = dict(zip(names, map(_plain, point), strict=True))
                yield {"watch": watch, "method": method, **cells}


def _plain(value: Any) -> Any:
    return json_number(value) if isinstance(value, float) else value


def _watched(rows: Rows, method: str, watch: str) -> np.ndarray:
    def column(name: str) -> np.ndarray:
        return np.asarray(rows[name], float)

    if watch == "found":
        return column(f"{method}_k") == column("k")
    if watch == "k":
        return column(f"{method}_k")
    if watch == "bits_lost":  # a rule that goes deeper than the optimum tried may gain
        return np.round(column(f"{method}_bps") - column("optimum_bps"), 12) + 0.0
    if not has_true_alpha(rows):
        raise InputError("No α made a source's table, so α* has no error to watch.")
    found, true = column(f"{method}_alpha"), column("alpha")
    with np.errstate(invalid="ignore"):
        errors = np.where(found == true, 0.0, np.abs(found - true))
    return np.where(np.isnan(errors), math.inf, errors)  # no estimate is the worst one


def _spread(values: np.ndarray) -> tuple[float, ...]:
    """Values that occurred, so that a k is whole and an infinite error does no harm."""
    ordered = np.sort(values)
    return tuple(ordered[-(-ordered.size * tenths // 10) - 1] for tenths in (5, 1, 9))
