"""A study's charts: which method finds k, where, and what that does to α and to the bitrate."""

import math

import numpy as np
import pandas as pd

from fcm_core.measures.dependence import MEASURES
from fcm_core.study import published, recovery
from fcm_core.study.designs import Recovery
from fcm_plot.charts.base import (
    CHANCE,
    DASHES,
    DATA,
    EXTRAS,
    METHOD_COLOURS,
    METHOD_MARKERS,
    PINNED,
    TRUTH,
    Chart,
    Spec,
    axis,
    log_axis,
    long_form,
    plotted,
    whole_axis,
)
from fcm_plot.charts.maps import SHADES
from fcm_plot.charts.sweeps import RULE_MARKER, colours_of
from fcm_plot.text import notation, sweep_words

_MOST_POINTS = 1_000


def accuracy(table: pd.DataFrame, design: Recovery, pinned: pd.DataFrame | None) -> Chart:
    lengths = sorted({*table["length"], *([] if pinned is None else pinned["length"])})
    chart = Chart(
        "accuracy",
        "Who finds k, with 95% intervals",
        log_axis("Length of the sequence, T", lengths[0] / 1.6, lengths[-1] * 1.6),
        axis("Sequences with k found", range=[0, 1.04], tickformat=".0%"),
        height=380,
        numbers=_columns(table),
    )
    chart.x |= {"tickvals": lengths, "ticktext": [f"{length:,}" for length in lengths]}
    middle = (table["method"].nunique() - 1) / 2
    colours = colours_of(table["method"].unique())
    for place, (name, part) in enumerate(table.groupby("method", sort=False)):
        method = str(name)
        chart.line(
            sweep_words.method_in_chart(method),
            part["length"] * 1.03 ** (place - middle),  # apart, so that the intervals show
            part["accuracy"],
            colours[method],
            "dash" if method in ("ceiling", "cutoff") else "solid",
            mode="lines+markers",
            marker={
                "symbol": METHOD_MARKERS.get(method, RULE_MARKER),
                "size": 12 if method == "grid" else 9,
            },
            error_y=_errors(part, "accuracy"),
            hovertemplate="%{y:.1%}",
        )
    paper = {n: share for n, share in published.ACCURACY.items() if n in lengths}
    if paper and published.comparable(design):
        marker = {"symbol": "triangle-up-open", "size": 16, "line": {"width": 2}}
        x, colour = np.array(list(paper)) / 1.03**middle, METHOD_COLOURS["two_step"]
        style = {"mode": "markers", "marker": marker, "hovertemplate": "about %{y:.0%}"}
        chart.line("Published", x, list(paper.values()), colour, **style)
    if pinned is None:
        return chart
    for method in ("two_step", "evidence"):
        part = pinned[pinned["method"] == method]
        style = {"mode": "lines+markers", "marker": {"symbol": METHOD_MARKERS[method], "size": 9}}
        name = f"Pinned {notation.METHOD_NAMES[method].lower()}"
        chart.line(name, part["length"], part["accuracy"], PINNED, "dot", **style)
    return chart


def confusion(rows: pd.DataFrame, design: Recovery, method: str) -> Chart:
    counts, length = recovery.confusion(rows, design, method), int(rows["length"].iloc[0])
    chosen = recovery.chosen_orders(rows, design, method)
    name, title = f"confusion-{length}", f"T = {length:,}"
    if method in design.rule_names:
        name = f"rule-{design.rule_names.index(method) + 1}-{name}"
        title = f"{sweep_words.method_in_chart(method)}, {title}"
    across = "Order chosen, k*" if method == "two_step" else "Order chosen"
    chart = Chart(
        name,
        title,
        whole_axis(across, chosen[0], chosen[-1]) | {"showgrid": False},
        whole_axis("True order k", design.k_min, design.k_max) | {"showgrid": False},
        height=350,
        numbers=long_form(
            ("k", "chosen_k", "sequences"),
            zip(design.orders, [chosen] * len(counts), counts, strict=True),
        ),
    )
    shares = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    chart.traces.append(
        _cells(chosen, list(design.orders), shares, np.where(counts, counts, np.nan))
    )
    for k in design.orders:
        cell = {"x0": k - 0.5, "x1": k + 0.5, "y0": k - 0.5, "y1": k + 0.5}
        chart.shapes.append({"type": "rect", "line": {"color": TRUTH, "width": 1.5}, **cell})
    return chart


def alpha_estimates(rows: pd.DataFrame, design: Recovery, given: str, column: str) -> Chart:
    """Chart α* against the true α. Estimates far above the design's range sit on the top edge."""
    length, top = int(rows["length"].iloc[0]), 2 * design.alpha_max or 1.0
    chart = Chart(
        f"alpha-given-{given.replace('*', '-star')}-{length}",
        f"α*|{given}, T = {length:,}",
        axis("True smoothing α"),
        axis(
            f"Estimate at the {'true k' if given == 'k' else 'chosen k'}, α*|{given}",
            range=[-0.04 * top, 1.06 * top],
            tickvals=[0, top / 4, top / 2, top * 3 / 4, top],
            ticktext=[
                *(notation.number(top * i / 4) for i in range(4)),
                f"≥ {notation.number(top)}",
            ],
        ),
        numbers=_columns(rows[["k", "two_step_k", "alpha", column]]),
    )
    _points(chart, rows, rows["alpha"], rows[column].clip(upper=top), "two_step")
    _diagonal(chart, design.alpha_min, design.alpha_max)
    return chart


def bitrates(rows: pd.DataFrame, method: str) -> Chart:
    length, name = int(rows["length"].iloc[0]), notation.METHOD_NAMES[method]
    chart = Chart(
        f"bitrate-{method.replace('_', '-')}-{length}",
        f"{name}, T = {length:,}",
        axis("Bits per symbol at the true k and α"),
        axis(f"{name}: bits per symbol"),
        numbers=_columns(rows[["k", f"{method}_k", "bps", f"{method}_bps"]]),
    )
    _points(chart, rows, rows["bps"], rows[f"{method}_bps"], method)
    _diagonal(chart, rows["bps"].min(), rows["bps"].max())
    return chart


def calibration(table: pd.DataFrame) -> Chart:
    chart = Chart(
        "calibration",
        "Is the posterior as right as it is sure?",
        axis("Posterior probability of the chosen k", range=[0, 1.03], tickformat=".0%"),
        axis("Sequences with k found", range=[0, 1.04], tickformat=".0%"),
        height=380,
        numbers=_columns(table),
    )
    chart.line("Perfect calibration", [0, 1], [0, 1], TRUTH, "dash", hoverinfo="skip")
    chart.line(
        "Evidence, with 95% intervals",
        table["said"],
        table["right"],
        METHOD_COLOURS["evidence"],
        mode="markers",
        marker={"size": 10},
        error_y=_errors(table, "right"),
        text=[notation.counted(n, "sequence") for n in table["sequences"]],
        hovertemplate="said %{x:.0%}, right %{y:.0%} of %{text}<extra></extra>",
    )
    return chart


def peaks(by_order: pd.DataFrame) -> Chart:
    orders = by_order["k"]
    chart = Chart(
        "peaks",
        "How often each measure is largest at the true k",
        whole_axis("True order k", int(orders.min()), int(orders.max())),
        axis("Replicates", range=[0, 1.04], tickformat=".0%"),
        height=340,
        numbers=_columns(by_order),
    )
    for name, colour, dash in zip(MEASURES, (DATA, *EXTRAS), ("solid", *DASHES), strict=False):
        style = {"mode": "lines+markers", "hovertemplate": "%{y:.1%}"}
        chart.line(
            notation.MEASURE_NAMES[name], orders, by_order[f"{name}_finds_k"], colour, dash, **style
        )
    return chart


def pami_map(shares: pd.DataFrame) -> Chart:
    """Chart how often pami peaks at the true k. `shares` has k for rows and α for columns."""
    chart = Chart(
        "pami-by-setting",
        "Where pami peaks at the true k",
        axis("True smoothing α", showgrid=False),
        whole_axis("True order k", shares.index[0], shares.index[-1]) | {"showgrid": False},
        height=340,
        numbers=long_form(("k", "alpha", "found"), [(k, r.index, r) for k, r in shares.iterrows()]),
    )
    shown = shares.iloc[:, :: math.ceil(shares.shape[1] / 250)]
    bar = {"tickformat": ".0%", "thickness": 12, "outlinewidth": 0}
    cells = _cells(shown.columns, shown.index.tolist(), shown.to_numpy(), None)
    chart.traces.append(cells | {"showscale": True, "colorbar": bar, "xgap": 0})
    return chart


def _cells(x: object, y: list, shares: np.ndarray, labels: np.ndarray | None) -> Spec:
    spec = {
        "type": "heatmap",
        "x": plotted(x),
        "y": y,
        "z": [plotted(row) for row in shares.round(3)],
        "zmin": 0,
        "zmax": 1,
        "colorscale": SHADES,
        "showscale": False,
        "xgap": 1,
        "ygap": 1,
        "hovertemplate": "%{z:.0%}<extra></extra>",
        "hoverongaps": False,
    }
    if labels is not None:
        text = [["" if math.isnan(v) else f"{v:.0f}" for v in row] for row in labels.tolist()]
        spec |= {"text": text, "texttemplate": "%{text}"}
    return spec


def _points(chart: Chart, rows: pd.DataFrame, x: pd.Series, y: pd.Series, method: str) -> None:
    found = (rows[f"{method}_k"] == rows["k"])[:_MOST_POINTS]
    for name, which, colour, symbol in (
        ("k missed", ~found, CHANCE, "x-thin-open"),
        ("k found", found, METHOD_COLOURS[method], "circle"),
    ):
        marker = {
            "size": 6,
            "symbol": symbol,
            "opacity": 0.8,
            "line": {"width": 1.5 if "x" in symbol else 0.0},
        }
        across, up = (values[:_MOST_POINTS][which].round(4) for values in (x, y))
        chart.line(name, across, up, colour, mode="markers", marker=marker)
    if len(rows) > _MOST_POINTS:
        chart.title += f" (first {_MOST_POINTS:,})"


def _diagonal(chart: Chart, low: float, high: float) -> None:
    chart.line("Truth", [low, high], [low, high], TRUTH, "dash", showlegend=False)
    chart.label("truth", TRUTH, x=high, y=high, xanchor="right", yanchor="top", yshift=-22)


def _errors(table: pd.DataFrame, column: str) -> Spec:
    above, below = table["high"] - table[column], table[column] - table["low"]
    return {"array": plotted(above), "arrayminus": plotted(below), "thickness": 1, "width": 2}


def _columns(table: pd.DataFrame) -> dict[str, list]:
    return {str(name): column.tolist() for name, column in table.items()}
