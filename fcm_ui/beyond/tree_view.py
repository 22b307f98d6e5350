"""The tree on the page: its slider, its drawing, and the ways to walk into it."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from fcm_core.context_trees import ContextTree
from fcm_ui.beyond import beyond_words, tree_charts, tree_outline
from fcm_ui.beyond.offers import offer_example
from fcm_ui.beyond.tree_outline import Node, Path
from fcm_ui.controls import widgets
from fcm_ui.export.take_away import Files
from fcm_ui.results import limits
from fcm_ui.results.computed import View
from fcm_ui.shell.page_frame import Page, say
from fcm_ui.state import session, settings
from fcm_ui.text.escaping import to_csv
from fcm_ui.text.ladder import is_patternless

# 1 − β, in percent. Just above 50 a tree can shrink, because each leaf pays for being unlikely.
_READINESS = (1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.1, 1, 10, 50, 99, 99.9)


def slider() -> None:
    def take(share: Any) -> None:
        is_number = isinstance(share, int | float)
        session.take(settings.TREE_BETA, round(1 - share / 100, 15) if is_number else share)

    now = float(f"{100 * (1 - session.get(settings.TREE_BETA)):.6g}")
    help = (
        "1 − β: the chance, before any data, that a context looks one symbol further back. The "
        "lower it is, the more a branch must save to be kept."
    )
    stops = sorted({*_READINESS, now})
    widgets.slider("How readily it branches (%)", "tree_beta", now, take, help, 240, stops=stops)


def show(page: Page, view: View, tree: ContextTree, controls: Any) -> None:
    trail = tree_outline.walk(tree, _branch(view))
    top = trail[-1]
    # Which of a large branch's children are on show holds for this very tree and branch.
    here = (view.subject.key, tree.beta, tree.max_depth, top.path)
    made_for, skipped = st.session_state.get("tree_skipped", (None, 0))
    skipped = skipped if made_for == here else 0
    tree_outline.unfold(tree, top, skipped)
    chart, nodes = tree_charts.branch(tree, top, page.on_phone)
    if skipped:
        chart.title += ", rarer part"

    def go(path: Path, skipped: int = 0) -> None:
        _keep_branch(view, path)
        st.session_state["tree_skipped"] = ((*here[:-1], path), skipped)

    def back() -> None:
        go(top.path if skipped else top.path[:-1])

    def clicked(number: Any) -> None:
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
        page.draw(chart, on_click=clicked)
        st.caption(beyond_words.tree_key(tree))
    with right:
        analysis = view.analysis
        say(beyond_words.tree(tree, view))
        is_noise = is_patternless(analysis, tree.bps)
        page.draw(tree_charts.depths(tree, None if is_noise else analysis.evidence.k))
        if view.sequence.truth:
            st.caption("One fixed order drew this sequence, so there is nothing to gain.")
            offer_example("tree")


def files(tree: ContextTree) -> Files:
    """Every leaf as a table, unless that is too large for a shared server to write."""
    if tree.leaf_count * len(tree.alphabet) > limits.CODED_SYMBOLS:
        return {}
    return {"All leaves (CSV)": ("leaves.csv", lambda: to_csv(tree.to_frame().to_dict("list")))}


def _branch(view: View) -> Path:
    """A branch spells out symbols, so one chosen in a user's own data stays out of the link."""
    owner, path = st.session_state.get("private_branch", (None, ()))
    return path if owner == view.subject.key else session.get(settings.TREE_BRANCH)


def _keep_branch(view: View, path: Path) -> None:
    if session.get(settings.SOURCE) in ("paste", "upload"):
        st.session_state["private_branch"] = view.subject.key, path
    else:
        session.put(settings.TREE_BRANCH, path)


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
