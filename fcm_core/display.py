"""Results as other programs show them: strict JSON, and a small table in a notebook."""

import math
from collections.abc import Iterable, Mapping
from html import escape
from numbers import Integral, Real
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

MOST_ROWS, MOST_COLUMNS, MOST_CHARACTERS = 24, 12, 120


def json_number(value: float | None) -> float | str | None:
    """A number as strict JSON holds it: infinity as "inf", and an undefined value as null."""
    if value is None or math.isnan(value):
        return None
    return float(value) if math.isfinite(value) else str(float(value))


def html_table(
    title: str, table: "Mapping[str, object] | pd.DataFrame", note: str = "", rows: int = 0
) -> str:
    """A result as a small table, for its `_repr_html_`. Every text in it stays text.

    Parameters
    ----------
    title : str
        One line above the table.
    table : mapping or DataFrame
        A mapping gives a row for each name and its value. Of a frame, the first 24 rows and 12
        columns are shown, and the index too if it has a name.
    note : str
        One line below the table.
    rows : int
        How many rows the result has, if `table` holds only its first ones.

    Returns
    -------
    str
        HTML with no script.

    Examples
    --------
    >>> "<th>a&lt;b</th><td>0.3333</td>" in html_table("Shares", {"a<b": 1 / 3})
    True
    """
    notes = [note] if note else []
    if isinstance(table, Mapping):
        head, body = "", [_cells("th", [name]) + _cells("td", [v]) for name, v in table.items()]
    else:
        shown = table.iloc[:MOST_ROWS, :MOST_COLUMNS]
        labels = [name for name in table.index.names if name is not None]
        head = f"<thead><tr>{_cells('th', [*labels, *shown.columns])}</tr></thead>"
        index = [shown.index.get_level_values(name) for name in labels]
        body = [
            _cells("th", [level[at] for level in index]) + _cells("td", row)
            for at, row in enumerate(shown.itertuples(index=False, name=None))
        ]
        sizes = zip(shown.shape, (max(rows, len(table)), table.shape[1]), strict=True)
        for (some, whole), what in zip(sizes, ("rows", "columns"), strict=True):
            if some < whole:
                notes.append(f"The first {some} of {whole:,} {what}.")
    lines = "".join(f"<tr>{row}</tr>" for row in body)
    below = f"<p><small>{_text(' '.join(notes))}</small></p>" if notes else ""
    return (
        # The classes keep Jupyter from reading "$…$" in a user's text as a formula.
        f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{_text(title)}</b></p>'
        f"<table>{head}<tbody>{lines}</tbody></table>{below}</div>"
    )


def _cells(tag: str, values: Iterable[object]) -> str:
    return "".join(f"<{tag}>{_text(_written(value))}</{tag}>" for value in values)


def _written(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Integral):
        return f"{int(value):,}"
    if isinstance(value, Real):
        number = float(value)
        if math.isinf(number):
            return "∞" if number > 0 else "−∞"
        if math.isnan(number):
            return "–"
        return f"{number:,.0f}" if abs(number) >= 1_000 else f"{number:.4g}"
    text = "–" if value is None else str(value)
    return text if len(text) <= MOST_CHARACTERS else text[: MOST_CHARACTERS - 1] + "…"


def _text(words: str) -> str:
    return escape(words).replace("$", "<span>$</span>")
