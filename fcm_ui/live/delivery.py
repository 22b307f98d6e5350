"""Send one run's parts to the browser: the first at once, and the others as they come."""

import itertools
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from fcm_ui.live import drag, scheduler
from fcm_ui.live.drag_state import Scene, Shown
from fcm_ui.live.mounting import mount
from fcm_ui.live.parts import Parts, encoded, encoded_parts

_BAR = "progress_bar"  # among the session's values, while one is on show


@contextmanager
def delivering(make: Callable[[Any], Iterator[Parts]], scene: Scene) -> Iterator[Shown]:
    """Send the first of `make(scene)`, let the block lay the page out, and then send the rest.

    From the start of the block, a held slider gets its frames from `make` too.
    """
    state, send = drag.state(), _sender()
    st.session_state.pop(_BAR, None)
    later = make(scene)
    fresh = next(later)
    # Where nothing has changed, what came later last time stays until it has come again.
    last = state.shown
    kept = last.parts if last and last.is_whole and last.scene == scene else {}
    state.shown = shown = Shown(make, scene, fresh | kept, bool(kept))
    send(shown.parts)
    yield shown
    state.run.is_later = True
    for more in later:
        fresh = fresh | more
        if not kept:
            shown.parts = fresh
            send(fresh)
        scheduler.check()
    if kept:
        shown.parts = fresh
        send(fresh)
    shown.is_whole = True
    if bar := st.session_state.pop(_BAR, None):
        bar.empty()


def progress_here() -> Any:
    """Keep a place where this run's long work shows its bar, and return that place."""
    bar = st.empty()

    def show(share: float, text: str) -> None:
        st.session_state[_BAR] = bar
        bar.progress(share, text)

    drag.state().run.on_progress = show
    return bar


def _sender() -> Callable[[Parts], None]:
    """Return a function that sends parts in place of the last ones, unless they are the same."""
    slot, state = st.container(key="unseen").empty(), drag.state()
    numbers, sent = itertools.count(), b""

    def send(parts: Parts) -> None:
        nonlocal sent
        if (body := encoded_parts(parts, with_tables=False)) == sent:
            return
        sent = body
        data = b'{"heard":%d,"page":%b,"parts":%b}' % (state.heard, encoded(state.page), body)
        with slot:
            mount("delivery", f"frame-{next(numbers)}", data)  # a run can use a key only once

    return send
