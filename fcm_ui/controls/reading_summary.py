"""Above a page's charts: how a pasted or uploaded sequence was read, or why it was not."""

import streamlit as st

from fcm_ui.controls import paste_and_upload
from fcm_ui.results import computed
from fcm_ui.results.computed import View
from fcm_ui.text.escaping import in_markdown
from fcm_ui.text.notation import unbroken


def show(source: str, view: View) -> None:
    given = paste_and_upload.given(source)
    staying = f"Until then, the charts show {in_markdown(view.subject.name)}."
    if given is None:
        action = "Paste a sequence" if source == "paste" else "Upload a file"
        st.info(f"{action} in the sidebar; a link never carries one. {staying}")
        return
    if given.error:
        still = f"The charts still show {in_markdown(view.subject.name)}."
        st.error(f"{in_markdown(given.explain())} {still}", icon=":material/error:")
    if given.subject:
        lines = computed.facts(given.subject)
        shown = (
            f"**{label}:** {in_markdown(unbroken(text[:400]))}{'…' * (len(text) > 400)}"
            for label, text in lines
            if label != "Note"
        )
        st.markdown(f":small[**{in_markdown(given.name)}** · {' · '.join(shown)}]")
        for note in (text for label, text in lines if label == "Note"):
            st.warning(in_markdown(note), icon=":material/info:")
    with st.expander("Change how it is read", bool(given.error or given.options), type="compact"):
        paste_and_upload.overrides(given)
        if given.subject and len(alphabet := dict(computed.facts(given.subject))["Alphabet"]) > 400:
            st.text(alphabet)
