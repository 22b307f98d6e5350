import pytest

import fcm_core
from benchmarks.rivals import plain
from fcm_ui.text.rival_sentences import STICKY, verdict


@pytest.mark.parametrize(("seed", "fooled_by"), [(88, "individuals"), (247, "changes")])
def test_a_win_that_stickiness_explains_is_doubted(seed, fooled_by):
    result = fcm_core.rivals(plain("sticky", seed))
    assert result.best.name == fooled_by
    assert STICKY in verdict(result, 1)


@pytest.mark.parametrize("twist", ["changes", "groups", "dwell"])
def test_a_true_win_is_not(twist):
    result = fcm_core.rivals(fcm_core.simulate(1, 0.3, 5000, seed=1, twist=twist))
    assert result.best.name == twist
    assert STICKY not in verdict(result, 1)
