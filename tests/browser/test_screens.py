"""Terms that explain themselves, Present, pictures, touch and narrow windows."""

import re
import struct
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from fcm_ui.text import glossary
from tests.driving import Finger, serve, settle

TERMS = {term.name: term for section in glossary.sections().values() for term in section}
# The characters under each mark, found by position alone.
UNDER_MARKS = """() => [...document.querySelectorAll('.fcm-term')].map((mark) => {
    const box = mark.getBoundingClientRect();
    const texts = document.createTreeWalker(mark.parentNode, NodeFilter.SHOW_TEXT);
    let words = '';
    for (let text; (text = texts.nextNode()); ) {
        for (let at = 0; at < text.length; at++) {
            const range = new Range();
            range.setStart(text, at), range.setEnd(text, at + 1);
            const { x, y, width, height } = range.getBoundingClientRect();
            const [a, b] = [x + width / 2, y + height / 2];
            if (a > box.left && a < box.right && b > box.top && b < box.bottom) {
                words += text.data[at];
            }
        }
    }
    return [mark.dataset.term, words.replaceAll('\\u00a0', ' ')];
})"""
SMALLEST_TYPE = """(plot) => plot.getBoundingClientRect().width / plot.offsetWidth * Math.min(
    ...[...plot.querySelectorAll('text')].map((text) => parseFloat(text.style.fontSize) || 99))"""
# No label leaves its chart, and no row's name lies on the next. A text's box has some room in it.
LABELS_FIT = """(plot) => {
    const boxes = (texts) => [...plot.querySelectorAll(texts)]
        .map((text) => text.getBoundingClientRect()).filter(({ width }) => width);
    const [edge, names] = [plot.getBoundingClientRect(), boxes('.ytick text')];
    const out = (box) => Math.max(
        edge.top - box.top, box.bottom - edge.bottom, edge.left - box.left, box.right - edge.right);
    const shared = (a, b) => Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
    return names.length && boxes('.infolayer text').every((box) => out(box) < 4)
        && names.every((a) => names.every((b) => a === b || shared(a, b) < a.height / 3));
}"""


def term(tab, name):
    return tab.locator(f'.fcm-term[data-term="{name}"]')


def part(tab, name):
    return tab.locator(f"[data-name={name}]")


@pytest.mark.parametrize("address", ["overview?length=2000", "?lesson=cutoff", "model?source=rain"])
def test_a_few_terms_are_marked_each_once_on_its_own_word_and_only_in_running_text(visit, address):
    tab = visit(address)
    tab.wait_for_function(f"({UNDER_MARKS})().filter(([, words]) => words).length > 2")
    marked = tab.evaluate(UNDER_MARKS)
    names = [name for name, _ in marked]
    assert len(set(names)) == len(names)
    for name, words in marked:  # one that is broken over two lines is marked on the longer part
        assert words and any(words.strip().lower() in f.lower() for f in TERMS[name].forms), name
    beneath = tab.locator(".fcm-term").evaluate_all("""(marks) => marks.map((mark) => {
        const { x, y, width, height } = mark.getBoundingClientRect();
        const all = document.elementsFromPoint(x + width / 2, y + height / 2);
        return all.map((one) => one.localName);
    })""")
    in_sight = [set(tags) for tags in beneath if tags]
    assert all(tags & {"p", "li"} and not tags & {"h1", "h2", "h3", "svg"} for tags in in_sight)


def test_a_lessons_title_has_no_mark(visit):
    tab = visit("compare?source=lambda&lesson=genome")
    title = tab.get_by_text("The two-step rule on a real genome").bounding_box()
    assert term(tab, "Two-step rule").bounding_box()["y"] > title["y"] + title["height"]


def test_a_screenful_has_at_most_eight_marks_however_many_terms_it_uses(visit):
    tab = visit("likelihood?length=100")
    words = [one.forms[0] for one in TERMS.values() if one.forms][:30]
    tab.locator("h1").evaluate(
        """(title, words) => title.after(...words.map(
            (textContent) => Object.assign(document.createElement('li'), { textContent })))""",
        words,
    )
    expect(term(tab, "Alphabet, r")).to_be_visible()
    tops = "(marks) => marks.map((mark) => mark.getBoundingClientRect().top)"
    assert sum(top < 768 for top in tab.locator(".fcm-term").evaluate_all(tops)) == 8


def test_a_term_opens_by_the_pointer_and_by_the_keyboard(visit):
    tab = visit("likelihood?length=2000")
    note = tab.get_by_role("note")
    term(tab, "α*").hover()
    expect(note).to_contain_text(TERMS["α*"].sentence)
    tab.mouse.move(0, 0)
    expect(note).to_have_count(0)

    term(tab, "Order, k").focus()
    tab.keyboard.press("Tab")
    expect(note).to_contain_text(TERMS["Likelihood, ℓ(α)"].sentence)
    tab.keyboard.press("Escape")
    expect(note).to_have_count(0)
    tab.keyboard.press("Enter")
    expect(note.get_by_role("link")).to_be_focused()
    tab.keyboard.press("Enter")
    expect(tab).to_have_url(re.compile(rf"/\?.*lesson={TERMS['Likelihood, ℓ(α)'].lesson}"))


def test_a_narrow_touch_screen_has_its_sliders_no_toolbars_and_terms_by_tap(visit):
    tab = visit("likelihood?length=2000", width=390, height=760, has_touch=True)
    expect(tab.get_by_role("slider", name="Order k")).to_be_in_viewport()
    expect(tab.get_by_test_id("stMain")).to_contain_text("Tap » above")
    settle(tab)
    term(tab, "α*").tap()
    expect(tab.get_by_role("note")).to_be_in_viewport(ratio=1)
    part(tab, "likelihood").tap()
    expect(tab.get_by_role("note")).to_have_count(0)
    expect(part(tab, "likelihood").locator(".modebar")).to_be_hidden()


def test_present_is_one_switch_that_a_link_carries_and_leaves_the_page_as_it_was(visit):
    tab = visit("overview?length=2000")
    plot, before = part(tab, "pami"), part(tab, "pami").bounding_box()
    tab.get_by_role("button", name="Present").click()
    expect(tab).to_have_url(re.compile("present=on"))
    for shown in (tab, visit(tab.url)):
        for name in ("sentence", "pami", "likelihood"):
            expect(part(shown, name)).to_be_in_viewport(ratio=0.99)
        expect(part(shown, "cramer-v")).to_be_hidden()
        expect(shown.get_by_role("slider")).to_have_count(3)
        expect(shown.get_by_role("button", name="Draw again")).to_have_count(0)
        handle = part(shown, "pami").element_handle()
        shown.wait_for_function(f"(plot) => ({SMALLEST_TYPE})(plot) >= 24", arg=handle)
    finger = Finger(tab, "Order k")
    finger.move_to(2)
    expect(plot).to_contain_text("true k = 2")
    finger.lift()
    expect(tab).to_have_url(re.compile("k=2"))
    tab.get_by_role("button", name="Next chart").click()
    expect(part(tab, "cramer-v")).to_be_in_viewport(ratio=0.99)
    tab.get_by_role("button", name="Leave Present").click()
    expect(tab).not_to_have_url(re.compile("present"))
    is_as_before = """([plot, before]) => ['width', 'height'].every(
        (side) => Math.abs(plot.getBoundingClientRect()[side] - before[side]) < 0.01)"""
    tab.wait_for_function(is_as_before, arg=[plot.element_handle(), before])
    settle(tab)
    tab.go_back()
    expect(tab.get_by_role("button", name="Leave Present")).to_be_visible()


def test_present_stays_on_through_a_lesson(visit):
    tab = visit("?lesson=likelihood&present=on")
    tab.get_by_role("button", name="Show me").click()
    expect(tab).to_have_url(re.compile("/likelihood.*present=on"))
    expect(tab.locator(".st-key-lesson_banner")).to_be_in_viewport(ratio=0.99)


@pytest.mark.parametrize(
    ("address", "chart"),
    [
        ("compare?source=lambda&lesson=genome", "surface"),
        ("dependence?k=9&alpha=0.5&replicates=0&lag=8&lesson=false-peak", "inside-lag"),
        ("beyond?source=rain&lesson=beyond", "ladder"),
    ],
)
def test_labels_fit_their_chart_under_a_lesson_in_present(visit, address, chart):
    tab = visit(f"{address}&present=on")
    settle(tab)
    tab.wait_for_function(LABELS_FIT, arg=part(tab, chart).element_handle())


def test_present_shows_what_the_models_write(visit):
    tab = visit("simulate?source=alice&task=continue&lesson=prose&present=on")
    for k in (0, 2, 5):
        expect(part(tab, f"written-{k}")).to_be_in_viewport(ratio=0.9)


def test_present_gives_a_lessons_slider_from_under_more_its_room(visit, tmp_path):
    header = 'title = "K"\nlink = "/likelihood?source=rain"\nslider = "max_order"'
    (tmp_path / "deepest.md").write_text(f"+++\n{header}\n+++\n")
    with serve(FCM_LAB_COURSE=str(tmp_path)) as server:
        tab = visit(f"{server.url}/likelihood?source=rain&lesson=deepest&present=on")
        slider = tab.get_by_role("slider", name="Largest order tried").element_handle()
        tab.wait_for_function("(slider) => slider.offsetWidth > innerWidth / 2", arg=slider)


def test_a_picture_is_16_to_9_in_large_type_with_a_caption_and_a_whole_legend(visit, tmp_path):
    tab = visit("dependence?k=2&length=2000&seed=5&replicates=10")
    tab.get_by_text("Take it away").click()
    for kind in ("PNG", "SVG"):
        settle(tab)
        with tab.expect_download() as waiting:
            tab.locator(".st-key-save-pami").get_by_role("button", name=kind).click()
        waiting.value.save_as(tmp_path / waiting.value.suggested_filename)
    assert struct.unpack(">II", (tmp_path / "pami.png").read_bytes()[16:24]) == (1920, 1080)
    words = "".join(ElementTree.parse(tmp_path / "pami.svg").getroot().itertext())
    assert "k = 2 · α = 0.3 · T = 2,000 · alphabet of 4 · seed 5 · Replicates: 10" in words
    sizes = visit((tmp_path / "pami.svg").as_uri()).evaluate("""() => {
        const edge = document.querySelector('.legend .bg').getBoundingClientRect().right;
        return [...document.querySelectorAll('.legendtext')].map((text) => {
            const { right, height } = text.getBoundingClientRect();
            return [edge - right, height];
        });
    }""")
    assert sizes and all(room >= 0 and height >= 36 for room, height in sizes)
