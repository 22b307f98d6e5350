"""Bits along a sequence: smoothed, and symbol by symbol."""

import math

import numpy as np

from fcm_core import Sequence
from fcm_core.surprise import smoothed
from fcm_ui.charts import sequence as sequence_charts
from fcm_ui.charts.base import CHANCE, DATA, EXTRAS, Chart, axis, tint
from fcm_ui.results.fitted import Profile
from fcm_ui.text.notation import fixed

_POINTS, _REACH = 300, 6


def along(profile: Profile, size: int, shown: range, marked: range | None = None) -> Chart:
    """A click gives a position, from 1. `marked` is where the tinted symbols are."""
    lines = {
        "On first reading": (profile.first_reading, EXTRAS[1], "dot"),
        "Fitted model": (profile.fitted, DATA, "solid"),
    }
    window = round((2 * _REACH + 1) * max(len(shown) / _POINTS, 1))
    chart = Chart(
        "bits-along",
        f"Bits along the sequence, averaged over {min(window, len(shown)):,} symbols",
        axis("Position", range=[shown.start + 0.5, shown.stop + 0.5], tickformat=",d"),
        axis("Bits per symbol"),
        layout={"hovermode": "x"},
    )
    numbers: dict[str, list[float]] = {}
    highest = 0.0
    for name, (costs, colour, dash) in lines.items():
        middles, bits = smoothed(costs[shown.start : shown.stop], _POINTS, _REACH)
        positions = (middles + shown.start + 1).tolist()
        numbers |= {"position": positions, name.lower().replace(" ", "_"): bits.tolist()}
        highest = max(highest, float(bits.max(initial=0, where=np.isfinite(bits))))
        name += " (a gap is ∞)" * bool(np.isinf(bits).any())
        hover = "%{y:.3f} bits<extra></extra>"
        chart.line(name, positions, bits, colour, dash, customdata=positions, hovertemplate=hover)
    chart.numbers = numbers
    change = profile.change
    # Only a change that is more than chance earns an axis that magnifies it.
    if not (magnified := change and len(shown) == profile.fitted.size):
        chart.y["rangemode"] = "tozero"
    if not magnified or math.log2(size) <= highest * 1.05:
        chart.horizontal(math.log2(size), "blind guessing")
    if change:
        for at in (change.start, change.end)[: 1 + (change.kind == "stretch")]:
            if at in shown:
                chart.vertical(at + 0.5, "change", CHANCE)
    if marked:
        place = {"x0": marked.start + 0.5, "x1": marked.stop + 0.5, "y0": 0, "y1": 1}
        look = {"fillcolor": tint(DATA, 0.12), "line": {"color": tint(DATA, 0.5), "width": 1}}
        chart.shapes.append({"type": "rect", "yref": "paper", **place, **look})
    return chart


def strip_length(sequence: Sequence, narrow: bool) -> int:
    return sum(map(len, sequence_charts.strip(sequence, 0, narrow).traces[0]["z"]))


def tinted(sequence: Sequence, costs: np.ndarray, start: int, narrow: bool) -> Chart:
    """The strip of symbols, darker for more bits. The darkest is twice a blind guess, or more."""
    chart = sequence_charts.strip(sequence, start, narrow)
    trace, positions = chart.traces[0], np.array(chart.numbers["position"])
    bits, darkest = (
        costs[positions - 1].astype(float),
        2 * math.log2(max(len(sequence.alphabet), 2)),
    )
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
