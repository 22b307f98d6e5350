"""What a scene asks the models to write: their α, the prompt, and the text."""

from fcm_ui.data import computed, model_choice, settings
from fcm_ui.data.scene import Scene


def set_alpha(scene: Scene) -> float | None:
    """Return the α at which every order writes, or None if each has its own best one."""
    alpha = scene[settings.CONTINUE_ALPHA]
    return {settings.ZERO: 0.0, settings.FITTED: None}.get(alpha, alpha)


def alpha_at(scene: Scene, k: int) -> float:
    if (alpha := set_alpha(scene)) is not None:
        return alpha
    subject = scene.view.subject
    return computed.usable(computed.curve(subject, k, len(subject.sequence)).fit.alpha)


def prompt(scene: Scene) -> str:
    return model_choice.typed_text(scene, settings.PROMPT, scene.view.sequence.alphabet)


def written(scene: Scene, k: int) -> tuple[str, str]:
    """Return the new symbols of this order, and why it cut the prompt short, or ""."""
    seed, length = scene[settings.CONTINUE_SEED], scene[settings.CONTINUE_LENGTH]
    return computed.written(scene.view.subject, k, alpha_at(scene, k), seed, length, prompt(scene))
