"""Behind a proxy, in an iframe, and when the connection fails."""

import re
import socket
import threading
from contextlib import suppress

import pytest
from playwright.sync_api import expect

from tests.driving import Finger, new_tab, settle


class Proxy:
    """Passes a loopback port on to the server's, under a path of its own, until it is cut."""

    PATH = b"/class/lab"

    def __init__(self, server):
        self.is_up, self._ends, self._to = True, [], int(server.url.rpartition(":")[2])
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://localhost:{self._listener.getsockname()[1]}{self.PATH.decode()}"
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with suppress(OSError):
            while near := self._listener.accept()[0]:
                if not self.is_up:
                    near.close()
                    continue
                self._ends += (near, far := socket.create_connection(("127.0.0.1", self._to)))
                for ends in ((near, far), (far, near)):
                    threading.Thread(target=self._pass, args=ends, daemon=True).start()

    def _pass(self, source, sink):
        with suppress(OSError):
            while data := source.recv(1 << 16):
                sink.sendall(re.sub(rb"^(GET|POST) " + self.PATH, rb"\1 ", data))
            sink.shutdown(socket.SHUT_WR)

    def cut(self):
        self.is_up = False
        for end in self._ends:
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
            end.close()

    def close(self):
        self.cut()
        self._listener.close()


@pytest.fixture
def proxy(server):
    yield (running := Proxy(server))
    running.close()


def likelihood(tab):
    return tab.locator(".fcm-chart[data-name=likelihood]")


def test_behind_a_proxy_a_release_survives_a_dropped_connection(visit, proxy):
    tab = visit(f"{proxy.url}/likelihood?length=2000")
    finger = Finger(tab, "Smoothing α")
    finger.move_to(0.5)
    expect(likelihood(tab)).to_contain_text("true α = 0.5")
    proxy.cut()
    expect(tab.locator("[data-test-connection-state=CONNECTED]")).to_have_count(0)
    finger.move_to(0.8)
    finger.lift()
    expect(likelihood(tab)).to_contain_class("stale")
    proxy.is_up = True
    expect(tab).to_have_url(re.compile(r"alpha=0\.8"))
    expect(likelihood(tab)).to_contain_text("true α = 0.8")
    expect(likelihood(tab)).not_to_contain_class("stale")
    expect(tab.get_by_role("slider", name="Smoothing α")).to_have_value("0.8")


def test_without_the_route_the_charts_wait_dimmed_and_follow_on_release(visit):
    tab = visit("likelihood?length=2000")
    tab.route("**/fcm-lab/frame", lambda route: route.fulfill(status=404))
    finger = Finger(tab, "Smoothing α")
    finger.move_to(0.5)
    expect(likelihood(tab)).to_contain_class("stale")
    finger.lift()
    expect(likelihood(tab)).to_contain_text("true α = 0.5")
    expect(likelihood(tab)).not_to_contain_class("stale")


def test_a_502_on_plotly_is_said_and_then_mended(visit, browser, server):
    with new_tab(browser) as tab:
        tab.route("**/plotly.min.js", lambda route: route.fulfill(status=502))
        tab.goto(f"{server.url}/likelihood?length=2000")
        said = "plot => getComputedStyle(plot, '::before').content.includes('did not load')"
        tab.wait_for_function(said, arg=likelihood(tab).element_handle())
        tab.unroute("**/plotly.min.js")
        settle(tab)
        expect(likelihood(tab)).to_contain_text("true α = 0.3")
        assert not likelihood(tab).evaluate(said)


def test_a_drag_works_in_another_sites_iframe(visit, server, tmp_path):
    address = f"{server.url}/likelihood?length=2000&embed=true"
    (host := tmp_path / "host.html").write_text(f'<iframe src="{address}" width=1300 height=720>')
    lab = visit(host.as_uri()).frame_locator("iframe")
    expect(likelihood(lab)).to_contain_text("true α = 0.3")
    (slider := lab.get_by_role("slider", name="Smoothing α", exact=True)).focus()
    slider.page.keyboard.down("End")
    expect(likelihood(lab)).to_contain_text("true α = 1")


def test_widgets_whose_scripts_come_after_a_second_run_still_show_the_link(browser, server):
    """Such a widget would start at its own default, and report that as the user's choice."""
    with new_tab(browser) as tab:
        held = []
        late = re.compile(r"/(Selectbox|NumberInput)\.[^/]*js")
        tab.route(late, lambda route: held.append(route))
        tab.goto(f"{server.url}/likelihood?length=2000&seed=7&twist=period")
        order = tab.get_by_role("slider", name="Order underneath")
        expect(likelihood(tab)).to_contain_text("α*", timeout=90_000)
        order.press("ArrowRight")
        tab.wait_for_url(re.compile("k=4"))
        tab.locator("[data-test-script-state=notRunning]").wait_for()
        assert len(held) == 2
        for route in held:
            route.continue_()
        tab.get_by_role("spinbutton", name="Seed").wait_for()
        tab.get_by_role("combobox", name="What if").wait_for()
        settle(tab)
        order.press("ArrowRight")
        tab.wait_for_url(re.compile("k=5"))
        assert "seed=7" in tab.url and "twist=period" in tab.url


def test_present_takes_in_sliders_that_come_after_all_else(browser, server):
    with new_tab(browser) as tab:
        held = []
        tab.route("**/slider.html", lambda route: held.append(route))
        tab.goto(f"{server.url}/likelihood?length=2000&present=on")
        tab.locator(".fcm-chart[data-present] .fcm-how").first.wait_for()
        settle(tab)
        [route] = held
        route.continue_()
        tab.get_by_role("slider", name="Order k").wait_for()
        expect(tab.get_by_role("slider")).to_have_count(3)
