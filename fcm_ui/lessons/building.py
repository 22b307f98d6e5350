"""The lesson on a chain made by hand, and how much data it takes to get it back."""

import numpy as np

from fcm_core.models.fitted_model import counts_after
from fcm_core.models.prediction import probabilities
from fcm_core.models.transitions import credible_intervals
from fcm_ui.lessons.lesson import Lesson
from fcm_ui.results import fitted
from fcm_ui.results.computed import View
from fcm_ui.state import settings as s

_WITHIN = 0.02


def _by_hand(lesson: Lesson) -> str:
    chain = lesson.value(s.TABLE).chain
    fit = fitted.fit(View(lesson.subject, 1, 1, 1), 1, lesson.value(s.MODEL_ALPHA))
    counts = counts_after(fit.model, np.array([1], np.uint8))
    low, high = (ends[1] for ends in credible_intervals(counts, fit.alpha))
    true, rainy = chain.predict("rain")["rain"], chain.long_run["rain"]
    days = 1.96**2 * true * (1 - true) / _WITHIN**2 / rainy
    return (
        f"Only {counts.sum()} of these {len(fit.sequence)} days follow rain, so your {true:.0%} "
        f"comes back as {probabilities(counts, fit.alpha)[1]:.0%}, somewhere from {low:.0%} to "
        f"{high:.0%}. To be within 2 points takes **about {round(days, -3):,.0f} days**: half the "
        "error needs four times the data, and the rarest context sets the pace. Drag T, then "
        "change a number."
    )


LESSONS = {
    "chain": Lesson(
        "A chain by hand, and the data to get it back",
        "Let us make up the weather. After a sunny day, the next is sunny 9 times in 10. After "
        "rain, it is an even chance. We type that **table** in, let it draw some days, and hand "
        "only those days to a model, which has to find the table again by counting.",
        "How many days does it need to be fairly sure of both rows to within 2 percentage points?",
        ("About 100", "About 1,000", "Over 10,000"),
        2,
        "model",
        {
            s.SOURCE: "table",
            s.EDITOR: "on",
            s.LENGTH: 100,
            s.SEED: 2,
            s.MODEL_K: 1,
            s.MODEL_ALPHA: 1.0,
            s.CONTEXT: "rain",
        },
        _by_hand,
    ),
}
