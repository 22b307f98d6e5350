"""The parts that score a model on other data, and tell which source a snippet came from."""

from collections.abc import Iterator

import numpy as np

from fcm_plot.text.escaping import in_markdown
from fcm_ui.data import fitted, model_pairs
from fcm_ui.data.fitted import Fit
from fcm_ui.data.model_race import race
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import Parts, Text, charts
from fcm_ui.text import sentences
from fcm_ui.views.model import model_charts, model_words


def parts(scene: Scene, fit: Fit) -> Iterator[Parts]:
    view, pair = scene.view, model_pairs.pair_for(scene)
    scorers = (fitted.scorers(pair.training, pair.other, k) for k in orders(scene, fit))
    scores = np.array([[score(fit.alpha) for score in both] for both in scorers])
    name = "Held-out part" if pair.is_held_out else "Other data"
    random = sentences.if_random(view.analysis, view.sequence.truth)
    shown = charts(model_charts.by_order(scores, name, fit.k, fit.alpha, len(pair.alphabet))) | {
        "sentence": Text(random + model_words.other_data(scores, fit.k, pair)),
        "notes": Text("\n\n".join(map(in_markdown, pair.notes)), "caption"),
    }
    if not (run := race(scene, fit)).error:
        first, second = run.costs
        whose = model_words.rivals(run.fits)
        if not run.is_typed:
            whose += " It wrote this snippet."
        shown |= charts(model_charts.race(run.names, first, second)) | {
            "odds": Text(model_words.snippet(float(first.sum()), float(second.sum()))),
            "whose": Text(whose, "caption"),
        }
    yield shown


def orders(scene: Scene, fit: Fit) -> range:
    return range(max(scene.view.max_order, fit.k) + 1)
