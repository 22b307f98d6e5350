"""A click on a lag, wherever in its column it lands."""

import re

from playwright.sync_api import expect

from tests.driving import click_chart, settle


def click(tab, selector, index, up=0.5):
    box = tab.locator(f".fcm-chart[data-name=pami] {selector}").nth(index).bounding_box()
    click_chart(tab, box["x"] + box["width"] / 2, box["y"] + box["height"] * (1 - up))


def test_a_click_on_a_lag_opens_its_picture_and_a_second_closes_it(visit):
    tab = visit("dependence?length=5000&replicates=20")
    picture = tab.locator(".fcm-chart[data-name=inside-lag]")
    for selector, lag, up in (
        (".barlayer .point", 5, 0.8),  # the empty space above the curve
        (".boxlayer path.box", 1, 0.9),
        (".scatterlayer .point", 2, 0.5),
    ):
        click(tab, selector, lag - 1, up)
        expect(picture).to_contain_text(f"Inside lag {lag}")
        expect(tab).to_have_url(re.compile(f"lag={lag}"))
        settle(tab)
    click(tab, ".barlayer .point", 1, 0.95)
    expect(picture).to_have_count(0)
