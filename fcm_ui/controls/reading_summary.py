"""The summary above the charts: how a pasted or uploaded sequence was read, or why it was not."""

import html

import streamlit as st

from fcm_core.sequences.origin import VERBATIM_KINDS
from fcm_plot.text.escaping import in_markdown, visible
from fcm_ui.controls import paste_and_upload, reading_advice, reading_controls
from fcm_ui.data import computed
from fcm_ui.data.computed import View
from fcm_ui.live.markup import unbroken
from fcm_ui.text.sequence_facts import first_series

_SHOWN_ROWS = 3


def show(source: str, view: View, is_narrow: bool) -> None:
    given = paste_and_upload.given(source)
    staying = f"Until then, the charts show {in_markdown(view.subject.name)}."
    if given is None:
        action = "Paste a sequence" if source == "paste" else "Upload a file"
        st.info(f"{action} in the sidebar; a link never carries one. {staying}")
        return
    with st.container(gap="xsmall"):
        _summary(given, view, is_narrow)


def _summary(given: paste_and_upload.Given, view: View, is_narrow: bool) -> None:
    if given.error:
        reading_advice.refusal(given, f"The charts still show {in_markdown(view.subject.name)}.")
    elif given.subject:
        lines = computed.facts(given.subject)
        shown = (
            f"**{label}:** {in_markdown(unbroken(text[:400]))}{'…' if len(text) > 400 else ''}"
            for label, text in lines
            if label != "Note"
        )
        st.markdown(f":small[**{in_markdown(given.name)}** · {' · '.join(shown)}]")
        reading_advice.notes(given)
    if not is_narrow:
        _preview(given)
    with st.expander("Change how it is read", given.needs_controls, type="compact"):
        reading_controls.overrides(given)
        if given.subject and len(alphabet := dict(computed.facts(given.subject))["Alphabet"]) > 400:
            st.text(alphabet)


def _preview(given: paste_and_upload.Given) -> None:
    """Show the file's first rows beside the series read from them, to make a misreading plain."""
    rows = given.found.first_rows[:_SHOWN_ROWS]
    if not rows:
        return
    rows = [row.expandtabs(10) for row in rows]
    if given.found.kind in VERBATIM_KINDS:  # only these let control characters through
        rows = ["".join(c if c == " " else visible(c) for c in row) for row in rows]
    sides = {"In the file": rows}
    if given.subject and not given.error:
        sides["As read"] = first_series(given.subject.sequence)
    for side, (title, lines) in zip(st.columns(2, gap="small"), sides.items(), strict=False):
        side.html(_side(title, lines))


def _side(title: str, lines: list[str]) -> str:
    """Return one half of the preview as HTML.

    Streamlit's own code block is twice as tall, which would push the chart below the fold.
    """
    cut = "white-space:pre;overflow:hidden;text-overflow:ellipsis"
    body = "".join(f'<div style="{cut}">{html.escape(line) or " "}</div>' for line in lines)
    return (
        '<div style="display:flex;gap:.6rem;font-size:.75rem;line-height:1.35">'
        f'<div style="flex:none;width:3.6rem;opacity:.7">{title}</div>'
        '<div style="min-width:0;padding-left:.6rem;border-left:2px solid #8886;'
        f'font-family:monospace">{body}</div></div>'
    )
