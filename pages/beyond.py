"""Context trees and mixtures, and one ladder of every way to code the sequence."""

import streamlit as st

from fcm_ui.controls import per_sequence, widgets
from fcm_ui.per_page.beyond import beyond_words, frames, ladder_frames, mixture_view, tree_view
from fcm_ui.per_page.beyond.offers import offer_example
from fcm_ui.shell.page_frame import Page, formula
from fcm_ui.state import settings
from fcm_ui.text import ladder

page = Page("beyond", "Why choose one k at all?")
shown = page.view()
chosen = settings.MIXTURE_OFF, settings.MIXTURE_REPEAT, settings.TREE_BRANCH
per_sequence.forget_with_the_sequence("beyond", *chosen)
mixture_view.keep_one_order_on(shown)
scene = page.draw(frames.frames)
view, beta, orders = frames.view_of(scene), scene[settings.TREE_BETA], frames.orders_of(scene)

controls = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
with controls:
    kinds = {"tree": "Tree", "mixture": "Mixture"}
    help = "A tree lets the depth vary with the context. A mixture blends several orders."
    is_tree = widgets.switch("Model", settings.BEYOND, kinds, help) == "tree"
    if is_tree:
        tree_view.slider()
    else:
        mixture_view.switches(scene.view)
page.show("limit")
if is_tree:
    tree_view.show(page, scene, controls)
page.progress_here()
if not is_tree:
    page.show("mixture")
    page.say()

st.subheader("Does it pay?", anchor=False)
left, right = st.columns([2, 1], gap="medium")
with left:
    page.show("ladder")
with right:
    page.show("verdict")
    offer = st.empty()
    st.caption(ladder.FITTED)

formula("The tree and the mixture", beyond_words.FORMULAS)
files = tree_view.files(frames.tree_of(scene), len(view.sequence)) if is_tree else {}
page.finish(beyond_words.snippet(view, beta, orders, is_tree), files)
if not ladder.has_gain(ladder_frames.rungs_of(view, beta, orders), view.analysis):
    with offer:
        offer_example("ladder")
