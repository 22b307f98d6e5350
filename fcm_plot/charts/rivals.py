"""The bits that each rival saves, and one picture of each."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fcm_core import Sequence
from fcm_core.rivalry import dwell, plain
from fcm_core.rivalry.hidden import States
from fcm_core.rivalry.kinds import KINDS
from fcm_core.rivalry.results import ENOUGH_BITS, GIVEN, Rival, Rivals
from fcm_core.rivalry.tables import CovariateTables, covariate_tables
from fcm_core.sequences.symbol_names import spell_contexts
from fcm_plot.charts.base import (
    CHANCE,
    DASHES,
    DATA,
    EXTRAS,
    Chart,
    Spec,
    axis,
    long_form,
    plotted,
    tint,
)
from fcm_plot.text.escaping import in_chart
from fcm_plot.text.labels import context_ticks, symbol_labels
from fcm_plot.text.model_table import share
from fcm_plot.text.notation import counted, fixed

HEIGHT = 380
_COLOURS = (DATA, *EXTRAS, CHANCE)
_LINES, _TABLES, _STATES_SHOWN = 3, 6, 400
_PERCENT = {"tickformat": ".0%", "rangemode": "tozero"}


def savings(result: Rivals, chosen: Rival | None = None) -> Chart:
    """A click gives a rival's name. The `chosen` one stands out."""
    rivals = sorted(result.tried, key=lambda rival: -rival.saving)
    saved, names = [rival.saving for rival in rivals], [rival.name for rival in rivals]
    rows, titles = list(range(len(rivals))), [KINDS[name].title for name in names]
    ticks = [f"<b>{t}</b>" if r is chosen else t for t, r in zip(titles, rivals, strict=True)]
    x, ends, cut = (_scale_of_wins if result.best else _scale_of_losses)(np.array(saved))
    chart = Chart(
        "savings",
        f"Bits saved over {plain.TITLES[result.plain.name].lower()}",
        x | {"zeroline": True, "zerolinecolor": CHANCE},
        axis("", range=[len(rows) - 0.5, -0.5], tickvals=rows, ticktext=ticks, showgrid=False),
        height=HEIGHT,
        numbers={
            "rival": names,
            "k": [rival.k for rival in rivals],
            "bps": [rival.bps for rival in rivals],
            "saving": saved,
        },
    )
    colours = [DATA if rival.wins else CHANCE for rival in rivals]
    strengths = [0.95 if chosen is None or rival is chosen else 0.4 for rival in rivals]
    hover = [
        f"{fixed(rival.bps)} bits a symbol, with its price of {counted(round(rival.price), 'bit')}"
        + (". It needs the symbols just after the holes" if rival.only_after_holes else "")
        for rival in rivals
    ]
    each = {"y": rows, "customdata": names, "hovertext": hover, "hoverinfo": "text"}
    bars = {"x": plotted(ends), "marker": {"color": list(map(tint, colours, strengths))}}
    arrows = {"symbol": "triangle-left", "size": 12, "color": CHANCE}
    place = {"x": plotted(1.1 * ends[cut]), "y": cut, "hoverinfo": "skip"}
    chart.traces += [
        {"type": "bar", "orientation": "h", "width": 0.6, **bars, **each},
        {
            "type": "scatter",
            "mode": "text",
            "x": plotted(np.maximum(ends, 0)),
            "text": [f" {'+' if bits >= 0.5 else ''}{fixed(bits, 0)}" for bits in saved],
            "textposition": "middle right",
            **each,
        },
        {"type": "scatter", "mode": "markers", "marker": arrows, **place},
    ]
    chart.layout["hovermode"] = "y"
    return chart


def _scale_of_wins(saved: np.ndarray) -> tuple[Spec, np.ndarray, list[int]]:
    """The axis, the bars' ends, and the rows that are cut short so as not to dwarf a win."""
    reach = max(float(saved.max()), 10 * ENOUGH_BITS)
    x, lowest = axis("Bits saved", range=[-0.5 * reach, 1.55 * reach]), -0.42 * reach
    return x, np.maximum(saved, lowest), np.flatnonzero(saved < lowest).tolist()


def _scale_of_losses(saved: np.ndarray) -> tuple[Spec, np.ndarray, list[int]]:
    """The same where none wins: in powers of ten, so that near misses and routs both show."""
    ends = np.sign(saved) * np.log10(1 + abs(saved))
    low, high = min(float(ends.min()), -2.0), max(float(ends.max()), 0.0)
    amounts = [0, *(10**power for power in range(2, int(-low) + 1, 2 + (low < -6)))]
    x = axis(
        "Bits saved (log scale)",
        range=[1.05 * low, high + 0.5 * (high - low)],
        tickvals=[-float(np.log10(1 + amount)) for amount in amounts],
        ticktext=[fixed(-amount, 0) for amount in amounts],
        tickangle=0,
    )
    return x, ends, []


def picture(sequence: Sequence, rival: Rival, narrow: bool = False) -> Chart:
    """What a rival found in the sequence. `narrow` is for a phone."""
    if rival.name in _OF_SYMBOLS:
        return _OF_SYMBOLS[rival.name](sequence, rival)
    tables = covariate_tables(sequence, rival)
    if not tables.totals.any():
        chart = _chart("", axis("", visible=False), axis("", visible=False))
        chart.message("The series are too short to draw this.")
        return chart
    return _OF_TABLES[rival.name](sequence, rival, tables, narrow)


def _by_lag(sequence: Sequence, rival: Rival, tables: CovariateTables, narrow: bool) -> Chart:
    title = f"What comes next, by the symbol {rival.found} back"
    return _side_by_side(sequence, tables, sequence.alphabet, title, narrow)


def _by_group(sequence: Sequence, rival: Rival, tables: CovariateTables, narrow: bool) -> Chart:
    groups = sorted(set(rival.found))[: len(tables.counts)]
    heads = tuple(str(one) if rival.name == GIVEN else f"Group {one}" for one in groups)
    sizes = [f" ({rival.found.count(one):,})" for one in groups]
    title = "Each group's table, and its series"
    return _side_by_side(sequence, tables, heads, title, narrow, sizes)


def _underneath(sequence: Sequence, rival: Rival, tables: CovariateTables, narrow: bool) -> Chart:
    assert rival.model
    size = len(sequence.alphabet)
    rows = rival.model.transitions[tables.contexts @ size ** np.arange(rival.k)[::-1]]
    counts = np.stack((tables.counts[0], rows[:, tables.symbols] * tables.totals[0][:, None]))
    both = replace(tables, counts=counts, totals=tables.totals.repeat(2, axis=0))
    title = f"The table, with and without {KINDS[rival.name].found(rival)} misread"
    if len(rows) < size**rival.k and not narrow:
        title += f" ({len(rows)} of {size**rival.k} contexts)"
    return _side_by_side(sequence, both, ("As measured", "Underneath"), title, narrow)


def _chart(title: str, x: dict[str, object], y: dict[str, object]) -> Chart:
    return Chart("picture", title, x, y, height=HEIGHT)


def _event(
    sequence: Sequence, tables: CovariateTables, context: int, symbol: int
) -> tuple[str, str]:
    """Such as “G after AC”: as a label, and then with its names in full."""
    alphabet, code = sequence.alphabet, tables.symbols[symbol]
    label, name = symbol_labels(alphabet, 14)[code], alphabet[code]
    if not tables.contexts.shape[1]:
        return label, name
    return (
        f"{label} after {context_ticks(alphabet, tables.contexts)[context]}",
        f"{name} after {spell_contexts(alphabet, tables.contexts)[context]}",
    )


def _steps(chart: Chart, sequence: Sequence, tables: CovariateTables, edges: np.ndarray) -> None:
    """The chances that differ most, as a level for each value of z between its `edges`."""
    parts = []
    for i, cell in enumerate(tables.telling(_LINES)):
        label, name = _event(sequence, tables, *cell)
        shares = tables.shares()[:, cell[0], cell[1]]
        shares = np.append(shares, np.full(edges.size - 1 - shares.size, np.nan))
        x, dash = edges.repeat(2)[1:-1], ("solid", *DASHES)[i]
        chart.line(in_chart(label), x, shares.repeat(2), _COLOURS[i], dash, yhoverformat=".1%")
        parts.append((name, np.floor(edges[:-1]).astype(int) + 1, shares))
    chart.numbers = long_form(("event", "from", "probability"), parts)


def _pieces(sequence: Sequence, rival: Rival, tables: CovariateTables, narrow: bool) -> Chart:
    longest = sequence.longest_series
    where = "Position" if sequence.series_count == 1 else "Position in a series"
    x = axis(where, range=[0.5, longest + 0.5], tickformat=",d")
    title = f"{counted(len(rival.found) + 1, 'piece')}, and the chances that differ most"
    chart = _chart(title, x, axis("Chance", **_PERCENT))
    _steps(chart, sequence, tables, np.array([0, *rival.found, longest]) + 0.5)
    for point in rival.found if len(rival.found) <= 40 else ():
        chart.vertical(point + 0.5, "", CHANCE, dash="dot")
    return chart


def _phases(sequence: Sequence, rival: Rival, tables: CovariateTables, narrow: bool) -> Chart:
    period, bins = rival.found, rival.phases or rival.found
    x = axis(f"Place in the cycle of {period:,}", range=[0.5, period + 0.5], tickformat=",d")
    x |= {"dtick": 1} if period <= 14 else {}
    title = f"{counted(bins, 'phase')}, and the chances that differ most"
    chart = _chart(title, x, axis("Chance", **_PERCENT))
    _steps(chart, sequence, tables, -(-np.arange(bins + 1) * period // bins) + 0.5)
    return chart


def _individuals(sequence: Sequence, rival: Rival, tables: CovariateTables, narrow: bool) -> Chart:
    context, symbol = tables.telling(1)[0]
    totals = tables.totals[:, context]
    seen = np.flatnonzero(totals)
    own = np.sort(tables.counts[seen, context, symbol] / totals[seen])
    draws = np.random.default_rng(0).binomial(
        totals[seen], tables.pooled()[context, symbol], (20, seen.size)
    )
    alike = np.sort(draws / totals[seen], axis=1).mean(axis=0)
    name, ranks = _event(sequence, tables, context, symbol)[0], np.arange(1, seen.size + 1)
    x = axis(
        "Series, in order of that share", tickformat=",d", **({"dtick": 1} if seen.size < 9 else {})
    )
    chart = _chart(f"Each series' share of {in_chart(name)}", x, axis("Share", **_PERCENT))
    chart.line("If all followed one table", ranks, alike, CHANCE, "dot", yhoverformat=".1%")
    chart.line("Measured", ranks, own, DATA, mode="markers", marker={"size": 5}, yhoverformat=".1%")
    chart.numbers = {"rank": ranks.tolist(), "share": own.tolist(), "if_alike": alike.tolist()}
    return chart


def _side_by_side(
    sequence: Sequence,
    tables: CovariateTables,
    heads: tuple[str, ...],
    title: str,
    narrow: bool,
    endings: list[str] | None = None,
) -> Chart:
    """A small table for each of the covariate's commonest values, on one scale.

    A head may be cut to fit, and the ending that follows it never is.
    """
    endings = endings or [""] * len(heads)
    width, room = tables.symbols.size, 16 if narrow else 40
    most = min(max(room // (width + 1), 2), _TABLES)
    used = tables.totals.sum(axis=1)
    levels = np.sort(np.argsort(-used, stable=True)[: min(most, np.count_nonzero(used))])
    if levels.size < np.count_nonzero(used):
        title += f" ({levels.size} of {np.count_nonzero(used):,})"
    shares = tables.shares()[levels]
    grid = np.pad(shares, ((0, 0), (0, 0), (0, 1)), constant_values=np.nan)
    grid = grid.transpose(1, 0, 2).reshape(len(tables.contexts), -1)[:, :-1]
    names = [symbol_labels(sequence.alphabet, 10)[symbol] for symbol in tables.symbols]
    contexts = spell_contexts(sequence.alphabet, tables.contexts)
    columns = [i for i in range(grid.shape[1]) if i % (width + 1) < width]
    bare = {"showgrid": False, "tickfont": {"size": 12}}
    chart = _chart(
        title,
        axis(
            "The next symbol",
            tickvals=columns,
            ticktext=list(map(in_chart, names)) * levels.size,
            **bare,
        ),
        axis(
            "Context",
            tickvals=list(range(len(contexts))),
            ticktext=list(map(in_chart, context_ticks(sequence.alphabet, tables.contexts, 14))),
            range=[len(contexts) - 0.5, -0.5],
            visible=tables.contexts.shape[1] > 0,
            **bare,
        ),
    )
    chart.x["range"] = [-0.5, grid.shape[1] - 0.5]
    tints = {0: 0.04, 1 / max(len(sequence.alphabet), 2): 0.2, 1: 0.75}  # as the model's table
    texts = [["" if np.isnan(p) else share(p) for p in row] for row in grid.tolist()]
    chart.traces.append(
        {
            "type": "heatmap",
            "z": [plotted(row) for row in grid.round(4)],
            "zmin": 0,
            "zmax": 1,
            "colorscale": [[at, tint(DATA, opacity)] for at, opacity in tints.items()],
            "showscale": False,
            "xgap": 1,
            "ygap": 1,
            "hovertext": texts,
            "hoverinfo": "text",
            "hoverongaps": False,
        }
    )
    if grid.shape[1] <= room // 2:
        down, along = np.divmod(np.arange(grid.size), grid.shape[1])
        flat = [
            text.strip("≈%") if grid.shape[1] > room // 3 else text for row in texts for text in row
        ]
        words = {"type": "scatter", "mode": "text", "text": flat, "hoverinfo": "skip"}
        chart.traces.append(
            {**words, "x": along.tolist(), "y": down.tolist(), "textfont": {"size": 11}}
        )
        if grid.shape[1] > room // 3:
            chart.x["title"]["text"] += ", in %"
    labels = symbol_labels(heads, max(12, 60 // levels.size // (1 + narrow)))
    for place, level in enumerate(levels.tolist()):
        middle = place * (width + 1) + (width - 1) / 2
        head = in_chart(labels[level] + endings[level])
        chart.label(head, DATA, x=middle, y=1, yref="paper", yanchor="bottom")
    z, c, s = np.indices(shares.shape).reshape(3, -1).tolist()
    chart.numbers = {
        "table": [heads[levels[i]] + endings[levels[i]] for i in z],
        "context": [contexts[i] for i in c],
        "symbol": [sequence.alphabet[tables.symbols[i]] for i in s],
        "probability": shares.ravel().tolist(),
    }
    return chart


def _stays(sequence: Sequence, rival: Rival) -> Chart:
    """A stay that the end of its segment cuts short is left out."""
    held, lengths, bounds = dwell.stays(sequence.symbols, sequence.bounds)
    held, lengths = np.delete(held, bounds[1:] - 1), np.delete(lengths, bounds[1:] - 1)
    longest = max(int(np.quantile(lengths, 0.99, method="higher")), 5)
    width = -(-longest // 40)
    edges = np.arange(0, longest + width, width)
    seen = np.histogram(lengths, edges + 0.5)[0] / lengths.size
    stays, steps = np.bincount(held), np.bincount(held, lengths)
    going_on = 1 - stays[stays > 0] / steps[stays > 0]
    outlasting = (going_on ** edges[:, None] * stays[stays > 0]).sum(axis=1) / lengths.size
    geometric, middles = -np.diff(outlasting), edges[:-1] + (width + 1) / 2
    x = axis("Length of a stay (symbols)", **({"dtick": 1} if longest <= 14 else {}))
    chart = _chart("How long a symbol lasts", x, axis("Share of stays", **_PERCENT))
    bars = {"x": plotted(middles), "y": plotted(seen), "marker": {"color": tint(DATA, 0.7)}}
    chart.traces.append({"type": "bar", "name": "Measured", "yhoverformat": ".1%", **bars})
    name = "Geometric, as order 1 would give"
    chart.line(name, middles, geometric, EXTRAS[0], mode="lines+markers", yhoverformat=".1%")
    chart.numbers = {
        "from_length": (edges[:-1] + 1).tolist(),
        "share": seen.tolist(),
        "geometric": geometric.tolist(),
    }
    return chart


def _states(sequence: Sequence, rival: Rival) -> Chart:
    """Over about a dozen of the states' stays, since more would blur."""
    model = rival.model
    assert isinstance(model, States)
    lasting = 1 / np.maximum(1 - model.transitions.diagonal(), 1 / len(sequence))
    shown = min(max(round(12 * lasting.mean()), 60), len(sequence), 200_000)
    part = sequence.head(2 * shown)  # what comes later tells of the last states too
    beliefs = model.infer(part.symbols, part.bounds)[1][:shown]
    starts = np.arange(0, shown, -(-shown // _STATES_SHOWN))
    means = np.add.reduceat(beliefs, starts) / np.diff(starts, append=shown)[:, None]
    title = "The hidden states"
    if shown < len(sequence):
        title += f", over the first {shown:,} symbols"
    edges = np.append(sequence.positions(starts) - 0.5, sequence.positions(shown - 1) + 0.5)
    x = axis("Position", range=plotted(edges[[0, -1]]), tickformat=",d")
    chart = _chart(title, x, axis("Chance of each state", range=[0, 1], **_PERCENT))
    overall = np.array(list(sequence.symbol_counts().values())) / len(sequence)
    numbers = {"position": sequence.positions(starts).tolist()}
    for state, emissions in enumerate(model.emissions):
        typical = int((emissions - overall).argmax())
        symbol = symbol_labels(sequence.alphabet, 12)[typical]
        name = f"State {state + 1}: {share(emissions[typical])} {symbol}"
        look = {
            "stackgroup": "states",
            "fillcolor": tint(_COLOURS[state], 0.85),
            "yhoverformat": ".0%",
        }
        heights = np.append(means[:, state], means[-1, state]).round(3)
        chart.line(in_chart(name), edges, heights, _COLOURS[state], **look)
        chart.traces[-1]["line"] |= {"width": 0, "shape": "hv"}
        numbers[f"state_{state + 1}"] = means[:, state].tolist()
    chart.layout["hovermode"] = "x"
    chart.layout["legend"] = chart.figure()["layout"]["legend"] | {"traceorder": "normal"}
    chart.numbers = numbers
    return chart


_OF_SYMBOLS: dict[str, Callable[[Sequence, Rival], Chart]] = {"dwell": _stays, "hidden": _states}
_OF_TABLES: dict[str, Callable[[Sequence, Rival, CovariateTables, bool], Chart]] = {
    "changes": _pieces,
    "period": _phases,
    "lag": _by_lag,
    "individuals": _individuals,
    "groups": _by_group,
    GIVEN: _by_group,
    "misread": _underneath,
}
