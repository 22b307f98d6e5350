"""The ways to walk into the tree on show: a click, a menu of branches, and a button."""

from typing import Any

import streamlit as st

from fcm_ui.data import session, settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.setting import as_text
from fcm_ui.views.beyond import tree_charts, tree_outline
from fcm_ui.views.beyond.parts import branch_of, tree_of, view_of
from fcm_ui.views.beyond.tree_outline import Path


def to_the_node(scene: Scene, number: Any) -> None:
    """Walk to the node that was clicked in this scene's chart. The topmost one leads back."""
    trail, _ = branch_of(scene)
    _, nodes = tree_charts.branch(tree_of(scene), trail[-1], scene.on_phone)
    if number == 0:
        _back(scene)
    elif number in range(len(nodes)) and not (node := nodes[int(number)]).is_leaf:
        _go(scene, node.path, node.skipped)


def branch_menu(label: str, scene: Scene) -> None:
    """Offer the same walk as by clicks, for a keyboard."""
    tree, (trail, _) = tree_of(scene), branch_of(scene)
    below = [node for node in tree_outline.children(tree, trail[-1]) if not node.is_leaf]
    names = {as_text(node.path): tree_outline.spelled(tree, node.path) for node in trail + below}
    key, parse = settings.TREE_BRANCH.name, settings.TREE_BRANCH.rule.parse
    st.session_state[key] = as_text(trail[-1].path)
    st.selectbox(
        label,
        names,
        format_func=lambda path: f"…{names[path]}" if path else "Whole tree",
        help="Show only the contexts that end this way.",
        width=180,
        key=key,
        on_change=lambda: _go(scene, parse(st.session_state[key] or "")),
    )


def back_button(label: str, scene: Scene) -> None:
    trail, skipped = branch_of(scene)
    if trail[-1].path or skipped:
        help = "Go back towards the root."
        st.button(label, "tree_back", help, _back, (scene,), icon=":material/undo:")


def _back(scene: Scene) -> None:
    trail, skipped = branch_of(scene)
    _go(scene, trail[-1].path if skipped else trail[-1].path[:-1])


def _go(scene: Scene, path: Path, skipped: int = 0) -> None:
    tree, key = tree_of(scene), view_of(scene).subject.key
    if scene[settings.SOURCE] in ("paste", "upload"):
        session.own()["branch"] = key, path
    else:
        session.put(settings.TREE_BRANCH, path)
    session.own()["skipped"] = (key, tree.beta, tree.max_depth, path), skipped
