"""The lesson on an order that is not memory."""

from fcm_plot.text.notation import percent
from fcm_ui.lessons.lesson import Lesson
from fcm_ui.results import contests
from fcm_ui.results.computed import View
from fcm_ui.state import settings as s
from fcm_ui.text.rival_sentences import bits


def _coin(lesson: Lesson) -> str:
    k, flips = lesson.analysis.evidence.k, lesson.subject.sequence.symbols == 0
    best = contests.result(View(lesson.subject, 0, 1.0, lesson.value(s.DEEPEST))).best
    assert best
    first, second = flips[: best.found[0]].mean(), flips[best.found[0] :].mean()
    sure = percent(lesson.analysis.posterior[k], 0)
    return (
        f"The evidence picks **k = {k}**, with probability {sure}. "
        f"A comes up {percent(first, 0)} of the time at first and {percent(second, 0)} later, so "
        "the last few flips tell which coin is in use. That probability only compares orders with "
        f"each other. A rival with no memory finds the swap after flip {best.found[0]:,}, and "
        f"**saves {bits(best.saving)}**."
    )


LESSONS = {
    "memory": Lesson(
        "A coin that seems to remember",
        "We flip a bent coin 1,500 times, swap it for one that is bent the other way, and flip "
        "1,500 more. No flip depends on any earlier one, so there is **no memory** at all.",
        "Which order does the evidence pick?",
        ("k = 0", "k = 1", "k = 6"),
        2,
        "memory",
        {
            s.K: 0,
            s.ALPHA: 1.0,
            s.LENGTH: 3_000,
            s.ALPHABET_SIZE: 2,
            s.SEED: 16,
            s.TWIST: "changes",
            s.AMOUNT: 1.0,
        },
        _coin,
    )
}
