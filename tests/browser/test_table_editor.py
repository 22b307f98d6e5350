"""Pasting straight into the table editor's cells."""

from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from tests.driving import settle


def paste(tab, text, expected=None):
    """Into the first cell of the first row."""
    canvas = tab.locator(".st-key-table_editor canvas").first
    box = canvas.bounding_box()
    tab.evaluate("text => navigator.clipboard.writeText(text)", text)
    for row, down in ((1, 78), (0, 50)):  # a second click on one cell would open it
        tab.mouse.click(box["x"] + 0.4 * box["width"], box["y"] + down)
        expect(tab.locator(f".st-key-table_editor #glide-cell-1-{row}")).to_be_focused()
    tab.keyboard.press("ControlOrMeta+V")
    if expected:
        tab.wait_for_url(lambda url: parse_qs(urlsplit(url).query).get("table") == [expected])
    settle(tab)


def test_commas_fractions_and_headers_arrive_as_they_are_meant(visit):
    tab = visit("overview?source=table&editor=on")
    tab.context.grant_permissions(["clipboard-read", "clipboard-write"])
    paste(tab, "0,925\t0,075\n1/4\t3/4\n", "sun,rain;0.925,0.075;0.25,0.75")
    paste(tab, "0,075\t1/8", "sun,rain;0.075,0.125;0.25,0.75")
    paste(tab, "\tup\tdown\tAll\nup\t3\t1\t4\ndown\t1\t1\t2\n", "up,down;0.75,0.25;0.5,0.5")
    expect(tab.get_by_test_id("stMain")).to_contain_text("Left out, as totals")
    paste(tab, "\tup\tdown\nup\t3\t1\ndown\t1\tx\n")
    expect(tab.get_by_test_id("stMain")).to_contain_text("'down' after 'down' is not a finite")
    paste(tab, "1/3", "up,down;0.3333333333,0.25;0.5,0.5")


def test_the_grids_toolbar_leaves_the_buttons_free(visit):
    tab = visit("overview?source=table&editor=on")
    tab.locator(".st-key-table_editor [data-testid=stDataFrame]").hover()
    expect(
        tab.locator(".st-key-table_editor [data-testid=stDataFrame] [data-testid=stElementToolbar]")
    ).to_be_hidden()
