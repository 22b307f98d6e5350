"""The parts of Model: the fitted k and α, and the answer to one of its four questions."""

from collections.abc import Iterator

from fcm_plot.text import notation
from fcm_ui.data import model_choice
from fcm_ui.data import settings as s
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import Data, Parts, Text
from fcm_ui.live.setting import EVERY
from fcm_ui.views.model import ahead_parts, other_parts, surprise_parts, table_parts
from fcm_ui.views.rival_verdict import with_rivals

_LIVE_SYMBOLS = 300_000  # a longer sequence is counted again only when a slider is let go
_ANSWERS = {
    "table": table_parts,
    "ahead": ahead_parts,
    "surprise": surprise_parts,
    "other": other_parts,
}


def parts(scene: Scene) -> Iterator[Parts]:
    if _waits_for_the_release(scene):
        return
    fit = model_choice.fit(scene)
    shared: Parts = {
        s.MODEL_K.name: Data(fit.k),
        s.MODEL_ALPHA.name: Data(model_choice.thumb_alpha(scene, fit)),
    }
    if model_choice.given(scene) == (None, None):
        shared["fitted"] = Text(f"✓ Fitted: {notation.model(fit.k, fit.likeliest)}", "caption")
    if fit.subject != scene.view.subject and scene[s.MODEL] != "other":
        shared["limit"] = Text(
            f"At k = {fit.k}, this server's limit is the first {len(fit.sequence):,} symbols. "
            f"Offline, `fcm-lab model FILE -k {fit.k}` takes them all.",
            "note",
        )
    answer = with_rivals(scene.view, _ANSWERS[scene[s.MODEL]].parts(scene, fit))
    yield shared | next(answer)
    yield from answer


def _waits_for_the_release(scene: Scene) -> bool:
    if not (rested := scene.rested):
        return False
    moved = {setting for setting in EVERY.values() if scene[setting] != rested[setting]}
    # Only the surprises need a pass over the sequence for another α.
    quick = {s.ZOOM, s.AROUND} if scene[s.MODEL] == "surprise" else {s.MODEL_ALPHA, s.STEPS}
    return not moved <= quick and len(scene.view.sequence) > _LIVE_SYMBOLS
