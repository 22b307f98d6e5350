"""How the suite is run: the kernels first, then the core's tests, on every core; and --quick."""

import functools
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress

import pytest

from fcm_core.kernels.cores import usable_cores
from fcm_ui.data import warm_up

CORE = ("fcm_core/", "tests/core/")
# After the core, the slow tests go first, so that no worker is left alone with one at the end.
ORDER = (*CORE, "tests/test_", "tests/cli/", "tests/browser/")
MOST_WORKERS = 8  # each may have a server and a browser, about 1 GB together


def pytest_addoption(parser):
    help = "leave out the tests in a browser, and those that are marked as slow"
    parser.addoption("--quick", action="store_true", help=help)


def pytest_xdist_auto_num_workers():
    return min(usable_cores(), MOST_WORKERS)


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    """Share out the compiling, or each worker would do all of it."""
    if workers := session.config.getoption("numprocesses"):
        print("Preparing the kernels. The first time, this takes a minute.", flush=True)
        with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn")) as pool:
            for stage in [pool.submit(stage) for stage in warm_up.STAGES.values()]:
                stage.result()


def pytest_collection_modifyitems(config, items):
    def is_slow(item):
        return item.nodeid.startswith("tests/browser/") or item.get_closest_marker("slow")

    def place(item):
        return next((n for n, at in enumerate(ORDER) if item.nodeid.startswith(at)), len(ORDER))

    if config.getoption("quick"):
        config.hook.pytest_deselected(items=list(filter(is_slow, items)))
        items[:] = [item for item in items if not is_slow(item)]
    items.sort(key=place)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    """Only the core's tests wait for nothing by the clock."""
    if not item.nodeid.startswith(CORE):
        _prepare()


@functools.cache
def _prepare():
    warm_up.warm_up()
    # Each AppTest reads the metadata of every installed package, which takes longer than its page.
    with suppress(ImportError, AttributeError):
        from streamlit.components.v2 import manifest_scanner as scanner

        scanner.scan_component_manifests = functools.cache(scanner.scan_component_manifests)
