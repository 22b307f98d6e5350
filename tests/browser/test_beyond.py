"""Walking into the tree with a mouse, and stopping a long mixture."""

import re

from playwright.sync_api import expect

from tests.driving import Finger, click_chart, settle


def test_a_click_walks_into_the_tree_and_a_drag_prunes_it(visit):
    tab = visit("beyond?source=lambda")
    plot = tab.locator(".fcm-chart[data-name=tree]")
    expect(plot).to_contain_text("82 leaves")
    box = plot.locator(".scatterlayer .point").nth(1).bounding_box()
    click_chart(tab, box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(plot).to_contain_text("Branch …G")
    expect(tab).to_have_url(re.compile("tree_branch=3"))
    tab.get_by_role("button", name="Zoom out").click()
    expect(plot).to_contain_text("82 leaves")
    finger = Finger(tab, "How readily it branches")
    finger.move_to(2)
    expect(plot).to_contain_text("30 leaves")
    finger.lift()
    expect(tab).to_have_url(re.compile(r"tree_beta=0\.999999"))


def test_a_long_mixture_shows_progress_and_gives_way_to_a_control(visit):
    tab = visit("beyond?length=100&alphabet_size=26&beyond=mixture")
    tab.goto(tab.url.replace("length=100", "length=1000000"))
    expect(tab.get_by_text("Mixing:")).to_be_visible()
    tab.get_by_role("slider", name="Length T").press("Home")
    expect(tab).to_have_url(re.compile(r"length=100\b"))
    settle(tab)
    expect(tab.get_by_text("Mixing:")).to_have_count(0)
