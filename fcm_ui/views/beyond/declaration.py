"""Beyond one k: context trees and mixtures, and a ladder of every way to code the sequence."""

from dataclasses import replace
from typing import Any

from fcm_plot.text import truths
from fcm_plot.text.escaping import to_csv
from fcm_ui.data import limits, settings
from fcm_ui.data.computed import Files
from fcm_ui.data.scene import Scene
from fcm_ui.data.warm_up import USUAL
from fcm_ui.live.layout import (
    Choice,
    Columns,
    Control,
    Heading,
    Layout,
    Place,
    Row,
    Slider,
    Words,
)
from fcm_ui.text import ladder
from fcm_ui.views import saved_models
from fcm_ui.views.beyond import beyond_words
from fcm_ui.views.beyond.parts import orders_of, parts, tree_of, view_of
from fcm_ui.views.labelled_row import labelled_row
from fcm_ui.views.page import Page
from fcm_ui.views.pieces import Sentence, formula

_MODEL = Choice(
    "Model",
    settings.BEYOND,
    {"tree": "Tree", "mixture": "Mixture"},
    "A tree lets the depth vary with the context. A mixture blends several orders.",
)
# 1 − β, in percent. Just above 50 a tree can shrink, because each leaf pays for being unlikely.
_READINESS = (1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.1, 1, 10, 50, 99, 99.9)


def _is_tree(scene: Scene) -> bool:
    return scene[settings.BEYOND] == "tree"


def sliders(scene: Scene) -> list[Slider]:
    usual = (round(1 - share / 100, 15) for share in _READINESS)
    stops = sorted({*usual, scene[settings.TREE_BETA]}, reverse=True)
    readiness = Slider(
        "How readily it branches (%)",
        settings.TREE_BETA,
        "1 − β: the chance, before any data, that a context looks one symbol further back. The "
        "lower it is, the more a branch must save to be kept.",
        stops=stops,
        labels=[float(f"{100 * (1 - beta):.6g}") for beta in stops],
        width=240,
        called="the tree's β",
    )
    return [readiness] if _is_tree(scene) else []


def layout(scene: Scene) -> Layout:
    verdict: Layout = [
        "verdict",
        Control("prose_if_no_gain", "Try English prose", is_late=True),
        Words(ladder.FITTED, "caption"),
    ]
    return [
        _tree(scene) if _is_tree(scene) else _mixture(),
        Heading("Does it pay?"),
        Columns([["ladder"], verdict], widths=[2, 1]),
        formula("The tree and the mixture", beyond_words.FORMULAS),
    ]


def _tree(scene: Scene) -> Layout:
    controls: Layout = [_MODEL, sliders(scene), Control("branch", "Zoom in on a branch")]
    beside: list[Any] = [Sentence(), "tree-depths"]
    if truths.is_plain(scene.view.sequence.truth):
        why = "One fixed order drew this sequence, so there is nothing to gain."
        beside.append(Words(why, "caption"))
    return [
        labelled_row(controls, Control("back", "Zoom out")),
        "limit",
        Columns([[Place("tree", on_click="walk"), "key"], beside], widths=[2, 1]),
        Control("progress"),
    ]


def _mixture() -> Layout:
    switches = [Control("orders", "Orders in the mixture"), Control("repeat", "Add a repeat")]
    return [
        Row([_MODEL, switches], gap="medium"),
        "limit",
        Control("progress"),
        "mixture",
        Sentence(),
    ]


def python(scene: Scene) -> str:
    beta = scene[settings.TREE_BETA]
    return beyond_words.snippet(view_of(scene), beta, orders_of(scene), _is_tree(scene))


def files(scene: Scene) -> Files:
    """Offer every leaf as a table, and the tree itself, unless they are too large for a server."""
    if not _is_tree(scene):
        return {}
    tree = tree_of(scene)
    if tree.leaf_count * len(tree.alphabet) > limits.CODED_SYMBOLS:
        return {}
    leaves: Files = {
        "All leaves (CSV)": ("leaves.csv", lambda: to_csv(tree.to_frame().to_dict("list")))
    }
    if len(view_of(scene).sequence) > limits.CODED_SYMBOLS:
        return leaves
    # A copy, so that the counts that saving makes do not stay in the cache unweighed.
    return leaves | saved_models.saved(lambda: replace(tree), "Tree")


PAGE = Page(
    name="beyond",
    title="Beyond one k",
    menu="Use a model",
    question="Why choose one k at all?",
    cases={
        "English prose": "source=alice",
        "A long repeat": "source=lambda&beyond=mixture&mixture_repeat=yes",
    },
    layout=layout,
    parts=parts,
    has_sequence=True,
    sliders=sliders,
    kernels=(*USUAL, "beyond"),
    python=python,
    files=files,
    main_charts=("tree", "mixture"),
    main_controls=("k", "length", "tree_beta"),
    lesson_charts=("tree", "mixture", "ladder"),
)
