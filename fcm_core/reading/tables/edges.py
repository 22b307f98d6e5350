"""A table as a list of transitions, one a row: from, to, and a probability or a count."""

import math
import re
from collections import Counter, defaultdict

import numpy as np

from fcm_core.errors import InputError, listed
from fcm_core.models.chain_tables import ROUNDED, misfit
from fcm_core.reading.plans import Rows
from fcm_core.reading.tables.cells import Values, is_number, is_text, is_whole, value, values
from fcm_core.reading.tables.grids import name_of
from fcm_core.sequences.sequence import check_alphabet_size, choose_alphabet

_FROM = re.compile(r"(from|source|src|origin|current|prev(ious)?|before|start)([ _.]?state)?")
_TO = re.compile(r"(to|target|dst|dest(ination)?|next|after|end)([ _.]?state)?")
_WEIGHTS = (r"p|prob.*|share|percent.*|%", r"weight|count|n|freq.*|value")
_MOST_SOURCES = 4_096


def table_of(rows: Rows, notes: list[str]) -> tuple[list[str], list[str], Values] | None:
    """The symbols, the contexts and the numbers; or None where these rows are no such list."""
    if (edges := _titled(rows) or _untitled(rows)) is None:
        return None
    ends = [(name_of(source), name_of(target)) for source, target, _ in edges]
    sources, targets = (list(dict.fromkeys(side)) for side in zip(*ends, strict=True))
    check_alphabet_size(len(targets))
    if len(sources) > _MOST_SOURCES:
        raise InputError(f"A table may have up to {_MOST_SOURCES:,} contexts.")
    heads = [name for name in sources if name in targets] + [t for t in targets if t not in sources]
    if all(map(is_number, heads)):
        heads = list(choose_alphabet(set(heads), None))
    cells: dict[tuple[str, str], float | str] = {}
    for pair, (weight,) in zip(ends, values([edge[2:] for edge in edges], notes), strict=True):
        before = cells.get(pair, 0.0)
        if pair in cells and not (_is_count(before) and _is_count(weight)):
            raise InputError(f"The step from {' to '.join(listed([n]) for n in pair)} comes twice.")
        cells[pair] = weight if isinstance(weight, str) else float(before) + weight
    return heads, sources, [[cells.get((row, head), 0.0) for head in heads] for row in sources]


def _titled(rows: Rows) -> Rows | None:
    for at, header in enumerate(rows[:4]):
        titles = [name_of(cell).lower() for cell in header]
        source, target = (_first(pattern.pattern, titles) for pattern in (_FROM, _TO))
        if source is None or target is None or not (body := rows[at + 1 :]):
            continue
        if len(body[0]) == len(header) + 1 and is_whole(body[0][0]):  # a printout numbers its rows
            body = [row[1:] for row in body]
        weights = [i for pattern in _WEIGHTS if (i := _first(pattern, titles)) is not None]
        weights += [i for i, title in enumerate(titles) if title and i > max(source, target)]
        columns = [source, target, *weights[:1]]
        if short := [row for row in body if len(row) <= max(columns)]:
            raise InputError(f"The row {listed([' '.join(short[0])])} has too few cells.")
        edges = [[*(row[i] for i in columns), "1"][:3] for row in body]
        # A matrix may have states called "start" and "end". Its cells are then no names.
        if {name_of(edge[0]) for edge in edges} & {name_of(edge[1]) for edge in edges}:
            if not {name_of(row[0]) for row in body} <= set(map(name_of, header)):
                return edges if titles[source] == "from" or _are_edges(edges) else None
        elif all(is_text(edge[1]) for edge in edges):
            return edges
    return None


def _untitled(rows: Rows) -> Rows | None:
    rows = [row[:3] if not "".join(row[3:]).strip() else row for row in rows]
    while rows and not (len(rows[0]) == 3 and is_number(rows[0][2])):
        rows = rows[1:]
        if len(rows) > 1 and len(rows[0]) > 3 and any(map(is_number, rows[0])):
            return None
    return rows if len(rows) > 1 and {*map(len, rows)} == {3} and _are_edges(rows) else None


def _are_edges(rows: Rows) -> bool:
    """Three columns of numbers may also be a matrix: of 3, 9, 27, … rows, or with numbered rows."""
    if all(is_text(row[1]) for row in rows):
        return True
    if not all(is_whole(cell) for row in rows for cell in row[:2]):
        return False
    pairs, sums = {(int(row[0]), int(row[1])) for row in rows}, defaultdict[int, float](float)
    for row in rows:
        sums[int(row[0])] += value(row[2])
    targets = Counter(target for _, target in pairs)
    if len(pairs) < len(rows) or len(sums) == len(rows) or not targets.keys() & sums.keys():
        return False
    has_header = len({*rows[0]}) == 3 and is_whole(rows[0][2])
    if not any(3 ** round(math.log(n, 3)) == n for n in (len(rows), len(rows) - has_header)):
        return targets.keys() >= sums.keys() or len(rows) > 4
    adds_up = misfit(np.array([[total] for total in sums.values()])) < ROUNDED
    is_every_pair = targets.keys() == sums.keys() and len(rows) == len(sums) ** 2
    has_shares = any(value(row[2]) not in (0, 1) for row in rows)
    return is_every_pair or (adds_up and has_shares)


def _first(pattern: str, titles: list[str]) -> int | None:
    return next((at for at, title in enumerate(titles) if re.fullmatch(pattern, title)), None)


def _is_count(weight: float | str) -> bool:
    return isinstance(weight, float) and weight.is_integer()
