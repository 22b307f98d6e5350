"""The order in time of a wide table's columns, and the gaps between them, by their titles."""

import re
from itertools import takewhile

import numpy as np

from fcm_core.errors import ChoiceNeededError
from fcm_core.reading.options import NO_TIME, Options
from fcm_core.reading.plans import Clock
from fcm_core.reading.timing import time_notes, time_order, times
from fcm_core.sequences.holes import NO_HOLES, Holes
from fcm_core.sequences.origin import Reading

_BEFORE = re.compile(r"\bt ?-\s?$|(?<![a-z])(lag|ago|before|prior|prev|minus|back)", re.IGNORECASE)


def columns(
    header: list[str], span: range, options: Options, reading: Reading
) -> tuple[tuple[int | None, ...], Holes]:
    """The columns to read, unless they are read as they stand, and the steps missing among them."""
    if options.time not in (None, NO_TIME):
        raise ChoiceNeededError("Each row is a series, so no one column holds the time.", "time")
    titles = header[span.start : span.stop]
    ordered = None if options.time or len(titles) < 2 else _ordered(titles, options)
    if options.gaps and not (ordered and ordered.gaps):
        raise ChoiceNeededError(
            "The columns' titles are no regular clock, so it has no gaps.", "gaps"
        )
    if ordered is None:
        return (), NO_HOLES
    places: list[int | None] = [span.start + place for place in ordered.rows.tolist()]
    time_notes.moved("columns", ordered, reading)
    skips = time_notes.gaps("The time columns", ordered.gaps, options, reading)
    if options.gaps != "end" or not skips:
        return tuple(places) if ordered.found else (), skips
    follows = {places[place] for place in skips.at}
    cut = tuple(one for place in places for one in ([None, place] if place in follows else [place]))
    return cut, Holes(skips.at + np.arange(len(skips)), skips.lengths - 1)


def _common_start(titles: list[str]) -> str:
    pairs = zip(min(titles)[:60], max(titles), strict=False)
    return "".join(a for a, _ in takewhile(lambda pair: pair[0] == pair[1], pairs))


def _ordered(titles: list[str], options: Options) -> time_order.Ordered | None:
    start = re.sub(r"(?<![^\W_])[^\W_]+$|\d[\d\W_]*$", "", _common_start(titles))
    bare = [title[len(start) :] for title in titles]
    for cells, unit in ((titles, "stamp"), (bare, "date"), (bare, "month"), (titles, "month")):
        if all(times.is_stamp(cell, unit) and not cell.isdecimal() for cell in cells):
            break
    else:
        parts = [re.fullmatch(r"(\D*)(\d{1,9}(?:\.\d+)?)(\D*)", title) for title in titles]
        if not all(parts) or len(forms := {(part[1], part[3]) for part in parts if part}) > 1:
            return None
        sign = "-" if any(map(_BEFORE.search, forms.pop())) or start == "-" else ""
        cells, unit = [sign + part[2] for part in parts if part], "number"
    readings = times.Gatherer(Clock((0,), (unit,))).add([cells]).readings()
    owners = np.zeros(len(titles), int)
    results = [
        time_order.in_order(one, owners, told=True)
        for order, one in readings.items()
        if order in ("", options.dates or order) and np.unique(one.values).size == len(titles)
        if not np.isnan(one.values).any()
    ]
    results.sort(key=lambda one: (one.found == time_order.MIXED, bool(one.found)))
    if not results or results[0].restarts:
        return None
    ordered = results[0]
    # Numbers may come round, as 98, 99, 00 do, so only those that were sorted as text are moved.
    is_sure = (ordered.kind == "date" and len(results) == 1) or titles == sorted(titles)
    return ordered if ordered.found != time_order.MIXED or is_sure else None
