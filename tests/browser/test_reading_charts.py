"""Charts and sliders for every reader: descriptions, tables, announcements, contrast and help."""

import io
import re

import pytest
from PIL import Image
from playwright.sync_api import expect

import fcm_core
from fcm_plot.charts import base
from fcm_ui.data import computed
from fcm_ui.export.report import Section, report_html
from fcm_ui.text import glossary
from tests.contrast import contrast
from tests.driving import Finger, settle

TERMS = {term.name: term for section in glossary.sections().values() for term in section}
# Each text's words, its colour and its box.
TEXTS = """() => [...document.querySelectorAll('.fcm-chart .main-svg text')].map((text) => {
    const { fill, fillOpacity } = getComputedStyle(text);
    const colour = [...fill.match(/[\\d.]+/g).slice(0, 3), fillOpacity].map(Number);
    const { left, top, right, bottom } = text.getBoundingClientRect();
    return [text.textContent, colour, [left, top, right, bottom].map(Math.round)];
}).filter(([words, , [left, , right]]) => words.trim() && right > left)"""
NO_TEXT = ".main-svg text { fill: transparent !important; text-shadow: none !important; }"


def faint_texts(tab):
    """Those under 4.5, against the commonest colour of the pixels behind them."""
    texts = tab.evaluate(TEXTS)
    assert texts
    picture = Image.open(io.BytesIO(tab.screenshot(style=NO_TEXT))).convert("RGB")
    found = {}
    for words, ink, box in texts:
        if box[3] < picture.height:
            _, ground = max(picture.crop(box).getcolors(picture.width * picture.height))
            if (ratio := contrast(ink, ground)) < 4.5:
                found[words] = round(ratio, 2)
    return found


def how(tab, name):
    return tab.locator(f"[data-name={name}]").get_by_role("button", name="How to read this")


def rows(dialog):
    expect(dialog.get_by_role("table")).to_be_visible()
    return dialog.locator("tr").evaluate_all(
        "(rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent))"
    )


def test_a_chart_says_what_it_shows_now_and_opens_its_terms_and_its_numbers(visit):
    tab = visit("dependence?length=2000&replicates=0")
    plot, dialog = tab.locator("[data-name=pami]"), tab.get_by_role("dialog")
    finger = Finger(tab, "Order k")
    finger.move_to(2)
    pami = fcm_core.pami(fcm_core.simulate(2, 0.3, 2000, seed=1), 10)
    now = re.compile(rf"true k = 2.*highest {pami.max():.4g} \(lag {pami.argmax() + 1}\)")
    expect(plot.get_by_role("img", name=now)).to_be_visible()
    assert "- text" not in plot.aria_snapshot()  # such as the ticks' numbers
    finger.lift()
    settle(tab)
    how(tab, "pami").press("Enter")
    expect(dialog).to_contain_text(TERMS["pami"].sentence)
    expect(dialog).not_to_contain_text(TERMS["Nat"].sentence)
    head, *body = rows(dialog)
    assert head == ["Series", "Lag", "pami"]
    own = [float(value) for series, _, value in body if series == "This sequence"]
    assert own == pytest.approx(pami, rel=1e-5)
    tab.keyboard.press("Escape")
    expect(dialog).to_have_count(0)
    expect(how(tab, "pami")).to_be_focused()


def test_a_report_has_its_tables_with_no_server_and_a_users_text_stays_text(visit, tmp_path):
    name = "<img src=x onerror=alert(1)>"
    chart = base.Chart("own", "Mine", {}, {}, numbers={"symbol": [name], "bits": [-1234.5]})
    chart.line("A line", [0, 1], [0, 1], base.DATA)
    report = report_html([computed.typed("ABAB")], [Section("A chart", {"own": chart})])
    (path := tmp_path / "report.html").write_text(report, "utf-8")
    tab = visit(path.as_uri())
    how(tab, "own").click()
    assert rows(tab.get_by_role("dialog")) == [["Symbol", "Bits"], [name, "−1,234.5"]]
    expect(tab.get_by_role("dialog").locator("p")).to_contain_text(name)


@pytest.mark.parametrize(
    ("address", "value", "words"),
    [("likelihood?length=2000", 2, "At k = 2"), ("identify", 0, "fits best")],
)
def test_the_sentence_is_announced_once_a_slider_rests(visit, address, value, words):
    tab = visit(address)
    region = tab.locator("#fcm-announcement[role=status]")
    expect(region).to_have_count(0)
    Finger(tab, "Order k").move_to(value)
    expect(region).to_contain_text(words)
    expect(tab.get_by_test_id("stMain")).to_contain_text(region.text_content())


@pytest.mark.parametrize("opened_by", ["hover", "focus"])
def test_escape_closes_a_sliders_help_and_leaves_the_focus_where_it_was(visit, opened_by):
    tab = visit("likelihood?length=100")
    button, help = tab.get_by_role("button", name="Help for Length T"), tab.get_by_role("tooltip")
    getattr(button, opened_by)()
    expect(help).to_be_in_viewport(ratio=1)
    if opened_by == "hover":  # the pointer may go on to it
        box = help.bounding_box()
        tab.mouse.move(button.bounding_box()["x"] + 10, box["y"] + box["height"] / 2, steps=30)
        assert help.is_visible()
    tab.keyboard.press("Escape")
    expect(help).to_have_count(0)
    assert button.evaluate("(one) => one.matches(':focus')") == (opened_by == "focus")


def test_a_sweep_stays_longer_at_each_stop_for_a_reader_who_asks_for_less_motion(visit):
    stops = {}
    for motion in ("no-preference", "reduce"):
        tab = visit("likelihood")
        tab.emulate_media(reduced_motion=motion)
        # By a clock of the test's own, and with frames that come at once.
        stops[motion] = tab.get_by_role("button", name="Sweep T").evaluate("""async (play) => {
            const [thumb, seen] = [play.getRootNode().querySelector('#thumb'), new Set()];
            let [now, tick] = [0];
            const real = { setInterval, fetch, now: performance.now };
            window.setInterval = (work) => ((tick = work), -1);
            window.fetch = async () => ({ ok: true, status: 204 });
            performance.now = () => now;
            play.click();
            for (; now < 1500; now += 20) {
                tick();
                seen.add(thumb.value);
                for (let turn = 0; turn < 20; turn++) await null;
            }
            [window.setInterval, window.fetch, performance.now] = Object.values(real);
            return seen.size;
        }""")
    assert stops == {"no-preference": 6, "reduce": 2}


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_label_of_any_colour_can_be_read_on_the_paper_and_on_a_band(visit, tmp_path, scheme):
    colours = {*base.METHOD_COLOURS.values(), *base.EXTRAS, base.DATA, base.CHANCE, base.PINNED}
    chart = base.Chart("all", "Every colour", {"range": [0, 2]}, {"range": [-1, 20]}, height=500)
    chart.line("", [0], [0], base.DATA)
    for row, colour in enumerate(sorted(colours)):
        band = {"x0": 1, "x1": 2, "y0": row - 0.5, "y1": row + 0.5, "layer": "below"}
        chart.shapes.append({"type": "rect", "fillcolor": base.tint(colour, 0.15), **band})
        chart.label(f"{colour} on paper", colour, x=0.5, y=row)
        chart.label(f"{colour} on its band", colour, x=1.5, y=row)
    report = report_html([computed.typed("ABAB")], [Section("A chart", {"all": chart})])
    (path := tmp_path / "report.html").write_text(
        report.replace("<html ", f'<html class="{scheme}" '), "utf-8"
    )
    tab = visit(path.as_uri(), height=2400)
    expect(how(tab, "all")).to_be_visible()
    assert len(tab.evaluate(TEXTS)) > 2 * len(colours)
    assert faint_texts(tab) == {}


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize(
    "address",
    ["overview?length=2000", "likelihood?length=300", "model?source=rain", "identify"],
)
def test_every_text_of_a_pages_charts_can_be_read(visit, address, scheme):
    assert faint_texts(visit(address, height=2400, color_scheme=scheme)) == {}


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_marked_stretches_and_their_labels_can_be_read(visit, scheme):
    tab = visit("identify", height=2400, color_scheme=scheme)
    marks = tab.locator("mark").evaluate_all("""(marks) => marks.map((mark) => {
        const typed = getComputedStyle(document.querySelector('.fcm-passage textarea'));
        const inks = [typed, getComputedStyle(mark, '::before')].map(({ color }) => color);
        const [{ left, top, right, bottom }] = mark.getClientRects();
        return [inks.map((ink) => ink.match(/[\\d.]+/g).map(Number)), [left, top, right, bottom]];
    })""")
    picture = Image.open(io.BytesIO(tab.screenshot())).convert("RGB")
    assert len(marks) >= 3
    for inks, box in marks:
        _, tinted = max(picture.crop(box).getcolors(picture.width * picture.height))
        assert min(contrast(ink, tinted) for ink in inks) >= 4.5
