"""A short pass in Firefox: pages draw, a drag is followed, and the numbers are the library's."""

import fcm_core
from tests.driving import SETTLED

K = "#thumb"  # the first slider


def settle(tab):
    tab.wait_for(f"({SETTLED})(300)")
    assert tab.evaluate("all('[data-testid=stException]').length") == 0


def shows_bitrate(k):
    result = fcm_core.analyze(fcm_core.simulate(k, 0.3, 5000, seed=1))
    return f"document.body.innerText.includes('{result.two_step.bps:.4f}')"


def test_a_drag_is_followed_and_then_kept(firefox, server):
    firefox.goto(f"{server.url}/compare?length=5000")
    settle(firefox)
    assert firefox.evaluate(shows_bitrate(3))
    assert not firefox.evaluate(shows_bitrate(0))
    firefox.press(K)
    firefox.move(K, 0.01)
    firefox.wait_for(shows_bitrate(0))
    firefox.lift()
    firefox.wait_for("new URLSearchParams(location.search).get('k') === '0'")
    settle(firefox)
    assert firefox.evaluate(shows_bitrate(0))


def test_a_typed_text_lies_on_its_colours(firefox, server):
    firefox.goto(f"{server.url}/identify")
    firefox.wait_for("all('.fcm-passage mark').length === 3")
    settle(firefox)
    box, marks = "all('.fcm-passage textarea')[0]", "all('.fcm-passage .under')[0]"
    for size in ("clientWidth", "scrollHeight"):
        assert firefox.evaluate(f"{box}.{size}") == firefox.evaluate(f"{marks}.{size}")


def test_the_first_pages_draw(firefox, server):
    firefox.goto(server.url)
    firefox.wait_for("all('#tape .cell').length")
    settle(firefox)
    for page, fewest in (("overview?length=5000", 4), ("model?source=rain", 1)):
        firefox.goto(f"{server.url}/{page}")
        settle(firefox)
        assert firefox.evaluate("all('.fcm-chart .main-svg:first-child').length") >= fewest
