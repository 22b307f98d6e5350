"""A study on a Dask cluster that is not in order says so, in one line."""

import importlib
import socket
import subprocess
import sys
import time

import pytest

from fcm_core import InputError
from fcm_core.kernels.workers import on_dask
from tests.driving import ROOT, serve

LOCAL = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
SCHEDULER = (sys.executable, "-m", "dask", "scheduler", "--port", "{port}", *LOCAL)


def listens(port):
    """Dask's scheduler opens its port once, and keeps it."""
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.mark.slow
def test_no_workers_and_then_no_scheduler(tmp_path):
    errors = tmp_path / "errors"
    with serve(SCHEDULER, ready=listens) as scheduler, errors.open("w") as file:
        address = scheduler.url.replace("http://localhost", "tcp://127.0.0.1")
        command = [sys.executable, "-m", "fcm_cli", "study", "recovery", "--scheduler", address]
        study, deadline = subprocess.Popen(command, cwd=ROOT, stderr=file), time.monotonic() + 60
        try:
            while not errors.read_text() and time.monotonic() < deadline:
                time.sleep(0.05)
            scheduler.process.kill()
            assert study.wait(90) == 1
        finally:
            study.kill()
    assert errors.read_text().splitlines() == [
        f"Waiting: the scheduler has no workers. Start one: dask worker {address}",
        f"fcm-lab: The Dask scheduler at {address} was lost.",
    ]


@pytest.mark.slow
def test_a_worker_that_lacks_the_code():
    from distributed import LocalCluster

    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=1, processes=False, **local) as cluster,
        pytest.raises(InputError, match=r"failed: No module named 'absent'.* Does every machine"),
    ):
        list(on_dask(importlib.import_module, ["absent"], cluster.scheduler_address))


def test_an_address_that_is_none(fcm_lab):
    status, _, errors = fcm_lab("study", "recovery", "--scheduler", "nonsense://127.0.0.1")
    assert (status, errors.count("\n")) == (1, 1)
    assert "No Dask scheduler answers" in errors
