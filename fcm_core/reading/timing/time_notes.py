"""What the summary says of a clock: rows that moved, new series, and missing steps."""

from fcm_core.reading.options import NO_TIME, Options
from fcm_core.reading.suggestions import suggest
from fcm_core.reading.timing.time_order import BACKWARDS, Gaps, Ordered
from fcm_core.sequences.origin import Diagnostic, Reading

KEEP_ORDER = suggest("To keep the file's order, choose no time column", time=NO_TIME)


def moved(what: str, ordered: Ordered, reading: Reading) -> None:
    if ordered.found:
        how = "ran backwards in time" if ordered.found == BACKWARDS else "were out of order"
        reading.changes.append(f"{what} put in time order")
        reading.notes.append(
            f"The {what} {how}, and were put in time order. {KEEP_ORDER.words} (--time {NO_TIME})."
        )


def rows(ordered: Ordered, untimed: int, reading: Reading) -> None:
    moved("rows", ordered, reading)
    if ordered.restarts:
        often = "once" if ordered.restarts == 1 else f"{ordered.restarts:,} times"
        reading.notes.append(
            f"The time in {reading.time!r} starts again {often}, and each start begins a series."
        )
    if untimed:
        fate = "were left out" if ordered.found else "keep their places"
        reading.notes.append(f"Rows with no time in {reading.time!r} ({untimed:,}) {fate}.")
        reading._leave_out("rows with no time", untimed * bool(ordered.found))


def gaps(subject: str, found: Gaps, options: Options, reading: Reading) -> bool:
    """Say that steps are missing, and return whether their gaps are to end segments."""
    steps = f"{found.missing:,} missing step{'s' * (found.missing > 1)}"
    places = f"{found.places.size:,} gap{'s' * (found.places.size > 1)}"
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
    return options.gaps == "end"
