"""Several charts as one figure: of one kind in rows that share a scale, or of any kind."""

import math
from collections.abc import Iterable
from dataclasses import replace

from fcm_plot.charts.base import CHANCE, Chart, Spec
from fcm_plot.text.escaping import in_chart

Place = tuple[float, float, float, float]  # left, right, bottom, top, as shares of the figure

_ROW_HEIGHT = 175
_FLATTENS = 10  # times the others' height, past which a panel leaves them as flat lines


def panels(charts: list[Chart], names: list[str], columns: int) -> Chart:
    """Charts of one kind, row by row, each under its name.

    Each row has its own scale. So has a panel that would flatten the rest of its row.
    """
    first, columns = charts[0], min(columns, len(charts))
    rows = [charts[start : start + columns] for start in range(0, len(charts), columns)]
    giants = [_giant(row) for row in rows]
    has_giant = any(giant is not None for giant in giants)
    x = max((chart.x for chart in charts), key=lambda axis: axis["range"][1])
    if columns > 4 or (columns > 2 and x["dtick"] > 1):  # too narrow for every tick
        x = x | {"dtick": 2 * x["dtick"], "tick0": 2 * x["dtick"]}
    lift = 18 if any(chart.has_labels_above for chart in charts) else 0
    note_height = 20 if len(rows) > 1 else 0
    cells = [[""] * columns for _ in rows]
    grid = {"subplots": cells, "xgap": 0.22 if has_giant else 0.06, "ygap": 0.2 + lift / 120}
    whole = replace(
        first,
        x=x,
        height=first.height if len(rows) == 1 else 110 + note_height + len(rows) * _ROW_HEIGHT,
        traces=[],
        shapes=[],
        labels=[],
        layout=first.layout
        | {"grid": grid, "margin": {"l": 8, "r": 12, "t": 52 + lift + note_height, "b": 8}},
        numbers={
            "panel": [
                name
                for chart, name in zip(charts, names, strict=True)
                for _ in next(iter(chart.numbers.values()))
            ],
            **{c: [v for chart in charts for v in chart.numbers[c]] for c in first.numbers},
        },
    )
    whole.layout |= {f"xaxis{column + 1}": x for column in range(1, columns)}
    for place, (chart, name) in enumerate(zip(charts, names, strict=True)):
        row, column = divmod(place, columns)
        is_giant = column == giants[row]
        scale = len(rows) + row if is_giant else row
        y = chart.y | {"title": {"text": ""}} if column else chart.y
        whole.layout.setdefault(_numbered("yaxis", scale), y)
        cells[row][column] = _numbered("x", column) + _numbered("y", scale)
        _move_in(whole, chart, _numbered("x", column), _numbered("y", scale))
        above = {"x": 0.5, "y": 1, "yanchor": "bottom", "yshift": lift}
        heading = f"<b>{in_chart(name)}</b>" + (" (own scale)" if is_giant else "")
        _head(whole, heading, 13, column, scale, above)
    whole.y = whole.layout.pop("yaxis")
    if note_height:
        corner = {"x": 1, "y": 1, "xref": "paper", "yref": "paper", "yshift": lift + note_height}
        whole.label(
            "Each row has its own scale", CHANCE, xanchor="right", yanchor="bottom", **corner
        )
    return whole


def _giant(row: list[Chart]) -> int | None:
    """The place of the panel that would flatten all the others in a row, if there is one."""
    heights = [_height(chart) for chart in row]
    *others, tallest = sorted(heights)
    return heights.index(tallest) if others and tallest > _FLATTENS * others[-1] > 0 else None


def _height(chart: Chart) -> float:
    """How far from 0 its y axis must reach. Its values are the last column of its numbers."""
    *_, values = chart.numbers.values()
    kept_in_sight = chart.y.get("autorangeoptions", {}).get("include", ())
    return max((abs(one) for one in (*values, *kept_in_sight) if math.isfinite(one)), default=0)


def arranged(title: str, height: int, placed: Iterable[tuple[Chart, Place]]) -> Chart:
    """Charts of any kind, each in its place and under its own title, with one legend."""
    whole = Chart("arranged", title, {}, {}, height)
    for number, (chart, (left, right, bottom, top)) in enumerate(placed):
        x, y = _numbered("x", number), _numbered("y", number)
        whole.layout |= chart.layout | {
            _numbered("xaxis", number): chart.x | {"domain": [left, right], "anchor": y},
            _numbered("yaxis", number): chart.y | {"domain": [bottom, top], "anchor": x},
        }
        _move_in(whole, chart, x, y)
        above = {"x": 0, "y": 1, "xanchor": "left", "yanchor": "bottom"}
        above["yshift"] = 20 if chart.has_labels_above or top == 1 else 2
        _head(whole, f"<b>{chart.title}</b>", 14, number, number, above)
    whole.layout.pop("showlegend", None)
    for trace in whole.traces:  # a group would stack the legend's entries
        trace.pop("legendgroup", None)
    whole.layout["margin"] = {"l": 8, "r": 12, "t": 84 if title else 50, "b": 8}
    return whole


def _move_in(whole: Chart, chart: Chart, x: str, y: str) -> None:
    """A name that is in the legend already is not listed again."""
    listed = {trace.get("name") for trace in whole.traces if trace["showlegend"]}
    for trace in chart.traces:
        is_listed = bool(trace.get("name")) and trace["name"] not in listed
        is_listed &= trace.get("showlegend", True) and chart.layout.get("showlegend", True)
        whole.traces.append({**trace, "xaxis": x, "yaxis": y, "showlegend": is_listed})
    whole.shapes += [_moved(shape, x, y) for shape in chart.shapes]
    whole.labels += [_moved(label, x, y) for label in chart.labels]


def _head(whole: Chart, text: str, size: int, x: int, y: int, place: Spec) -> None:
    axes = {"xref": f"{_numbered('x', x)} domain", "yref": f"{_numbered('y', y)} domain"}
    whole.labels.append({"text": text, "showarrow": False, "font": {"size": size}, **axes, **place})


def _numbered(name: str, index: int) -> str:
    return f"{name}{index + 1}" if index else name


def _moved(mark: Spec, x: str, y: str) -> Spec:
    axes = {"xref": x, "yref": y}
    return mark | {
        ref: f"{to} domain" if mark.get(ref) == "paper" else to for ref, to in axes.items()
    }
