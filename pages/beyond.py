"""Context trees and mixtures, and one ladder of every way to code the sequence."""

from dataclasses import replace

import streamlit as st

import fcm_ui  # noqa: F401 (first, and as a whole: its __init__ says why)
from fcm_ui.beyond import beyond_words, ladder_view, mixture_view, subjects, tree_view
from fcm_ui.controls import widgets
from fcm_ui.results import limits, trees
from fcm_ui.shell.page_frame import Page, formula
from fcm_ui.state import session, settings

page = Page("beyond", "Why choose one k at all?")
whole = page.view()
subject, copy_from = subjects.within_limit(whole.subject), None
length = len(subject.sequence)
orders = mixture_view.chosen_orders(subject.sequence)

controls = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
with controls:
    kinds = {"tree": "Tree", "mixture": "Mixture"}
    help = "A tree lets the depth vary with the context. A mixture blends several orders."
    is_tree = widgets.switch("Model", settings.BEYOND, kinds, help) == "tree"
    if is_tree:
        tree_view.slider()
    else:
        mixture_view.order_switches(subject.sequence)
        if mixture_view.repeat_switch():
            subject, copy_from = subjects.with_repeat(subject), length
if length < len(whole.sequence):
    st.caption(
        f"Only the first {length:,} symbols are used here, which is this server's limit. "
        f"`fcm-lab analyze FILE --beyond` has none, and `{limits.RAISE_THEM}` raises it tenfold."
    )

view, beta = replace(whole, subject=subject), session.get(settings.TREE_BETA)
if is_tree:
    tree = trees.tree(subject, view.max_order, beta)
    tree_view.show(page, view, tree, controls)
else:
    mixture_view.show(page, view, orders, copy_from)
ladder_view.show(page, view, beta, orders)

formula("The tree and the mixture", beyond_words.FORMULAS)
page.finish(beyond_words.snippet(view, beta, orders), tree_view.files(tree) if is_tree else {})
