"""Sliders that move the charts while they are held."""

import re

from playwright.sync_api import expect

from benchmarks.driving import Finger, settle


def main(tab):
    return tab.get_by_test_id("stMain")


def chart(tab, name):
    return tab.locator(f".fcm-chart[data-name={name}]")


def axes(plot):
    return plot.evaluate("({ layout }) => [layout.xaxis.range, layout.yaxis.range]")


def test_a_drag_redraws_in_place_on_still_axes_and_is_one_step_of_history(visit):
    tab = visit("likelihood")
    plot, entries = chart(tab, "likelihood"), tab.evaluate("history.length")
    before, node = axes(plot), plot.element_handle()
    finger = Finger(tab, "Smoothing α")
    for alpha in (0.5, 0.9, 0.2):
        finger.move_to(alpha)
        expect(plot).to_contain_text(f"true α = {alpha}")
        expect(main(tab)).to_contain_text(f"the true {alpha}")
        assert axes(plot) == before
        assert "alpha" not in tab.url
    finger.lift()
    expect(tab).to_have_url(re.compile(r"\?alpha=0\.2$"))
    settle(tab)
    assert axes(plot) != before
    assert node.evaluate("node => node.isConnected")
    assert tab.evaluate("history.length") == entries + 1
