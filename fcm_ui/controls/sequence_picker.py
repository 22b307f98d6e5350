"""The sequence that all pages share: the sidebar that picks it, and its pinned predecessor."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from fcm_core.examples import EXAMPLES
from fcm_plot.text.escaping import in_markdown
from fcm_plot.text.notation import unbroken
from fcm_ui.controls import more_settings, paste_and_upload, table_editor, what_if, widgets
from fcm_ui.frames.scene import Scene
from fcm_ui.results import computed
from fcm_ui.results.computed import View
from fcm_ui.state import session, settings

LENGTHS = [*(step * 10**power for power in range(1, 5) for step in (10, 15, 20, 30, 50, 70)), 10**6]
_SOURCES = {
    "simulated": "Simulated",
    "table": "My own table",
    **{name: example.title for name, example in EXAMPLES.items()},
    "paste": "Paste your own",
    "upload": "Upload a file",
}


def sidebar() -> None:
    with st.sidebar:
        source = _source()
    if source == "simulated":
        _simulation_controls()
    elif source == "table":
        _table_controls()
    with st.sidebar:
        more_settings.show(source)


def _source() -> str:
    def chosen(source: str) -> str:
        session.put(settings.EDITOR, "on" if source == "table" else "off")
        return source

    help = "The sequence that every page looks at: drawn from a known model, an example, or yours."
    st.selectbox(
        "Sequence",
        _SOURCES,
        format_func=_SOURCES.__getitem__,
        help=help,
        **session.bound(settings.SOURCE, taken=chosen),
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
        is_twisted = session.get(settings.TWIST) != settings.TWIST.default
        widgets.order(settings.K, "Order underneath" if is_twisted else "Order k", **look)
        widgets.alpha_slider(settings.ALPHA, **look)
        _length(**look)
    with st.sidebar:
        widgets.draw_again(settings.SEED, width="stretch")
        what_if.choice()
    if is_twisted:
        with beside_the_charts() as look:
            what_if.slider(scene(), **look)


def _table_controls() -> None:
    with st.sidebar:
        table_editor.in_the_sidebar()
    with beside_the_charts() as look:
        _length(**look)
    with st.sidebar:
        widgets.draw_again(settings.SEED, width="stretch")


def _length(**look: Any) -> None:
    help = "How many symbols to draw, on a log scale."
    play = "Sweep T from 100 to 1,000,000"
    widgets.steps("Length T", settings.LENGTH, LENGTHS, help, play=play, **look)


def scene() -> Scene:
    return Scene(session.values(), dict(session.own()), session.is_on_phone())


def view() -> View:
    """While a file is awaited or refused, the sequence that was on show stays."""
    if given := paste_and_upload.given(session.get(settings.SOURCE)):
        given.read()
        if given.subject:
            session.own()["on_show"] = given.subject
    found = scene().view
    session.own()["on_show"] = found.subject
    return found


def pin_button() -> None:
    def pin() -> None:
        session.own()["pinned"] = session.own()["on_show"]
        session.put(settings.PIN, tuple(map(session.get, settings.SEQUENCE)))
        for setting, kept in settings.PINNED_TOO.items():
            session.put(kept, session.get(setting))

    def unpin() -> None:
        for kept in (settings.PIN, *settings.PINNED_TOO.values()):
            session.put(kept, kept.default)

    widgets.pin(scene().pinned is not None, pin, unpin)
