"""A small table as a diagram: a circle for each context, and an arrow for each next symbol."""

import math
import string
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from fcm_core.models.base import process_of
from fcm_core.models.chains import Chain
from fcm_core.models.markov_process import all_contexts
from fcm_core.models.prediction import probabilities
from fcm_core.models.transitions import Transitions
from fcm_core.sequences.symbol_names import spell_contexts
from fcm_plot.charts.base import CHANCE, DATA, INK, Chart, plotted, symbol_colour, tint
from fcm_plot.text.escaping import in_chart, visible
from fcm_plot.text.labels import context_ticks, symbol_labels
from fcm_plot.text.model_table import share

MOST_STATES = 16
_FAINTEST = 0.05
_MOST_LABELLED = 4  # states; with more, only the chosen one's arrows have numbers
_WIDTHS = (1, 1.5, 2.2, 3, 4)  # by fifths of the probability
_MOST_INSIDE = 4  # symbols of a context that its circle shows
_LETTERS = string.ascii_uppercase + string.ascii_lowercase + string.digits + "+*"  # one for each


def of_counts(
    table: Transitions, alphabet: tuple[str, ...], alpha: float, chosen: int | None, narrow: bool
) -> Chart:
    """A click gives a row's number."""
    shares = probabilities(table.counts(np.arange(len(table))), alpha)
    contexts = np.vstack((table.contexts, _end_states(table)))
    notes = [f", seen {total:,}×" for total in table.totals.tolist()]
    notes += [", only ever at an end"] * (len(contexts) - len(table))
    chart = _diagram(alphabet, contexts, shares, notes, chosen, 210 if narrow else 260)
    return replace(chart, height=(380 if narrow else 480) + _legend_height(chart, narrow))


def of_chain(chain: Chain) -> Chart:
    """Where there are no contexts, or too many to draw, it has a circle for each symbol."""
    size = len(chain.alphabet)
    order = 1 if not chain.k or size**chain.k > MOST_STATES else chain.k
    shares = process_of(chain).rows(1) if order < chain.k else process_of(chain).table
    contexts = all_contexts(size, order)
    chart = _diagram(chain.alphabet, contexts, shares, [""] * len(shares), None, 180)
    title = "From symbol to symbol, on average" if order < chain.k else "The state diagram"
    is_cut = ((shares > 0) & (shares < _FAINTEST)).any()
    if len(shares) == 2:  # two circles need no height
        wide = chart.x["range"][1] + 0.35
        chart.x["range"], chart.y["range"] = [-wide, wide], [-0.8, 0.8]
    if is_cut:
        title += f" ({_FAINTEST:.0%} or more)"
    height = (200 if len(shares) == 2 else 300) + _legend_height(chart, True)
    return replace(chart, title=title, height=height)


def _legend_height(chart: Chart, narrow: bool) -> int:
    """In pixels, about, so that a legend takes no room from the circles."""
    widths = [50 + 7 * len(trace["name"]) for trace in chart.traces if "name" in trace]
    abreast = max((330 if narrow else 900) // max(widths, default=1), 1)
    return 22 * math.ceil(len(widths) / abreast)


def _diagram(
    alphabet: tuple[str, ...],
    contexts: np.ndarray,
    shares: np.ndarray,
    notes: list[str],
    chosen: int | None,
    scale: int,
) -> Chart:
    """Points are complex numbers. Contexts past the last row of `shares` have no arrows out."""
    count, labels = len(contexts), context_ticks(alphabet, contexts)
    names = spell_contexts(alphabet, contexts)
    places = 1j * np.exp(-2j * np.pi * (np.arange(count) - 0.5) / count)
    radius, reach = 0.18 if count <= 9 else 0.15, 1.55
    if contexts.shape[1] == 1 and count <= 6 and max(map(len, labels)) > 5:  # room for long names
        radius, reach, scale = 0.26, 1.72, round(0.9 * scale)
    rows = {context: row for row, context in enumerate(map(tuple, contexts.tolist()))}
    arrows = [
        (row, rows[after], float(shares[row, symbol]))
        for context, row in rows.items()
        if row < len(shares)
        for symbol in np.flatnonzero(shares[row] >= _FAINTEST).tolist()
        if (after := (*context[1:], symbol)) in rows
    ]
    axis = {"visible": False, "range": [-reach, reach], "constrain": "domain"}
    chart = Chart(
        "state-diagram",
        f"From context to context (arrows of {_FAINTEST:.0%} or more)",
        axis,
        {**axis, "scaleanchor": "x"},
        numbers={
            "context": [names[arrow[0]] for arrow in arrows],
            "next_context": [names[arrow[1]] for arrow in arrows],
            "probability": [arrow[2] for arrow in arrows],
        },
    )
    is_crowded = count > _MOST_LABELLED
    every_path = {arrow: _path(places[arrow[0]], places[arrow[1]], radius) for arrow in arrows}
    taken = list(every_path.values())
    for is_chosen in (False, True):
        group = [arrow for arrow in arrows if (arrow[0] == chosen) == is_chosen]
        paths = [every_path[arrow] for arrow in group]
        odds = [arrow[2] for arrow in group]
        _arrows(chart, paths, odds, DATA if is_chosen else tint(CHANCE, 0.45 if is_crowded else 1))
        if is_chosen or not is_crowded:
            texts = [f"<b>{share(one)}</b>" for one in odds]
            spots = _spots(paths, taken, scale, reach)
            _add(chart, spots, mode="text", text=texts, hoverinfo="skip", cliponaxis=False)
    colours = [symbol_colour(symbol) for symbol in contexts[:, -1].tolist()]
    font = 12 if scale > 210 else 10
    inside = _names_inside(alphabet, contexts, scale * radius / font)
    for symbol, name in inside.items():
        if name != visible(alphabet[symbol]):
            dot = {"size": 12, "color": symbol_colour(symbol)}
            whole = in_chart(f"{name} = {symbol_labels(alphabet, 36)[symbol]}")
            _add(chart, [math.nan], mode="markers", marker=dot, name=whole, showlegend=True)
    _add(
        chart,
        places,
        mode="markers+text",
        marker={"size": scale * radius, "color": colours},
        text=[_inside(inside, context) for context in rows],
        textfont={"color": INK, "size": font},
        customdata=list(range(count)),
        hovertext=[f"{in_chart(label)}{note}" for label, note in zip(labels, notes, strict=True)],
        hoverinfo="text",
    )
    return chart


def _end_states(table: Transitions) -> np.ndarray:
    """Contexts that are reached but never followed, as many as there is room for."""
    reached = np.column_stack((table.contexts.repeat(np.diff(table.starts), 0), table.followers))
    followed, times = set(map(tuple, table.contexts.tolist())), Counter[tuple[int, ...]]()
    for context, seen in zip(map(tuple, reached[:, 1:].tolist()), table.seen.tolist(), strict=True):
        if context not in followed:
            times[context] += seen
    commonest = [context for context, _ in times.most_common(MOST_STATES - len(table))]
    return np.array(commonest, np.uint8).reshape(-1, table.contexts.shape[1])


def _arrows(chart: Chart, paths: list[np.ndarray], shares: list[float], colour: str) -> None:
    widths = [_WIDTHS[min(int(5 * one), 4)] for one in shares]
    for width in sorted(set(widths)):
        alike = [
            [*path[:-1], math.nan] for path, w in zip(paths, widths, strict=True) if w == width
        ]
        line = {"color": colour, "width": width}
        _add(chart, np.concatenate(alike), mode="lines", line=line, hoverinfo="skip")
    heads = {
        "symbol": "arrow",
        "color": colour,
        "opacity": 1,
        "size": [8 + 1.2 * width for width in widths],
        "angle": [90 - round(np.angle(path[-1] - path[-2], deg=True)) for path in paths],
    }
    _add(chart, [path[-1] for path in paths], mode="markers", marker=heads, hoverinfo="skip")


def _path(start: complex, end: complex, radius: float) -> np.ndarray:
    """From rim to rim: a loop on the outside, or an arc that keeps to its right."""
    if start == end:
        return start * (1 + 1.4 * radius - 0.8 * radius * np.exp(1j * np.linspace(0.8, 5.5, 17)))
    bend = (start + end) / 2 - 0.13j * (end - start)
    start, end = (at + radius * (bend - at) / abs(bend - at) for at in (start, end))
    along = np.linspace(0, 1, min(round(abs(end - start) * 10) + 3, 25))
    return (1 - along) ** 2 * start + 2 * along * (1 - along) * bend + along**2 * end


def _spots(
    paths: list[np.ndarray], taken: list[np.ndarray], scale: int, reach: float
) -> list[complex]:
    """On each arrow's right, the spot furthest from all that is `taken`, which it then joins."""
    wide, high = 40 / scale, 22 / scale  # from a label's middle to its arrow
    spots = []
    for path in paths:
        at = np.arange(path.size // 4, 3 * path.size // 4)
        right = -1j * np.exp(1j * np.angle(path[at + 1] - path[at]))
        tried = path[at] + wide * right.real + 1j * high * right.imag
        if (is_inside := abs(tried.real) < reach - wide / 2).any():
            tried = tried[is_inside]
        gaps = tried[:, None] - np.concatenate([[math.inf], *(p for p in taken if p is not path)])
        spots.append(tried[np.hypot(gaps.real / wide, gaps.imag / high).min(axis=1).argmax()])
        taken.append(spots[-1] + wide * np.array([-0.8, 0, 0.8]))
    return spots


def _names_inside(alphabet: tuple[str, ...], contexts: np.ndarray, ems: float) -> dict[int, str]:
    """Names that fit a circle `ems` wide: whole, or else cut short, or else A, B, C."""
    order = contexts.shape[1]
    room = int(ems * (1.7 if order == 1 else 1.5)) if order <= 2 else 1
    shown = np.unique(contexts[:, -_MOST_INSIDE:]).tolist()
    whole = [visible(alphabet[symbol]) for symbol in shown]
    names = [name if len(name) <= room else _cut(name, room) for name in whole]
    return dict(zip(shown, names if len(set(names)) == len(names) else _LETTERS, strict=False))


def _cut(name: str, room: int) -> str:
    return name[0] if room == 1 else name[: room - 1].strip() + "."


def _inside(names: dict[int, str], context: tuple[int, ...]) -> str:
    between = "<br>" if any(len(name) > 1 for name in names.values()) else ""
    last = between.join(in_chart(names[symbol]) for symbol in context[-_MOST_INSIDE:])
    return ("…" if len(context) > _MOST_INSIDE else "") + last


def _add(chart: Chart, points: Any, **look: Any) -> None:
    rounded = np.array(points, complex).round(3)
    places = {"x": plotted(rounded.real), "y": plotted(rounded.imag)}
    chart.traces.append({"type": "scatter", "showlegend": False, **places, **look})
