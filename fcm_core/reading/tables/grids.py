"""Find a matrix among rows of cells: its numbers, and the names above and beside them."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from fcm_core.errors import InputError, listed
from fcm_core.models.chain_tables import ROUNDED
from fcm_core.reading.plans import Rows
from fcm_core.reading.tables.bare_sums import without_sums
from fcm_core.reading.tables.cells import (
    ends_in_sums,
    first_columns,
    is_number,
    is_text,
    is_whole,
    trimmed,
    value,
)
from fcm_core.reading.tables.direction import time_of

_R_INDEX = re.compile(r"\[(\d+,|,\d+)\]")
_TITLE = re.compile(r"matrix|table|transition|probabilit|figure|[:=]$", re.IGNORECASE)


@dataclass
class Grid:
    """Cells as they were written. `heads` name the columns, and `labels` the rows.

    `titles` are what all the rows and all the columns are called, such as "from" and "to".
    """

    heads: list[str] | None
    labels: list[str] | None
    cells: Rows
    titles: tuple[str, str] = ("", "")

    def __post_init__(self) -> None:
        width = len(self.cells[0]) if self.heads is None else len(self.heads)
        for at, row in enumerate(self.cells):
            if len(row) != width:
                name = f"for {listed([self.labels[at]])}" if self.labels else f"{at + 1:,}"
                other = "the first has" if self.heads is None else "the header names"
                raise InputError(
                    f"The row {name} has {len(row):,} number(s), but {other} {width:,}."
                )


def grid_of(rows: Rows, by_spaces: bool, notes: list[str]) -> Grid:
    side_title, rows = _without_side_title(rows)
    rows = _without_margin(rows)
    if not (numeric := [at for at, row in enumerate(rows) if _has_numbers(row)]):
        raise InputError(
            "The table has no rows of numbers."
            if any(len(row) > 1 for row in rows)
            else "This is no table: it needs a column for each of at least 2 symbols."
        )
    width = Counter(len(rows[at]) for at in reversed(numeric)).most_common(1)[0][0]
    titles = {
        at for at in numeric if _is_title(rows[at], width, by_spaces or at + 1 not in numeric)
    }
    if len(numeric) > 2 and [at for at in numeric if is_text(rows[at][0])] == numeric[:1]:
        titles |= {numeric[0]} if sum(map(is_number, rows[numeric[0]])) < 2 else set()
    first = next((at for at in numeric if at not in titles), numeric[0])
    above, body = rows[:first], rows[first:]
    header = _header_above(above, body, width, by_spaces)
    # pandas puts the name of the index on a line of its own, also under numbered columns.
    if header is None and len(body) > 2 and len(trimmed(body[1])) == 1 and is_text(body[1][0]):
        side_title = body.pop(1)[0]
    names = {name_of(cell) for cell in header or body[0]}
    below: Rows = []
    while len(body) > 1 and _is_footnote(body[-1], width, names):
        below.insert(0, body.pop())
    body = without_sums(header, body, notes)
    if header is None and _is_header(body[0], body[1:]):
        header, *body = body
    lines = [
        " ".join(filter(None, map(str.strip, row))) for row in above + below if row is not header
    ]
    if said := [line for line in lines if " " in line and not re.search("^>|=$", line)]:
        notes.append(f"Left out, as no part of the table: {listed(said, 3)}.")
    grid = _named(header, body)
    if header and grid.heads and grid.labels:
        corner = header[0] if len(trimmed(header)) > len(grid.heads) else ""
        return replace(grid, titles=_titles(corner, side_title, above, header))
    return grid


def name_of(cell: str, keeps_spaces: bool = False) -> str:
    """Without the apostrophe that keeps a spreadsheet from running it."""
    cell = re.sub(r"^'(?=\s*[=+@-]|[\t\r])", "", cell)
    if keeps_spaces or cell == " ":
        return cell
    return re.sub(r'^"([^"]*)"$', r"\1", cell.strip())  # a quote after a space is not CSV's


def _titles(corner: str, side_title: str, above: Rows, header: list[str]) -> tuple[str, str]:
    """The rows' title is beside or above their names, and the columns' is above theirs."""
    if len(parts := re.split(r"[\\/|]", corner)) == 2:
        return parts[0], parts[1]
    place = next((at for at, row in enumerate(above) if row is header), len(above))
    over, under = (
        next((" ".join(row).strip() for row in near if len(" ".join(row).split()) < 3), "")
        for near in (above[:place][-1:], above[place + 1 :])
    )
    if side_title or under:  # pandas then has the columns' title in the corner
        return side_title or under, corner or over
    return corner if time_of(corner) else "", over  # a caption may stand over a plain “State”


def _without_side_title(rows: Rows) -> tuple[str, Rows]:
    """Take off a first column that holds only a word such as “From”, beside the rows' names."""
    numeric = [row for row in rows if len(row) > 3 and _has_numbers(row)]
    words = [row[0] for row in numeric if row[0]]
    if len(words) == 1 < sum(is_text(row[1]) for row in numeric):
        return words[0], [row[1:] for row in rows if any(row[1:])]
    return "", rows


def _without_margin(rows: Rows) -> Rows:
    """A sheet's table need not start in its first column. A title may stand there."""
    wide = [row for row in rows if len(trimmed(row)) > 1]
    blank = min((next(i for i, cell in enumerate(row) if cell.strip()) for row in wide), default=0)
    if len(wide) < len(rows) and any(is_number(row[0]) for row in rows):
        return rows  # an empty cell is a 0
    is_square = all(len(row) == len(wide) and not any(map(is_text, row)) for row in wide)
    if is_square or any(row[0] == " " for row in wide):
        return rows
    return [row[blank:] if len(trimmed(row)) > 1 else row for row in rows]


def _has_numbers(row: list[str]) -> bool:
    """More of them than words, after what may be its name."""
    numbers, words = sum(map(is_number, row[1:])), sum(map(is_text, row[1:]))
    return len(row) > 1 and numbers + is_number(row[0]) >= max(words, 1)


def _is_title(row: list[str], width: int, could_be: bool) -> bool:
    """Such as “Table 2”, which holds a number. Elsewhere, such a line is a row cut short."""
    is_sparse = sum(map(is_number, row)) < 2 and any(map(is_text, row))
    return is_sparse and could_be and (len(row) != width or bool(_TITLE.search(row[0])))


def _is_footnote(row: list[str], width: int, names: set[str]) -> bool:
    numbers = sum(map(is_number, row))
    is_words = any(map(is_text, row)) and (not numbers or (numbers == 1 and len(row) != width))
    return is_words and name_of(row[0]) not in names


def _header_above(above: Rows, body: Rows, width: int, by_spaces: bool) -> list[str] | None:
    """The nearest line of several names. Where spaces part them, a title is such a line too."""
    header = next((row for row in reversed(above) if len([*filter(None, row)]) > 1), None)
    if header is None or (_is_header(body[0], body[1:]) and not is_number(header[-1])):
        return None
    if not by_spaces:
        is_dated = len(header) == 2 and is_text(header[0]) and is_number(header[1])
        return None if is_dated and value(header[1]) > 999 else header  # as in “Oslo, 2020”
    labels = {word for row in body if not is_number(row[0]) for word in (row[0], *row[0].split())}
    if len(labels & {*header}) > 1:
        return header
    names = [row[0].lower() for row in body]
    if len(body) == width - 1 and all(map(is_text, names)) and not _R_INDEX.fullmatch(names[0]):
        # The rows name every state, so a header would have something of their names.
        words = [part for cell in header for part in re.split(r"[\W_]+", cell.lower())]
        if not any(word and word in name for word in words for name in names):
            return None
    count = width - bool(labels)
    fits = count <= len(header) <= count + bool(labels) or len(header) == width - 1 == len(body)
    return header if fits and not any(map(_TITLE.search, header)) else None


def _is_header(row: list[str], rest: Rows) -> bool:
    """Whether a row that holds numbers names the symbols, which are then numbers too."""
    names = [cell.strip() for cell in trimmed(row)]
    labels = {other[0].strip() for other in rest if any(map(is_number, other[1:]))}
    numbered = [name for name in names if is_number(name)]
    if len(set(numbered)) != len(numbered) or len(numbered) < 2 or not labels:
        return False
    if names[0] == "context" or _numbers_the_columns(names, rest):
        return True
    has_corner, known = not is_number(names[0]), {name for name in labels if is_number(name)}
    if has_corner or len(names) < max(len(trimmed(other)) for other in rest):
        is_named = len(known) > 1 and len(labels - known) <= 1  # one may be that of the totals
        return is_named and (known <= {*names} or (has_corner and all(map(is_whole, numbered))))
    if len(rest) != len(names) or len(rest) + 1 == len(row) or len(numbered) < len(names):
        return False
    # One row too many for a square may also be one of totals, or of starting probabilities.
    sums = [
        sum(map(value, column[:-1])) - value(column[-1]) for column in zip(row, *rest, strict=False)
    ]
    is_shares = not all(map(is_whole, names)) and abs(sum(map(value, names)) - 1) < ROUNDED
    return not is_shares and not all(abs(gap) < ROUNDED for gap in sums)


def _numbers_the_columns(names: list[str], rest: Rows) -> bool:
    """Whether these are 1, 2, 3, … above rows that have no names, and that come with totals."""
    numbered = names[: len(names) - _totals(names)]
    if not _count_up(numbered) or len(trimmed(rest[0])) != len(names):
        return False
    if len(rest) == len(numbered) + 1:
        return ends_in_sums(first_columns(rest, len(numbered)).T)
    return len(rest) == len(numbered) < len(names)


def _count_up(cells: list[str]) -> bool:
    return any(cells == [str(n + start) for n in range(len(cells))] for start in (0, 1))


def _named(header: list[str] | None, body: Rows) -> Grid:
    if not body:
        raise InputError("The table has no rows.")
    used = max(len(trimmed(row)) for row in body)
    firsts = [row[0].strip() for row in body]
    counts_rows, numbered = _count_up(firsts), firsts[: len(firsts) - _totals(firsts)]
    is_r = all(map(_R_INDEX.fullmatch, firsts))
    heads = [name_of(cell) for cell in header or ()]
    while heads and not heads[-1]:
        heads.pop()
    if heads[:2] == ["", "context"]:  # pandas numbers the rows
        return _named(heads[1:], [row[1:] for row in body])
    has_labels = (
        2 * sum(map(is_text, firsts)) > len(body)
        or (_count_up(numbered) and 1 < len(numbered) == used - 1)
        or (_count_up(numbered) and 1 < len(numbered) == used - 2 and not heads)  # with totals
        or (bool(heads) and (heads[0] in ("", "context") or len(heads) == used - 1))
        or (len(set(firsts)) == len(body) > 1 and len({*firsts} - {*heads[1:]}) <= _totals(firsts))
    )
    if has_labels and heads and _has_corner(heads, firsts, used):
        heads = heads[1:] if len(heads) <= max(map(len, body)) else heads[1 - used :]
    width = len(heads) or used - has_labels
    if not heads and not has_labels and {*map(len, body)} == {len(body)}:
        width = len(body)  # an empty last column is one of zeros
    cells = [row[has_labels:] for row in body]
    cells = [row[: max(width, len(trimmed(row)))] for row in cells]
    # As names, " " and "01" must stay as they are.
    labels = [name_of(row[0], " " in heads or "P( )" in heads) for row in body]
    only_count = is_r or (counts_rows and bool(heads) and not any(map(_holds_digit, heads)))
    are_named = bool(heads) and not all(map(_R_INDEX.fullmatch, heads))
    return Grid(
        heads if are_named else None, labels if has_labels and not only_count else None, cells
    )


def _totals(firsts: list[str]) -> int:
    """How many rows may have a name that no column has."""
    return sum(map(is_text, firsts[-1:]))


def _has_corner(heads: list[str], firsts: list[str], used: int) -> bool:
    if heads[0] in ("", "context"):
        return True
    return len(heads) >= used and (heads[0] not in firsts or heads[0] in heads[1:])


def _holds_digit(name: str) -> bool:
    return is_number(name.removeprefix("P(").removesuffix(")"))
