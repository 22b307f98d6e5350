"""What every chart is made of: colours, a layout, and labelled marks.

Figures are plain dicts, because building them through Plotly's classes takes longer than all the
computing on a page. The tests validate them instead.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fcm_plot.text import chart_words

Spec = dict[str, Any]

# Okabe and Ito's colours, which colour-blind readers can tell apart, on light and dark alike.
TRUTH = "#009E73"
METHOD_COLOURS = {
    "two_step": "#D55E00",
    "cutoff": "#B8476B",
    "grid": "#CC79A7",
    "evidence": "#2B8CD6",
    "optimum": "#E69F00",
    "bic": "#8A8F98",
    "aic": "#A38B5F",
    "ceiling": TRUTH,
}
METHOD_MARKERS = {
    "two_step": "triangle-up",
    "cutoff": "triangle-down",
    "grid": "square",
    "evidence": "circle",
    "optimum": "diamond",
    "bic": "x",
    "aic": "cross",
    "ceiling": "star",
}
DATA = "#7C6BD6"
CHANCE = "#8A8F98"
PINNED = "#B08968"
EXTRAS = ("#C9A400", "#1FA7B8", "#D1589B", "#6B9E2E")
DASHES = ("dash", "dot", "dashdot", "longdash")
# For named sequences, in their order. Other curves on the same chart take from the far end.
LOOKS = (
    (DATA, "solid"),
    (PINNED, "dash"),
    (EXTRAS[1], "dashdot"),
    (EXTRAS[2], "longdash"),
    (EXTRAS[3], "longdashdot"),
    (EXTRAS[0], "dot"),
)
INK, WHITE = "#1B1F27", "#FFFFFF"

# Light tints, so that a dark letter on each stays legible. None is green, pink or vermilion: on
# the same screen, those are the truth, the grid and the two-step rule.
_SYMBOLS = (
    "#7DB9EE", "#F7D774", "#CDB08E", "#D3C6F8", "#A5E4F0", "#C4CAD3",
    "#F4F0A8", "#A3A8F0", "#EBDCC4", "#8FAFC2", "#D9B84E", "#D8E8FA",
)  # fmt: skip


def symbol_colour(index: int) -> str:
    return _SYMBOLS[index % len(_SYMBOLS)]


def tint(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


@dataclass
class Chart:
    """A figure and the numbers behind it. `name` is its file name when it is downloaded."""

    name: str
    title: str
    x: Spec
    y: Spec
    height: int = 300
    traces: list[Spec] = field(default_factory=list)
    shapes: list[Spec] = field(default_factory=list)
    labels: list[Spec] = field(default_factory=list)
    layout: Spec = field(default_factory=dict)
    numbers: Mapping[str, Iterable[Any]] = field(default_factory=dict)

    @property
    def has_labels_above(self) -> bool:
        return any(
            mark.get("yref") == "paper" and mark["y"] == 1 and mark.get("yanchor") != "top"
            for mark in self.labels
        )

    def figure(self) -> Spec:
        layout = {
            "title": {
                "text": self.title,
                "font": {"size": 15},
                "x": 0,
                "y": 1,
                "yanchor": "top",
                "pad": {"t": 6, "l": 2},
            },
            "height": self.height,
            "margin": {"l": 8, "r": 12, "t": 48 if self.has_labels_above else 34, "b": 8},
            "xaxis": self.x,
            "yaxis": self.y,
            "shapes": self.shapes,
            "annotations": self.labels,
            "showlegend": any(t.get("name") and t.get("showlegend", True) for t in self.traces),
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 0,
                "yref": "container",
                "yanchor": "bottom",
                "font": {"size": 13},
            },
            "dragmode": False,  # so that a finger on a chart scrolls the page
            **self.layout,
        }
        return {"data": self.traces, "layout": layout}

    def description(self) -> str:
        """What it shows, in plain words for a screen reader."""
        axes = [(one.get("title") or {}).get("text", "") for one in (self.x, self.y)]
        return chart_words.description(axes, [one["text"] for one in self.labels], self.numbers)

    def table(self) -> list[tuple[str, list[str | float]]]:
        return chart_words.table(self.numbers)

    def line(
        self, name: str, x: Any, y: Any, colour: str, dash: str = "solid", /, **more: Any
    ) -> None:
        self.traces.append(
            {
                "type": "scatter",
                "mode": "lines",
                "name": name,
                "x": plotted(x),
                "y": plotted(y),
                "line": {"color": colour, "dash": dash, "width": 2.5 if dash == "solid" else 2},
                **more,
            }
        )

    def vertical(
        self,
        x: float,
        text: str,
        colour: str,
        level: float = 1.0,
        side: str = "center",
        dash: str = "dash",
    ) -> None:
        """A line up the chart. Its label is at `level`, from 0 to 1, which is above the plot."""
        line = {"color": colour, "width": 1.5, "dash": dash}
        place = {"x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "paper"}
        self.shapes.append({"type": "line", "line": line, **place})
        x = float(np.log10(x)) if self.x.get("type") == "log" else x
        if text:
            self.label(text, colour, x=x, y=level, yref="paper", xanchor=side, yanchor="bottom")

    def horizontal(self, y: float, text: str, colour: str = CHANCE) -> None:
        line = {"color": colour, "width": 1.5, "dash": "dot"}
        place = {"x0": 0, "x1": 1, "y0": y, "y1": y, "xref": "paper"}
        self.shapes.append({"type": "line", "line": line, **place})
        if text:
            self.label(text, colour, x=1, y=y, xref="paper", xanchor="right", yanchor="bottom")

    def blind_guessing(self, sizes: Iterable[int]) -> None:
        """What a symbol costs with no model, in each of these sizes of alphabet."""
        distinct = sorted(set(sizes))
        for size in distinct:
            among = f" among {size}" if len(distinct) > 1 else ""
            self.horizontal(float(np.log2(size)), f"blind guessing{among}")

    def floor(self, entropy_rate: float | None) -> None:
        """What no model beats for long, where that is known. Its label hangs below it."""
        if entropy_rate is not None:
            self.horizontal(entropy_rate, f"entropy rate {entropy_rate:.3f}", TRUTH)
            self.shapes[-1]["line"]["dash"] = "dash"
            self.labels[-1]["yanchor"] = "top"

    def label(self, text: str, colour: str, **place: Any) -> None:
        """The browser fits a colour to the theme, but for ink and white, which are for fills."""
        font = {"color": colour, "size": 13} | (
            {"shadow": "none"} if colour in (INK, WHITE) else {}
        )
        self.labels.append({"text": text, "showarrow": False, "font": font, **place})

    def message(self, text: str) -> None:
        self.label(text, CHANCE, x=0.5, y=0.5, xref="paper", yref="paper")


def toolbar(on_phone: bool = False) -> Spec:
    """Plotly's settings. Without a mouse its buttons always show, and would cover the title."""
    hidden = ["select2d", "lasso2d", "zoomIn2d", "zoomOut2d", "autoScale2d"]
    if on_phone:
        hidden += ["zoom2d", "pan2d", "resetScale2d"]
    return {"displaylogo": False, "showSendToCloud": False, "modeBarButtonsToRemove": hidden}


def axis(title: str, **more: Any) -> Spec:
    named = {"text": title, "standoff": 10}
    return {"title": named, "automargin": True, "zeroline": False, **more}


def log_axis(title: str, low: float, high: float) -> Spec:
    """With a plain label at each power of ten, and in between where the range is short."""
    ends = np.log10([low / 1.02, high * 1.02])
    span = ends[1] - ends[0]
    steps = (1, 2, 5) if span < 2.2 else (1,)
    powers = range(int(np.floor(ends[0])), int(np.ceil(ends[1])) + 1, int(span // 8) + 1)
    ticks = [step * 10.0**power for power in powers for step in steps]
    text = [f"{tick:,.0f}" if 1 <= tick < 1e9 else f"{tick:g}" for tick in ticks]
    return axis(title, type="log", range=ends.tolist(), tickvals=ticks, ticktext=text)


def whole_axis(title: str, low: int, high: int) -> Spec:
    step = 1 if high - low <= 13 else 2
    return axis(title, range=[low - 0.6, high + 0.6], tick0=low, dtick=step, tickangle=0)


def plotted(values: Any) -> list[Any]:
    """Numbers as the browser gets them: seven digits, and a gap for an infinite one."""
    if (array := np.asarray(values)).dtype.kind in "iu":  # such as lags, which need no ".0"
        return array.tolist()
    flat = array.astype(float).tolist()
    return [float(f"{value:.7g}") if value - value == 0 else None for value in flat]


def long_form(names: tuple[str, ...], parts: Iterable[tuple[Any, ...]]) -> dict[str, list[Any]]:
    """Stack parts of the form (label, column, column, …) into one table."""
    table: dict[str, list[Any]] = {name: [] for name in names}
    for label, *columns in parts:
        table[names[0]] += [label] * len(columns[0])
        for name, column in zip(names[1:], columns, strict=True):
            table[name] += np.asarray(column).tolist()
    return table
