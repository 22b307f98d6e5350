"""A short pass in Safari's engine: every page draws, and a slider moves a chart."""

import fcm_core
from fcm_ui.views.catalogue import HOME, PAGES
from tests.driving import SETTLED

K = "#thumb"  # the first slider
PAMI = "all('[data-name=pami]')[0]"


def settle(tab):
    tab.wait_for(f"({SETTLED})(300)")
    assert tab.evaluate("all('[data-testid=stException]').length") == 0
    assert "did not load" not in tab.evaluate("document.body.innerText")


def test_every_page_draws(webkit, server):
    webkit.goto(f"{server.url}/?length=2000")
    webkit.wait_for("all('#tape .cell').length")
    settle(webkit)
    assert webkit.evaluate("all('#old-browser')[0].hidden")
    for name, page in PAGES.items():
        if page is not HOME:
            webkit.goto(f"{server.url}/{name}?length=2000")
            settle(webkit)
            assert webkit.evaluate("document.title") == f"{page.title} · FCM Lab"


def test_a_chart_follows_a_held_slider_which_is_then_kept(webkit, server):
    webkit.goto(f"{server.url}/overview?length=5000")
    settle(webkit)
    curve = f"{PAMI}.querySelector('.scatterlayer .js-line').getAttribute('d')"
    before = webkit.evaluate(curve)
    webkit.press(K)
    webkit.move(K, 0.01)
    bps = fcm_core.analyze(fcm_core.simulate(0, 0.3, 5000, seed=1)).two_step.bps
    webkit.wait_for(f"document.body.innerText.includes('{bps:.4f}')")
    webkit.wait_for(f"{PAMI}.textContent.includes('true k = 0') && {curve} !== '{before}'")
    assert "k=" not in webkit.evaluate("location.search")
    webkit.lift()
    webkit.wait_for("new URLSearchParams(location.search).get('k') === '0'")
