"""What a snippet costs under each of two models, for the Model page and a lesson's numbers."""

from dataclasses import dataclass, replace

import numpy as np

from fcm_core import InputError
from fcm_core.models.fitted_model import counts_after
from fcm_core.models.prediction import probabilities
from fcm_core.sequences.seeds import pcg_uniforms
from fcm_core.sequences.symbol_names import joined, typed
from fcm_ui.data import fitted, model_choice, settings
from fcm_ui.data.computed import Subject
from fcm_ui.data.fitted import Fit
from fcm_ui.data.model_pairs import pair_for
from fcm_ui.data.scene import Scene
from fcm_ui.live.cache import cached

_WRITTEN = 60  # symbols


@dataclass(frozen=True, eq=False)
class Race:
    """Two models, and what each symbol of a snippet costs under each.

    `names` are the snippet's symbols: those typed, or else those of the `usual` text.
    """

    fits: list[Fit]
    usual: str
    is_typed: bool
    names: list[str]
    costs: list[np.ndarray]
    error: InputError | None = None


def race(scene: Scene, fit: Fit) -> Race:
    """Score the snippet under `fit` and under a model of the other data.

    The second model has its own fitted k and α, unless the user has set them.
    """
    pair = pair_for(scene)
    theirs = replace(scene.view, subject=pair.other)
    rival, best = fitted.fit(theirs, *model_choice.given(scene)), fitted.fit(theirs)
    fits = [replace(fit, subject=pair.training), replace(rival, subject=pair.other)]
    usual = written(pair.other, best.k, best.alpha, 0)
    text = model_choice.typed_text(scene, settings.SNIPPET, pair.alphabet)
    try:
        names = typed(text, pair.alphabet) or typed(usual, pair.alphabet)
        return Race(fits, usual, bool(text), names, [one.model.symbol_costs(names) for one in fits])
    except InputError as error:
        return Race(fits, usual, True, [], [], error)


@cached
def written(subject: Subject, k: int, alpha: float, seed: int) -> str:
    """Return a text sampled from the frozen model, short enough for the snippet's box."""
    model, draws = fitted.model(subject, k, alpha), next(pcg_uniforms(seed, _WRITTEN))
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
