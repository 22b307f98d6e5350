"""A chart for a reader who cannot see it: what it shows in words, and its numbers as a table."""

import html
import math
import re
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any

from fcm_plot.text import notation
from fcm_plot.text.escaping import visible

Columns = Mapping[str, Iterable[Any]]

_HEADS = {
    **notation.MEASURE_NAMES,
    "alpha": "α",
    "k": "k",
    "bps": "Bits per symbol",
    "bitrate": "Bits per symbol",
    "drop": "Likelihood less its peak (nats)",
    "log_likelihood": "Log-likelihood (nats)",
    "low": "95% interval from",
    "high": "95% interval to",
    "nrc": "NRC",
    "read": "Read so far",
    "training": "Bits per symbol on what was counted",
    "other": "Bits per symbol on the other data",
}
_BOX_PARTS = {
    "lowerfence": "lower whisker",
    "q1": "lower quartile",
    "q3": "upper quartile",
    "upperfence": "upper whisker",
}
_PLACES = ("alpha", "amount")  # fractions that say where a value lies, and are not the value
_MOST_ROWS, _MOST_SERIES, _MOST_MARKS, _MOST_SYMBOLS = 6, 4, 6, 12


def description(axes: Iterable[str], marks: Iterable[str], numbers: Columns) -> str:
    """Say what the axes and the marks are, and where each series is highest and lowest.

    >>> print(description(["Lag", "Bits"], ["<b>k* = 2</b>"], {"lag": [1, 2], "bits": [0.1, 0.5]}))
    Axes: Lag; Bits.
    Marked: k* = 2.
    Bits: 0.1 (lag 1); 0.5 (lag 2).
    """
    sentences = []
    for lead, texts in (("Axes", axes), ("Marked", marks)):
        if distinct := [text.rstrip(".") for text in dict.fromkeys(map(_plain, texts)) if text]:
            more = "; and more" if len(distinct) > _MOST_MARKS else ""
            sentences.append(f"{lead}: {'; '.join(distinct[:_MOST_MARKS])}{more}.")
    columns = {name: list(values) for name, values in numbers.items()}
    if any(columns.values()):
        sentences.append(_values(columns))
    return "\n".join(sentences)


def table(numbers: Columns) -> list[tuple[str, list[str | float]]]:
    """Give each column a head in words. A cell is a finite number or a plain text.

    >>> table({"symbol": ["A", " "], "bps": [1.5, math.inf]})
    [('Symbol', ['A', '␣']), ('Bits per symbol', [1.5, '∞'])]
    """
    return [(_head(name), [_cell(name, one) for one in values]) for name, values in numbers.items()]


def _values(columns: dict[str, list[Any]]) -> str:
    """Read out the first column of fractions. The columns before it tell its rows apart."""
    names = list(columns)
    fractions = (name for name in names if any(isinstance(one, float) for one in columns[name]))
    measure = next((name for name in fractions if name not in _PLACES), names[-1])
    values, before = columns[measure], names[: names.index(measure)]
    if isinstance(values[0], str):
        first = [_spelled(measure, one) for one in values[:_MOST_SYMBOLS]]
        return f"It starts with {', '.join(first)}."

    def read(row: int, places: list[str]) -> str:
        where = ", ".join(_place(n, columns[n][row]) for n in places if columns[n][row] is not None)
        return _spelled(measure, values[row]) + (f" ({where})" if where else "")

    if len(values) <= _MOST_ROWS:
        return f"{_head(measure)}: {'; '.join(read(row, before) for row in range(len(values)))}."
    naming = [name for name in before if isinstance(columns[name][0], str)]
    series: dict[tuple[str, ...], list[int]] = {}
    for row, name in enumerate(zip(*(columns[name] for name in naming), strict=True)):
        series.setdefault(name, []).append(row)
    if len(series) in (0, len(values)) or "context" in naming or "position" in before:
        naming, series = [], {(): list(range(len(values)))}
    places, said = [name for name in before if name not in naming], []
    for name, rows in series.items():
        known = [row for row in rows if values[row] is not None and not math.isnan(values[row])]
        if known and not (name and str(name[-1]).endswith(tuple(_BOX_PARTS))):
            highest, lowest = (
                read(end(known, key=values.__getitem__), places) for end in (max, min)
            )
            whose = f" for “{', '.join(map(_spelled, naming, name))}”" if name else ""
            said.append(f"{_head(measure)}{whose}: highest {highest}, lowest {lowest}.")
    if len(said) > _MOST_SERIES:
        said[_MOST_SERIES:] = [f"The table has {len(said) - _MOST_SERIES} more."]
    return "\n".join(said) or f"{_head(measure)}: undefined."


def _plain(text: str) -> str:
    return html.unescape(re.sub("<[^>]*>", "", text.replace("<br>", " "))).strip()


def _head(name: str) -> str:
    return _HEADS.get(name) or name.replace("_", " ").capitalize()


def _place(name: str, value: Any) -> str:
    if isinstance(value, str):
        return _spelled(name, value)
    head = _head(name).lower()
    return f"{head}{' =' if len(head) == 1 else ''} {_spelled(name, value)}"


def _spelled(name: str, value: Any) -> str:
    cell = _cell(name, value)
    return cell if isinstance(cell, str) else notation.number(cell, 5 if name == "bps" else 4)


def _cell(name: str, value: Any) -> str | float:
    if isinstance(value, float) and math.isfinite(value):
        return float(f"{value:.7g}")  # as the traces have it, so that a site's frame packs well
    if value is None or isinstance(value, float):
        return "−∞" if value == -math.inf else notation.number(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Integral):
        return int(value)
    whose, _, part = (text := str(value)).rpartition(": ")
    if name == "series" and part in _BOX_PARTS:
        return f"{whose}: {_BOX_PARTS[part]}"
    return notation.METHOD_NAMES.get(text, text) if name == "method" else visible(text, 200)
