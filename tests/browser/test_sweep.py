"""From a sweep's point to Overview."""

import re

from playwright.sync_api import expect

from tests.driving import click_chart, settle


def test_a_click_on_a_point_opens_overview_there(visit):
    tab = visit("sweep?sweep=k&length=500&max_order=4")
    expect(tab.get_by_text("Each point rests on")).to_be_visible()
    settle(tab)
    box = tab.locator(".fcm-chart[data-name=sweep] .point").nth(1).bounding_box()
    tab.mouse.move(x := box["x"] + box["width"] / 2, y := box["y"] + box["height"] / 2)
    expect(tab.locator(".fcm-chart[data-name=sweep] .hoverlayer")).to_contain_text("At 2:")
    click_chart(tab, x, y)
    expect(tab).to_have_url(re.compile(r"/overview\?.*\bk=2\b"))
    expect(tab.locator(".fcm-chart[data-name=pami]")).to_contain_text("true k = 2")


def test_back_from_a_point_returns_to_the_sweep_as_it_was(visit):
    tab = visit(address := "sweep?length=200&max_order=3&sweep=amount")
    expect(tab.get_by_text("Each point rests on")).to_be_visible()
    settle(tab)
    box = tab.locator(".fcm-chart[data-name=sweep] .point").nth(7).bounding_box()
    click_chart(tab, box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(tab).to_have_url(re.compile(r"/overview\?.*twist=hidden&amount=0\.5"))
    expect(tab.get_by_role("slider", name="Order underneath")).to_be_visible()
    settle(tab)
    tab.go_back()
    expect(tab.get_by_text("Each point rests on")).to_be_visible()
    expect(tab.get_by_role("slider", name="Order k")).to_be_visible()
    assert tab.url.split("/", 3)[3] == address


def test_a_click_on_a_maps_cell_opens_overview_there(visit):
    tab = visit("sweep?sweep=k&sweep_by=alphabet_size&length=300&max_order=4")
    expect(tab.get_by_text("Each cell rests on")).to_be_visible()
    settle(tab)
    box = tab.locator(".fcm-chart[data-name=map] .heatmaplayer image").last.bounding_box()
    tab.mouse.move(x := box["x"] + box["width"] * 3 / 8, y := box["y"] + box["height"] * 17 / 20)
    expect(tab.locator(".fcm-chart[data-name=map] .hoverlayer")).to_contain_text("k = 2, r = 3:")
    click_chart(tab, x, y)
    expect(tab).to_have_url(re.compile(r"/overview\?.*\bk=2\b.*alphabet_size=3"))
