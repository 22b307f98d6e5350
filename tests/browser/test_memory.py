"""From an announced order to its rivals, and a picture by a click."""

import re

from playwright.sync_api import expect

from tests.driving import click_chart, new_tab, settle


def test_the_sentence_leads_to_the_page_and_a_bar_to_its_picture(visit):
    tab = visit("compare?source=lambda")
    expect(tab.get_by_text("changes four times")).to_be_visible()
    tab.locator("a[href='/memory']", has_text="Is it really memory?").last.click()
    expect(tab).to_have_url(re.compile(r"/memory\?source=lambda"))
    picture = tab.locator(".fcm-chart[data-name=picture]")
    expect(picture).to_contain_text("5 pieces")
    box = tab.locator(".fcm-chart[data-name=savings] .barlayer .point").last.bounding_box()
    click_chart(tab, box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(picture).to_contain_text("How long a symbol lasts")
    expect(tab).to_have_url(re.compile("rival=dwell"))


# Streamlit starts each frame after an import of its own, and imports may end in any order.
FIRST_FRAME_LAST = """
window.hold = () => !window.letGo && new Promise((resume) => (window.letGo = resume));
window.Blob = class extends Blob {
    constructor(parts, more) {
        const held = (script) => script.replace("(mounted) =>", "(mounted) => await hold() ||");
        super(String(parts?.[0]).includes("/delivery") ? parts.map(held) : parts, more);
    }
};
"""


def test_a_frame_that_starts_late_does_not_undo_a_newer_one(browser, server):
    (tab := new_tab(browser)).add_init_script(FIRST_FRAME_LAST)
    tab.goto(f"{server.url}/memory?twist=changes&seed=77")
    settle(tab)
    tab.evaluate("letGo()")
    settle(tab, 1)
    expect(tab.locator(".fcm-chart[data-name=picture] .gtitle")).to_contain_text("pieces")
    assert tab.locator(".stale").count() == 0
