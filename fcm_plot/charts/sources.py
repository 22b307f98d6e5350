"""The charts of an identification: one target's ranking and its course, and the closest targets."""

import math
from collections.abc import Hashable

import numpy as np

from fcm_core.identification.results import Scores, columns_of
from fcm_plot.charts.base import CHANCE, LOOKS, Chart, axis, long_form, plotted, tint
from fcm_plot.text.escaping import in_chart, visible
from fcm_plot.text.notation import fixed

MOST_BARS = 20
_POINTS, _MOST_BANDS = 400, 200


def source_colour(column: int) -> str:
    return LOOKS[column % len(LOOKS)][0]


def ranking(scores: Scores, row: int) -> Chart:
    """Chart what each reference pays for one target, the best first."""
    bps = scores.bps[row]
    columns = bps.argsort(stable=True)[:MOST_BARS].tolist()
    chart = _bars(
        "ranking",
        "What each source's model pays" if bps.size > 1 else "What the source's model pays",
        "Bits per symbol (fewer is a better fit)",
        [scores.references[column] for column in columns],
        bps[columns],
        [fixed(bps[column], 3) for column in columns],
        math.log2(scores.targets.sizes[row]),
    )
    chart.traces[0]["marker"] = {"color": list(map(source_colour, columns))}
    chart.numbers = _table(scores, [row * bps.size + column for column in columns])
    return chart


def closest(scores: Scores) -> Chart:
    """Chart the targets with the lowest NRC, each under its best reference. A click gives a row."""
    names, references = scores.targets.names, scores.references
    rows = scores.closest()[:MOST_BARS]
    columns = scores.best[rows]
    nrc, is_blind = scores.nrc[rows, columns], scores.is_blind[rows]
    some = f"The {rows.size} of {len(names):,} targets" if rows.size < len(names) else "The targets"
    whom = "their best source" if references[1:] else _name(references[0])
    texts, colours = [], []
    for value, column, blind in zip(nrc.tolist(), columns.tolist(), is_blind, strict=True):
        best = "like none" if blind else _name(references[column])
        texts.append(f"{fixed(value, 3)} · {best}" if references[1:] else fixed(value, 3))
        colours.append(CHANCE if blind else source_colour(column))
    title, unit = f"{some} closest to {whom}", "NRC: the bits paid, as a share of a blind guess's"
    chart = _bars("closest", title, unit, [names[row] for row in rows], nrc, texts, 1)
    chart.traces[0] |= {"marker": {"color": colours}, "customdata": rows.tolist()}
    chart.numbers = _table(scores, (rows * len(references) + columns).tolist())
    return chart


def along(scores: Scores, row: int, stretches: list[tuple[int, int, int]]) -> Chart:
    """Chart each reference's lead over the best one along a target, above its `stretches`."""
    length, best, references = scores.codes(row).size, int(scores.best[row]), scores.references
    read = np.unique(np.linspace(0, length, _POINTS).round().astype(np.int64))
    paid = np.pad(scores.bits_between(row, read), ((0, 0), (1, 0))).cumsum(axis=1)
    with np.errstate(invalid="ignore"):
        leads = paid[best] - paid
    chart = Chart(
        "along",
        f"The lead over {_name(references[best])}, symbol by symbol",
        axis("Symbols read", range=[0, length]),
        axis("Bits ahead"),
        height=290,
    )
    longest = sorted(stretches, key=lambda one: one[0] - one[1])[:_MOST_BANDS]
    ranked = scores.bits[row].argsort(stable=True).tolist()
    shown = sorted([*dict.fromkeys([best, *(one[2] for one in longest), *ranked])][: len(LOOKS)])
    for column in shown:
        hover = "%{y:.1f} bits after %{x:,} symbols"
        look = LOOKS[column % len(LOOKS)]
        chart.line(_name(references[column]), read, leads[column], *look, hovertemplate=hover)
    for start, end, column in longest if stretches[1:] else ():
        band = {"x0": start, "x1": end, "y0": 0, "y1": 1, "yref": "paper", "layer": "below"}
        fill = {"fillcolor": tint(source_colour(column), 0.14), "line": {"width": 0}}
        chart.shapes.append({"type": "rect", **band, **fill})
        if end - start > length / 10:
            place = {"x": (start + end) / 2, "y": 1, "yref": "paper", "yanchor": "bottom"}
            chart.label(_name(references[column], 14), source_colour(column), **place)
    lines = ((str(references[column]), read, leads[column]) for column in shown)
    chart.numbers = long_form(("reference", "symbols_read", "lead_in_bits"), lines)
    return chart


def _bars(
    name: str,
    title: str,
    unit: str,
    labels: list[Hashable],
    values: np.ndarray,
    texts: list[str],
    blind: float,
) -> Chart:
    """Start a chart of bars beside a blind guess. An infinite value gets no bar, only its text."""
    lengths, places = np.where(np.isinf(values), 0, values), list(range(len(labels)))
    end = max(float(lengths.max()), blind, 0.1)
    chart = Chart(
        name,
        title,
        axis(unit, range=[0, 1.3 * end]),
        axis(
            "",
            range=[len(labels) - 0.4, -0.6],
            tickvals=places,
            ticktext=[_name(label, 34) for label in labels],
            showgrid=False,
        ),
        height=115 + max(min(34 * len(labels), 210), 21 * len(labels)),
    )
    bars = {"type": "bar", "orientation": "h", "x": plotted(lengths), "y": places}
    # The texts stand in a column, where the line of a blind guess does not cross them.
    column = {"type": "scatter", "mode": "text", "x": [1.02 * end] * len(places), "y": places}
    chart.traces += [
        {**bars, "hoverinfo": "none"},
        {**column, "text": texts, "textposition": "middle right", "hoverinfo": "skip"},
    ]
    chart.traces[1]["cliponaxis"] = False
    chart.vertical(blind, "blind guessing", CHANCE, dash="dot")
    chart.shapes[-1]["layer"] = "below"
    return chart


def _name(name: Hashable, longest: int = 24) -> str:
    return in_chart(visible(str(name), longest))


def _table(scores: Scores, pairs: list[int]) -> dict[str, list[object]]:
    """Return these rows of `to_frame`."""
    return {name: [column[pair] for pair in pairs] for name, column in columns_of(scores).items()}
