"""The order in time of a wide table's columns, and the gaps between them, by their titles."""

import re
from itertools import takewhile

import numpy as np

from fcm_core.errors import ChoiceNeededError
from fcm_core.reading.options import NO_TIME, Options
from fcm_core.reading.plans import Clock
from fcm_core.reading.timing import time_notes, time_order, times
from fcm_core.sequences.origin import Reading

_BEFORE = re.compile(r"\bt ?-\s?$|(?<![a-z])(lag|ago|before|prior|prev|minus|back)", re.IGNORECASE)


def columns(
    header: list[str], span: range, options: Options, reading: Reading
) -> tuple[int | None, ...]:
    """The columns to read, with None for a gap. Nothing, if they are read as they stand."""
    if options.time not in (None, NO_TIME):
        raise ChoiceNeededError("Each row is a series, so no one column holds the time.", "time")
    titles = header[span.start : span.stop]
    ordered, kind = (None, "") if options.time or len(titles) < 2 else _ordered(titles, options)
    found = ordered and time_order.gaps(ordered, kind)
    if options.gaps and found is None:
        raise ChoiceNeededError(
            "The columns' titles are no regular clock, so it has no gaps.", "gaps"
        )
    if ordered is None:
        return ()
    places: list[int | None] = [span.start + place for place in ordered.rows.tolist()]
    time_notes.moved("columns", ordered, reading)
    if found and found.missing and time_notes.gaps("The time columns", found, options, reading):
        follows = {places[place] for place in found.places}
        return tuple(one for place in places for one in [None] * (place in follows) + [place])
    return tuple(places) if ordered.found else ()


def _common_start(titles: list[str]) -> str:
    pairs = zip(min(titles)[:60], max(titles), strict=False)
    return "".join(a for a, _ in takewhile(lambda pair: pair[0] == pair[1], pairs))


def _ordered(titles: list[str], options: Options) -> tuple[time_order.Ordered | None, str]:
    start = re.sub(r"(?<![^\W_])[^\W_]+$|\d[\d\W_]*$", "", _common_start(titles))
    bare = [title[len(start) :] for title in titles]
    for cells, unit in ((titles, "stamp"), (bare, "date"), (bare, "month"), (titles, "month")):
        if all(times.is_stamp(cell, unit) and not cell.isdecimal() for cell in cells):
            break
    else:
        parts = [re.fullmatch(r"(\D*)(\d{1,9}(?:\.\d+)?)(\D*)", title) for title in titles]
        if not all(parts) or len(forms := {(part[1], part[3]) for part in parts if part}) > 1:
            return None, ""
        sign = "-" if any(map(_BEFORE.search, forms.pop())) or start == "-" else ""
        cells, unit = [sign + part[2] for part in parts if part], "number"
    readings = times.Gatherer(Clock((0,), (unit,))).add([cells]).readings()
    owners = np.zeros(len(titles), int)
    results = [
        (time_order.in_order(one, owners), one.kind)
        for order, one in readings.items()
        if order in ("", options.dates or order) and np.unique(one.values).size == len(titles)
        if not np.isnan(one.values).any()
    ]
    results.sort(key=lambda one: (one[0].found == time_order.MIXED, bool(one[0].found)))
    if not results or results[0][0].restarts:
        return None, ""
    ordered, kind = results[0]
    # Numbers may come round, as 98, 99, 00 do, so only those that were sorted as text are moved.
    is_sure = (kind == "date" and len(results) == 1) or titles == sorted(titles)
    return (ordered, kind) if ordered.found != time_order.MIXED or is_sure else (None, "")
