"""The layout, the Python and the downloads of Model's surprises: by series, or by position."""

from dataclasses import replace
from functools import partial

from fcm_plot.text.escaping import to_csv
from fcm_ui.data import fitted, settings
from fcm_ui.data.computed import Files
from fcm_ui.data.fitted import Fit
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import (
    Choice,
    Control,
    Layout,
    Place,
    Row,
    Slider,
)
from fcm_ui.views import saved_models
from fcm_ui.views.model import model_charts, model_snippets, model_words, surprise_parts
from fcm_ui.views.model.surprise_parts import Panel, is_by_series
from fcm_ui.views.pieces import formula, sentence_and_rivals

QUESTION = "Where is the sequence surprising?"
_LOOK = Choice(
    "Look for surprises",
    settings.SURPRISE,
    {"series": "By series", "position": "By position"},
    "Rank the series under the model of the others, or follow the whole sequence.",
)
_ZOOM = Slider(
    "Symbols on show",
    settings.ZOOM,
    "How many symbols the curve spans. Fewer zoom in, and are averaged less.",
    stops=[step * 10**power for power in range(2, 8) for step in (2, 5, 10)],
    width=220,
)
_AROUND = Slider(
    "Zoom in around position",
    settings.AROUND,
    "Where to zoom in, and which symbols are tinted below. Or click the curve.",
    between=(1, 1, 1),  # the layout knows the last position
)


def sliders(scene: Scene) -> list[Slider]:
    return [_ZOOM, _AROUND]


def layout(scene: Scene, fit: Fit) -> Layout:
    look = None if fitted.series_firsts(fit.subject) is None else _LOOK
    if is_by_series(scene, fit):
        count = panel(fit).ranking.series.size
        controls: Layout = [Control("rank", f"Show the series ranked (of {count:,})")]
        chart = Place("ranked-series", on_click="choose_rank")
        how = formula("A series under the model of the others", model_words.SERIES_FORMULA)
    else:
        controls = _zoom_sliders(scene, fit)
        chart = Place("bits-along", on_click="choose_position")
        how = formula("Surprise, and what counts as a change", model_words.SURPRISE_FORMULA)
    row = Row([look, controls], gap="medium", align="top")
    return [row, chart, sentence_and_rivals(scene), "tinted-symbols", how]


def panel(fit: Fit) -> Panel:
    """Rank the series. This is quick, since it does not set them against chance."""
    return Panel(fit, fitted.ranking(fit.subject, fit.k, fit.alpha))


def _zoom_sliders(scene: Scene, fit: Fit) -> list[Slider]:
    length, last = len(fit.sequence), fit.sequence.last_position
    zoom = scene[settings.ZOOM] if scene[settings.ZOOM] < length else 0  # 0 stands for all
    spans = sorted({one for one in (*_ZOOM.stops, zoom) if 0 < one < length})
    return [
        replace(_ZOOM, value=zoom, stops=[*spans, 0], labels=[*spans, length]),
        replace(_AROUND, value=surprise_parts.around(scene, fit), between=(1, last, 1)),
    ]


def python(scene: Scene, fit: Fit) -> str:
    if not is_by_series(scene, fit):
        return model_snippets.profile(fit)
    ranked = panel(fit)
    return model_snippets.series(fit, ranked.segments(ranked.chosen(scene)))


def files(scene: Scene, fit: Fit) -> Files:
    model = saved_models.saved(lambda: fit.model)
    if not is_by_series(scene, fit):
        return model
    return {"All series (CSV)": ("all-series.csv", partial(_as_csv, scene, fit)), **model}


def _as_csv(scene: Scene, fit: Fit) -> bytes:
    judged = surprise_parts.judged(scene, fit)
    places = range(judged.ranking.series.size)
    names = list(map(judged.name, places))
    return to_csv(model_charts.ranking_numbers(judged.ranking, places, names))
