import multiprocessing
import threading

import pytest

import fcm_core
from fcm_core.kernels.workers import on_threads


def pami_of_replicates(seed):
    sequence = fcm_core.simulate(1, 0.5, 200, seed=seed)
    return fcm_core.replicates(sequence, 100, max_lag=2).pami.tolist()


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="no fork here")
@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
def test_a_forked_process_works_after_its_parent_has():
    in_parent = [pami_of_replicates(seed) for seed in range(3)]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(pami_of_replicates, range(3)).get(60) == in_parent


def test_results_keep_their_order_though_the_first_task_ends_last():
    second_is_done = threading.Event()

    def work(task):
        second_is_done.set() if task else second_is_done.wait(60)
        return task

    assert list(on_threads(work, range(9), threads=2)) == list(range(9))


def test_closing_drops_the_tasks_that_have_not_started():
    started = []
    results = on_threads(started.append, range(1000), threads=1)
    next(results)
    results.close()
    assert started in ([0], [0, 1])
