"""Bits along a sequence: smoothed, and symbol by symbol."""

import math
from dataclasses import dataclass

import numpy as np

from fcm_core import Sequence
from fcm_plot.charts import sequence as sequence_charts
from fcm_plot.charts.base import CHANCE, DATA, EXTRAS, Chart, axis, tint
from fcm_plot.text.notation import fixed

_POINTS, _REACH = 300, 6
_MOST_CHANGES = 60  # more lines would hide the curve


@dataclass(frozen=True, eq=False)
class Profile:
    """Each symbol's bits, under the fitted model and as the learning model first met it."""

    sequence: Sequence
    fitted: np.ndarray
    first_reading: np.ndarray
    mean: float


def along(
    profile: Profile, size: int, shown: range, changes: tuple[int, ...], marked: range | None = None
) -> Chart:
    """`shown`, `changes` and `marked`, the tinted symbols, are indexes.

    A click gives a position, from 1 and with the missing steps counted.
    """

    def edge(index: int) -> float:
        """Just before that symbol."""
        return float(profile.sequence.positions(index)) - 0.5

    def ends(indexes: range) -> list[float]:
        return [edge(indexes.start), edge(indexes.stop - 1) + 1]

    lines = {
        "On first reading": (profile.first_reading, EXTRAS[1], "dot"),
        "Fitted model": (profile.fitted, DATA, "solid"),
    }
    window = round((2 * _REACH + 1) * max(len(shown) / _POINTS, 1))
    chart = Chart(
        "bits-along",
        f"Bits along the sequence, averaged over {min(window, len(shown)):,} symbols",
        axis("Position", range=ends(shown), tickformat=",d"),
        axis("Bits per symbol"),
        layout={"hovermode": "x"},
    )
    numbers: dict[str, list[float]] = {}
    highest = 0.0
    for name, (costs, colour, dash) in lines.items():
        middles, bits = smoothed(costs[shown.start : shown.stop], _POINTS, _REACH)
        positions = profile.sequence.positions(middles + shown.start).tolist()
        numbers |= {"position": positions, name.lower().replace(" ", "_"): bits.tolist()}
        highest = max(highest, float(bits.max(initial=0, where=np.isfinite(bits))))
        if np.isinf(bits).any():
            name += " (a gap is ∞)"
        hover = "%{y:.3f} bits<extra></extra>"
        chart.line(name, positions, bits, colour, dash, customdata=positions, hovertemplate=hover)
    chart.numbers = numbers
    # Only a change that is more than chance earns an axis that magnifies it.
    if not (magnified := changes and len(shown) == profile.fitted.size):
        chart.y["rangemode"] = "tozero"
    if not magnified or math.log2(size) <= highest * 1.05:
        chart.horizontal(math.log2(size), "blind guessing")
    inside, labelled = [at for at in changes if at in shown], -math.inf
    for at in inside if len(inside) <= _MOST_CHANGES else ():
        if is_labelled := at - labelled > len(shown) / 14:
            labelled = at
        chart.vertical(edge(at), "change" if is_labelled else "", CHANCE)
    if marked:
        place = {"x0": ends(marked)[0], "x1": ends(marked)[1], "y0": 0, "y1": 1}
        look = {"fillcolor": tint(DATA, 0.12), "line": {"color": tint(DATA, 0.5), "width": 1}}
        chart.shapes.append({"type": "rect", "yref": "paper", **place, **look})
    return chart


def smoothed(costs: np.ndarray, points: int, reach: int) -> tuple[np.ndarray, np.ndarray]:
    """The middles of about `points` bins, and the mean cost within `reach` bins of each."""
    bins, window = min(points, costs.size), np.ones(2 * reach + 1)
    edges = np.arange(bins + 1) * costs.size // bins
    bits, symbols = (
        np.convolve(values, window)[reach : reach + values.size]
        for values in (np.add.reduceat(costs, edges[:-1], dtype=float), np.diff(edges))
    )
    return (edges[:-1] + edges[1:] - 1) // 2, bits / symbols


def strip_length(sequence: Sequence, narrow: bool) -> int:
    return sum(map(len, sequence_charts.strip(sequence, 0, narrow).traces[0]["z"]))


def tinted(sequence: Sequence, costs: np.ndarray, start: int, narrow: bool) -> Chart:
    """The strip of symbols, darker for more bits. The darkest is twice a blind guess, or more."""
    chart = sequence_charts.strip(sequence, start, narrow)
    trace, count = chart.traces[0], len(list(chart.numbers["position"]))
    bits = costs[start : start + count].astype(float)
    darkest = 2 * math.log2(max(len(sequence.alphabet), 2))
    width = len(trace["z"][0])
    starts = range(0, bits.size, width)
    trace |= {
        "z": [bits[i : i + width].clip(max=darkest).round(2).tolist() for i in starts],
        "zmin": 0,
        "zmax": darkest,
        "colorscale": [[0, "#F7F6FD"], [1, "#8E7DE6"]],
        "hovertext": [[fixed(one, 2) for one in bits[i : i + width].tolist()] for i in starts],
        "hovertemplate": "%{customdata}: %{hovertext} bits<extra></extra>",
    }
    chart.name, chart.numbers = "tinted-symbols", {**chart.numbers, "bits": bits.tolist()}
    return chart
