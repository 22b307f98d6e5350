"""A column that was not used may be a clock all the same, and speak against the rows' order."""

from itertools import pairwise

from fcm_core.reading.guessing import titles
from fcm_core.reading.options import Options
from fcm_core.reading.parsing.batches import cells
from fcm_core.reading.parsing.step_rows import Seen
from fcm_core.reading.spelling import MISSING, number, rises
from fcm_core.reading.suggestions import suggest
from fcm_core.reading.timing import unread
from fcm_core.reading.timing.time_notes import KEEP_ORDER
from fcm_core.sequences.origin import Diagnostic, Reading

_FEW, _MANY = 12, 400


def diagnosed(
    seen: Seen, unused: list[int], options: Options, reading: Reading
) -> Diagnostic | None:
    """The gravest thing that one of them shows."""
    if options.time or any(one.kind in ("time", "dates") for one in reading._diagnostics):
        return None
    if reading.time and (seen.is_dated or reading.changes):
        return None
    found = []
    for place in unused:
        name = reading.columns[place]
        few = [cell.strip() for cell in cells(seen.rows[:_FEW], place) if cell not in MISSING]
        if len(few) < 3 or titles.is_never_a_clock(name) or titles.is_id(name):
            continue
        is_number = all(value == value for value in map(number, few))
        is_named = titles.clock_unit(name) in ("date", "time", "day", "month") and not is_number
        if unread.look_like_stamps(few) or (is_named and any(map(str.isdecimal, "".join(few)))):
            found.append(_unread(_by_series(seen, place), name, is_named, is_number, reading))
        elif is_number and name == str(place + 1) and not reading.time and few[0] != few[1]:
            found.append(_returning(seen, place, name))
    return max(filter(None, found), key=lambda one: one.firm, default=None)


def _by_series(seen: Seen, place: int) -> list[str]:
    """Series by series, with the later rows too, in case the first are all of one day."""
    pairs = sorted(zip(seen.series, cells(seen.rows, place), strict=True), key=lambda pair: pair[0])
    column = [cell for _, cell in pairs if cell not in MISSING]
    return column[:_MANY] + column[_MANY :: len(column) // 50 + 1]


def _unread(
    column: list[str], name: str, is_named: bool, is_number: bool, reading: Reading
) -> Diagnostic | None:
    text = f"{name!r} looks like a clock, but cannot be read as one"
    if (direction := unread.direction(column)) < 0:
        text += ". Its numbers fall, as if the newest came first, and the rows were not turned."
        fix = suggest("If it is the time, go by it", time=name)
        return Diagnostic("time", text, (fix, KEEP_ORDER), firm=True, warns=True)
    if reading.time or is_number or not (direction or is_named) or len(set(column)) < 2:
        return None
    return Diagnostic("time", f"{text}, so the rows keep the file's order.")


def _returning(seen: Seen, place: int, name: str) -> Diagnostic | None:
    """Times with no header that go back to 0, as in label files joined end to end."""
    if not rises(cells(seen.rows[:40], place)):
        return None
    try:
        values = list(map(float, cells(seen.rows, place)))
    except ValueError:
        values = list(map(number, cells(seen.rows, place)))
    steps = zip(pairwise(values), pairwise(seen.series), strict=True)
    falls = [b <= a / 2 for (a, b), (one, other) in steps if b < a and one == other]
    if not falls or len(falls) > len(values) / 4 or sum(falls) < 0.8 * len(falls):
        return None
    fix = suggest("If each start begins a series, name it as the time column", time=name)
    text = f"The numbers in column {name} rise and start again, but no new series begins there."
    return Diagnostic("time", text, (fix, KEEP_ORDER), firm=True, warns=True)
