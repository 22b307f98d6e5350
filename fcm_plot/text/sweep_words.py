"""A sweep's curves as a table and as a sentence."""

import math
from itertools import groupby

import numpy as np

from fcm_core.sequences.twists import TWISTS
from fcm_core.study import curves
from fcm_core.study.curves import Curve, Rows
from fcm_plot.text.notation import METHOD_NAMES, number, percent

_AXES = {
    "length": "Length of the sequence, T",
    "k": "True order, k",
    "alpha": "True smoothing, α",
    "alphabet_size": "Number of symbols, r",
}
_SYMBOLS = {"length": "T", "k": "k", "alpha": "α", "alphabet_size": "r"}
_RELIABLE = 0.9
_MOST_RANGES = 3


def axis_title(rows: Rows, vary: str) -> str:
    if vary != "amount":
        return _AXES[vary]
    twist = next(iter(rows["twist"])) if "twist" in rows else None
    meaning = TWISTS[twist].meaning if twist in TWISTS else "The amount"
    return meaning.removeprefix("The ").capitalize()


def value(at: float) -> str:
    return f"{at:,.0f}" if math.isfinite(at) and at == int(at) and at < 1e9 else number(at, 4)


def found_rows(rows: Rows, vary: str) -> list[dict[str, str]]:
    """How often each method finds k, with a row for each value."""
    found = {name: curves.curve(rows, vary, name, "found") for name in curves.methods_in(rows)}
    return [
        {axis_title(rows, vary): value(at)}
        | {METHOD_NAMES.get(name, name): percent(one.middle[i]) for name, one in found.items()}
        for i, at in enumerate(found["two_step"].values)
    ]


def sentence(rows: Rows, vary: str, watch: str) -> str:
    """What the two-step's curve and the evidence's say, in Markdown."""
    rule, ours = (curves.curve(rows, vary, name, watch) for name in ("two_step", "evidence"))
    truth = "k" if vary == "k" else f"k = {int(next(iter(rows['k'])))}"
    name = _SYMBOLS.get(vary) or f"the {axis_title(rows, vary).lower()}"
    if watch != "found":
        return _medians(rule, ours, name, watch) + f" The truth is {truth}." * (
            watch == "k" and vary != "k"
        )
    if vary == "length":
        return _lengths(rule, ours, truth)
    first, second = _where(rule, name), _where(ours, name)
    opening = f"The two-step rule finds {truth} nine times in ten {first}"
    return (
        f"{opening}, as does the evidence."
        if first == second
        else f"{opening}; the evidence, {second}."
    )


def length_needed(found: Curve) -> float | None:
    """From where on k is found nine times in ten, to the digits that the lengths tried allow."""
    misses = np.flatnonzero(found.middle < _RELIABLE)
    if not misses.size:
        return float(found.values[0])
    if (last := misses[-1]) == found.values.size - 1:
        return None
    lengths, shares, draws = (
        c[last : last + 2] for c in (found.values, found.middle, found.sequences)
    )
    # The curve is S-shaped, and nearly straight in log odds. Half a draw keeps those finite.
    shares = np.clip(shares, min(0.5 / draws[0], 0.5), max(1 - 0.5 / draws[1], _RELIABLE))
    odds = np.log(shares / (1 - shares))
    crossing = math.exp(np.interp(math.log(_RELIABLE / (1 - _RELIABLE)), odds, np.log(lengths)))
    rounded = (float(f"{crossing:.{digits}g}") for digits in range(1, 10))
    return next((near for near in rounded if lengths[0] < near <= lengths[1]), float(lengths[1]))


def need(found: Curve) -> str:
    """`length_needed` in words that a number of symbols can follow."""
    if (length := length_needed(found)) is None:
        return f"more than {value(found.values[-1])}"
    return f"{'no more than' if length == found.values[0] else 'about'} {value(length)}"


def _lengths(rule: Curve, ours: Curve, truth: str) -> str:
    def needs(found: Curve, task: str = "") -> str:
        if length_needed(found) is not None:
            roughly, _, length = need(found).rpartition(" ")
            unit = " symbols" * (bool(task) or length_needed(rule) is None)
            return f"needs {roughly} **{length}{unit}**" + f" to find {task}" * bool(task)
        if (found.middle >= _RELIABLE).any():
            return (
                f"{f'finds {task}' if task else 'does so'} only {_where(found, 'T')}, not with more"
            )
        return (
            f"{f'does not find {task}' if task else 'does not manage that'} "
            f"**even with {value(found.values[-1])} symbols**"
        )

    task = f"{truth} nine times in ten"
    if (rule.middle < _RELIABLE).all() and (ours.middle < _RELIABLE).all():
        return (
            f"Neither the two-step rule nor the evidence finds {task} **at any length up to "
            f"{value(rule.values[-1])}**."
        )
    return f"The two-step rule {needs(rule, task)}; the evidence {needs(ours)}."


def _where(found: Curve, name: str) -> str:
    """The stretches of the axis on which k is found nine times in ten."""
    points = zip((found.middle >= _RELIABLE).tolist(), found.values.tolist(), strict=True)
    runs = [[at for _, at in run] for is_good, run in groupby(points, lambda p: p[0]) if is_good]
    good = sum(map(len, runs))
    if good in (0, found.values.size):
        return f"at **{'every' if good else 'no'} value** of {name} tried"
    if len(runs) > _MOST_RANGES:
        return f"at **{good} of the {found.values.size} values** of {name} tried"
    ranges = (" to ".join(map(value, sorted({run[0], run[-1]}))) for run in runs)
    return f"where {name} is **{' or '.join(ranges)}**"


def _medians(rule: Curve, ours: Curve, name: str, watch: str) -> str:
    def course(one: Curve) -> str:
        first, last = (number(end, 2) for end in one.middle[[0, -1]])
        if first != last:
            return f"goes from **{first}** to **{last}**"
        farthest = number(one.middle[_distances(one.middle).argmax()], 2)
        if farthest == first:
            return f"stays at **{first}**"
        return f"goes from **{first}** to **{farthest}** and back"

    what = {"k": "choice of k", "alpha_error": "error of α\\*", "bits_lost": "loss per symbol"}
    first, last = map(value, rule.values[[0, -1]])
    span = f"As {name} goes from {first} to {last}" if first != last else f"Where {name} is {first}"
    return (
        f"{span}, the two-step rule's usual {what[watch]}{', in bits,' * (watch == 'bits_lost')} "
        f"{course(rule)}; the evidence's {course(ours)}."
    )


def _distances(values: np.ndarray) -> np.ndarray:
    finite = np.nan_to_num(values, posinf=1e300)
    return np.abs(finite - finite[0])
