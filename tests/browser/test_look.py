"""The lab's logo and its menu."""

import pytest

from fcm_ui.views.catalogue import PAGES

expect = pytest.importorskip("playwright.sync_api").expect

# Only a well-formed picture has a size.
ICON_WIDTH = """async () => {
    const src = document.querySelector('link[rel~=icon]').href;
    const icon = Object.assign(new Image(), { src });
    await icon.decode();
    return /^data:image\\/svg|\\.svg$/.test(src) && icon.naturalWidth;
}"""


def test_the_dashboard_and_a_site_have_one_logo_and_one_icon(visit, enter):
    boxes = []
    for tab in (visit("glossary"), enter("glossary.html")):
        logo = tab.locator("header img")
        expect(logo).to_have_js_property("naturalWidth", 124)
        boxes.append({side: logo.bounding_box()[side] for side in ("width", "height")})
        assert tab.evaluate(ICON_WIDTH) == 32
    assert boxes[0] == pytest.approx(boxes[1], abs=1)


def test_the_whole_menu_fits_a_projector_beside_the_sidebar(visit):
    tab = visit("likelihood?length=2000")
    expect(tab.get_by_test_id("stSidebarLogo")).to_be_in_viewport(ratio=1)
    menu = tab.get_by_test_id("stTopNav")
    present = tab.get_by_role("button", name="Present").bounding_box()
    for name in {page.menu or page.title for page in PAGES.values()}:
        item = menu.get_by_role("link", name=name).or_(menu.get_by_role("button", name=name))
        expect(item).to_be_in_viewport(ratio=1)
        box = item.bounding_box()
        assert box["x"] + box["width"] < present["x"], name
