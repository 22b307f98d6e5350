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
    if len(curves) == 1:
        name = f"k* = {curves[0].curve.fit.k}"
        curves = [replace(curves[0], name=name, colour=METHOD_COLOURS["two_step"])]
    chart = likelihood.levelled(curves, shared_alpha(sequences), compact=True)
    chart.layout["showlegend"] = False
    return replace(chart, title="The likelihood at k*")


def costs(sequences: Sequences) -> Chart:
    """A bar for each choice, under its k and α. The truth has one where a sequence is alone."""
    groups = [(one.name, one.colour, _choices(one, len(sequences) == 1)) for one in sequences]
    sizes = sorted({len(one.sequence.alphabet) for one in sequences})
    names = [f"Blind guess among {size}" if len(sizes) > 1 else "Blind guess" for size in sizes]
    blind = zip(names, map(math.log2, sizes), strict=True)
    groups.append(("", CHANCE, [(name, None, None, bps, CHANCE) for name, bps in blind]))
    chart = Chart("bitrates", "Fewer bits are better", axis("Bits per symbol"), {"visible": False})
    rows, owners, places, place = [], [], [], 0.0
    for name, colour, own in groups:
        if name:  # a head for its rows
            head = f"<b>{in_chart(name)}</b>"
            chart.label(head, colour, x=0, y=place - 0.2, xanchor="left", borderpad=0)
            place += 0.55
        rows += own
        owners += [name] * len(own)
        places += [place + row for row in range(len(own))]
        place += len(own)
    choices, orders, alphas, bits, colours = zip(*rows, strict=True)
    longest = max(1e-9, *(bps for bps in bits if math.isfinite(bps)))
    chart.x["range"], chart.y["range"] = [0, 1.35 * longest], [place - 0.55, -0.8]
    chart.height = max(280, round(90 + 34 * place))
    chart.numbers = {"choice": choices, "k": orders, "alpha": alphas, "bps": bits}
    if any(owners):
        chart.numbers = {"sequence": owners, **chart.numbers}
    chart.traces += [
        {
            "type": "bar",
            "orientation": "h",
            "x": plotted([min(bps, longest) for bps in bits]),
            "y": [at + 0.2 for at in places],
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
            "y": [at - 0.25 for at in places],
            "text": [_label(*row[:3]) for row in rows],
            "textposition": "middle right",
            "hoverinfo": "skip",
        },
    ]
    return chart


def _choices(one: NamedSequence, is_alone: bool) -> list[Cost]:
    rows: list[Cost] = []
    for method in ("two_step", "grid"):
        choice, name = getattr(one.analysis, method), notation.METHOD_NAMES[method]
        colour = METHOD_COLOURS[method] if is_alone else one.colour
        rows.append((name, choice.k, choice.alpha, choice.bps, colour))
    if is_alone and (true := truths.row(one.analysis, one.truth)):
        is_floor = truths.entropy_rate(one.truth) is not None  # it is no choice of a model
        rows.append((true[0], None if is_floor else true[1], true[2], true[3], TRUTH))
    return rows


def _label(name: str, k: int | None, alpha: float | None) -> str:
    return name if k is None else f"{name}: {notation.model(k, alpha)}"
