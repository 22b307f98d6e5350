"""A fitted model's table as a heat map, and one row of it as bars."""

import math

import numpy as np

from fcm_core.models.prediction import probabilities
from fcm_core.models.transitions import Transitions, credible_intervals
from fcm_core.sequences.symbol_names import spell_contexts
from fcm_plot.charts.base import CHANCE, DATA, Chart, Spec, axis, long_form, symbol_colour, tint
from fcm_plot.text.escaping import in_chart
from fcm_plot.text.labels import context_labels, context_ticks, short, symbol_labels
from fcm_plot.text.model_table import share

_MOST_COLUMNS, _MOST_BARS = 32, 10
_NUMBERS = ("context", "symbol", "count", "probability", "low", "high")


def heat_map(
    table: Transitions,
    rows: np.ndarray,
    alphabet: tuple[str, ...],
    alpha: float,
    title: str,
    chosen: int | None = None,
    narrow: bool = False,
) -> Chart:
    """A click gives a row's number in the table. `chosen` is a place among `rows`."""
    counts = table.counts(rows)
    estimates = _estimates(counts, alpha)
    columns = np.sort(np.argsort(-counts.sum(axis=0), stable=True)[:_MOST_COLUMNS])
    cells = np.stack(estimates, axis=-1)[:, columns].tolist()
    names = [symbol_labels(alphabet, 12)[s] for s in columns]
    labels = list(map(in_chart, context_ticks(alphabet, table.contexts[rows])))
    with_numbers = columns.size <= (5 if narrow else 12)
    with_intervals = columns.size <= (2 if narrow else 5)
    widest = max(map(len, names))
    slant = widest if columns.size * widest > (32 if narrow else 60) else 0
    names = list(map(in_chart, names))
    heads = {"side": "top", "tickangle": -60 if slant > 1 else 0, **_named(names)}
    contexts = spell_contexts(alphabet, table.contexts[rows])
    chart = Chart(
        "transition-table",
        title,
        axis("", domain=[0, 0.8], range=[-0.5, columns.size - 0.5], **heads),
        axis("Context", range=[rows.size - 0.5, -0.5], **_named(labels)),
        height=90 + 5 * slant + max(rows.size * 15, min(rows.size * 45, 240)),
        layout={"margin": {"l": 8, "r": 12, "t": 62 + 5 * slant, "b": 28}},
        numbers=long_form(_NUMBERS, zip(contexts, [alphabet] * rows.size, *estimates, strict=True)),
    )
    key = "The next symbol"
    if columns.size < table.size:
        key += f" ({columns.size} of {table.size})"
    key += ", with 95% intervals" if with_intervals else ": stronger is likelier"
    chart.label(
        key, CHANCE, x=0.4, y=0, xref="paper", yref="paper", xanchor="center", yanchor="top"
    )
    # A blind guess has the same tint in every table, so that no scale magnifies luck.
    tints = {0: 0.04, 1 / max(table.size, 2): 0.2, 1: 0.75}
    chart.traces.append(
        {
            "type": "heatmap",
            "z": estimates[1][:, columns].round(4).tolist(),
            "zmin": 0,
            "zmax": 1,
            "colorscale": [[at, tint(DATA, opacity)] for at, opacity in tints.items()],
            "showscale": False,
            "xgap": 1,
            "ygap": 1,
            "customdata": [[row] * columns.size for row in rows.tolist()],
            "hovertext": [list(map(_hover, names, row)) for row in cells],
            "hovertemplate": "%{hovertext}<extra></extra>",
        }
    )
    if with_numbers:
        texts = [_in_cell(p, a, b, with_intervals) for row in cells for _, p, a, b in row]
        down, along = np.divmod(np.arange(len(texts)), columns.size)
        # A trace of its own takes the theme's ink, which a heat map's text would not.
        words = {"type": "scatter", "mode": "text", "text": texts, "hoverinfo": "skip"}
        chart.traces.append({**words, "x": along.tolist(), "y": down.tolist()})
    _count_bars(chart, table, rows, narrow)
    if chosen is not None:
        place = {"xref": "paper", "x0": 0, "x1": 1, "y0": chosen - 0.5, "y1": chosen + 0.5}
        chart.shapes.append({"type": "rect", "line": {"color": DATA, "width": 2}, **place})
    return chart


def _count_bars(chart: Chart, table: Transitions, rows: np.ndarray, narrow: bool) -> None:
    """On one log scale for the whole table, so that a thin row looks thin on every page."""
    totals, longest = table.totals[rows].tolist(), math.log1p(max(table.totals.max(), 1000))
    head = _named(["Seen" if narrow else "Times seen"]) | {"tickvals": [longest / 2], "side": "top"}
    chart.layout["xaxis2"] = axis("", domain=[0.82, 1], range=[0, longest], **head)
    shared = {"xaxis": "x2", "y": list(range(rows.size))}
    chart.traces += [
        {
            "type": "bar",
            "orientation": "h",
            "x": np.log1p(totals).round(3).tolist(),
            "marker": {"color": tint(CHANCE, 0.35)},
            "customdata": rows.tolist(),
            "hoverinfo": "none",
            **shared,
        },
        {
            "type": "scatter",
            "mode": "text",
            "x": [0] * rows.size,
            "text": [f" {total:,}" for total in totals],
            "textposition": "middle right",
            "hoverinfo": "skip",
            **shared,
        },
    ]


def what_follows(
    context: np.ndarray, counts: np.ndarray, alphabet: tuple[str, ...], alpha: float
) -> Chart:
    [label] = context_labels(alphabet, context[None])
    [name] = spell_contexts(alphabet, context[None])
    _, shares, low, high = estimates = _estimates(counts, alpha)
    best = np.argsort(-counts, stable=True)[:_MOST_BARS]
    names = [in_chart(symbol_labels(alphabet, 12)[s]) for s in best]
    across = "Probability, with its 95% interval"
    chart = Chart(
        "what-follows",
        f"After “{in_chart(short(label))}”" if context.size else "With no context",
        axis(across, range=[0, 1.02], tickformat=".0%", showgrid=True),
        axis(
            f"The likeliest {best.size} of {counts.size}" if best.size < counts.size else "Next",
            **_named(names),
            range=[best.size - 0.5, -0.5],
        ),
        height=90 + min(best.size * 45, 240),
        numbers=long_form(_NUMBERS, [(name, alphabet, *estimates)]),
    )
    places = list(range(best.size))
    chart.traces += [
        {
            "type": "bar",
            "orientation": "h",
            "x": shares[best].round(5).tolist(),
            "y": places,
            "marker": {"color": list(map(symbol_colour, best.tolist()))},
            "hovertext": list(map(_hover, names, np.transpose(estimates)[best].tolist())),
            "hovertemplate": "%{hovertext}<extra></extra>",
        },
        {
            "type": "scatter",
            "mode": "markers",
            "x": ((low + high) / 2)[best].round(5).tolist(),
            "y": places,
            "marker": {"opacity": 0},
            "error_x": {"array": ((high - low) / 2)[best].round(5).tolist(), "color": DATA},
            "hoverinfo": "skip",
        },
    ]
    chart.vertical(1 / counts.size, "", CHANCE, dash="dot")
    chart.label("blind guess", CHANCE, x=1 / counts.size, y=1, yref="paper", yanchor="bottom")
    return chart


def _estimates(counts: np.ndarray, alpha: float) -> tuple[np.ndarray, ...]:
    """The counts, their probabilities, and the two ends of each interval."""
    return counts, probabilities(counts, alpha), *credible_intervals(counts, alpha)


def _in_cell(probability: float, low: float, high: float, with_interval: bool) -> str:
    text, ends = f"{probability:.0%}", (round(100 * low), round(100 * high))
    if 0 < probability < 0.01 or 0.99 < probability < 1:
        text = "&lt;1%" if probability < 0.5 else "&gt;99%"
        ends = math.floor(100 * low), math.ceil(100 * high)
    return f"<b>{text}</b> ({ends[0]}–{ends[1]})" if with_interval and low < high else text


def _hover(name: str, cell: list[float]) -> str:
    count, probability, low, high = cell
    return f"{name}: {share(probability)} ({share(low)} to {share(high)}), seen {count:,.0f}×"


def _named(names: list[str]) -> Spec:
    return {"tickvals": list(range(len(names))), "ticktext": names, "showgrid": False, "ticks": ""}
