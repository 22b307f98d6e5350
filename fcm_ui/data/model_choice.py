"""What a scene asks of the Model page: the data to learn from, k and α, and typed symbols."""

from dataclasses import replace

from fcm_ui.data import fitted, model_pairs
from fcm_ui.data import settings as s
from fcm_ui.data.computed import View
from fcm_ui.data.fitted import Fit
from fcm_ui.data.scene import Scene
from fcm_ui.live.setting import Setting


def given(scene: Scene) -> tuple[int | None, float | None]:
    """Return the k and α that the user has set, with None for each that is left to be fitted."""
    k, alpha = scene[s.MODEL_K], scene[s.MODEL_ALPHA]
    return None if k == s.FITTED else k, None if alpha == s.FITTED else alpha


def training(scene: Scene) -> View:
    """Return the view that the page's model may learn from, without any held-out part."""
    if scene[s.MODEL] == "other" and (pair := model_pairs.pair_for(scene)).is_held_out:
        return replace(scene.view, subject=pair.training)
    return scene.view


def fit(scene: Scene) -> Fit:
    return fitted.fit(training(scene), *given(scene))


def thumb_alpha(scene: Scene, model: Fit) -> float:
    """Return the value for α's slider. A fitted α is rounded, and capped at the slider's end."""
    is_fitted = given(scene)[1] is None
    return float(f"{min(model.alpha, s.LARGEST_ALPHA):.3g}") if is_fitted else model.alpha


def is_private(scene: Scene) -> bool:
    """Return whether typed symbols must stay out of the link, as they may be a user's own data."""
    return scene[s.SOURCE] in ("paste", "upload")


def typed_text(scene: Scene, setting: Setting[str], alphabet: tuple[str, ...]) -> str:
    """Return the symbols typed for a setting. Private ones last only while the alphabet does."""
    if not is_private(scene):
        return scene[setting]
    owner, text = scene.own.get(setting.name, (None, ""))
    return text if owner == alphabet else ""
