"""One worked picture of pami: what follows a middle, with and without the symbol before it."""

import numpy as np

from fcm_core.measures.middles import FEW, Middle
from fcm_core.sequences.sequence import spell
from fcm_plot.charts.base import CHANCE, INK, Chart, axis, long_form, symbol_colour, tint
from fcm_plot.text.escaping import in_chart
from fcm_plot.text.labels import symbol_labels

_MOST_ROWS = 6


def shown_firsts(middle: Middle) -> np.ndarray:
    """The commonest symbols before the middle, in the alphabet's order."""
    totals = middle.counts.sum(axis=1)
    commonest = np.argsort(-totals, stable=True)[:_MOST_ROWS]
    return np.sort(commonest[totals[commonest] > 0])


def spelled(alphabet: tuple[str, ...], middle: np.ndarray, first: int | None = None) -> str:
    """Of a middle of many words, only the last two."""
    names = symbol_labels(alphabet, 12)
    before = np.array([] if first is None else [first], np.uint8)
    if len(spell(names, middle)) <= 20 or middle.size <= 2:
        return spell(names, np.concatenate((before, middle)))
    return f"{spell(names, before)} … {spell(names, middle[-2:])}".lstrip()


def inside_lag(middle: Middle, alphabet: tuple[str, ...]) -> Chart:
    """A bar for the middle, then one for each symbol before it. A few windows get a tile each."""
    firsts, lag = shown_firsts(middle), middle.lag
    counts = np.vstack((middle.counts.sum(axis=0), middle.counts[firsts]))
    totals, places = counts.sum(axis=1), [0.0, *(np.arange(firsts.size) + 1.8).tolist()]
    contexts = [middle.symbols, *(np.append(first, middle.symbols) for first in firsts)]
    ticks = [_tick(alphabet, middle.symbols, first) for first in (None, *firsts.tolist())]
    chart = Chart(
        "inside-lag",
        f"Inside lag {lag}: " + ("one rare middle" if middle.is_sparse else "what comes next"),
        axis("Share of the next symbol", range=[0, 1.01], tickformat=".0%", showgrid=False),
        axis(
            "",
            range=[max(places[-1], 3.8) + 0.5, -1.1],
            tickvals=places,
            ticktext=[f"{tick} ({n:,}×)" for tick, n in zip(ticks, totals.tolist(), strict=True)],
            showgrid=False,
        ),
        height=370,
        layout={"uniformtext": {"mode": "hide", "minsize": 11}, "barmode": "overlay"},
        numbers=long_form(
            ("context", "symbol", "count", "share"),
            [
                (spell(alphabet, one.astype(np.uint8)), alphabet, row, row / row.sum())
                for one, row in zip(contexts, counts, strict=True)
            ],
        ),
    )
    _add_bars(chart, counts, places, alphabet)
    occurring = int(np.count_nonzero(middle.counts.sum(axis=1)))
    some = f" ({firsts.size} of {occurring})" if firsts.size < occurring else ""
    heads = (
        "Knowing the middle: " + (f"the last {lag - 1}" if lag > 2 else "the last symbol"),
        f"Knowing the symbol {lag} back too{some}",
    )
    if lag == 1:
        heads = ("Knowing nothing", f"Knowing the last symbol{some}")
    for text, place in zip(heads, places, strict=False):
        chart.label(text, CHANCE, x=0, y=place - 0.42, xanchor="left", yanchor="bottom")
    return chart


def _tick(alphabet: tuple[str, ...], middle: np.ndarray, first: int | None) -> str:
    text = spelled(alphabet, middle, first)
    if first is None:
        return in_chart(text) or "all"
    cut = len(symbol_labels(alphabet, 12)[first])
    return f"<b>{in_chart(text[:cut])}</b>{in_chart(text[cut:])}"


def _add_bars(
    chart: Chart, counts: np.ndarray, places: list[float], alphabet: tuple[str, ...]
) -> None:
    rows, symbols = np.nonzero(counts)
    sizes = seen = counts[rows, symbols]
    if counts[0].sum() <= FEW:
        rows, symbols, seen = rows.repeat(sizes), symbols.repeat(sizes), seen.repeat(sizes)
        sizes = np.ones_like(rows)
    totals = counts.sum(axis=1)[rows]
    widths = sizes / totals
    names = [in_chart(symbol_labels(alphabet, 12)[symbol]) for symbol in symbols]
    chart.traces.append(
        {
            "type": "bar",
            "orientation": "h",
            "y": [places[row] for row in rows],
            "x": widths.round(5).tolist(),
            "base": (widths.cumsum() - widths - rows).round(5).tolist(),
            "width": 0.8,
            "text": names,
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            "textfont": {"color": INK},
            "marker": {
                "color": list(map(symbol_colour, symbols.tolist())),
                "line": {"width": 1, "color": tint(INK, 0.45)},
            },
            "hovertext": [
                f"{name}: {some:,} of {total:,} ({some / total:.0%})"
                for name, some, total in zip(names, seen.tolist(), totals.tolist(), strict=True)
            ],
            "hovertemplate": "%{hovertext}<extra></extra>",
        }
    )


def make_clickable(chart: Chart, deepest: list[int], chosen: tuple[int, int] | None) -> None:
    """A click in a lag's column gives [lag, panel], counted from 1. `chosen` is shaded."""
    axes = list(dict.fromkeys((t.get("xaxis", "x"), t.get("yaxis", "y")) for t in chart.traces))
    for panel, ((x, y), last) in enumerate(zip(axes, deepest, strict=True), 1):
        on_scale = (t for t in chart.traces if t.get("yaxis", "y") == y)
        heights = (v for t in on_scale for v in t.get("y") or t["upperfence"] if v is not None)
        scale = chart.layout.get(y.replace("y", "yaxis"), chart.y)
        top = max([1e-9, *heights, *scale.get("autorangeoptions", {}).get("include", ())])
        for trace in chart.traces:
            if (trace.get("xaxis", "x"), trace.get("yaxis", "y")) == (x, y):
                trace["customdata"] = [[round(lag), panel] for lag in trace["x"] if lag]
        lags = range(1, last + 1)
        shades = [0.18 if (lag, panel) == chosen else 0 for lag in lags]
        column = {"type": "bar", "name": "", "x": list(lags), "y": [top] * last, "width": 1}
        column |= {"xaxis": x, "yaxis": y, "showlegend": False}
        column |= {"marker": {"color": CHANCE, "opacity": shades, "line": {"width": 0}}}
        column |= {"hovertemplate": "Click to look inside lag %{x}<extra></extra>"}
        chart.traces.append(column | {"customdata": [[lag, panel] for lag in lags]})
