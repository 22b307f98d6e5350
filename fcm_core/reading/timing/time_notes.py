"""What the summary says of a clock: rows that moved, new series, and missing steps."""

import numpy as np

from fcm_core.reading.messages import Hint, Message
from fcm_core.reading.options import NO_TIME, Options
from fcm_core.reading.suggestions import suggest
from fcm_core.reading.timing.time_order import BACKWARDS, MIXED, Gaps, Ordered
from fcm_core.sequences.holes import NO_HOLES, Holes
from fcm_core.sequences.origin import Diagnostic, Reading

KEEP_ORDER = suggest("To keep the file's order, choose no time column", time=NO_TIME)


def moved(what: str, ordered: Ordered, reading: Reading) -> None:
    if ordered.found:
        how = "ran backwards in time" if ordered.found == BACKWARDS else "were out of order"
        reading.changes.append(f"{what} put in time order")
        text = f"The {what} {how}, and were put in time order. {KEEP_ORDER.words}"
        reading.notes.append(Message(text, Hint(KEEP_ORDER.change), "."))


def rows(ordered: Ordered, untimed: int, reading: Reading) -> None:
    moved("rows", ordered, reading)
    count = ordered.restarts or ordered.returns
    again = (
        f"The time in {reading.time!r} starts again {'once' if count == 1 else f'{count:,} times'}"
    )
    if ordered.restarts:
        reading.notes.append(f"{again}, and each start begins a series.")
    elif ordered.returns:
        fix = suggest(
            "If it does not, name the time column to part or sort the rows", time=reading.time
        )
        reading._report(
            Diagnostic("time", f"{again}, and was taken to run on, as after midnight.", (fix,))
        )
    if untimed:
        is_sorted = ordered.found == MIXED
        fate = "were left out" if is_sorted else "stay between their neighbours"
        reading.notes.append(f"Rows with no time in {reading.time!r} ({untimed:,}) {fate}.")
        if is_sorted:
            reading._leave_out("rows with no time", untimed)


def unsure(name: str, ordered: Ordered) -> Diagnostic:
    """Dates that step back, and any clock that mostly falls, leave the question open."""
    falls, rises = (np.count_nonzero(sign * ordered.steps > 0) for sign in (-1, 1))
    is_open = ordered.kind == "date" or falls > 2 * rises + 1
    how = f"steps back {'once' if falls == 1 else f'{falls:,} times'}"
    if falls > 2 * rises + 1:
        how = "mostly falls, as if the newest came first"
    elif not is_open and 4 * falls > rises:
        how = "does not run as a clock does"
    text = f"{name!r} {how}. The rows keep the file's order."
    fixes = [suggest("If it is the time, go by it", time=name)]
    if is_open:
        fixes.append(KEEP_ORDER)
    return Diagnostic("time", text, tuple(fixes), firm=bool(is_open), warns=bool(is_open))


def gaps(subject: str, found: Gaps | None, options: Options, reading: Reading) -> Holes:
    """Say that steps are missing, if any are, and return them."""
    if not (found and found.missing):
        return NO_HOLES
    steps = f"{found.missing:,} missing step{'s' if found.missing > 1 else ''}"
    places = f"{found.places.size:,} gap{'s' if found.places.size > 1 else ''}"
    if options.gaps:
        fate = "a segment ended at" if options.gaps == "end" else "joined across"
        reading.changes.append(f"{fate} {places} ({steps})")
    else:
        text = (
            f"{subject} have {steps}, in {places}. The states on either side count as neighbours."
        )
        reading._report(
            Diagnostic("gaps", text, (suggest("Or end a segment at each gap", gaps="end"),))
        )
    return Holes(*found)
