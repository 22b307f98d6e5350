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
