"""The tree's charts: a branch beside what each of its rows predicts, and the leaves' depths."""

from typing import Any

import numpy as np

from fcm_core.models.context_trees import ContextTree
from fcm_core.models.prediction import probabilities
from fcm_plot.charts.base import (
    CHANCE,
    EXTRAS,
    INK,
    METHOD_COLOURS,
    Chart,
    Spec,
    axis,
    long_form,
    plotted,
    symbol_colour,
    tint,
    whole_axis,
)
from fcm_plot.text.escaping import in_chart
from fcm_plot.text.labels import symbol_labels
from fcm_plot.text.notation import counted
from fcm_ui.data.computed import usable
from fcm_ui.views.beyond.tree_outline import Node, leaf_depths, spelled

COLOUR = EXTRAS[1]
_MOST_SYMBOLS = 30  # in one bar; the rarest of a larger alphabet are shown as one
_PLAIN = "#C4CAD3"


def branch(tree: ContextTree, top: Node, narrow: bool) -> tuple[Chart, list[Node]]:
    """Return the chart of the branch `top`, and the nodes that its customdata indexes.

    The first node is `top`.
    """
    rows = top.rows()
    places = _places(top, rows)
    first, last = len(top.path), max(len(top.path) + 1, *(row.depth for row in rows))
    rim = 0.08 * (last - first + 1)
    tree_ends, bars_start = (0.28, 0.6) if narrow else (0.27, 0.51)
    name = f"Branch {in_chart(_name(tree, top, 20))}" if top.path else "The most probable tree"
    chart = Chart(
        "tree",
        f"{name}: {_leaves(top.leaves)}",
        axis(
            "Symbols back",
            domain=[0, tree_ends],
            range=[first - rim, last + rim],
            dtick=1,
            tickangle=0,
        ),
        {
            "anchor": "x2",
            "range": [len(rows) - 0.5, -0.5],
            "tickvals": list(range(len(rows))),
            "ticktext": [_label(tree, row, narrow) for row in rows],
            "showgrid": False,
            "zeroline": False,
            "automargin": False,
        },
        height=min(90 + 45 * len(rows), 385),
        layout={
            "xaxis2": axis(
                "Next symbol" if narrow else "Probability of the next symbol",
                domain=[bars_start, 1],
                range=[0, 1.01],
                tickvals=[0, 0.5, 1],
                tickformat=".0%",
                tickangle=0,
            ),
            "barmode": "overlay",
            "bargap": 0.12,
            "hovermode": "closest",
        },
    )
    guides = [[(row.depth, y), (last + rim, y)] for y, row in enumerate(rows)]
    links = [
        [(node.depth, y), (node.depth, places[child]), (child.depth, places[child])]
        for node, y in places.items()
        for child in node.shown
    ]
    counts = np.array([row.counts for row in rows])
    shares, nodes = probabilities(counts, usable(tree.alpha)), list(places)
    chart.traces += [
        _lines(guides, {"color": tint(CHANCE, 0.5), "width": 1, "dash": "dot"}),
        _lines(links, {"color": CHANCE, "width": 1.5}),
        _markers(tree, places, top),
        _bars(tree, rows, shares, list(map(nodes.index, rows)), 15 if narrow else 32),
    ]
    chart.numbers = long_form(
        ("context", "leaves", "symbol", "count", "probability"),
        (
            (
                _name(tree, row, None),
                [row.leaves] * len(seen),
                tree.alphabet,
                seen.astype(int),
                share,
            )
            for row, seen, share in zip(rows, counts, shares, strict=True)
        ),
    )
    return chart, nodes


def _lines(paths: list[list[tuple[Any, Any]]], line: Spec) -> Spec:
    points = [point for path in paths for point in (*path, (None, None))]
    x, y = ([point[i] for point in points] for i in (0, 1))
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "line": line, "hoverinfo": "skip"}


def _markers(tree: ContextTree, places: dict[Node, float], top: Node) -> Spec:
    return {
        "type": "scatter",
        "mode": "markers+text",
        "x": [node.depth for node in places],
        "y": list(places.values()),
        "text": [_initial(tree, node) for node in places],
        "textfont": {"color": INK, "size": 12},
        "marker": {
            "size": 16,
            "symbol": ["square" if node.is_leaf else "circle" for node in places],
            "color": list(map(_colour, places)),
        },
        "customdata": list(range(len(places))),
        "hovertext": [_hover(tree, node, top) for node in places],
        "hoverinfo": "text",
        "cliponaxis": False,
    }


def _places(node: Node, rows: list[Node]) -> dict[Node, float]:
    """Return each node's y, in rows. A branch is midway between its first child and its last."""
    if not node.shown:
        return {node: rows.index(node)}
    below = {one: y for child in node.shown for one, y in _places(child, rows).items()}
    return {node: (below[node.shown[0]] + below[node.shown[-1]]) / 2, **below}


def _bars(
    tree: ContextTree, rows: list[Node], shares: np.ndarray, numbers: list[int], letters: int
) -> Spec:
    """Return the trace of each row's probabilities: solid for a leaf, pale for a folded branch.

    A whole bar has room for `letters` characters. `numbers` is each row's customdata.
    """
    parts = []
    for y, (row, share) in enumerate(zip(rows, shares, strict=True)):
        kept = np.sort(np.argsort(-share, kind="stable")[:_MOST_SYMBOLS])
        pieces = [
            (symbol_labels(tree.alphabet)[s], share[s], symbol_colour(s)) for s in kept.tolist()
        ]
        pieces.append(("all others", 1 - share[kept].sum(), _PLAIN))
        start = 0.0
        for name, width, colour in pieces:
            if width > 5e-4:
                shade = colour if row.is_leaf else tint(colour, 0.75)
                parts.append((y, round(float(start), 4), round(float(width), 4), name, shade))
            start += width
    heights, starts, widths, names, colours = map(list, zip(*parts, strict=True))
    named = list(zip(names, widths, strict=True))
    return {
        "type": "bar",
        "orientation": "h",
        "xaxis": "x2",
        "y": heights,
        "x": widths,
        "base": starts,
        "text": [
            in_chart(name) if len(name) + 0.4 < width * letters else "" for name, width in named
        ],
        "customdata": [numbers[y] for y in heights],
        "hovertext": [f"{in_chart(name)}: {width:.1%}" for name, width in named],
        "hoverinfo": "text",
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "constraintext": "none",
        "textfont": {"color": INK, "size": 12},
        "marker": {"color": colours, "line": {"width": 0}},
    }


def _leaves(count: int) -> str:
    return "1 leaf" if count == 1 else f"{count:,} leaves"


def _name(tree: ContextTree, node: Node, longest: int | None = 60) -> str:
    context = spelled(tree, node.path, longest)
    if node.others:
        return f"{node.others} more before {context}" if context else f"{node.others} more"
    return (context or "no context") if node.is_leaf else "…" + context.removeprefix("…")


def _label(tree: ContextTree, row: Node, narrow: bool) -> str:
    if row.others:
        return f"{row.others} more"
    room = 14 if narrow else 21
    name = _name(tree, row, room)
    size = f" ({row.total:,}×)" if row.is_leaf else f" ({_leaves(row.leaves)})"
    text = f"<b>{in_chart(name)}</b>" if row.is_leaf else in_chart(name)
    return text + size if len(name + size) <= room else text


def _initial(tree: ContextTree, node: Node) -> str:
    return "+" if node.others else in_chart(spelled(tree, node.path[-1:])[:1])


def _colour(node: Node) -> str:
    return symbol_colour(node.path[-1] - 1) if any(node.path[-1:]) and not node.others else _PLAIN


def _hover(tree: ContextTree, node: Node, top: Node) -> str:
    name = in_chart(_name(tree, node)) if node.depth else "The root"
    seen = f"seen {counted(node.total, 'time')}"
    if node.is_leaf:
        return f"<b>{name}</b><br>A leaf, {seen}"
    click = "<br>Click to walk in"
    if node is top:
        click = "<br>Click to go back" if node.path else ""
    return f"<b>{name}</b><br>{_leaves(node.leaves)}, {seen}{click}"


def depths(tree: ContextTree, order: int | None) -> Chart:
    """Chart the share of symbols predicted at each depth, with a line at `order` if given."""
    leaves, shares, _ = leaf_depths(tree)
    chart = Chart(
        "tree-depths",
        "How far back it looks",
        whole_axis("Depth of the leaf", 0, tree.max_depth),
        axis("Symbols predicted", range=[0, 1.05], tickvals=[0, 0.5, 1], tickformat=".0%"),
        height=200,
        numbers={"depth": range(leaves.size), "leaves": leaves.tolist(), "share": shares.tolist()},
    )
    chart.traces.append(
        {
            "type": "bar",
            "y": plotted(shares),
            "marker": {"color": COLOUR},
            "hovertext": list(map(_leaves, leaves.tolist())),
            "hovertemplate": "Depth %{x}: %{hovertext}, for %{y:.1%} of the symbols<extra></extra>",
        }
    )
    if order is not None:
        side = "left" if order < 3 else "right" if order > tree.max_depth - 3 else "center"
        chart.vertical(order, f"one order: k = {order}", METHOD_COLOURS["evidence"], side=side)
    return chart
