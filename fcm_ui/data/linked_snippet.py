"""The snippet that a link to Model can carry, scored under a model of each of its two sequences."""

from dataclasses import replace

import numpy as np

from fcm_core.identification.results import Scores
from fcm_core.models.fitted_model import counts_after
from fcm_core.models.prediction import probabilities
from fcm_core.sequences.seeds import pcg_uniforms
from fcm_core.sequences.symbol_names import joined
from fcm_ui.data import course, fitted, identifying, model_choice, passages, settings
from fcm_ui.data.computed import Subject
from fcm_ui.data.fitted import Fit
from fcm_ui.data.model_pairs import pair_for
from fcm_ui.data.passages import Passage
from fcm_ui.data.scene import Scene
from fcm_ui.live.cache import cached
from fcm_ui.text import naming

_WRITTEN = 60  # symbols


def is_asked_for(scene: Scene) -> bool:
    """Tell whether the link has a snippet, or its lesson quotes one. Uploads never have one."""
    if scene[settings.AGAINST] == "upload" or model_choice.is_private(scene):
        return False
    lesson = course.lesson_of(scene)
    is_quoted = lesson is not None and "snippet." in lesson.setup + lesson.explanation
    return is_quoted or settings.SNIPPET.name in scene.values


def fits(scene: Scene, fit: Fit) -> dict[str, Fit]:
    """Return `fit` and a model of the other data, each under its sequence's short name.

    The second model has its own fitted k and α, unless the user has set them.
    """
    pair = pair_for(scene)
    other = fitted.fit(replace(scene.view, subject=pair.other), *model_choice.given(scene))
    both = replace(fit, subject=pair.training), replace(other, subject=pair.other)
    names = [one.subject.name for one in both]
    if not pair.is_held_out:
        names = naming.names([(one.subject.name, one.sequence) for one in both])
    return dict(zip(names, both, strict=True))


def passage(scene: Scene) -> Passage:
    """Return the link's snippet, or else one that the other data's model writes."""
    pair = pair_for(scene)
    if (typed := passages.passage(scene[settings.SNIPPET], pair.alphabet, True)).names:
        return typed
    best = fitted.fit(replace(scene.view, subject=pair.other))
    return passages.passage(_written(pair.other, best.k, best.alpha), pair.alphabet, True)


def on_show(scene: Scene) -> Passage:
    """Return the snippet in the page's box, which a user may have emptied."""
    if settings.SNIPPET.name not in scene.values:
        return passage(scene)
    return passages.passage(scene[settings.SNIPPET], pair_for(scene).alphabet, True)


def scores(scene: Scene, fit: Fit) -> Scores:
    models = {name: one.model for name, one in fits(scene, fit).items()}
    return identifying.of_passage(passage(scene), models)


@cached
def _written(subject: Subject, k: int, alpha: float) -> str:
    """Lessons quote the bits of this text, so it must not change from release to release."""
    model, draws = fitted.model(subject, k, alpha), next(pcg_uniforms(0, _WRITTEN))
    symbols = np.empty(_WRITTEN, np.uint8)
    for t in range(_WRITTEN):
        # Use the longest context that has counts, so that an unseen one is not a blind guess.
        tries = (counts_after(model, symbols[start:t]) for start in range(max(t - k, 0), t + 1))
        sums = probabilities(next(filter(np.any, tries)), alpha).cumsum()
        symbols[t] = (sums / sums[-1]).searchsorted(draws[t], "right")
    names = [model.alphabet[symbol] for symbol in symbols]
    while len(text := joined(names, model.alphabet)) > settings.MOST_TYPED and len(names) > 1:
        names.pop()
    return text
