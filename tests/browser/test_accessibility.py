"""axe-core's checks of WCAG 2.2 AA, in the light theme and the dark, and what it cannot see."""

import re

import pytest

from fcm_ui.views.catalogue import HOME, PAGES
from tests import driving

expect = pytest.importorskip("playwright.sync_api").expect

# A rule, and the only elements that may break it. docs/accessibility.md explains each.
ALLOWED = {
    "list": "[data-testid=stSidebarNavItems]",
    "listitem": "[data-testid=stSidebarNavItems] li",
    "target-size": ".fcm-term",
}
FAULTS = """async (allowed) => {
    const runOnly = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];
    const found = await axe.run({ runOnly, resultTypes: ['violations'], elementRef: true });
    return found.violations.flatMap(({ id, nodes }) => nodes
        .filter(({ element }) => !(id in allowed && element.matches(allowed[id])))
        .map(({ html, failureSummary }) => `${id}: ${html}\\n${failureSummary}`));
}"""
IN_THEME = "(theme) => getComputedStyle(document.querySelector('h1')).colorScheme === theme"
NO_FADING = "* { transition: none !important }"  # or a colour could be measured halfway
STILL = {"reduced_motion": "reduce"}  # so that nothing plays while it is checked
PHONE = {"width": 390, "height": 760}
ZOOMED = {"width": 320, "height": 256}  # 1280×1024 at 400%
# The share of the window's height that is under something which does not scroll away.
COVERED = """() => {
    const stays = (one) => one && (/fixed|sticky/.test(getComputedStyle(one).position)
        || one.matches('[data-testid=stHeader]') || stays(one.parentElement));
    const rows = Array.from({ length: innerHeight }, (_, y) => y);
    return rows.filter((y) => stays(document.elementFromPoint(220, y))).length / innerHeight;
}"""
NOTE_MOTION = """() => {
    window.moved = new Set();
    addEventListener('transitionrun', ({ propertyName }) => moved.add(propertyName));
}"""


def faults(tab, axe, settle):
    tab.evaluate(f"() => {{ {axe} }}")
    tab.add_style_tag(content=NO_FADING)
    found = []
    for theme in ("light", "dark"):
        tab.emulate_media(color_scheme=theme)
        tab.wait_for_function(IN_THEME, arg=theme)
        settle(tab)
        found += [f"{theme}, {fault}" for fault in tab.evaluate(FAULTS, ALLOWED)]
    return found


def at_rest(tab):
    tab.wait_for_function(driving.AT_REST)


def check(tab, axe, settle=driving.settle):
    found = faults(tab, axe, settle)
    assert not found, "\n\n".join([tab.url, *found])


@pytest.mark.parametrize("name", PAGES)
def test_a_page(visit, axe, name):
    check(visit("" if name == HOME.name else f"{name}?length=2000", **STILL), axe)


def test_a_lesson_and_present(visit, axe):
    tab = visit("?lesson=price", **STILL)
    check(tab, axe)
    tab.get_by_test_id("stRadioOption").last.click()
    tab.get_by_role("button", name="Show me").click()
    expect(tab.get_by_text("You said")).to_be_visible()
    check(tab, axe)
    tab.get_by_role("button", name="Present").click()
    expect(tab).to_have_url(re.compile("present=on"))
    check(tab, axe)


def test_the_tables_editor_the_downloads_and_a_phone(visit, axe):
    tab = visit("likelihood?source=table&editor=on&length=2000", **STILL)
    tab.get_by_text("Take it away").click()
    expect(tab.get_by_role("button", name="PNG").first).to_be_visible()
    check(tab, axe)
    tab.set_viewport_size(PHONE)
    expect(tab.get_by_test_id("stBottom")).to_be_visible()
    check(tab, axe)


def test_each_page_of_a_site(enter, published, axe):
    site, _ = published
    pages = sorted(path.name for path in site.glob("*.html"))
    assert {"index.html", "lesson-price.html", "lesson-price.simulate.html"} < set(pages)
    for page in pages:
        check(enter(f"{page}?answer=2", **STILL), axe, at_rest)


def test_how_to_read_a_chart(enter, axe):
    tab = enter("overview.html", **STILL)
    tab.get_by_role("button", name="How to read this").first.click()
    expect(tab.get_by_role("dialog")).to_be_visible()
    check(tab, axe, at_rest)


def test_a_report(visit, axe, fcm_lab, tmp_path):
    (data := tmp_path / "days.txt").write_text("RRSSSRSSRRRS" * 20)
    report = tmp_path / "days.html"
    assert fcm_lab("analyze", data, "--report", report)[0] == 0
    tab = visit(report.as_uri(), **STILL)
    tab.wait_for_selector(".fcm-chart")
    tab.wait_for_function(driving.CHARTS_DRAWN)
    tab.evaluate(f"() => {{ {axe} }}")
    assert tab.evaluate(FAULTS, ALLOWED) == []


def test_a_fault_of_one_theme_is_found_in_a_slider_and_an_allowed_rule_holds_elsewhere(enter, axe):
    tab = enter("overview.html", **STILL)
    tab.get_by_text("Order k", exact=True).evaluate("(label) => { label.style.color = '#333' }")
    tab.locator("main").evaluate("(main) => main.insertAdjacentHTML('beforeend', '<li>a</li>')")
    found = {fault.partition(":")[0] for fault in faults(tab, axe, at_rest)}
    assert found == {"light, listitem", "dark, listitem", "dark, color-contrast"}


def test_escape_closes_what_is_open_and_then_leaves_present(visit, enter):
    site = enter("overview.html?present=on")
    site.evaluate("document.getElementById('lab').showModal()")
    dashboard = visit("overview?length=2000&present=on")
    dashboard.get_by_role("button", name="Learn").press("Enter")
    for tab, opened in (
        (site, site.get_by_role("dialog")),
        (dashboard, dashboard.get_by_role("menu")),
    ):
        expect(opened).to_be_visible()
        tab.keyboard.press("Escape")
        expect(opened).to_be_hidden()
        assert tab.get_by_role("button", name="Leave Present").count() == 1
        tab.keyboard.press("Escape")
        expect(tab).not_to_have_url(re.compile("present"))
        tab.keyboard.press("Escape")  # which is no way back in
        assert tab.get_by_role("button", name="Present", exact=True).count() == 1


def test_at_400_percent_the_page_has_the_window_and_needs_no_scrolling_sideways(visit, enter):
    for page in ("index.html", "lesson-price.simulate.html", "overview.html"):
        tab = enter(page, **ZOOMED)
        tab.evaluate("scrollTo(0, 300)")
        assert tab.evaluate(COVERED) == 0, page
        assert tab.evaluate("document.documentElement.scrollWidth") <= ZOOMED["width"], page
    tab = visit("likelihood?length=2000", **ZOOMED)
    expect(tab.get_by_test_id("stBottom")).to_be_attached()
    assert tab.evaluate(COVERED) < 0.25  # Streamlit's own bar
    expect(tab.get_by_test_id("stMainMenuButton")).to_be_in_viewport(ratio=1)


def test_with_reduced_motion_nothing_plays_or_slides(visit, enter):
    for tab in (enter("index.html", **STILL), visit("", **STILL)):
        expect(tab.locator(".st-key-stepper").get_by_role("button", name="Play")).to_be_visible()
    tab = visit("likelihood?length=2000", **STILL)
    tab.evaluate(NOTE_MOTION)
    sidebar = tab.get_by_test_id("stSidebar")
    sidebar.hover()
    tab.get_by_role("button", name="Collapse sidebar").click()
    expect(sidebar).not_to_be_in_viewport()
    assert "transform" not in tab.evaluate("[...moved]")
