"""The sliders that a lesson can name as the one to try next, and where each of them stands."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from fcm_ui.data import routes
from fcm_ui.data import settings as s
from fcm_ui.data.scene import Scene


class Slider(NamedTuple):
    """What a sentence calls it, and whether a page has it in a scene."""

    words: str
    is_on: Callable[[str, Scene], bool]


def _has_sequence(page: str, scene: Scene) -> bool:
    return page in routes.WITH_SEQUENCE or (page == "step" and scene[s.STEP_ON] == "sequence")


def _drawn(*sources: str) -> Callable[[str, Scene], bool]:
    return lambda page, scene: _has_sequence(page, scene) and scene[s.SOURCE] in sources


def _of_the_model(name: str, page: str, scene: Scene) -> bool:
    if page == "dependence" and scene[s.VARY] in (name, "both"):  # the panels set it
        return False
    is_read = page == "simulate" and scene[s.TASK] == "read" and scene[s.SOURCE] != "table"
    return is_read or _drawn("simulated")(page, scene)


def _twisted(page: str, scene: Scene) -> bool:
    return _drawn("simulated")(page, scene) and scene[s.TWIST] != s.TWIST.default


def _on(wanted: str, *pairs: tuple[s.Setting[str], str]) -> Callable[[str, Scene], bool]:
    return lambda page, scene: page == wanted and all(scene[one] == value for one, value in pairs)


SLIDERS = {
    s.K.name: Slider("the order k", partial(_of_the_model, "k")),
    s.ALPHA.name: Slider("the smoothing α", partial(_of_the_model, "alpha")),
    s.LENGTH.name: Slider("the length T", _drawn("simulated", "table")),
    s.ALPHABET_SIZE.name: Slider("the alphabet size", _drawn("simulated")),
    s.DEEPEST.name: Slider("the largest order tried", _has_sequence),
    s.AMOUNT.name: Slider("the twist's slider", _twisted),
    s.STEP_K.name: Slider("the model's k", _on("step")),
    s.STEP_ALPHA.name: Slider("the model's α", _on("step")),
    s.MODEL_K.name: Slider("the model's k", _on("model")),
    s.MODEL_ALPHA.name: Slider("the model's α", _on("model")),
    s.STEPS.name: Slider("the steps ahead", _on("model", (s.MODEL, "ahead"))),
    s.HELD_OUT.name: Slider(
        "the part held out", _on("model", (s.MODEL, "other"), (s.AGAINST, "rest"))
    ),
    s.TREE_BETA.name: Slider("the tree's β", _on("beyond", (s.BEYOND, "tree"))),
}
