"""The parts that score a model on other data, and any snippet that the link carries."""

from collections.abc import Iterator

import numpy as np

from fcm_plot.text.escaping import in_markdown
from fcm_ui.data import fitted, linked_snippet, model_pairs
from fcm_ui.data.fitted import Fit
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import Parts, Text, charts
from fcm_ui.text import sentences
from fcm_ui.views import source_parts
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
    yield shown | (_snippet(scene, fit) if linked_snippet.is_asked_for(scene) else {})


def _snippet(scene: Scene, fit: Fit) -> Parts:
    whose = Text(model_words.whose(linked_snippet.fits(scene, fit)), "caption")
    found = source_parts.typed(
        linked_snippet.on_show(scene), lambda: linked_snippet.scores(scene, fit)
    )
    found.pop("ranking", None)  # of two sources, it says no more than the sentence
    return found | {"whose": whose}


def orders(scene: Scene, fit: Fit) -> range:
    return range(max(scene.view.max_order, fit.k) + 1)
