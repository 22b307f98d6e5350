"""What Guess draws: the clues, and the answer once the guess is scored."""

from collections.abc import Iterator

from fcm_plot.charts import comparison
from fcm_plot.charts import sequence as drawn
from fcm_plot.charts.dependence import by_lag
from fcm_ui.frames.parts import Frame, Table, Text, charts
from fcm_ui.frames.scene import Scene
from fcm_ui.per_page.guess import puzzles
from fcm_ui.results import computed
from fcm_ui.state import settings
from fcm_ui.text import sentences


def frames(scene: Scene) -> Iterator[Frame]:
    number, length = scene[settings.PUZZLE], scene[settings.PUZZLE_LENGTH]
    view, is_scored = puzzles.puzzle(number, length), scene.own.get("scored") == (number, length)
    k, alpha = scene[settings.GUESS_K], scene[settings.GUESS_ALPHA]
    truth = view.sequence.truth if is_scored else None
    shuffled = computed.shuffled(view.subject, view.max_order)
    clues = charts(
        drawn.strip(view.sequence, narrow=scene.on_phone),
        by_lag("pami", view.analysis, truth=truth, shuffled=shuffled, mark_peak=is_scored),
        drawn.contexts(computed.contexts(view.subject, k), view.sequence, alpha, "your"),
    )
    if not is_scored:
        task = (
            f"Puzzle {number} comes from a model with k from 1 to 7 and α from 0.01 to 1. Read k "
            "off pami, then judge α by how one-sided the contexts are. Your score is the bits "
            "that your model wastes: **0 is perfect**."
        )
        yield clues | {"sentence": Text(task)}
        return
    yield (
        clues
        | charts(comparison.by_order(view.analysis, truth))
        | {
            "sentence": Text(sentences.if_random(view.analysis) + puzzles.verdict(view, k, alpha)),
            "scores": Table(puzzles.score_rows(view, k, alpha), "Your guess beside the methods"),
        }
    )
