"""The reader's own coin flips, beside the digits of π."""

from dataclasses import replace

import streamlit as st

import fcm_ui  # noqa: F401 (first, and as a whole: its __init__ says why)
from fcm_core import InputError
from fcm_ui.charts.comparison import posterior
from fcm_ui.charts.sequence import strip
from fcm_ui.page_parts import coin_flips
from fcm_ui.results import computed
from fcm_ui.shell.page_frame import Page, say
from fcm_ui.state import session, settings

page = Page("coin", "Is it random?")
st.text_input(
    "Type a hundred coin flips or more, without a coin, and press Enter",
    max_chars=settings.MOST_FLIPS,
    placeholder="HTTHHT…",
    help="Any two keys will do. Until you type, a made-up example stands in.",
    **session.bound(settings.FLIPS),
)
try:
    flips = coin_flips.flips(session.get(settings.FLIPS))
except InputError as error:
    st.info(f"{error} Type H and T, or any two keys.")
    page.stop()

shown = {"flips": flips, "pi": coin_flips.pi()}
for column, (name, subject) in zip(st.columns(2, gap="large"), shown.items(), strict=True):
    analysis = computed.analysis(subject, coin_flips.DEEPEST)
    with column:
        symbols = strip(subject.sequence, narrow=True)
        page.draw(replace(symbols, name=name, title=f"{subject.name}: {symbols.title.lower()}"))
        say(coin_flips.verdict(subject.sequence, analysis))
        page.draw(replace(posterior(analysis, None), name=f"{name}-posterior", height=200))
page.finish(coin_flips.snippet(flips))
