"""The best order against its rivals: what else would explain the sequence, and in how many bits."""

from dataclasses import replace
from functools import partial

import streamlit as st

from fcm_plot.text import truths
from fcm_ui.data import contests, session, settings
from fcm_ui.shell.page import Page, formula
from fcm_ui.views import snippets
from fcm_ui.views.memory import files, words
from fcm_ui.views.memory.parts import chosen, parts

page = Page("memory", "Is it really memory?")
view = page.view()
scene = page.draw(parts)
page.say(on_top=True)


def add_a_twist() -> None:
    session.put(settings.TWIST, "changes")
    session.put(settings.AMOUNT, settings.AMOUNT.default)


with page.controls():
    help = "The rival whose picture is on show. Or click its bar."
    names = words.CHOICES.__getitem__
    bound = session.bound(settings.RIVAL)
    st.selectbox("Picture of", words.CHOICES, 0, names, help=help, width=230, **bound)
    if truths.is_plain(view.sequence.truth):
        help = "Let the source change along the way. “What if…” in the sidebar has more twists."
        st.button("Add a twist", "add_twist", help, add_a_twist, icon=":material/alt_route:")
page.progress_here()
left, right = st.columns([2, 3], gap="medium")
with left:
    page.show("savings", on_click=partial(session.take, settings.RIVAL))
with right:
    page.show("picture", "about")
page.show("costs")

formula("Costs, prices and savings", words.FORMULA)
page.complete()
seen = replace(view, subject=contests.subject(view))
result = contests.result(view)
rival = chosen(scene, result).name if result.tried else None
page.finish(snippets.memory(seen, rival), files.offered(seen.sequence, result))
