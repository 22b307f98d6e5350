"""The paper's two steps and what their choice costs, for one sequence or for several."""

import math
from dataclasses import replace

from fcm_core.measures.dependence import MEASURES, PAIR_MEASURES
from fcm_plot.charts import likelihood
from fcm_plot.charts.base import CHANCE, METHOD_COLOURS, TRUTH, Chart, axis, plotted
from fcm_plot.charts.dependence_by_name import overlaid
from fcm_plot.charts.named import NamedSequence, Sequences, shared_alpha
from fcm_plot.text import notation, truths
from fcm_plot.text.escaping import in_chart

Cost = tuple[str, int | None, float | None, float, str]  # a name, k, α, bps and a colour


def step_one(sequences: Sequences) -> list[Chart]:
    """pami, and then a small chart for each other measure."""
    pami = overlaid("pami", sequences)
    pami.x["title"]["standoff"] = 4
    small = []
    for measure in PAIR_MEASURES:
        chart = overlaid(measure, sequences, mark_order=False)
        chart.layout["showlegend"] = False  # pami's serves them all
        deepest = max(one.analysis.max_order for one in sequences)
        chart.x |= {"title": {"text": "Symbols back", "standoff": 4}, "dtick": deepest // 4 or 1}
        chart.y["title"] = None  # the chart's own names it
        small.append(replace(chart, title=MEASURES[measure].name, height=175))
    return [replace(pami, height=280), *small]


def step_two(sequences: Sequences) -> Chart:
    """Each sequence's likelihood of α at its own k*."""
    curves = [likelihood.at_order(one, one.analysis.two_step.k) for one in sequences]
    title = "The likelihood at k*"
    if len(curves) == 1:
        name = f"k* = {curves[0].curve.fit.k}"
        curves = [replace(curves[0], name=name, colour=METHOD_COLOURS["two_step"])]
        title = f"The likelihood at {name}"
    chart = likelihood.levelled(curves, shared_alpha(sequences), compact=True)
    chart.layout["showlegend"] = False
    return replace(chart, title=title)


def costs(sequences: Sequences) -> Chart:
    """A bar for each choice, under its k and α. The truth has one where a sequence is alone."""
    rows = [row for one in sequences for row in _choices(one, len(sequences) == 1)]
    sizes = sorted({len(one.sequence.alphabet) for one in sequences})
    for size in sizes:
        name = "Blind guess" + f" among {size}" * (len(sizes) > 1)
        rows.append((name, None, None, math.log2(size), CHANCE))
    names, orders, alphas, bits, colours = zip(*rows, strict=True)
    longest = max(1e-9, *(bps for bps in bits if math.isfinite(bps)))
    chart = Chart(
        "bitrates",
        "Fewer bits are better",
        axis("Bits per symbol", range=[0, 1.35 * longest]),
        {"visible": False, "range": [len(rows) - 0.55, -0.8]},
        height=max(280, 90 + 34 * len(rows)),
        numbers={"choice": names, "k": orders, "alpha": alphas, "bps": bits},
    )
    places = list(range(len(rows)))
    chart.traces += [
        {
            "type": "bar",
            "orientation": "h",
            "x": plotted([min(bps, longest) for bps in bits]),
            "y": [place + 0.2 for place in places],
            "width": 0.4,
            "text": [f"<b>{notation.fixed(bps)}</b>" for bps in bits],
            "textposition": "outside",
            "constraintext": "none",
            "hoverinfo": "skip",
            "marker": {"color": list(colours)},
        },
        {
            "type": "scatter",
            "mode": "text",
            "x": [0] * len(rows),
            "y": [place - 0.25 for place in places],
            "text": [in_chart(_label(*row[:3])) for row in rows],
            "textposition": "middle right",
            "hoverinfo": "skip",
        },
    ]
    return chart


def _choices(one: NamedSequence, is_alone: bool) -> list[Cost]:
    rows: list[Cost] = []
    for method in ("two_step", "grid"):
        choice, name = getattr(one.analysis, method), notation.METHOD_NAMES[method]
        name = name if is_alone else f"{one.name}, {name.lower()}"
        colour = METHOD_COLOURS[method] if is_alone else one.colour
        rows.append((name, choice.k, choice.alpha, choice.bps, colour))
    if is_alone and (true := truths.row(one.analysis, one.truth)):
        is_floor = truths.entropy_rate(one.truth) is not None  # it is no choice of a model
        rows.append((true[0], None if is_floor else true[1], true[2], true[3], TRUTH))
    return rows


def _label(name: str, k: int | None, alpha: float | None) -> str:
    return name if k is None else f"{name}: {notation.model(k, alpha)}"
