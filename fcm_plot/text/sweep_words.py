"""A sweep's curves as a table and as a sentence."""

import math
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from fcm_core.sequences.twists import TWISTS
from fcm_core.study import curves, no_pattern
from fcm_core.study.curves import Curve, Rows
from fcm_core.study.sweeps import Sweep
from fcm_plot.text.escaping import in_chart, visible
from fcm_plot.text.notation import METHOD_NAMES, number, percent

_AXES = {
    "length": "Length of the sequence, T",
    "k": "True order, k",
    "alpha": "True smoothing, α",
    "alphabet_size": "Number of symbols, r",
}
_SYMBOLS = {"length": "T", "k": "k", "alpha": "α", "alphabet_size": "r"}
_WHO = {"two_step": "the two-step rule", "grid": "the grid", "evidence": "the evidence"}
RELIABLE = 0.9
_MOST_RANGES = 3


class Varied(NamedTuple):
    """The setting that varies, as an axis and a sentence name it."""

    title: str
    name: str
    is_share: bool = False

    def show(self, at: float) -> str:
        return f"{number(100 * at)}%" if self.is_share else value(at)


def varied(rows: Rows, vary: str) -> Varied:
    if vary != "amount":
        return Varied(_AXES[vary], _SYMBOLS[vary])
    if not (twist := TWISTS.get(next(iter(rows.get("twist", [""]))))):
        return Varied("Amount", "the amount")
    words = twist.meaning.removeprefix("The ")
    return Varied(words.capitalize(), f"the {words}", twist.is_share)


def method_in_chart(name: str) -> str:
    """A method's name, or else a rule's own."""
    return METHOD_NAMES.get(name) or in_chart(visible(name, 40))


def is_on_log_scale(values: np.ndarray) -> bool:
    """Whether a curve over these values is drawn on a log scale."""
    return bool(values[0] > 0 and values[-1] >= 30 * values[0])


def held(design: Sweep) -> str:
    """The settings that do not vary, for a caption."""
    given = {name: getattr(design, name) for name in _SYMBOLS}
    said = [f"{_SYMBOLS[name]} = {value(at)}" for name, at in given.items() if at is not None]
    if design.twist and "amount" not in design.varied:
        twist = TWISTS[design.twist]
        said.append(twist.what_if if design.amount is None else twist.describe(design.amount))
    return " · ".join([*said, f"seed {design.seed}"])


def value(at: float) -> str:
    return f"{at:,.0f}" if math.isfinite(at) and at == int(at) and at < 1e9 else number(at, 4)


def found_rows(rows: Rows, vary: str) -> list[dict[str, str]]:
    """How often each method finds k, with a row for each value."""
    found = {name: curves.curve(rows, vary, name, "found") for name in curves.methods_in(rows)}
    setting = varied(rows, vary)
    return [
        {setting.title: setting.show(at)}
        | {METHOD_NAMES.get(name, name): percent(one.middle[i]) for name, one in found.items()}
        for i, at in enumerate(found["two_step"].values)
    ]


def sentence(rows: Rows, vary: str, watch: str, noise: Rows) -> str:
    """What the two-step's curve and the evidence's say, in Markdown, and where that may be luck.

    `noise` has the rows of `no_pattern.noise_design`.
    """
    luck = _luck(rows, vary, noise) if watch in curves.OF_THE_ORDER else ""
    return f"{_reading(rows, vary, watch)} {luck}".strip()


def _luck(rows: Rows, vary: str, noise: Rows) -> str:
    values, setting, said = np.unique(rows[vary]), varied(rows, vary), list[str]()
    for method in curves.MAIN_METHODS:
        if (is_luck := no_pattern.could_be_luck(rows, noise, vary, method)).any():
            where = "at every value" if is_luck.all() else _stretches(values, is_luck, setting)
            verb = "," if said else " would choose that k about as often"
            said.append(f"{_WHO[method]}{verb} {where.replace('**', '')}")
    if not said:
        return ""
    return f"But **with no pattern at all**, {'; '.join(said)}. So there it could be luck."


def _reading(rows: Rows, vary: str, watch: str) -> str:
    rule, ours = (curves.curve(rows, vary, name, watch) for name in ("two_step", "evidence"))
    truth = "k" if vary == "k" else f"k = {int(next(iter(rows['k'])))}"
    setting = varied(rows, vary)
    if watch != "found":
        medians = _medians(rule, ours, setting, watch)
        return f"{medians} The truth is {truth}." if watch == "k" and vary != "k" else medians
    if vary == "length":
        return _lengths(rule, ours, setting, truth)
    first, second = _where(rule, setting), _where(ours, setting)
    opening = f"The two-step rule finds {truth} nine times in ten {first}"
    if first == second:
        return f"{opening}, as does the evidence."
    if setting.name.startswith("the ") and setting.name in first:
        second = second.replace(f" of {setting.name}", "").replace(setting.name, "it")
    return f"{opening}; the evidence, {second}."


def length_needed(found: Curve) -> float | None:
    """Where the curve, as it is drawn, rises through nine in ten for the last time."""
    misses = np.flatnonzero(found.middle < RELIABLE)
    if not misses.size:
        return float(found.values[0])
    if (last := misses[-1]) == found.values.size - 1:
        return None
    lengths, shares = found.values[last : last + 2], found.middle[last : last + 2]
    if is_on_log_scale(found.values):
        crossing = math.exp(np.interp(RELIABLE, shares, np.log(lengths)))
    else:
        crossing = float(np.interp(RELIABLE, shares, lengths))
    rounded = (float(f"{crossing:.{digits}g}") for digits in range(2, 10))
    fitting = (near for near in rounded if lengths[0] < near <= lengths[1] and near.is_integer())
    return next(fitting, float(math.ceil(crossing)))


def need(found: Curve) -> str:
    """`length_needed` in words that a number of symbols can follow."""
    if (length := length_needed(found)) is None:
        return f"more than {value(found.values[-1])}"
    return f"{'no more than' if length == found.values[0] else 'about'} {value(length)}"


def _lengths(rule: Curve, ours: Curve, setting: Varied, truth: str) -> str:
    def needs(found: Curve, task: str = "") -> str:
        if length_needed(found) is not None:
            roughly, _, length = need(found).rpartition(" ")
            unit = " symbols" if task or length_needed(rule) is None else ""
            return f"needs {roughly} **{length}{unit}**" + (f" to find {task}" if task else "")
        if (found.middle >= RELIABLE).any():
            finds = f"finds {task}" if task else "does so"
            return f"{finds} only {_where(found, setting)}, not with more"
        return (
            f"{f'does not find {task}' if task else 'does not manage that'} "
            f"**even with {value(found.values[-1])} symbols**"
        )

    task = f"{truth} nine times in ten"
    if truth == "k = 0":
        return f"The two-step rule never answers k = 0. The evidence {needs(ours, task)}."
    if (rule.middle < RELIABLE).all() and (ours.middle < RELIABLE).all():
        return (
            f"Neither the two-step rule nor the evidence finds {task} **at any length up to "
            f"{value(rule.values[-1])}**."
        )
    return f"The two-step rule {needs(rule, task)}; the evidence {needs(ours)}."


def _where(found: Curve, setting: Varied) -> str:
    """The stretches of the axis on which k is found nine times in ten."""
    return _stretches(found.values, found.middle >= RELIABLE, setting)


def _stretches(values: np.ndarray, holds: np.ndarray, setting: Varied) -> str:
    points = zip(holds.tolist(), values.tolist(), strict=True)
    runs = [[at for _, at in run] for is_good, run in groupby(points, lambda p: p[0]) if is_good]
    good, name = sum(map(len, runs)), setting.name
    if good in (0, values.size):
        return f"at **{'every' if good else 'no'} value** of {name} tried"
    if len(runs) > _MOST_RANGES:
        return f"at **{good} of the {values.size} values** of {name} tried"
    ranges = (" to ".join(map(setting.show, sorted({run[0], run[-1]}))) for run in runs)
    return f"where {name} is **{' or '.join(ranges)}**"


def _medians(rule: Curve, ours: Curve, setting: Varied, watch: str) -> str:
    what = {"k": "choice of k", "alpha_error": "error of α\\*", "bits_lost": "loss per symbol"}
    name, (first, last) = setting.name, map(setting.show, rule.values[[0, -1]])
    span = f"As {name} goes from {first} to {last}" if first != last else f"Where {name} is {first}"
    unit = ", in bits," if watch == "bits_lost" else ""
    return (
        f"{span}, the two-step rule's usual {what[watch]}{unit} "
        f"{_course(rule, setting)}; the evidence's {_course(ours, setting)}."
    )


def _course(one: Curve, setting: Varied) -> str:
    """Both ends of a curve, and its highest and its lowest point where those lie between them."""
    shown = [number(middle, 2) for middle in one.middle]
    extremes = {int(one.middle.argmax()), int(one.middle.argmin())}
    turns = sorted(place for place in extremes if shown[place] not in (shown[0], shown[-1]))
    if not turns:
        if shown[0] == shown[-1]:
            return f"stays at **{shown[0]}**"
        return f"goes from **{shown[0]}** to **{shown[-1]}**"
    moves = [
        f"{'up' if one.middle[place] > one.middle[before] else 'down'} to **{shown[place]}**"
        + (f" (at {setting.show(one.values[place])})" if place in turns else "")
        for before, place in pairwise([0, *turns, -1])
    ]
    return f"goes from **{shown[0]}** {', '.join(moves[:-1])} and {moves[-1]}"
