"""A map of two settings for each method: what is watched is the colour of each cell."""

import math
from collections.abc import Sequence
from itertools import product

import numpy as np

from fcm_core.study.curves import OF_THE_ORDER, Rows
from fcm_core.study.maps import Axis, Cells, Map
from fcm_plot.charts.base import METHOD_COLOURS, WHITE, Chart, Spec, axis, long_form, plotted
from fcm_plot.charts.sweeps import ERRORS, LEAST_LOSS, column_names, hover
from fcm_plot.text import map_words, sweep_words

SHADES = [[0, "#F3F1FB"], [1, "#54479E"]]
EDGE = "Where the rᵏ possible contexts outnumber the T symbols"
_TITLES = {
    "found": "How often the true k is found",
    "k": "The k chosen: the median",
    "alpha_error": "How far α* is from the true α: the median",
    "bits_lost": "Bits lost against the best k and α: the median",
}
_MOST_COLUMNS, _MOST_WRITTEN, _MOST_TICKS = 4, 60, 12
_MOST_LETTERS = 28  # of the values under one map
_HEAD, _FOOT, _NAME = 34, 96, 30  # px above and below the maps, and for each method's name


def map_chart(
    found: Map,
    watch: str,
    methods: Sequence[str],
    noise: Rows,
    is_rough: bool = False,
    on_phone: bool = False,
) -> Chart:
    """A cell's `customdata` is its two values. One that could be luck has a question mark.

    `noise` is as in `sweep_chart`. In a map that `is_rough`, a cell with no sequence yet takes the
    colour of the nearest that has one. In any other it stays empty.
    """
    drawn = {name: found.cells(name, watch) for name in methods}
    is_luck = {name: found.could_be_luck(name, noise) for name in methods}
    rows = len(methods) if on_phone else math.ceil(len(methods) / _MOST_COLUMNS)
    columns = math.ceil(len(methods) / rows)
    each = int(np.clip(34 * found.shape[0], 130, 250 if rows == 1 else 190))
    luck = " (? may be luck)" if any(one.any() for one in is_luck.values()) else ""
    chart = Chart(
        "map",
        _TITLES[watch] + luck,
        _axis(found, found.x, is_across=True),
        _axis(found, found.y, is_across=False),
        height=_HEAD + rows * (each + _NAME) + _FOOT,
        numbers=_numbers(found, watch, drawn, is_luck),
    )
    chart.layout = {
        "grid": {"rows": rows, "columns": columns, "xgap": 0.06, "ygap": _NAME / (each + _NAME)},
        "margin": {"l": 8, "r": 12, "t": _HEAD + _NAME, "b": 8},
        "coloraxis": _scale(watch, list(drawn.values())),
        **{f"xaxis{number}": chart.x for number in range(2, columns + 1)},
        **{f"yaxis{number}": chart.y for number in range(2, rows + 1)},
    }
    sides = found.sparse_edge()
    across, up = ([at for side in sides for at in (*side[axis], np.nan)] for axis in (0, 1))
    for place, name in enumerate(methods):
        row, column = divmod(place, columns)
        x, y = (f"{letter}{at + 1 if at else ''}" for letter, at in (("x", column), ("y", row)))
        title, on = sweep_words.method_in_chart(name), {"xaxis": x, "yaxis": y}
        cells = _heatmap(found, watch, drawn[name], is_luck[name], is_rough)
        chart.traces.append(cells | on | {"name": title, "showlegend": False})
        above = {"x": 0, "y": 1, "xref": f"{x} domain", "yref": f"{y} domain", "xanchor": "left"}
        head = {"text": f"<b>{title}</b>", "showarrow": False, "font": {"size": 14}}
        chart.labels.append(head | above | {"yanchor": "bottom"})
        if sides:  # on white, so that it shows beside every shade
            chart.line("", across, up, WHITE, hoverinfo="skip", showlegend=False, **on)
            chart.traces[-1]["line"]["width"] = 5
            colour = METHOD_COLOURS["two_step"]
            chart.line(EDGE, across, up, colour, hoverinfo="skip", showlegend=not place, **on)
    return chart


def _axis(found: Map, along: Axis, is_across: bool) -> Spec:
    """Cells are of one size, however far apart their values are."""
    setting, count = sweep_words.varied(found.rows, along.name), along.values.size
    names = [setting.show(at) for at in along.values]
    letters = sum(len(name) + 1 for name in names) if is_across else 0
    step = max(math.ceil(count / _MOST_TICKS), math.ceil(letters / _MOST_LETTERS))
    return axis(
        setting.title,
        range=[-0.5, count - 0.5],
        tickvals=list(range(0, count, step)),
        ticktext=names[::step],
        showgrid=False,
    )


def _scale(watch: str, drawn: list[Cells]) -> Spec:
    low, high = (float(end([one.middle for one in drawn])) for end in (np.nanmin, np.nanmax))
    bar: Spec = {"thickness": 12, "outlinewidth": 0, "xpad": 4, "ypad": 0}
    if watch == "found":
        ends, bar["tickformat"] = (0.0, 1.0), ".0%"
    elif watch == "k":
        ends, bar["dtick"] = (0, max(high, 3)), 1 if high < 8 else 2
    elif watch == "bits_lost":
        ends = min(low, 0), max(high, LEAST_LOSS)
    else:
        ends = tuple(np.log10(ERRORS).tolist())
        bar |= {"tickvals": [-3, -2, -1, 0, 1], "ticktext": ["≤ 0.001", "0.01", "0.1", "1", "≥ 10"]}
    return {"cmin": ends[0], "cmax": ends[1], "colorscale": SHADES, "colorbar": bar}


def _heatmap(found: Map, watch: str, cells: Cells, is_luck: np.ndarray, is_rough: bool) -> Spec:
    shades = np.log10(np.clip(cells.middle, *ERRORS)) if watch == "alpha_error" else cells.middle
    across, up = map_words.settings_of(found)
    is_written = cells.middle.size <= _MOST_WRITTEN and watch in OF_THE_ORDER
    xs, ys = found.x.values.tolist(), found.y.values.tolist()
    written, said = np.full((2, *found.shape), "", object)
    for (row, y), (column, x) in product(enumerate(ys), enumerate(xs)):
        where = f"{across.name} = {across.show(x)}, {up.name} = {up.show(y)}"
        sequences, *band = (one[row, column] for one in cells)
        if np.isnan(sequences):
            said[row, column] = f"At {where}: no draw yet"
            continue
        said[row, column] = hover(watch, where, sequences, *band)
        number = f"{band[0] * (100 if watch == 'found' else 1):.0f}" if is_written else ""
        written[row, column] = number + ("?" if is_luck[row, column] else "")
    return {
        "type": "heatmap",
        "z": [plotted(row) for row in (_filled(shades) if is_rough else shades)],
        "coloraxis": "coloraxis",
        "xgap": 1,
        "ygap": 1,
        "customdata": [[[x, y] for x in plotted(xs)] for y in plotted(ys)],
        "hovertext": said.tolist(),
        "hovertemplate": "%{hovertext}",
        "hoverongaps": False,
        **({"text": written.tolist(), "texttemplate": "%{text}"} if written.any() else {}),
        "textfont": {"size": 11 if is_written else 13},
    }


def _filled(shades: np.ndarray) -> np.ndarray:
    """Each cell's own shade, or else the nearest."""
    every, known = np.indices(shades.shape).reshape(2, -1).T, np.argwhere(~np.isnan(shades))
    nearest = known[np.abs(every[:, None] - known).sum(axis=2).argmin(axis=1)]
    return shades[*nearest.T].reshape(shades.shape)


def _numbers(
    found: Map, watch: str, drawn: dict[str, Cells], is_luck: dict[str, np.ndarray]
) -> dict[str, list]:
    has_rows = ~np.isnan(next(iter(drawn.values())).sequences)
    x, y = (found.setting(along.name)[has_rows] for along in (found.x, found.y))
    return long_form(
        ("method", found.x.name, found.y.name, "sequences", *column_names(watch), "could_be_luck"),
        [
            (
                name,
                x,
                y,
                cells.sequences[has_rows].astype(int),
                *(one[has_rows] for one in (*cells[1:], is_luck[name])),
            )
            for name, cells in drawn.items()
        ],
    )
