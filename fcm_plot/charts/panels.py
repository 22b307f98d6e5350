"""Charts of one kind as the panels of one figure, on the same scales."""

from dataclasses import replace

from fcm_plot.charts.base import Chart, Spec

_STACKED_HEIGHT = 190


def panels(charts: list[Chart], heads: list[tuple[str, str]], stacked: bool) -> Chart:
    """`heads` holds each panel's name and colour. They stand in a row, or else are stacked."""
    first, count = charts[0], len(charts)
    grid = {"rows": count, "ygap": 0.35} if stacked else {"columns": count, "xgap": 0.06}
    whole = replace(
        first,
        height=120 + count * _STACKED_HEIGHT if stacked else first.height,
        traces=[],
        shapes=[],
        labels=[],
        layout=first.layout
        | {
            "grid": {"rows": 1, "columns": 1, **grid},
            "margin": {"l": 8, "r": 12, "t": 70, "b": 8},
            "boxmode": "overlay",  # or each panel would keep room for the others' boxes
        },
        numbers={
            "panel": [
                name
                for chart, (name, _) in zip(charts, heads, strict=True)
                for _ in next(iter(chart.numbers.values()))
            ],
            **{c: [v for chart in charts for v in chart.numbers[c]] for c in first.numbers},
        },
    )
    for place, (chart, (name, colour)) in enumerate(zip(charts, heads, strict=True)):
        number = str(place + 1) if place else ""
        x, y = ("x", f"y{number}") if stacked else (f"x{number}", "y")
        if place:
            own = {**chart.y, "matches": "y"} if stacked else chart.x
            whole.layout[f"{'y' if stacked else 'x'}axis{number}"] = own
        for trace in chart.traces:  # the heads name the boxes, and one legend serves all panels
            listed = not place and trace["type"] != "box" and trace.get("showlegend", True)
            whole.traces.append({**trace, "xaxis": x, "yaxis": y, "showlegend": listed})
        whole.shapes += [_moved(shape, x, y) for shape in chart.shapes]
        whole.labels += [_moved(label, x, y) for label in chart.labels]
        above = {"x": 0.5, "y": 1, "yanchor": "bottom", "yshift": 18}
        whole.label(f"<b>{name}</b>", colour, xref=f"{x} domain", yref=f"{y} domain", **above)
    return whole


def _moved(mark: Spec, x: str, y: str) -> Spec:
    axes = {"xref": x, "yref": y}
    return mark | {ref: to + " domain" * (mark.get(ref) == "paper") for ref, to in axes.items()}
