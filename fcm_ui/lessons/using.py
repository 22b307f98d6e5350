"""The lesson on putting a fitted model to use."""

from fcm_plot.text.notation import fixed
from fcm_ui.lessons.lesson import Lesson
from fcm_ui.results import computed, fitted
from fcm_ui.results.computed import View
from fcm_ui.state import settings as s
from fcm_ui.text.model_sentences import odds


def _sources(lesson: Lesson) -> str:
    order, alpha, length, size, seed = map(lesson.value, s.SEQUENCE[1:])
    both = [computed.simulated(order, alpha, length, size, seed + step) for step in (0, 1)]
    views = [View(one, order, alpha, lesson.value(s.DEEPEST)) for one in both]

    def lead(k: int | None) -> float:
        a, b = (fitted.fit(one, k).model.symbol_costs(lesson.value(s.SNIPPET)) for one in views)
        return float(a.sum() - b.sum())

    return (
        f"Model 2 pays **{fixed(lead(None), 0)} bits less** for the snippet than model 1. Each bit "
        f"doubles the odds, which makes them {odds(lead(None))} to 1. At k = 0, which only counts "
        f"letters, the models are {fixed(abs(lead(0)), 1)} bits apart: a source shows in what "
        "follows what. Languages and genomes are told apart in just this way."
    )


LESSONS = {
    "sources": Lesson(
        "Telling two sources apart by their bits",
        "Two sources use the same four letters about equally often, and both look like "
        "gibberish. We **fit** a model to each: it counts 30,000 symbols, and then stops learning. "
        "Now a snippet of 60 new symbols turns up, and we ask each model what it costs.",
        "At what odds can we say which source wrote it?",
        ("About even", "About 10 to 1", "Over a million to 1"),
        2,
        "model",
        {
            s.ALPHA: 2.0,
            s.LENGTH: 30_000,
            s.MODEL: "other",
            s.AGAINST: "simulated",
            s.SNIPPET: "CDCABDADDCBCBBBBDCCDBBCAACBDCBDAABCAAADAADBCCCACBDCCABAADBDC",
        },
        _sources,
    ),
}
