"""The sequence itself, its commonest contexts, and the bitrate as the model learns."""

import math
from collections.abc import Iterable

import numpy as np

from fcm_core import Sequence
from fcm_core.models.prediction import CommonContexts, probabilities
from fcm_core.sequences.symbol_names import spell_contexts
from fcm_plot.charts.base import (
    DATA,
    INK,
    PINNED,
    TRUTH,
    Chart,
    Spec,
    axis,
    long_form,
    symbol_colour,
)
from fcm_plot.text import notation, truths
from fcm_plot.text.escaping import in_chart, visible
from fcm_plot.text.labels import context_ticks, symbol_labels

_STRIP_ROWS, _LONGEST_WORD = 4, 13
Line = tuple[str, str, str, tuple[np.ndarray, np.ndarray]]  # name, colour, dash, (read, bps)


def strip(sequence: Sequence, start: int = 0, narrow: bool = False) -> Chart:
    names = list(map(in_chart, symbol_labels(sequence.alphabet)))
    short = symbol_labels(sequence.alphabet, _LONGEST_WORD)
    letters = max(map(len, short))
    room = 310 if narrow else 840  # pixels, roughly
    width = (25 if narrow else 50) if letters == 1 else min(room // (7 * letters + 8), 25)
    symbols = sequence.symbols[start : start + width * _STRIP_ROWS].tolist()
    rows = [symbols[i : i + width] for i in range(0, len(symbols), width)]
    positions = sequence.positions(np.arange(start, start + len(symbols))).tolist()
    chart = Chart(
        "sequence",
        f"{stretch(sequence, start, start + len(symbols))} of {sequence.last_position:,}",
        {"visible": False, "range": [-0.5, width - 0.5]},
        axis(
            "",
            range=[_STRIP_ROWS - 0.5, -0.5],
            tickvals=list(range(len(rows))),
            ticktext=[f"{position:,}" for position in positions[::width]],
            showgrid=False,
        ),
        height=140,
        numbers={"position": positions, "symbol": [sequence.alphabet[s] for s in symbols]},
    )
    size = len(sequence.alphabet)
    chart.traces.append(
        {
            "type": "heatmap",
            "z": rows,
            "zmin": -0.5,
            "zmax": size - 0.5,
            "colorscale": [[(i + e) / size, symbol_colour(i)] for i in range(size) for e in (0, 1)],
            "showscale": False,
            "xgap": 1,
            "ygap": 3,
            "text": [[in_chart(short[s]) for s in row] for row in rows],
            "texttemplate": "%{text}",
            "textfont": {"color": INK, "size": 12},
            "customdata": [[names[s] for s in row] for row in rows],
            "hovertemplate": "%{customdata}<extra></extra>",
        }
    )
    ends = np.searchsorted(sequence.bounds, [start + 1, start + len(symbols)])
    inside = sequence.bounds[slice(*ends)]
    for row, column in (divmod(bound - start, width) for bound in inside.tolist()):
        place = {"x0": column - 0.5, "x1": column - 0.5, "y0": row - 0.5, "y1": row + 0.5}
        chart.shapes.append({"type": "line", "line": {"color": DATA, "width": 4}, **place})
    if inside.size:
        chart.title += " (a bar starts a segment)"
    return chart


def stretch(sequence: Sequence, start: int, stop: int) -> str:
    """Such as “Symbols 1 to 200”. With holes, the missing steps count too."""
    first, last = sequence.positions([start, stop - 1]).tolist()
    return f"{'Positions' if sequence.holes else 'Symbols'} {first:,} to {last:,}"


def contexts(common: CommonContexts, sequence: Sequence, alpha: float, whose: str = "") -> Chart:
    order, alphabet = common.contexts.shape[1], sequence.alphabet
    labels = context_ticks(alphabet, common.contexts)
    ticks = [
        f"{in_chart(label)} ({total:,}×)"
        for label, total in zip(labels, common.counts.sum(axis=1).tolist(), strict=True)
    ]
    shares = probabilities(common.counts, alpha)
    truth, k = sequence.truth, f"k = {order}"
    k = truths.label(truth, k) if truth and not whose else f"{whose or 'at'} {k}"
    chart = Chart(
        "contexts",
        f"After the commonest contexts ({k})",
        axis("Probability of the next symbol", range=[0, 1.01], tickformat=".0%", showgrid=False),
        axis("", tickvals=list(range(len(ticks))), ticktext=ticks, showgrid=False),
        layout={"uniformtext": {"mode": "hide", "minsize": 11}, "bargap": 0.15},
        numbers=long_form(
            ("context", "symbol", "count", "probability"),
            zip(
                spell_contexts(alphabet, common.contexts),
                [alphabet] * len(ticks),
                common.counts,
                shares,
                strict=True,
            ),
        ),
    )
    chart.y["range"] = [max(len(ticks), 3) - 0.5, -0.5]
    if not ticks:
        chart.message(f"No segment is longer than k = {order},<br>so there is no context.")
        return chart
    rows, symbols = np.nonzero(shares > 1e-4)
    chart.traces.append(
        {
            "type": "bar",
            "orientation": "h",
            "y": rows.tolist(),
            "x": shares[rows, symbols].round(5).tolist(),
            "base": (shares.cumsum(axis=1) - shares)[rows, symbols].round(5).tolist(),
            "text": [in_chart(symbol_labels(alphabet)[s]) for s in symbols],
            "customdata": shares[rows, symbols].round(4).tolist(),
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            "textfont": {"color": INK},
            "marker": {"color": list(map(symbol_colour, symbols.tolist())), "line": {"width": 0}},
            "hovertemplate": "%{text}: %{customdata:.1%}<extra></extra>",
        }
    )
    chart.layout["barmode"] = "overlay"
    return chart


def model_line(
    sequence: Sequence, k: int, alpha: float, run: tuple[np.ndarray, np.ndarray], name: str = ""
) -> Line:
    """A named sequence's line says which model reads it, unless that is the one that drew it."""
    truth, model = sequence.truth, notation.model(k, alpha)
    if truth and (truth.k, truth.alpha) == (k, alpha):
        return name or truths.name(truth, model), TRUTH, "solid", run
    return f"{name}, read with {model}" if name else model, DATA, "solid", run


def running(lines: list[Line], sizes: int | Iterable[int], floor: float | None = None) -> Chart:
    longest = max(int(read[-1]) for *_, (read, _) in lines)
    chart = Chart(
        "running-bitrate",
        "The bitrate as the model learns",
        _symbols_read(),
        axis("Bits per symbol so far", rangemode="tozero"),
        numbers=long_form(("model", "symbols_read", "bps"), [(n, *run) for n, _, _, run in lines]),
    )
    for name, colour, dash, (read, bps) in lines:
        hover = "%{y:.3f} bits after %{x:,}<extra></extra>"
        chart.line(in_chart(name), read, bps, colour, dash, hovertemplate=hover)
        if math.isinf(bps[-1]):
            at = int(read[np.isinf(bps).argmax()])
            chart.vertical(at, "∞ from here", colour, 0.05, "left" if at**2 < longest else "right")
    if len(lines) == 1:  # a label follows a drag at less cost than a legend
        place = {"xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom"}
        chart.label(in_chart(lines[0][0]), lines[0][1], x=0, y=1, **place)
        chart.layout["showlegend"] = False
    chart.blind_guessing([sizes] if isinstance(sizes, int) else sizes)
    chart.floor(floor)
    return chart


def _symbols_read() -> Spec:
    """It fits itself to the curves, and so gives way when T is dragged past its end."""
    ticks = [10**power for power in range(9)]
    return axis("Symbols read", type="log", tickvals=ticks, ticktext=[f"{t:,}" for t in ticks])


def costs(sequence: Sequence, series: dict[str, list[float]]) -> Chart:
    positions = sequence.positions(np.arange(len(sequence))).tolist()
    symbols = [sequence.alphabet[symbol] for symbol in sequence.symbols]
    chart = Chart(
        "costs",
        "What each symbol cost",
        axis("Position"),
        axis("Bits", rangemode="tozero"),
        height=240,
        layout={"showlegend": len(series) > 1},
        numbers=long_form(
            ("model", "position", "symbol", "bits"),
            [(n, positions, symbols, c) for n, c in series.items()],
        ),
    )
    text = [in_chart(visible(symbol)) for symbol in symbols]
    for (name, bits), colour, dash in zip(
        series.items(), (DATA, PINNED), ("solid", "dot"), strict=False
    ):
        hover = "%{text}: %{y:.2f} bits<extra></extra>"
        chart.line(
            name,
            positions,
            bits,
            colour,
            dash,
            mode="lines+markers" if len(bits) <= 60 else "lines",
            text=text,
            hovertemplate=hover,
        )
        if math.inf in bits:
            chart.vertical(positions[bits.index(math.inf)], "∞", colour)
    chart.horizontal(math.log2(len(sequence.alphabet)), "blind guessing")
    return chart
