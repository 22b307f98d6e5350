"""From an announced order to its rivals, and a picture by a click."""

import re

from playwright.sync_api import expect


def test_the_sentence_leads_to_the_page_and_a_bar_to_its_picture(visit):
    tab = visit("compare?source=lambda")
    expect(tab.get_by_text("changes four times")).to_be_visible()
    tab.locator("a[href='/memory']", has_text="Is it really memory?").last.click()
    expect(tab).to_have_url(re.compile(r"/memory\?source=lambda"))
    picture = tab.locator(".fcm-chart[data-name=picture]")
    expect(picture).to_contain_text("5 pieces")
    box = tab.locator(".fcm-chart[data-name=savings] .barlayer .point").last.bounding_box()
    tab.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, delay=50)
    expect(picture).to_contain_text("How long a symbol lasts")
    expect(tab).to_have_url(re.compile("rival=dwell"))
