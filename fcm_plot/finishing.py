"""A chart as a Plotly figure that stands by itself, with no page's theme around it."""

from typing import TYPE_CHECKING

from fcm_plot.charts.base import INK, Chart, Spec

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_CONTRAST = 5.6  # of a label with white paper, which leaves WCAG's 4.5 on a tinted band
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
    layout["annotations"] = list(map(_legible, layout["annotations"]))
    return Figure(figure["data"], layout)


def _legible(label: Spec) -> Spec:
    """In a darker shade if need be. A label that has a shadow of its own stands on a fill."""
    font = label.get("font", {})
    if "shadow" in font or not font.get("color", "").startswith("#"):
        return label
    own = bytes.fromhex(font["color"][1:])
    shades = (bytes(round(value * step / 50) for value in own) for step in range(50, -1, -1))
    shade = next(one for one in shades if 1.05 / (_luminance(one) + 0.05) >= _CONTRAST)
    return label | {"font": font | {"color": f"#{shade.hex().upper()}"}}


def _luminance(colour: bytes) -> float:
    shares = (value / 255 for value in colour)
    red, green, blue = (s / 12.92 if s <= 0.04045 else ((s + 0.055) / 1.055) ** 2.4 for s in shares)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue
