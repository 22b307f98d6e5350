"""Lessons on the model itself: what a context, α and k each do."""

from fcm_plot.text.notation import fixed, percent
from fcm_ui.lessons.lesson import Lesson
from fcm_ui.results import computed
from fcm_ui.state import settings as s


def _context(lesson: Lesson) -> str:
    one, none = lesson.costs(1, 0.5), lesson.costs(0, 0.5)
    return (
        f"After B there has only ever been C, so the model gives C {percent(2 ** -one[-1], 0)} and "
        f"pays **{fixed(one[-1], 2)} bits**. The whole text takes {one.sum():.0f} bits, against "
        f"{none.sum():.0f} with no context. A coder can turn those probabilities into about that "
        "many real bits: to predict well is to compress. Press Play to watch it learn."
    )


def _alpha(lesson: Lesson) -> str:
    at, smoothed = lesson.value(s.STEP) - 1, lesson.costs(0, 1.0)
    return (
        "At α = 0 the model gave B no chance at all, so B costs **infinitely many bits**, and no "
        f"later luck repays that. α is the insurance: at α = 1 (dotted) the same B costs "
        f"{fixed(smoothed[at], 1)} bits, for a premium of {fixed(smoothed[at - 1], 2)} bits on the "
        "A before it. Raise α and watch both change."
    )


def _price(lesson: Lesson) -> str:
    true, deep = (lesson.analysis.bitrate(k, lesson.value(s.ALPHA)) for k in (2, 6))
    return (
        f"k = 6 pays **{fixed(deep, 2)} bits a symbol, against {fixed(true, 2)}** at k = 2. It "
        "could describe the same source, but it has 4,096 contexts to learn in place of 16, and "
        "each starts by guessing blindly. That is the price of learning. Raise T, and the gap "
        "narrows."
    )


def real_words(lesson: Lesson, k: int) -> float:
    """The share of a continuation's words that occur in the text that the model read."""
    known = set(str(lesson.subject.sequence).split())
    written = computed.continuation(lesson.subject, k, 0.0, s.CONTINUE_SEED.default).split()[1:-1]
    return sum(word in known for word in written) / len(written)


def _prose(lesson: Lesson) -> str:
    none, two, five = (percent(real_words(lesson, k), 0) for k in (0, 2, 5))
    return (
        f"At k = 5, **{five} of the words are real**, against {two} at k = 2 and {none} at k = 0, "
        "though the model has never heard of words. Yet the sentences go nowhere: whatever lies "
        "more than k symbols back is forgotten. That is the *finite* in finite-context model."
    )


LESSONS = {
    "context": Lesson(
        "A context predicts, and prediction is compression",
        "A symbol that you gave probability P costs −log₂ P bits to write down: one bit for ½, two "
        "for ¼. A blind guess among A, B and C costs 1.58 bits. Our model does better by counting "
        "what has followed the previous symbol, its **context**.",
        "The text is ABC, eight times over. What does the last C cost?",
        ("Still about 1.6 bits", "About 1 bit", "Well under half a bit"),
        2,
        "step",
        {s.TEXT: "ABC" * 8, s.STEP: 24, s.STEP_PIN: (0, 0.5)},
        _context,
    ),
    "alpha": Lesson(
        "What α does, and what one surprise costs",
        "Before it counts anything, the model gives every symbol a made-up count of **α**. At "
        "α = 0 it believes only what it has seen.",
        "After eleven As comes a B. What does that B cost at α = 0?",
        ("1 bit", "About 4 bits", "Infinitely many bits"),
        2,
        "step",
        {
            s.TEXT: "A" * 11 + "BAAAA",
            s.STEP_K: 0,
            s.STEP_ALPHA: 0.0,
            s.STEP: 12,
            s.STEP_PIN: (0, 1.0),
        },
        _alpha,
    ),
    "price": Lesson(
        "A larger k is not always better",
        "The **order k** is how many symbols the context holds. We draw 3,000 symbols from a "
        "source of order 2, and read them with k = 2 and with k = 6, which sees all that k = 2 "
        "sees and more.",
        "Which pays fewer bits?",
        ("k = 2", "k = 6", "They tie"),
        0,
        "simulate",
        {s.K: 2, s.ALPHA: 0.5, s.LENGTH: 3_000, s.ALSO_K: (6,)},
        _price,
    ),
    "prose": Lesson(
        "What context buys: a model writes prose",
        "A model that predicts can also write: it draws each next letter from its own "
        "probabilities. We let it read *Alice in Wonderland* first.",
        "Of k = 0, 2 and 5, which is the first to write nearly all real words?",
        ("k = 2", "k = 5", "None of them"),
        1,
        "simulate",
        {s.SOURCE: "alice", s.TASK: "continue"},
        _prose,
    ),
}
