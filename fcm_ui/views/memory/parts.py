"""The parts of "Is it really memory?": each rival's saving, and a picture of the winner."""

from collections.abc import Iterator
from dataclasses import replace

from fcm_core.rivalry.results import Rival, Rivals
from fcm_plot.charts import rivals as rival_charts
from fcm_plot.charts import sequence as sequence_charts
from fcm_plot.charts.base import Chart
from fcm_ui.data import computed, contests, settings
from fcm_ui.data.computed import View
from fcm_ui.data.scene import Scene
from fcm_ui.live import cache
from fcm_ui.live.parts import LATER, Parts, Table, Text
from fcm_ui.text import rival_sentences
from fcm_ui.views.memory import words

_PARTS = ("sentence", "savings", "picture", "about", "costs")


def parts(scene: Scene) -> Iterator[Parts]:
    if contests.known(scene.view) is None:
        yield dict.fromkeys(_PARTS, LATER)
    result = contests.result(scene.view)
    sentence = contests.verdict(scene.view, result) + words.against_the_truth(
        result, scene.view.sequence
    )
    shown: Parts = dict.fromkeys(_PARTS, Text(""))
    shown["sentence"] = Text(sentence)
    if result.tried:
        rival = chosen(scene, result)
        yield shown | {
            "savings": rival_charts.savings(result, rival),
            "picture": LATER,
            "about": Text(words.about(rival, scene[settings.RIVAL]), "caption"),
            "costs": Table(rival_sentences.rows(result), "What each rival found, and its bits"),
        }
        shown = {"picture": _picture(scene, rival) if rival else _plain_order(scene.view)}
    yield shown


def chosen(scene: Scene, result: Rivals) -> Rival | None:
    """Return the rival that the user asked for if it was tried, or else the winner, if any."""
    return next((one for one in result.tried if one.name == scene[settings.RIVAL]), result.best)


def _plain_order(view: View) -> Chart:
    """Draw what the evidence's order predicts, which no rival has beaten."""
    best = view.analysis.evidence
    common = computed.contexts(view.subject, best.k)
    chart = sequence_charts.contexts(common, view.sequence, computed.usable(best.alpha))
    title = f"Order {best.k}: what follows its commonest contexts"
    if best.k == 0:
        title = "Order 0: the same chances at every step"
    return replace(chart, name="picture", title=title, height=rival_charts.HEIGHT)


def _picture(scene: Scene, rival: Rival) -> Chart:
    subject = contests.subject(scene.view)
    key = "rival's picture", subject.key, scene.view.max_order, rival.name, scene.on_phone
    return cache.shared(key, lambda: rival_charts.picture(subject.sequence, rival, scene.on_phone))
