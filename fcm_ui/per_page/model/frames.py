"""What Model draws: the fitted k and α, and the answer to one of its four questions."""

from collections.abc import Iterator

from fcm_plot.text import notation
from fcm_ui.frames import model_choice
from fcm_ui.frames.announcing import with_rivals
from fcm_ui.frames.parts import Data, Frame, Text
from fcm_ui.frames.scene import Scene
from fcm_ui.per_page.model import ahead_frames, other_frames, surprise_frames, table_frames
from fcm_ui.state import settings as s

_LIVE_SYMBOLS = 300_000  # a longer sequence is counted again only when a slider is let go
_ANSWERS = {
    "table": table_frames,
    "ahead": ahead_frames,
    "surprise": surprise_frames,
    "other": other_frames,
}


def frames(scene: Scene) -> Iterator[Frame]:
    if _waits_for_the_release(scene):
        return
    fit = model_choice.fit(scene)
    shared: Frame = {
        s.MODEL_K.name: Data(fit.k),
        s.MODEL_ALPHA.name: Data(model_choice.thumb_alpha(scene, fit)),
    }
    if model_choice.given(scene) == (None, None):
        shared["fitted"] = Text(f"✓ Fitted: {notation.model(fit.k, fit.likeliest)}")
    if fit.subject != scene.view.subject and scene[s.MODEL] != "other":
        shared["limit"] = Text(
            f"At k = {fit.k}, this server's limit is the first {len(fit.sequence):,} symbols. "
            f"Offline, `fcm-lab model FILE -k {fit.k}` takes them all.",
            "note",
        )
    answer = with_rivals(scene.view, _ANSWERS[scene[s.MODEL]].frames(scene, fit))
    yield shared | next(answer)
    yield from answer


def _waits_for_the_release(scene: Scene) -> bool:
    if not (rested := scene.rested):
        return False
    moved = {setting for setting in s.EVERY.values() if scene[setting] != rested[setting]}
    # Only the surprises need a pass over the sequence for another α.
    quick = {s.ZOOM, s.AROUND} if scene[s.MODEL] == "surprise" else {s.MODEL_ALPHA, s.STEPS}
    return not moved <= quick and len(scene.view.sequence) > _LIVE_SYMBOLS
