"""The sentence that follows an announced order, and says what else would explain the sequence."""

from collections.abc import Iterator

from fcm_core.rivalry.results import Rivals
from fcm_ui.data import contests
from fcm_ui.data.computed import View
from fcm_ui.live.parts import LATER, Parts, Text


def with_rivals(view: View, yielded: Iterator[Parts]) -> Iterator[Parts]:
    """Yield a page's parts with the part "rivals" added.

    Unless the verdict is cached, it is computed after all of the page's own work. A simulation
    with no twist gets no such part.
    """
    if contests.is_plain(view.sequence):
        yield from yielded
        return
    known = contests.known(view)
    yield next(yielded) | {"rivals": _linked(view, known) if known else LATER}
    yield from yielded
    if not known:
        yield {"rivals": _linked(view, contests.result(view))}


def _linked(view: View, result: Rivals) -> Text:
    verdict = contests.verdict(view, result, is_brief=True)
    return Text(f"{verdict} [Is it really memory?](/memory)")
