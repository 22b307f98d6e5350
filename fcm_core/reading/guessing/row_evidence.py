"""What shows, in a table's first rows, that each row is a series."""

import math
import operator
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import groupby, pairwise, zip_longest
from statistics import fmean

from fcm_core.reading.guessing.separators import shared
from fcm_core.reading.guessing.text_formats import has_sentences
from fcm_core.reading.guessing.titles import WHO, is_count, is_name
from fcm_core.reading.plans import Rows
from fcm_core.reading.spelling import MISSING, are_measurements, number, shape
from fcm_core.sequences.numerals import NUMBER

MOST_TITLES = 30
_NOT_TIMES = re.compile(rf"({WHO}|rater|scorer|coder|observer|judge|site|station)[\W_]*9", re.I)
_CLOCK = re.compile(r"t|time|timestamp|epoch|step|frame|second|onset", re.I)
_CALENDAR = re.compile(
    r"(?<![a-z])(jan|feb|mar(?=ch|\b|\d|_)|apr|may|jun|jul|aug|sep|oct|nov|dec(?=em|\b|\d|_)"
    r"|(mon|tue|wed|thu|fri|sat|sun)(?=\b|\d|_|[a-z]{0,3}day))[a-z]*"
)


def filled(row: list[str]) -> list[str]:
    """A row without its padding."""
    end = len(row)
    while end and row[end - 1] in MISSING:
        end -= 1
    return row[:end]


def column(rows: Rows, place: int) -> list[str]:
    return [row[place] for row in rows if place < len(row) and row[place] not in MISSING]


def rows_above(rows: Rows) -> int:
    """How many rows at the top are titles and headers: they hold none of the states below."""
    uses = Counter(cell for row in set(map(tuple, rows)) for cell in set(row))
    for place, (row, below) in enumerate(pairwise(rows[: MOST_TITLES + 1])):
        cells = [cell for cell in row if cell not in MISSING]
        known = sum(uses[cell] > 1 for cell in cells)
        if place and known:  # a header may share words with a second header
            states = {cell for later in rows[place + 1 :] for cell in later}
            known = sum(cell in states for cell in cells)
        first, second = (shape("".join(one[:1])) for one in (row, below))
        numbered = "9" in first != "9" and first == second
        repeats = len(set(cells)) < len(cells) and not (place and len(rows) > 10)
        foreign = known <= len(cells) / 5 and not numbered and not repeats and bool(cells)
        if not ((foreign and not _are_jumbled(cells)) or _counts_columns(row, rows[place + 1 :])):
            return place
    is_series = 0 < len(rows) <= MOST_TITLES and len(set(rows[-1])) < len(rows[-1])
    return len(rows) - 1 if is_series else 0


def fullest(headers: Rows) -> list[str]:
    """Of several header rows, the one that names the most columns."""
    return max(headers, key=lambda row: len(set(row[1:]) - {""}))


def are_numbered(rows: Rows) -> bool:
    """Whether the first column holds row numbers, some of which may have been dropped."""
    numbers = [row[0] for row in rows]
    return len(set(numbers)) == len(numbers) > 1 and all(map(str.isdecimal, numbers))


def are_series(rows: Rows) -> bool:
    """Whether the rows, below any header and after any name, draw on one set of states."""
    rows = rows[rows_above(rows) :]
    if _are_intervals(rows):
        return False
    named = starts_with_names(rows)
    rows = [filled(list(row[named:])) for row in dict.fromkeys(map(tuple, rows))]
    cells = [cell for row in rows for cell in row]
    if max(map(len, rows), default=0) < 3 or are_measurements(cells, len(cells)):
        return False
    is_prose = any(" " in cell for cell in cells) and has_sentences(" ".join(set(cells)))
    return shared(rows) >= 0.6 and not (is_prose and len(set(cells)) > len(cells) / 5)


def _are_intervals(rows: Rows) -> bool:
    """A start, an end and a label. Each end is the next start, but is no state for that."""
    if len(rows) < 2 or min(map(len, rows)) < 3:
        return False
    starts, ends = ([number(row[i]) for row in rows[:100]] for i in (0, 1))
    ups = fmean(a < b for times in (starts, ends) for a, b in pairwise(times))
    is_labelled = not any(NUMBER.fullmatch(row[2]) for row in rows[:100])
    rise = ups == 1 or (is_labelled and ups >= 0.78)  # several files may be joined end to end
    return rise and all(map(operator.le, starts, ends)) and (is_labelled or len(rows) > 5)


def starts_with_names(rows: Rows, title: str = "") -> bool:
    """Whether each row's first cell names the row, and is not its first state."""
    names = [row[0] for row in rows if row]
    if is_name(title) or len(names) < 2:
        return is_name(title)
    states = Counter(cell for row in rows for cell in row[1:])
    distinct = set(names) - MISSING
    if all(name.isdecimal() and len(name) < 19 for name in names):
        steps = {int(b) - int(a) for a, b in pairwise(names)}
        if steps == {1} and len(names) > 4 and len(distinct) >= len(states):
            return True
    # Where states are many, some are new wherever they stand: about as many as occur just once.
    chance = sum(count == 1 for count in states.values()) / max(states.total(), 1)
    new = distinct - states.keys()
    if len(new) <= min(0.5 + chance, 0.9) * len(distinct) or chance ** len(new) > 0.02:
        return False
    runs = sum(1 for _ in groupby(names))
    return len(distinct) > len(names) / 2 or (new == distinct and 1 < len(distinct) == runs)


def name_column(header: list[str] | None, rows: Rows, among: Iterable[int]) -> int | None:
    """The column that tells the rows apart, by its title or else by its values."""
    among = [i for i in among if not (header and i < len(header) and is_count(header[i]))]
    titled = [i for i in among if header and i < len(header) and is_name(header[i])]
    unique = [i for i in among[:1] if len(set(column(rows, i))) == len(rows)]
    return next(iter(titled + unique), None)


def time_columns(header: list[str], rows: Rows) -> range | None:
    """The columns that a header shows to be time points, if it shows just one set of them."""
    if _CLOCK.fullmatch(header[0]):
        return None
    shapes = [shape(_CALENDAR.sub("9", title.lower()).replace("-", " ")) for title in header]
    runs = [list(run) for _, run in groupby(range(len(header)), shapes.__getitem__)]
    found = [
        range(run[0], run[-1] + 1)
        for run in runs
        if len(run) >= 3 and "9" in shapes[run[0]] and not _NOT_TIMES.fullmatch(shapes[run[0]])
    ]
    if not any(map(is_name, header)):  # a few numbered covariates are no panel
        found = [span for span in found if len(span) > 5 or len(span) >= len(header) - 1]
    rest = range(1, len(header))
    all_dated = all("9" in title for title in shapes[1:]) and len(found) != 1
    if is_name(header[0]) and not header[0].isdecimal() and (all_dated or not found):
        found = [rest] if alike_columns(rows) == rest and _are_one_kind(rows, rest) else found
    found = [span for span in found if are_series([row[span.start : span.stop] for row in rows])]
    return found[0] if len(found) == 1 else None


def alike_columns(rows: Rows) -> range:
    """The longest run of columns whose values are also found in other columns."""
    places = defaultdict(set)
    for row in rows:
        for place, cell in enumerate(row):
            places[cell].add(place)
    width = max(map(len, rows))
    alike = [
        fmean([len(places[cell]) > 1 for cell in column(rows, i)] or [1]) >= 0.5
        for i in range(width)
    ]
    alike[0] = alike[0] and not starts_with_names(rows)
    runs = [list(run) for is_alike, run in groupby(range(width), alike.__getitem__) if is_alike]
    longest = max(runs, key=len, default=[0])
    return range(longest[0], longest[-1] + bool(runs))


def run_downwards(rows: Rows) -> tuple[bool, bool]:
    """Whether a cell says more about the one below it than the one beside it, and much more."""
    if len(rows) < 20 or len(set(map(len, rows))) > 1:
        return False, False
    (below, beside), states = down_and_across(rows), len({cell for row in rows for cell in row})
    is_more = below > beside + (states - 1) ** 2 / len(rows) + 0.03
    return is_more, says_much_more(below, beside, states, len(rows))


def down_and_across(rows: Rows) -> tuple[float, float]:
    """How much a cell says about the one below it, and about the one beside it."""
    below = fmean(information(pairwise(cells)) for cells in zip_longest(*rows, fillvalue=""))
    return below, information(pair for row in rows for pair in pairwise(row))


def says_much_more(one: float, other: float, states: int, rows: int) -> bool:
    """Of two informations, by more than chance gives to so many states in so few rows."""
    return one > 2 * other + 0.1 + states**2 / rows


def information(pairs: Iterable[tuple[str, str]]) -> float:
    joint = Counter(pair for pair in pairs if not MISSING & set(pair))
    first, second, total = Counter[str](), Counter[str](), joint.total()
    for (a, b), count in joint.items():
        first[a] += count
        second[b] += count
    return sum(
        n / total * math.log(n * total / (first[a] * second[b])) for (a, b), n in joint.items()
    )


def _are_one_kind(rows: Rows, span: range) -> bool:
    """Two sets of columns, such as jobs and then yes or no, have no state in common."""
    values = [cells for i in span if (cells := set(column(rows, i)))]
    return all(a & b for a, b in pairwise(values))


def _are_jumbled(cells: list[str]) -> bool:
    """Numbers in a header are times, and stand in order."""
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 19]
    return len(numbers) == len(cells) and sorted(numbers) not in (numbers, numbers[::-1])


def _counts_columns(row: list[str], below: Rows) -> bool:
    """A header such as 0, 1, 2, … or years, whose numbers may be states as well."""
    if not (numbers := _counted(row)):
        return False
    states = {cell for other in below for cell in other[1:]}
    if row[0] == "" or is_name(row[0]) or numbers[-1] not in states:
        return True
    return len(numbers) > 6 and not any(map(_counted, below[:50]))


def _counted(row: list[str]) -> list[str]:
    numbers = [cell for cell in row if cell.isdecimal() and len(cell) < 19]
    is_count = len(numbers) >= 3 and all(int(b) == int(a) + 1 for a, b in pairwise(numbers))
    return numbers if is_count else []
