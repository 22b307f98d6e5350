"""A chart as a Plotly figure that stands by itself, with no page's theme around it."""

from typing import TYPE_CHECKING

from fcm_plot.charts.base import INK, Chart

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_GRID = "#E6E8EC"
_AXIS = {"gridcolor": _GRID, "automargin": True, "zeroline": False, "title": {"font": {"size": 13}}}
_TEMPLATE = {
    "layout": {
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
        "title": {"font": {"weight": 700}, "xanchor": "left"},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "xaxis": {**_AXIS, "showgrid": False},
        "yaxis": _AXIS,
        "margin": {"pad": 7},
        "hoverlabel": {"bgcolor": "white", "font": {"color": INK}},
        "hovermode": "closest",
    }
}


def finished(chart: Chart, least_height: int = 420) -> "Figure":
    from plotly.graph_objects import Figure  # slow to import, and the pages do without it

    figure = chart.figure()
    layout = figure["layout"] | {"template": _TEMPLATE, "dragmode": "zoom"}
    layout["height"] = max(chart.height, least_height)
    layout["margin"] = layout["margin"] | {"r": 24, "t": layout["margin"]["t"] + 8}
    layout["title"] = layout["title"] | {"pad": {"t": 12, "l": 12}}
    return Figure(figure["data"], layout)
