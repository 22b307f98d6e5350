"""The mixture's chart: each order's weight along the sequence, above what the symbols cost."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fcm_core import Sequence
from fcm_core.models.mixtures import Mixture, default_orders
from fcm_plot.charts.base import CHANCE, DATA, INK, Chart, axis

# From shallow to deep, light to dark: in order for colour-blind readers too.
_RAMP = ("#FBE9A6", "#A9DBA8", "#4FB6C6", "#3677BD", "#5A3FA8")
_THICK = 0.06  # the share from which a band has room for its label


def weights(
    mixture: Mixture, sequence: Sequence, copy_from: int | None, is_noise: bool, narrow: bool
) -> Chart:
    length, blind = sequence.last_position, math.log2(len(sequence.alphabet))
    every = default_orders(sequence)  # so that an order keeps its colour when others go off
    chart = Chart(
        "mixture",
        "Each order's weight in the mixture (darker is deeper)",
        axis("Position in the sequence", range=[0, length], anchor="y2", tickformat=",d"),
        axis("Weight", domain=[0.32, 1], range=[0, 1], tickformat=".0%", showgrid=False),
        height=380,
        layout={
            "yaxis2": axis(
                "Bits",
                domain=[0, 0.24],
                range=[0, 1.1 * max(blind, mixture.window_bps.max(), 0.1)],
                nticks=4,
            ),
            "showlegend": False,
            "hovermode": "closest",
        },
        numbers={
            "position": sequence.positions(mixture.positions - 1).tolist(),
            "bps": mixture.window_bps.tolist(),
            **dict(zip(mixture.names, mixture.weights.T.tolist(), strict=True)),
        },
    )
    # Each window is plotted at its middle, and the first and the last run on to the ends.
    middles = (mixture.positions + np.append(0, mixture.positions[:-1])) // 2
    x = [0, *(sequence.positions(middles) - 1).tolist(), length]
    shares = np.pad(mixture.weights, ((1, 1), (0, 0)), "edge")
    if is_noise:
        chart.message("No context helps,<br>so the weights mean nothing.")
        chart.labels[-1]["y"] = 0.68
        chart.line("", [], [], CHANCE)  # an axis with no trace is not shown
    for i in [] if is_noise else np.flatnonzero(shares.any(axis=0)).tolist():
        depth = every.index(mixture.orders[i]) / (len(every) - 1)
        chart.traces.append(
            {
                "type": "scatter",
                "mode": "lines",
                "name": mixture.names[i],
                "x": x,
                "y": shares[:, i].round(3).tolist(),
                "stackgroup": "weights",
                "fillcolor": _shade(depth),
                "line": {"width": 0.5, "color": INK},
                "hovertemplate": mixture.names[i]
                + ": %{y:.0%} near position %{x:,}<extra></extra>",
            }
        )
        if place := _roomiest(x, shares, i, 27 if narrow else 12):
            chart.label(f"k = {mixture.orders[i]}", INK if depth < 0.62 else "#FFFFFF", **place)
    costs = np.pad(mixture.window_bps, 1, "edge").round(3)
    hover = "%{y:.2f} bits a symbol near position %{x:,}<extra></extra>"
    chart.line("Cost", x, costs, DATA, yaxis="y2", hovertemplate=hover)
    chart.traces[-1]["line"]["width"] = 1.5
    chart.horizontal(blind, "blind guessing")
    chart.shapes[-1]["yref"] = "y2"
    chart.labels[-1] |= {"yref": "y2", "x": 0, "xanchor": "left"}
    if copy_from is not None:
        chart.vertical(int(sequence.positions(copy_from)) - 1, "the copy", CHANCE, side="left")
    return chart


def _shade(depth: float) -> str:
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in _RAMP])
    mixed = (np.interp(depth, np.linspace(0, 1, len(_RAMP)), channel) for channel in stops.T)
    return "#" + bytes(map(round, mixed)).hex()


def _roomiest(x: list[int], shares: np.ndarray, band: int, reach: int) -> dict[str, float]:
    """Return the x and y where a label fits best in a band, or {} if it fits nowhere.

    `reach` is half of the label's width, in 300ths of the axis.
    """
    places, below = np.linspace(0, x[-1], 301), shares[:, :band].sum(axis=1)
    edges = (np.interp(places, x, edge) for edge in (below, below + shares[:, band]))
    floors, roofs = (sliding_window_view(edge, 2 * reach + 1) for edge in edges)
    floor, roof = floors.max(axis=1), roofs.min(axis=1)
    off_centre = abs(np.linspace(-0.01, 0.01, floor.size))
    best = int(np.argmax(roof - floor - off_centre))
    if roof[best] - floor[best] < _THICK:
        return {}
    return {"x": float(places[best + reach]), "y": float(floor[best] + roof[best]) / 2}
