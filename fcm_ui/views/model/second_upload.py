"""The second sequence that a user can upload on the Model page, to try the model on."""

import streamlit as st

from fcm_plot.text.escaping import in_markdown
from fcm_ui.controls import paste_and_upload, reading_advice, reading_controls
from fcm_ui.data import computed, session, settings
from fcm_ui.data.scene import Scene


def read() -> None:
    """Read a new file. Call this before the page is shown, since its scene holds the sequence."""
    if (given := paste_and_upload.given("second")) is None:
        session.own().pop("second", None)
    elif session.get(settings.AGAINST) == "upload":
        given.read()
        if given.subject:  # a file that is refused leaves the last one that was read
            session.own()["second"] = given.subject


def box(label: str, scene: Scene) -> None:
    paste_and_upload.upload_box("second", label, label_visibility="collapsed")


def how_it_was_read(label: str, scene: Scene) -> None:
    if (given := paste_and_upload.given("second")) is None:
        st.caption("A link never carries an upload. Until then, the charts show a held-out part.")
        return
    if given.error:
        reading_advice.refusal(given)
        kept = session.own().get("second")
        shown = f"still show {in_markdown(kept.name)}" if kept else "show a held-out part instead"
        st.caption(f"The charts {shown}.")
    else:
        reading_advice.notes(given)
    facts = computed.facts(given.subject) if given.subject else []
    with st.expander("Change how the second is read", given.needs_controls, type="compact"):
        for name, text in (fact for fact in facts if fact[0] != "Note"):
            st.caption(f"**{name}:** {in_markdown(text[:400])}")
        reading_controls.overrides(given)
