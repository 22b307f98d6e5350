"""What Guess shows: the clues, and the answer once the guess is scored."""

from collections.abc import Iterator
from dataclasses import replace

from fcm_plot.charts import comparison
from fcm_plot.charts import sequence as sequence_charts
from fcm_plot.charts.dependence import by_lag
from fcm_ui.data import computed, settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import Parts, Table, Text, charts
from fcm_ui.views import captions
from fcm_ui.views.guess import puzzles


def scored_guess(scene: Scene) -> puzzles.Guess | None:
    """Return the guess as it stood when this puzzle was revealed, or None before that."""
    return scene.own.get("guesses", {}).get((scene[settings.PUZZLE], scene[settings.PUZZLE_LENGTH]))


def parts(scene: Scene) -> Iterator[Parts]:
    number, guess = scene[settings.PUZZLE], scored_guess(scene)
    view = puzzles.puzzle(number, scene[settings.PUZZLE_LENGTH])
    k, alpha = scene[settings.GUESS_K], scene[settings.GUESS_ALPHA]
    truth = view.sequence.truth if guess else None
    unmarked = replace(view.chance, cutoff=0)  # its mark would give the answer away
    excess = by_lag("excess", view.analysis, truth=truth, chance=unmarked)
    excess.y["title"]["text"] = "Bits beyond chance"
    clues = captions.own(f"Puzzle {number}") | charts(
        sequence_charts.strip(view.sequence, narrow=scene.on_phone),
        replace(excess, title="What each lag adds beyond chance"),
        sequence_charts.contexts(computed.contexts(view.subject, k), view.sequence, alpha, "your"),
    )
    if not guess:
        task = (
            f"Puzzle {number} has k from 1 to 7 and α from 0.01 to 1.\n\n"
            "**k** is the last lag clearly above the dotted line.\n\n"
            "**α** shows in the bars once your k is right: the more one symbol fills each, the "
            "smaller it is.\n\n"
            "Your score is the bits wasted, and even the true k and α may waste a few."
        )
        yield clues | {"sentence": Text(task)}
        return
    rows = puzzles.score_rows(view, guess, (k, alpha))
    yield (
        clues
        | charts(comparison.by_order(view.analysis, truth))
        | {
            "sentence": Text(puzzles.verdict(view, *guess)),
            "scores": Table(rows, "Your guess beside the methods"),
        }
    )
