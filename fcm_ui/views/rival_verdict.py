"""Wherever a page announces an order, it goes on to say what else would explain the sequence."""

from collections.abc import Iterator

from fcm_core.rivalry.results import Rivals
from fcm_ui.data import contests
from fcm_ui.data.computed import View
from fcm_ui.live.parts import LATER, Parts, Text


def with_rivals(view: View, frames: Iterator[Parts]) -> Iterator[Parts]:
    """Add the part "rivals", after all of the page's own work."""
    if contests.is_plain(view.sequence):
        yield from frames
        return
    known = contests.known(view)
    yield next(frames) | {"rivals": _linked(view, known) if known else LATER}
    yield from frames
    if not known:
        yield {"rivals": _linked(view, contests.result(view))}


def _linked(view: View, result: Rivals) -> Text:
    return Text(f"{contests.verdict(view, result)} [Is it really memory?](/memory)")
