"""Studies as real processes: killed, resumed, and spread over a Dask cluster."""

import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

from tests.driving import free_port

STUDY = ("study", "recovery", "--length", "100000", "--sequences", "600")


def lines(path):
    return path.read_bytes().count(b"\n") if path.exists() else 0


def wait_for_rows(path, count, process):
    deadline = time.monotonic() + 180
    while lines(path) <= count:
        assert process.poll() is None
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture
def start():
    with ExitStack() as stack:

        def run(module, *words):
            command = [sys.executable, "-m", module, *map(str, words)]
            process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        yield run


@pytest.fixture(scope="module")
def on_one_thread(tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "rows.csv"
    command = [sys.executable, "-m", "fcm_cli", *STUDY, "--threads", "1", "--out", path]
    subprocess.run(command, check=True, capture_output=True)
    assert lines(path) == 601
    return path.read_bytes()


@pytest.mark.slow
def test_a_killed_run_resumes_with_no_row_lost_or_doubled(start, on_one_thread, tmp_path):
    path = tmp_path / "rows.csv"
    for count in (20, 200):
        wait_for_rows(path, count, process := start("fcm_cli", *STUDY, "--out", path))
        process.kill()
        process.wait()
        assert lines(path) < 601
    assert start("fcm_cli", *STUDY, "--out", path).wait(180) == 0
    assert path.read_bytes() == on_one_thread


@pytest.mark.slow
def test_dask_gives_the_same_rows_though_a_worker_is_killed(start, on_one_thread, tmp_path):
    from distributed import Client

    port, path = free_port(), tmp_path / "rows.csv"
    address, local = f"tcp://127.0.0.1:{port}", ("--host", "127.0.0.1", "--no-dashboard")
    local += ("--dashboard-address", "127.0.0.1:0")
    start("dask", "scheduler", "--port", port, *local)
    alone = ("--nthreads", 1, "--no-nanny", "--local-directory", tmp_path)
    workers = [start("dask", "worker", address, *local, *alone) for _ in range(2)]
    with Client(address, timeout=60) as client:
        client.wait_for_workers(2, timeout=60)
        study = start("fcm_cli", *STUDY, "--out", path, "--scheduler", address)
        wait_for_rows(path, 50, study)
        assert all(client.processing().values())
        workers[0].kill()
        assert lines(path) < 601
        assert study.wait(180) == 0
        assert len(client.nthreads()) == 1
    assert path.read_bytes() == on_one_thread


@pytest.mark.parametrize("is_map", [False, True])
def test_dask_sweeps_a_source_or_a_map_as_threads_do(fcm_lab, tmp_path, is_map):
    from distributed import LocalCluster

    (table := tmp_path / "table.csv").write_text("context,A,B\nA,0.9,0.1\nB,0.5,0.5\n")
    more = ("--by", "k", "--by-values", 1, 2, "--replicates", 50) if is_map else ("--table", table)
    sweep = ("study", "sweep", "--vary", "length", "--values", 50, 500, *more, "--out")
    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "processes": False}
    with LocalCluster(n_workers=1, local_directory=tmp_path, **local) as cluster:
        assert fcm_lab(*sweep, tmp_path / "far", "--scheduler", cluster.scheduler_address)[0] == 0
    fcm_lab(*sweep, tmp_path / "near")
    assert lines(tmp_path / "far") == 201
    assert (tmp_path / "far").read_bytes() == (tmp_path / "near").read_bytes()
