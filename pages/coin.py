"""The reader's own coin flips, beside the digits of π."""

import streamlit as st

from fcm_core import InputError
from fcm_ui.data import session, settings
from fcm_ui.shell.page import Page
from fcm_ui.views.coin import flips
from fcm_ui.views.coin.parts import parts

page = Page("coin", "Is it random?")
st.text_input(
    "Type a hundred coin flips or more, without a coin, and press Enter",
    max_chars=settings.MOST_FLIPS,
    placeholder="HTTHHT…",
    help="Any two keys will do. Until you type, a made-up example stands in.",
    **session.bound(settings.FLIPS),
)
try:
    typed = flips.flips(session.get(settings.FLIPS))
except InputError as error:
    st.info(f"{error} Type H and T, or any two keys.")
    st.stop()

page.draw(parts)
left, right = st.columns(2, gap="large")
with left:
    page.show("flips")
    page.say()
    page.show("flips-posterior")
with right:
    page.show("pi", "pi-sentence", "pi-posterior")
page.finish(flips.snippet(typed))
