import math

import numpy as np
import pytest
from scipy import stats

import fcm_core
from fcm_ui.data.computed import Subject
from fcm_ui.data.fitted import Fit
from fcm_ui.views.model import model_words


@pytest.mark.parametrize(("counts", "unsure"), [((4, 2), True), ((40, 2), False)])
def test_a_symbol_is_told_from_a_blind_guess_only_if_its_whole_interval_is_above(counts, unsure):
    fit = Fit(Subject("AB", "", fcm_core.as_sequence("ABAB")), 1, 1.0, 1.0)
    text = model_words.follows("A", 1, np.array(counts), 0, fit)
    low, high = stats.beta(counts[0] + 1, counts[1] + 1).interval(0.95)
    assert f"(95% interval {low:.0%} to {high:.0%})" in text
    assert ("cannot be told from a blind 50%" in text) == unsure


@pytest.mark.parametrize(
    ("first", "second", "words"),
    [
        (10, 20, "**Model 1 fits better, by 10.0 bits** (10.0 against 20.0): odds of 1,000 to 1."),
        (15, 10, "**Model 2 fits better, by 5.0 bits** (10.0 against 15.0): odds of 32 to 1."),
        (10, 14, "**Model 1 fits better, by 4.0 bits** (10.0 against 14.0), which is too little"),
        (math.inf, 10, "**Model 1 rules this snippet out**"),
        (10, math.inf, "**Model 2 rules this snippet out**"),
        (math.inf, math.inf, "**Both models rule this snippet out**"),
    ],
)
def test_a_snippets_verdict_names_the_right_model_and_odds(first, second, words):
    assert model_words.snippet(first, second).startswith(words)
