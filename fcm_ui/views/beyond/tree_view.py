"""The tree on the page: its slider, and the ways to walk into it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from fcm_core.models.context_trees import ContextTree
from fcm_plot.text import truths
from fcm_plot.text.escaping import to_csv
from fcm_ui.controls import widgets
from fcm_ui.data import limits, session, settings
from fcm_ui.data.scene import Scene
from fcm_ui.export.take_away import Files
from fcm_ui.shell.page import Page
from fcm_ui.views import saved_models
from fcm_ui.views.beyond import parts, tree_charts, tree_outline
from fcm_ui.views.beyond.offers import offer_example
from fcm_ui.views.beyond.tree_outline import Node, Path

# 1 − β, in percent. Just above 50 a tree can shrink, because each leaf pays for being unlikely.
_READINESS = (1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.1, 1, 10, 50, 99, 99.9)


def slider() -> None:
    now = session.get(settings.TREE_BETA)
    help = (
        "1 − β: the chance, before any data, that a context looks one symbol further back. The "
        "lower it is, the more a branch must save to be kept."
    )
    stops = sorted({*(round(1 - share / 100, 15) for share in _READINESS), now}, reverse=True)
    labels = [float(f"{100 * (1 - beta):.6g}") for beta in stops]
    label = "How readily it branches (%)"
    widgets.slider(label, settings.TREE_BETA, help, 240, stops=stops, labels=labels)


def show(page: Page, scene: Scene, controls: Any) -> None:
    tree, key = parts.tree_of(scene), parts.view_of(scene).subject.key
    trail, skipped = parts.branch_of(scene)
    top = trail[-1]

    def go(path: Path, skipped: int = 0) -> None:
        if session.get(settings.SOURCE) in ("paste", "upload"):
            session.own()["branch"] = key, path
        else:
            session.put(settings.TREE_BRANCH, path)
        session.own()["skipped"] = (key, tree.beta, tree.max_depth, path), skipped

    def back() -> None:
        go(top.path if skipped else top.path[:-1])

    def clicked(number: Any) -> None:
        _, nodes = tree_charts.branch(tree, top, scene.on_phone)
        if number == 0:
            back()
        elif number in range(len(nodes)) and not (node := nodes[int(number)]).is_leaf:
            go(node.path, node.skipped)

    with controls:
        _branch_menu(tree, trail, go)
        help = "Go back towards the root."
        is_root = not (top.path or skipped)
        st.button("Back", "tree_back", help, back, icon=":material/undo:", disabled=is_root)
    left, right = st.columns([2, 1], gap="medium")
    with left:
        page.show("tree", "key", on_click=clicked)
    with right:
        page.say()
        page.show("tree-depths")
        if truths.is_plain(scene.view.sequence.truth):
            st.caption("One fixed order drew this sequence, so there is nothing to gain.")
            offer_example("tree")


def files(tree: ContextTree, length: int) -> Files:
    """Every leaf as a table, and the tree itself, unless they are too large for a shared server."""
    if tree.leaf_count * len(tree.alphabet) > limits.CODED_SYMBOLS:
        return {}
    leaves: Files = {
        "All leaves (CSV)": ("leaves.csv", lambda: to_csv(tree.to_frame().to_dict("list")))
    }
    # A copy, so that the counts that saving makes do not stay in the cache unweighed.
    whole = saved_models.saved("Tree (.fcm)", "tree.fcm", lambda: replace(tree))
    return leaves | (whole if length <= limits.CODED_SYMBOLS else {})


def _branch_menu(tree: ContextTree, trail: list[Node], go: Callable[[Path], None]) -> None:
    """The same walk as by clicks, for a keyboard."""
    below = [node for node in tree_outline.children(tree, trail[-1]) if not node.is_leaf]
    names = {settings.as_text(n.path): tree_outline.spelled(tree, n.path) for n in trail + below}
    key, parse = settings.TREE_BRANCH.name, settings.TREE_BRANCH.rule.parse
    st.session_state[key] = settings.as_text(trail[-1].path)
    st.selectbox(
        "Branch",
        names,
        format_func=lambda path: f"…{names[path]}" if path else "Whole tree",
        help="Show only the contexts that end this way.",
        width=170,
        key=key,
        on_change=lambda: go(parse(st.session_state[key] or "")),
    )
