import functools
import os
import sys
from urllib.parse import urlsplit

import pytest

from tests import driving
from tests.browser import firefox as firefox_driver
from tests.browser import small_site
from tests.browser import webkit as webkit_driver

# The theme, the sidebar and the lessons' ticks, which a run that is under way would store again.
FORGET = "() => { Storage.prototype.setItem = () => {}; try { localStorage.clear() } catch {} }"


def _require(program, name):
    if not program:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"there is no {name}")


@pytest.fixture
def firefox(tmp_path_factory):
    """A new user's tab. No page may raise an error in it."""
    _require(firefox_driver.FIREFOX, "firefox on PATH")
    with firefox_driver.opened(tmp_path_factory.mktemp("firefox")) as tab:
        yield tab
        assert tab.errors == []


@pytest.fixture
def webkit(tmp_path_factory):
    """The same, in Safari's engine."""
    _require(webkit_driver.WEBKIT, "WebKit: on Debian, install webkit2gtk-driver and xvfb")
    with webkit_driver.opened(tmp_path_factory.mktemp("webkit")) as tab:
        yield tab
        assert tab.errors == []


@pytest.fixture(scope="session")
def axe():
    """The script of axe-core, in the version that .ci/package.json pins."""
    script = driving.ROOT / ".ci/node_modules/axe-core/axe.min.js"
    _require(script.exists(), "axe-core: run `npm ci --prefix .ci`")
    return script.read_text("utf-8")


@pytest.fixture(scope="session")
def playwright():
    _require(driving.CHROMIUM, "chromium on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as running:
        yield running


@pytest.fixture(scope="session")
def profile(playwright, tmp_path_factory):
    """A browser for each kind of device. It keeps compiled scripts, which halves a page's load."""

    @functools.cache
    def launch(width=1366, height=768, **more):
        context = playwright.chromium.launch_persistent_context(
            tmp_path_factory.mktemp("profile"),
            viewport={"width": width, "height": height},
            **driving.LAUNCH | more,
        )
        context.set_default_timeout(90_000)
        return context

    return launch


@pytest.fixture(scope="session")
def shared_browser(playwright):
    return playwright.chromium.launch(**driving.LAUNCH)


@pytest.fixture
def browser(shared_browser):
    """Each of its new pages has cached nothing."""
    yield shared_browser
    for context in shared_browser.contexts:
        context.close()


@pytest.fixture(scope="session")
def server():
    with driving.serve() as running:
        yield running


@pytest.fixture
def visit(profile, request):
    """Open an address as a new user. No page may raise an error or reach beyond its server."""
    from playwright.sync_api import expect

    expect.set_options(timeout=60_000)
    tabs, faults = [], []

    def note(url):
        if not url.startswith(("http://localhost:", "blob:", "data:", "file:")):
            faults.append(url)

    def open_tab(address, **settings):
        tabs.append(tab := profile(**settings).new_page())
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
        tab.evaluate(FORGET)
        tab.close()
    assert faults == []


@pytest.fixture(scope="session")
def published(tmp_path_factory):
    return small_site.publish(tmp_path_factory.mktemp("published"))


@pytest.fixture(scope="session")
def homes(published):
    site, _ = published
    command = (sys.executable, "-m", "http.server", "{port}", "--bind", "127.0.0.1")
    with driving.serve(command, site.parents[1]) as host:
        yield {"disk": site.as_uri(), "host": f"{host.url}/a%20class/week%201"}


@pytest.fixture
def enter(profile, homes):
    """Open a page of the site. It may raise no error, and ask for nothing outside its folder."""
    from playwright.sync_api import expect

    expect.set_options(timeout=60_000)
    tabs, faults = [], []

    def open_tab(address, home="disk", **settings):
        def note(sent):
            tab.asked.append(urlsplit(sent.url).path.rpartition("/")[2])
            if not sent.url.startswith((f"{homes[home]}/", "data:", "blob:")):
                faults.append(sent.url)

        tabs.append(tab := profile(**settings).new_page())
        tab.asked = []
        tab.on("pageerror", lambda error: faults.append(error.message))
        tab.on("request", note)
        tab.goto(f"{homes[home]}/{address}")
        tab.wait_for_function(driving.AT_REST)
        return tab

    yield open_tab
    for tab in tabs:
        tab.evaluate("localStorage.clear()")
        tab.close()
    assert faults == []
