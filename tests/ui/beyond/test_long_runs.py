from unittest.mock import Mock

import pytest

import fcm_core
from fcm_ui.beyond import long_runs
from fcm_ui.results import computed, progress


class Moved(BaseException):
    """What Streamlit raises at an update, once a control has moved."""


@pytest.fixture
def subject(monkeypatch, request):
    monkeypatch.setattr(progress.Pace, "is_due", lambda _: True)
    monkeypatch.setattr(long_runs, "_QUICK", 10)
    return computed.Subject(request.node.name, "", fcm_core.simulate(2, 0.5, 2000, seed=1))


@pytest.mark.parametrize("run", [lambda s, b: long_runs.mixture(s, None, b), long_runs.other_sizes])
def test_a_stopped_run_frees_its_turn_and_a_finished_one_is_kept(subject, run):
    with pytest.raises(Moved):
        run(subject, Mock(**{"progress.side_effect": Moved}))
    assert not long_runs._long_turn.locked()
    result = run(subject, bar := Mock())
    assert "2,000 of 2,000" in bar.progress.call_args.args[1]
    assert run(subject, None) is result


def test_a_long_run_that_waits_says_so_and_can_be_stopped(subject):
    bar = Mock(**{"progress.side_effect": Moved})
    with long_runs._long_turn, pytest.raises(Moved):
        long_runs.mixture(subject, None, bar)
    assert "Waiting" in bar.progress.call_args.args[1]
