"""A short pass in Safari's engine: every page draws, and a slider moves a chart."""

import json

import fcm_core
from fcm_ui.views.catalogue import HOME, PAGES
from tests.driving import SETTLED

K = "#thumb"  # the first slider
PAMI = "all('[data-name=pami]')[0]"
HIDDEN_TEXTS = """all('.fcm-text[data-name]')
    .filter((text) => text.textContent && !text.offsetWidth && !text.closest('details'))
    .map((text) => text.dataset.name)"""


def settle(tab):
    tab.wait_for(f"({SETTLED})(300)")
    assert tab.evaluate("all('[data-testid=stException]').length") == 0
    assert tab.evaluate(HIDDEN_TEXTS) == []
    assert "did not load" not in tab.evaluate("document.body.innerText")


def test_every_page_draws(webkit, server):
    webkit.goto(f"{server.url}/?length=2000")
    webkit.wait_for("all('#tape .cell').length")
    settle(webkit)
    assert webkit.evaluate("all('#old-browser')[0].hidden")
    for name, page in PAGES.items():
        if page is not HOME:
            # As Forward does, which takes half the time of loading Streamlit again.
            webkit.evaluate(f"history.pushState(null, '', '{name}?length=2000')")
            webkit.evaluate("dispatchEvent(new PopStateEvent('popstate'))")
            webkit.wait_for(f"document.title === {json.dumps(f'{page.title} · FCM Lab')}")
            settle(webkit)


def test_a_text_that_comes_late_is_shown(webkit, server):
    """WebKit leaves an element hidden that a style once hid for `:has(:empty)`."""
    webkit.goto(f"{server.url}/overview?length=2000")
    settle(webkit)
    webkit.evaluate("all('.fcm-text[data-name]:empty')[0].innerHTML = '<p>Late</p>'")
    assert webkit.evaluate(HIDDEN_TEXTS) == []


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
