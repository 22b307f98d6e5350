"""The sequence that all pages share: the sidebar that picks it, and its pinned predecessor."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from fcm_core.errors import MAX_ORDER
from fcm_core.examples import EXAMPLES
from fcm_ui.controls import paste_and_upload, widgets
from fcm_ui.results import computed
from fcm_ui.results.computed import Subject, View
from fcm_ui.state import session, settings
from fcm_ui.text.escaping import in_markdown
from fcm_ui.text.notation import unbroken

LENGTHS = [*(step * 10**power for power in range(1, 5) for step in (10, 15, 20, 30, 50, 70)), 10**6]
_SOURCES = {
    "simulated": "Simulated",
    **{name: example.title for name, example in EXAMPLES.items()},
    "paste": "Paste your own",
    "upload": "Upload a file",
}


def sidebar() -> None:
    with st.sidebar:
        source = _source()
    if source == "simulated":
        _simulation_controls()
    with st.sidebar:
        help = "K: the deepest order and lag that the methods try. It is never below a simulated k."
        widgets.between("Largest order tried", settings.DEEPEST, 1, MAX_ORDER, help)


def _source() -> str:
    help = "The sequence that every page looks at: drawn from a known model, an example, or yours."
    st.selectbox(
        "Sequence",
        _SOURCES,
        format_func=_SOURCES.__getitem__,
        help=help,
        **session.bound(settings.SOURCE),
    )
    source = session.get(settings.SOURCE)
    if source == "paste":
        paste_and_upload.paste_box()
    elif source == "upload":
        paste_and_upload.upload_box()
    elif source in EXAMPLES:
        facts = computed.facts(computed.example(source))[1:3]
        lines = (f"**{label}:** {in_markdown(unbroken(text))}" for label, text in facts)
        st.caption("\n\n".join([EXAMPLES[source].credit, *lines]))
    return source


@contextmanager
def beside_the_charts() -> Iterator[dict[str, Any]]:
    """Where the main sliders stand, and their look. A phone's sidebar would cover the charts."""
    on_phone = session.is_on_phone()
    with st.bottom.container(gap=None) if on_phone else st.sidebar:
        yield {"inline": on_phone}


def _simulation_controls() -> None:
    with beside_the_charts() as look:
        widgets.order(settings.K, **look)
        widgets.alpha_slider(settings.ALPHA, **look)
        help = "How many symbols to draw, on a log scale."
        play = "Sweep T from 100 to 1,000,000"
        widgets.steps("Length T", settings.LENGTH, LENGTHS, help, play=play, **look)
    with st.sidebar:
        help = "r: how many different symbols there are. DNA has 4."
        widgets.between("Alphabet size", settings.ALPHABET_SIZE, 2, 26, help)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            widgets.seed_box(settings.SEED)
            widgets.draw_again(settings.SEED, width="stretch")


def view() -> View:
    """While a file is awaited or refused, the sequence that was on show stays."""
    source, k, alpha, *rest = map(session.get, settings.SEQUENCE)
    if given := paste_and_upload.given(source):
        given.read()
    subject = _subject(source, k, alpha, *rest) or (given and given.subject)
    subject = subject or st.session_state.get("on_show") or computed.simulated(k, alpha, *rest)
    st.session_state["on_show"] = subject
    return _view(subject, k, alpha)


def pinned() -> View | None:
    if not (pin := session.get(settings.PIN)):
        return None
    subject = _subject(*pin) or st.session_state.get("pinned_own")
    return _view(subject, pin[1], pin[2]) if subject else None


def pin_button() -> None:
    def pin() -> None:
        st.session_state["pinned_own"] = st.session_state["on_show"]
        session.put(settings.PIN, tuple(map(session.get, settings.SEQUENCE)))

    widgets.pin(pinned() is not None, pin, lambda: session.put(settings.PIN, ()))


def _subject(source: str, *simulation: Any) -> Subject | None:
    if source == "simulated":
        return computed.simulated(*simulation)
    return computed.example(source) if source in EXAMPLES else None


def _view(subject: Subject, k: int, alpha: float) -> View:
    deepest = session.get(settings.DEEPEST)
    if truth := subject.sequence.truth:
        return View(subject, truth.k, truth.alpha, max(deepest, truth.k))
    return View(subject, k, alpha, deepest)
