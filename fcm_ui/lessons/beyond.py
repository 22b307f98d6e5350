"""The closing lesson: more than one order."""

import bz2

from fcm_plot.text.notation import fixed
from fcm_ui.lessons.lesson import Lesson
from fcm_ui.results import trees
from fcm_ui.results.cache import cached
from fcm_ui.results.computed import Subject
from fcm_ui.state import settings as s


@cached
def _bzip2(subject: Subject) -> float:
    return 8 * len(bz2.compress(subject.sequence.symbols.tobytes(), 9)) / len(subject.sequence)


def _beyond(lesson: Lesson) -> str:
    best = lesson.analysis.optimum
    tree = trees.tree(lesson.subject, lesson.value(s.DEEPEST), lesson.value(s.TREE_BETA))
    return (
        f"The best single order, k = {best.k}, pays {fixed(best.bps, 2)} bits and bzip2 pays "
        f"{fixed(_bzip2(lesson.subject), 2)}. **The tree pays {fixed(tree.bps, 2)}**, since it "
        "looks far back only where the data repay it. Now choose **Mixture**: every order "
        "predicts, those that have been right gain weight, and it costs less still. The best "
        "compressors of text and DNA work that way."
    )


LESSONS = {
    "beyond": Lesson(
        "Why choose one k at all?",
        "After “q”, one letter tells you the next. After “e”, it pays to look further back. A "
        "**context tree** lets each context look as far back as it needs. On Alice, even the "
        "best single order loses to the everyday compressor bzip2.",
        "How does the tree do?",
        ("Worse than one order", "Better, but behind bzip2", "Better than both"),
        2,
        "beyond",
        {s.SOURCE: "alice"},
        _beyond,
    )
}
