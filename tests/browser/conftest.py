import os

import pytest

from benchmarks import driving


@pytest.fixture(scope="session")
def browser():
    if not driving.CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no chromium on PATH")
    with driving.chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server(browser):
    with driving.serve() as running:
        yield running


@pytest.fixture
def visit(browser, request):
    """Open an address as a new user. No page may raise an error or reach beyond its server."""
    from playwright.sync_api import expect

    expect.set_options(timeout=60_000)
    tabs, faults = [], []

    def note(url):
        if not url.startswith(("http://localhost:", "blob:", "data:", "file:")):
            faults.append(url)

    def open_tab(address, **settings):
        tabs.append(tab := driving.new_tab(browser, **settings))
        tab.on("pageerror", lambda error: faults.append(error.message))
        tab.on("request", lambda sent: note(sent.url))
        is_whole = "://" in address
        tab.goto(address if is_whole else f"{request.getfixturevalue('server').url}/{address}")
        if not address.startswith("file:"):
            driving.settle(tab)
        return tab

    yield open_tab
    for tab in tabs:
        faults += tab.get_by_test_id("stException").all_inner_texts()
        tab.close()
    assert faults == []
