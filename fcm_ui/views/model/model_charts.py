"""The Model page's charts: ranked series, the bitrate against k, and two models on a snippet."""

import math
from typing import Any

import numpy as np

from fcm_core.models.odd_series import Ranking
from fcm_plot.charts.base import CHANCE, DATA, EXTRAS, Chart, axis, tint, whole_axis
from fcm_plot.text.escaping import in_chart
from fcm_plot.text.labels import symbol_labels
from fcm_plot.text.notation import counted, fixed, number

OTHER = EXTRAS[2]


def ranked(ranking: Ranking, places: range, names: list[str], chosen: int) -> Chart:
    """Chart the bitrates of the series at `places` in the ranking. A click gives a rank, from 1."""
    part = slice(places.start, places.stop)
    bits, odd = ranking.bitrates[part], ranking.oddness[part] > 1
    widest = float(ranking.bitrates.max(initial=0.1, where=np.isfinite(ranking.bitrates)))
    chart = Chart(
        "ranked-series",
        "Each series under the model of the others",
        axis("Bits per symbol", range=[0, 1.02 * widest]),
        axis(
            "",
            tickvals=list(places),
            ticktext=list(map(in_chart, symbol_labels(tuple(names), 18))),
            range=[places.stop - 0.5, places.start - 0.5],
            showgrid=False,
        ),
        height=100 + min(len(places) * 40, 220),
        layout={"bargap": 0.12},
        numbers=ranking_numbers(ranking, places, names),
    )
    shared = {"y": list(places), "customdata": [place + 1 for place in places]}
    colours = [tint(OTHER if one else DATA, 0.35) for one in odd]
    outline = {"color": DATA, "width": [2 if place == chosen else 0 for place in places]}
    notes = [
        f" <b>{fixed(one, 2)}</b> over {counted(length, 'symbol')}"
        + (" ▲ beyond chance" if is_odd else "")
        for one, length, is_odd in zip(bits, ranking.lengths[part], odd.tolist(), strict=True)
    ]
    chart.traces += [
        {
            "type": "bar",
            "orientation": "h",
            "x": bits.clip(max=1.02 * widest).round(4).tolist(),
            "marker": {"color": colours, "line": outline},
            "hoverinfo": "none",
            **shared,
        },
        {
            "type": "scatter",
            "mode": "text",
            "x": [0] * len(places),
            "text": notes,
            "textposition": "middle right",
            "hoverinfo": "none",
            **shared,
        },
    ]
    if math.isfinite(median := float(np.median(ranking.bitrates))):
        chart.vertical(median, "median", CHANCE)
    return chart


def ranking_numbers(ranking: Ranking, places: range, names: list[str]) -> dict[str, Any]:
    part = slice(places.start, places.stop)
    return {
        "rank": range(places.start + 1, places.stop + 1),
        "series": names,
        "length": ranking.lengths[part].tolist(),
        "bps": ranking.bitrates[part].tolist(),
        "beyond_chance": (ranking.oddness[part] > 1).tolist(),
    }


def by_order(scores: np.ndarray, other: str, k: int, alpha: float, size: int) -> Chart:
    """Chart the bitrate against k. A click gives a k.

    `scores` has a row for each k, with the bitrates on the training data and on the other data.
    """
    orders, blind = list(range(len(scores))), math.log2(size)
    finite = [*scores[np.isfinite(scores)].tolist(), blind]
    # A tenth of a blind guess at least, so that chance differences stay flat.
    margin = max(0.1 * blind - (max(finite) - min(finite)), 0) / 2 + 0.03 * max(*finite, 0.1)
    chart = Chart(
        "held-out",
        f"The bitrate against k, at α = {number(alpha)}",
        whole_axis("Order k", 0, orders[-1]),
        axis("Bits per symbol", range=[min(finite) - margin, max(finite) + margin]),
        height=310,
        numbers={"k": orders, "training": scores[:, 0].tolist(), "other": scores[:, 1].tolist()},
    )
    lines = (("Training data", DATA, "dash", "circle"), (other, OTHER, "solid", "diamond"))
    for (name, colour, dash, symbol), bits in zip(lines, scores.T, strict=True):
        chart.line(
            f"{name} (a gap is ∞)" if np.isinf(bits).any() else name,
            *(orders, bits, colour, dash),
            mode="lines+markers",
            marker={"symbol": symbol, "size": 8},
            customdata=orders,
            hovertemplate="k = %{x}: %{y:.4f} bits<extra></extra>",
        )
    chart.horizontal(blind, "blind guessing")
    chart.vertical(k, f"k = {k}", CHANCE)
    return chart
