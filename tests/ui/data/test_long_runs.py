from unittest.mock import Mock

import pytest

import fcm_core
from fcm_ui.data import computed, long_runs
from fcm_ui.live import scheduler


@pytest.mark.parametrize("run", [lambda s: long_runs.mixture(s, None), long_runs.other_sizes])
def test_a_stopped_run_frees_its_turn_and_a_finished_one_is_kept(monkeypatch, run):
    monkeypatch.setattr(scheduler, "_PULSE", -1)
    monkeypatch.setattr(long_runs, "_QUICK", 10)
    subject = computed.Subject(run, "", fcm_core.simulate(2, 0.5, 2000, seed=1))
    moved = scheduler.Job(on_progress=Mock(side_effect=scheduler.Superseded))
    with pytest.raises(scheduler.Superseded), scheduler.doing(moved):
        run(subject)
    with scheduler.doing(scheduler.Job(on_progress=(bar := Mock()))):
        result = run(subject)
    assert "2,000 of 2,000" in bar.call_args.args[1]
    assert run(subject) is result
