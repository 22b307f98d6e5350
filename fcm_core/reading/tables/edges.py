"""A table as a list of transitions, one a row: from, to, and a probability or a count."""

import math
import re
from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from fcm_core.errors import InputError, listed
from fcm_core.models.chain_tables import ROUNDED, is_wrapped, misfit
from fcm_core.reading.plans import Rows
from fcm_core.reading.tables.cells import is_number, is_text, is_whole, value, values
from fcm_core.reading.tables.direction import PRESENT, time_of
from fcm_core.reading.tables.grids import name_of
from fcm_core.reading.tables.meaning import Matrix
from fcm_core.sequences.sequence import check_alphabet_size, choose_alphabet

_WEIGHTS = (r"p|prob.*|share|percent.*|%", r"weight|count|n|freq.*|value")
_MOST_SOURCES = 4_096


class Columns(NamedTuple):
    """The places of a list's columns. Without a `weight`, each row counts once."""

    source: int
    target: int
    weight: int | None


def table_of(rows: Rows, notes: list[str]) -> Matrix | None:
    """The table that these rows list, or None if they are no such list."""
    weight_title, edges = _titled(rows) or ("", _untitled(rows))
    if edges is None:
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
    numbers = [[cells.get((row, head), 0.0) for head in heads] for row in sources]
    return Matrix(heads, sources, numbers, notes, is_listed=True, weight_title=weight_title)


def columns_of(header: list[str]) -> Columns | None:
    """Find a list's columns by their titles, in whatever order they stand."""
    titles = {at: title for at, cell in enumerate(header) if (title := name_of(cell))}
    if any(map(is_wrapped, titles.values())):  # a model's own table, whose symbols may be any words
        return None
    weights = [at for one in _WEIGHTS for at in titles if re.fullmatch(one, titles[at].lower())]
    others = [at for at in titles if at not in weights]
    times = {at: time for at in others if (time := time_of(titles[at])) is not None}
    if len(others) == 2 and weights and weights[0] > others[1]:  # as in `weather,previous,n`
        times = dict.fromkeys(others, PRESENT) | times
    if len(set(times.values())) < 2:
        return None
    source, target = min(times, key=times.__getitem__), max(times, key=times.__getitem__)
    weights += [at for at in others if at > max(source, target)]
    return Columns(source, target, weights[0] if weights else None)


def _titled(rows: Rows) -> tuple[str, Rows] | None:
    """The title of the weights, and the list with its columns in the usual order."""
    for at, header in enumerate(rows[:4]):
        if not (found := columns_of(header)) or not (body := rows[at + 1 :]):
            continue
        if len(body[0]) == len(header) + 1 and is_whole(body[0][0]):  # a printout numbers its rows
            body = [row[1:] for row in body]
        labels = {name_of(row[0]) for row in body if row}
        if 2 * len(labels & set(map(name_of, header))) > len(labels):
            continue  # a matrix may have states called "start" and "end"
        columns = [place for place in found if place is not None]
        if short := [row for row in body if len(row) <= max(columns)]:
            raise InputError(f"The row {listed([' '.join(short[0])])} has too few cells.")
        edges = [[*(row[i] for i in columns), "1"][:3] for row in body]
        title = "" if found.weight is None else name_of(header[found.weight])
        if {name_of(edge[0]) for edge in edges} & {name_of(edge[1]) for edge in edges}:
            is_weighted = any(re.fullmatch(pattern, title.lower()) for pattern in _WEIGHTS)
            is_plain = is_weighted or name_of(header[found.source]).lower() == "from"
            return (title, edges) if is_plain or _are_edges(edges) else None
        if all(is_text(edge[0]) and is_text(edge[1]) for edge in edges):
            return title, edges
    return None


def _untitled(rows: Rows) -> Rows | None:
    rows = [row[:3] if not "".join(row[3:]).strip() else row for row in rows]
    for start, row in enumerate(rows):
        if len(row) == 3 and is_number(row[2]):
            rows = rows[start:]
            return rows if len(rows) > 1 and {*map(len, rows)} == {3} and _are_edges(rows) else None
        if start and len(row) > 3 and any(map(is_number, row)):
            break
    return None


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


def _is_count(weight: float | str) -> bool:
    return isinstance(weight, float) and weight.is_integer()
