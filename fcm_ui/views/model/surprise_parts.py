"""The parts that show where the sequence is surprising: along its length, or by series."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from fcm_core import Sequence
from fcm_core.models.odd_series import Ranking
from fcm_core.rivalry.results import Rivals
from fcm_plot.charts import surprise as surprise_charts
from fcm_plot.charts.sequence import stretch
from fcm_plot.text.escaping import in_chart, visible
from fcm_ui.data import contests, fitted, settings
from fcm_ui.data.fitted import Fit
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import LATER, Data, Parts, Text, charts
from fcm_ui.text import model_sentences, sentences
from fcm_ui.views.model import model_charts, model_words

_BARS = 12


@dataclass(frozen=True, eq=False)
class Panel:
    """A fit and the ranking of its series. A `place` is an index into the ranking."""

    fit: Fit
    ranking: Ranking

    def segments(self, place: int) -> range:
        firsts = fitted.series_firsts(self.fit.subject)
        assert firsts is not None
        return range(*firsts[self.ranking.series[place] :][:2])

    def name(self, place: int) -> str:
        return self.fit.sequence.series_name(self.segments(place).start) or ""

    def chosen(self, scene: Scene) -> int:
        return min(scene[settings.RANK], self.ranking.series.size) - 1


def is_by_series(scene: Scene, fit: Fit) -> bool:
    return scene[settings.SURPRISE] == "series" and fitted.series_firsts(fit.subject) is not None


def judged(scene: Scene, fit: Fit) -> Panel:
    return Panel(fit, fitted.judged_ranking(fit.subject, fit.k, fit.alpha, scene.view.max_order))


def around(scene: Scene, fit: Fit) -> int:
    """Return the position to show up close: as set, or else the first change point or the start."""
    points = contests.change_points(fit.sequence, _rivals(scene))
    usual = int(fit.sequence.positions(points[0] if points else 0))
    return min(scene[settings.AROUND] or usual, fit.sequence.last_position)


def _rivals(scene: Scene) -> Rivals | None:
    return None if contests.is_plain(scene.view.sequence) else contests.known(scene.view)


def parts(scene: Scene, fit: Fit) -> Iterator[Parts]:
    random = sentences.if_random(scene.view.analysis, scene.view.sequence.truth)
    if not is_by_series(scene, fit):
        if not (contests.is_plain(scene.view.sequence) or _rivals(scene)):
            yield _by_position(scene, fit, random) | {"sentence": LATER}
            contests.result(scene.view)
        yield _by_position(scene, fit, random)
        return
    ranking = fitted.ranking(fit.subject, fit.k, fit.alpha)
    if ranking.oddness.max() > 1:  # judging that needs simulated panels, which take time
        unjudged = Panel(fit, replace(ranking, oddness=0 * ranking.oddness))
        yield _by_series(scene, unjudged) | {"sentence": LATER}
    panel = judged(scene, fit)
    sentence = Text(random + model_words.series(panel.ranking, panel.name))
    yield _by_series(scene, panel) | {"sentence": sentence}


def _by_position(scene: Scene, fit: Fit, random: str) -> Parts:
    profile, length, centre = fit.profile, len(fit.sequence), around(scene, fit)
    span = min(scene[settings.ZOOM] or length, length)
    spelled = surprise_charts.strip_length(fit.sequence, scene.on_phone)
    number = fit.sequence.index_at(centre) + 1
    shown, marked = (_centred(number, width, length) for width in (span, spelled))
    strip = surprise_charts.tinted(fit.sequence, profile.fitted, marked.start, scene.on_phone)
    strip.title = f"{stretch(fit.sequence, marked.start, marked.stop)}: darker costs more"
    points = contests.change_points(fit.sequence, rivals := _rivals(scene))
    return charts(
        surprise_charts.along(profile, len(fit.sequence.alphabet), shown, points, marked), strip
    ) | {
        settings.AROUND.name: Data(centre),
        "sentence": Text(random + model_sentences.profile(profile.mean, fit.sequence, rivals)),
    }


def _centred(position: int, width: int, length: int) -> range:
    start = max(min(position - 1 - width // 2, length - width), 0)
    return range(start, start + width)


def _by_series(scene: Scene, panel: Panel) -> Parts:
    sequence, ranking, chosen = panel.fit.sequence, panel.ranking, panel.chosen(scene)
    places = range(ranking.series.size)[chosen - chosen % _BARS :][:_BARS]
    bars = model_charts.ranked(ranking, places, list(map(panel.name, places)), chosen)
    segments = panel.segments(chosen)
    bounds = sequence.bounds[segments.start : segments.stop + 1]
    part = slice(bounds[0], bounds[-1])
    holes = sequence.holes and sequence.holes.within(part.start, part.stop)
    own = Sequence(sequence.symbols[part], sequence.alphabet, bounds - bounds[0], holes=holes)
    strip = surprise_charts.tinted(own, ranking.costs[part], 0, scene.on_phone)
    is_cut = surprise_charts.strip_length(own, scene.on_phone) < len(own)
    name = in_chart(visible(panel.name(chosen)))
    strip.title = f"{'The start of ' if is_cut else ''}“{name}”: darker costs more"
    return charts(bars, strip)
