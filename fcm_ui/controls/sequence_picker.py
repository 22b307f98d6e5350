"""The sequence that all pages share: the sidebar that picks it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from fcm_plot.text.escaping import in_markdown
from fcm_plot.text.notation import unbroken
from fcm_ui.controls import (
    compare_list,
    more_settings,
    paste_and_upload,
    table_editor,
    what_if,
    widgets,
)
from fcm_ui.data import computed, named, offered, session, settings
from fcm_ui.data.computed import Subject, View
from fcm_ui.data.scene import Scene

LENGTHS = [*(step * 10**power for power in range(1, 5) for step in (10, 15, 20, 30, 50, 70)), 10**6]


def sidebar(page: str, to_try: str) -> None:
    """Draw the choice of a sequence, and the controls that its source has on this page."""
    with st.sidebar:
        source = _source()
    if source == "simulated":
        _simulation_controls(compare_list.replaced(scene(), page))
    elif source == "table":
        _table_controls()
    with st.sidebar:
        more_settings.show(source, to_try)


def _source() -> str:
    def chosen(source: str) -> str:
        session.put(settings.EDITOR, "on" if source == "table" else "off")
        return source

    help = "The sequence that every page looks at: drawn from a known model, an example, or yours."
    sources = {"simulated": "Simulated", "table": "My own table", **named.titles()}
    sources |= {"paste": "Paste your own", "upload": "Upload a file"}
    st.selectbox(
        "Sequence",
        sources,
        format_func=sources.__getitem__,
        help=help,
        **session.bound(settings.SOURCE, taken=chosen),
    )
    source = session.get(settings.SOURCE)
    if source == "paste":
        paste_and_upload.paste_box()
    elif source == "upload":
        paste_and_upload.upload_box()
    elif subject := named.subject(source):
        _about(subject, named.credit(source), is_example=source not in offered.files)
    return source


def _about(subject: Subject, credit: str, is_example: bool) -> None:
    """Of a course's file it also says how that was read, which is a guess."""
    lines = [
        f"**{label}:** {in_markdown(unbroken(text[:400]))}{'…' * (len(text) > 400)}"
        for label, text in computed.facts(subject)
        if label in ("Length", "Alphabet") or not (is_example or text == "nothing")
    ]
    st.caption("\n\n".join([in_markdown(credit), *lines]).strip())


@contextmanager
def beside_the_charts() -> Iterator[dict[str, Any]]:
    """Where the main sliders stand, and their look. A phone's sidebar would cover the charts."""
    on_phone = session.is_on_phone()
    with st.bottom.container(gap=None) if on_phone else st.sidebar:
        yield {"inline": on_phone}


def _simulation_controls(replaced: tuple[str, ...]) -> None:
    with beside_the_charts() as look:
        is_twisted = session.get(settings.TWIST) != settings.TWIST.default
        if "k" not in replaced:
            widgets.order(settings.K, "Order underneath" if is_twisted else "Order k", **look)
        if "α" not in replaced:
            widgets.alpha_slider(settings.ALPHA, **look)
        if replaced:
            st.caption(f"Side by side sets {' and '.join(replaced)}.")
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
    """This user's settings and data, as a page's frames take them."""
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
