"""Context trees and mixtures, and one ladder of every way to code the sequence."""

import streamlit as st

from fcm_ui.controls import per_sequence, widgets
from fcm_ui.data import settings
from fcm_ui.shell.page import Page, formula
from fcm_ui.text import ladder
from fcm_ui.views.beyond import beyond_words, ladder_parts, mixture_view, parts, tree_view
from fcm_ui.views.beyond.offers import offer_example

page = Page("beyond", "Why choose one k at all?")
shown = page.view()
chosen = settings.MIXTURE_OFF, settings.MIXTURE_REPEAT, settings.TREE_BRANCH
per_sequence.forget_with_the_sequence("beyond", *chosen)
mixture_view.keep_one_order_on(shown)
scene = page.draw(parts.parts)
view, beta, orders = parts.view_of(scene), scene[settings.TREE_BETA], parts.orders_of(scene)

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
files = tree_view.files(parts.tree_of(scene), len(view.sequence)) if is_tree else {}
page.finish(beyond_words.snippet(view, beta, orders, is_tree), files)
if not ladder.has_gain(ladder_parts.rungs_of(view, beta, orders), view.analysis):
    with offer:
        offer_example("ladder")
