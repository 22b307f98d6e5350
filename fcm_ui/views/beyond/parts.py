"""The parts of “Beyond one k”: the tree or the mixture, and then the ladder."""

from collections.abc import Iterator
from dataclasses import replace

from fcm_core.models.context_trees import ContextTree
from fcm_core.models.mixtures import default_orders
from fcm_ui.data import limits, long_runs, settings, trees
from fcm_ui.data.computed import View
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import LATER, Parts, Text, charts
from fcm_ui.text.ladder import is_patternless
from fcm_ui.views.beyond import (
    beyond_words,
    ladder_parts,
    mixture_charts,
    subjects,
    tree_charts,
    tree_outline,
)
from fcm_ui.views.beyond.tree_outline import Node


def parts(scene: Scene) -> Iterator[Parts]:
    waiting: Parts = {"ladder": LATER, "verdict": LATER, "limit": Text(_limit(scene), "caption")}
    if scene[settings.BEYOND] == "tree":
        yield _tree(scene) | waiting
    else:
        yield {"mixture": LATER, "sentence": LATER} | waiting
        yield _mixture(scene)
    yield ladder_parts.parts(view_of(scene), scene[settings.TREE_BETA], orders_of(scene))


def view_of(scene: Scene) -> View:
    """Return the scene's view, cut to the server's limit and with a repeat if one is asked for."""
    subject = subjects.within_limit(scene.view.subject)
    return replace(
        scene.view, subject=subjects.with_repeat(subject) if _repeats(scene) else subject
    )


def all_orders(scene: Scene) -> tuple[int, ...]:
    return default_orders(subjects.within_limit(scene.view.subject).sequence)


def orders_of(scene: Scene) -> tuple[int, ...] | None:
    """Return the mixture's orders that are switched on, or None if all are or none is."""
    every = all_orders(scene)
    on = tuple(order for order in every if order not in scene[settings.MIXTURE_OFF])
    return on if 0 < len(on) < len(every) else None


def tree_of(scene: Scene) -> ContextTree:
    return trees.tree(view_of(scene).subject, scene.view.max_order, scene[settings.TREE_BETA])


def branch_of(scene: Scene) -> tuple[list[Node], int]:
    """Return the nodes down to the branch shown, and how many of its commonest children to skip."""
    tree, key = tree_of(scene), view_of(scene).subject.key
    # A branch spells out symbols, so one chosen in a user's own data stays out of the link.
    owner, path = scene.own.get("branch", (None, ()))
    trail = tree_outline.walk(tree, path if owner == key else scene[settings.TREE_BRANCH])
    made_for, skipped = scene.own.get("skipped", (None, 0))
    skipped = skipped if made_for == (key, tree.beta, tree.max_depth, trail[-1].path) else 0
    tree_outline.unfold(tree, trail[-1], skipped)
    return trail, skipped


def _repeats(scene: Scene) -> bool:
    return (scene[settings.BEYOND], scene[settings.MIXTURE_REPEAT]) == ("mixture", "yes")


def _used(scene: Scene) -> int:
    return len(subjects.within_limit(scene.view.subject).sequence)


def _limit(scene: Scene) -> str:
    if _used(scene) >= len(scene.view.sequence):
        return ""
    return (
        f"Only the first {_used(scene):,} symbols are used here, which is this server's limit. "
        f"`fcm-lab analyze FILE --beyond` has none, and `{limits.RAISE_THEM}` raises it tenfold."
    )


def _tree(scene: Scene) -> Parts:
    view, tree, (trail, skipped) = view_of(scene), tree_of(scene), branch_of(scene)
    chart, _ = tree_charts.branch(tree, trail[-1], scene.on_phone)
    if skipped:
        chart.title += ", rarer part"
    is_noise = is_patternless(view.analysis, tree.bps)
    return charts(
        chart, tree_charts.depths(tree, None if is_noise else view.analysis.evidence.k)
    ) | {
        "key": Text(beyond_words.tree_key(tree), "caption"),
        "sentence": Text(beyond_words.tree(tree, view)),
    }


def _mixture(scene: Scene) -> Parts:
    view, copy_from = view_of(scene), _used(scene) if _repeats(scene) else None
    found = long_runs.mixture(view.subject, orders_of(scene))
    is_noise = is_patternless(view.analysis, found.bps)
    chart = mixture_charts.weights(found, view.sequence, copy_from, is_noise, scene.on_phone)
    return charts(chart) | {"sentence": Text(beyond_words.mixture(found, view, copy_from))}
