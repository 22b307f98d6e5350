"""Which of day and month comes first, in dates such as 03/04/2015."""

import numpy as np

from fcm_core.errors import ChoiceNeededError
from fcm_core.reading.options import Options
from fcm_core.reading.suggestions import suggest, with_suggestions
from fcm_core.reading.timing import time_order
from fcm_core.reading.timing.time_notes import KEEP_ORDER
from fcm_core.reading.timing.times import Times
from fcm_core.sequences.origin import Diagnostic

_WORDS = {"dmy": "day", "mdy": "month", "ymd": "year"}


def settled(
    readings: dict[str, Times], owners: np.ndarray, options: Options, name: str
) -> tuple[Times | None, Diagnostic | None]:
    """The one reading that the dates allow. None if there is a choice, and it matters."""
    told = options.dates
    if len(readings) == 1:
        return next(iter(readings.values())), None
    unread = {order: np.count_nonzero(np.isnan(times.values)) for order, times in readings.items()}
    valid = [order for order in readings if unread[order] == min(unread.values())]
    if told in valid or (told and told in readings and unread[told] <= owners.size / 100):
        return readings[told], None
    if told:
        message = f"The dates in {name!r} do not have the {_WORDS[told]} first."
        raise ChoiceNeededError(message, "dates")
    if len(valid) == 1:
        return readings[valid[0]], None
    results = {order: time_order.in_order(readings[order], owners) for order in valid}
    if "ymd" in results and results["ymd"].found in (time_order.MIXED, time_order.UNSURE):
        del results["ymd"]  # it is rare
    missing = {o: one.gaps.missing if one.gaps else np.inf for o, one in results.items()}
    best, *others = sorted(
        results,
        key=lambda o: (
            not results[o].is_settled,
            missing[o] > 0,
            bool(results[o].found),
            missing[o],
        ),
    )
    rivals = [order for order in others if not _are_alike(results[order], results[best])]
    if not rivals or (missing[best] == 0 and all(missing[order] for order in rivals)):
        return readings[best], None
    suggestions = [
        suggest(f"If the {_WORDS[o]} comes first, say so", dates=o) for o in (best, *rivals)
    ]
    text = f"Day and month cannot be told apart in {name!r}, and the rows' order depends on it."
    if not results[best].is_settled or any(
        results[best].found and results[o].is_settled for o in rivals
    ):
        if options.time:
            raise with_suggestions(ChoiceNeededError(text, "dates", (best, *rivals)), suggestions)
        text, ways = f"{text} They keep the file's order.", (*suggestions, KEEP_ORDER)
        return None, Diagnostic("dates", text, ways, firm=True, warns=True)
    text += f" With the {_WORDS[best]} first they run one way, so that was assumed."
    return readings[best], Diagnostic("dates", text, tuple(suggestions[1:]), warns=True)


def _are_alike(one: time_order.Ordered, other: time_order.Ordered) -> bool:
    return np.array_equal(one.rows, other.rows) and np.array_equal(one.series, other.series)
