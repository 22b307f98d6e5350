"""Sliders that move the charts while they are held."""

import io
import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import fcm_core
from tests.driving import ROOT, Finger, serve, settle, streamlit_run

PHONE = {"width": 390, "height": 760, "has_touch": True, "user_agent": "Mobile"}


def main(tab):
    return tab.get_by_test_id("stMain")


def chart(tab, name):
    return tab.locator(f".fcm-chart[data-name={name}]")


def axes(plot):
    return plot.evaluate("({ layout }) => [layout.xaxis.range, layout.yaxis.range]")


def test_a_drag_redraws_in_place_on_still_axes_and_is_one_step_of_history(visit):
    tab = visit("likelihood")
    plot, entries = chart(tab, "likelihood"), tab.evaluate("history.length")
    before, node, runs = axes(plot), plot.element_handle(), []
    (watch := tab.context.new_cdp_session(tab)).send("Network.enable")
    watch.on("Network.webSocketFrameSent", lambda frame: runs.append(frame))
    finger = Finger(tab, "Smoothing α")
    for alpha in (0.5, 0.9, 0.2):
        finger.move_to(alpha)
        expect(plot).to_contain_text(f"true α = {alpha}")
        expect(main(tab)).to_contain_text(f"the true {alpha}")
        assert axes(plot) == before
        assert "alpha" not in tab.url
    assert runs == []
    finger.lift()
    expect(tab).to_have_url(re.compile(r"\?alpha=0\.2$"))
    settle(tab)
    assert axes(plot) != before
    assert node.evaluate("node => node.isConnected")
    assert tab.evaluate("history.length") == entries + 1
    assert runs


def test_the_last_value_wins_over_a_slow_connection(visit):
    tab = visit("likelihood?length=2000")
    tab.evaluate("""() => {
        const [send, ask] = [WebSocket.prototype.send, fetch];
        window.requests = 0;
        window.fetch = async (...request) => {
            requests++;
            await new Promise((resume) => setTimeout(resume, 1200));
            return ask(...request);
        };
        WebSocket.prototype.send = function (data) {
            const copy = data.slice();
            requests++;
            setTimeout(() => send.call(this, copy), 1200);
        };
    }""")
    slider = tab.get_by_role("slider", name="Smoothing α")
    finger = Finger(tab, "Smoothing α")
    for step in range(41, 61):
        finger.move_to(step / 100)
    finger.lift()
    seen = set()
    while "alpha" not in tab.url:
        seen.add(slider.input_value())
    settle(tab)
    assert seen == {"0.6"}
    assert tab.url.endswith("alpha=0.6&length=2000")
    expect(chart(tab, "likelihood")).to_contain_text("true α = 0.6")
    assert tab.evaluate("requests") < 10


def test_a_chart_out_of_sight_waits_dimmed_for_the_release(visit):
    tab = visit("compare?length=5000", height=680)
    below, finger = chart(tab, "posterior"), Finger(tab, "Order k")
    finger.move_to(1)
    expect(main(tab)).to_contain_text("The true order is 1")
    expect(below).to_contain_class("stale")
    expect(below).to_contain_text("true k = 3")
    finger.lift()
    expect(below).to_contain_text("true k = 1")
    expect(below).not_to_contain_class("stale")


def test_an_axis_gives_way_rather_than_lose_its_curve(visit):
    tab = visit("simulate?length=2000&seed=2")  # a seed opens More
    plot, finger = chart(tab, "running-bitrate"), Finger(tab, "Alphabet size")
    finger.move_to(26)
    expect(main(tab)).to_contain_text("4.70 that guessing blindly")
    tab.wait_for_function("plot => plot.layout.yaxis.range[1] > 4.7", arg=plot.element_handle())


def test_the_play_button_sweeps_t_and_pauses(visit):
    tab = visit("dependence?k=9&replicates=0")
    play, entries = tab.get_by_role("button", name="Sweep T"), tab.evaluate("history.length")
    tab.evaluate(r"""() => {
        window.seen = new Set();
        addEventListener('fcm-drawn', (e) => seen.add(e.target.textContent.match(/k\* = \d/)?.[0]));
    }""")
    play.click()
    tab.wait_for_function("[3, 4, 5].every((lag) => seen.has(`k* = ${lag}`))")
    assert "length" not in tab.url
    play.click()
    expect(tab).to_have_url(re.compile("length="))
    settle(tab)
    length = tab.get_by_role("slider", name="Length T").get_attribute("aria-valuetext")
    assert f"length={length.replace(',', '')}&" in tab.url
    assert tab.evaluate("history.length") == entries + 1


def test_alpha_is_one_control_for_the_keyboard_too(visit):
    tab = visit("simulate?length=1000")
    slider = tab.get_by_role("slider", name="Smoothing α", exact=True)
    box = tab.get_by_role("spinbutton", name="Smoothing α")
    slider.press("ArrowRight")
    expect(box).to_have_value("0.305")
    expect(tab).to_have_url(re.compile("alpha=0.305"))
    for typed, words in (("25", "α = 25,"), ("-3", "That was not taken")):
        box.fill(typed)
        box.press("Enter")
        expect(main(tab)).to_contain_text(words)
        expect(box).to_have_value("25")
        expect(slider).to_have_attribute("aria-valuetext", "25")
    tab.get_by_role("button", name="Help for Smoothing α").focus()
    expect(tab.get_by_role("tooltip")).to_contain_text("a made-up count")
    for control in (box, slider, tab.get_by_role("button", name="Help for Length T")):
        tab.keyboard.press("Tab")
        expect(control).to_be_focused()


def test_a_range_has_two_thumbs_that_do_not_cross(visit):
    tab = visit("study?study_lengths=100&study_sequences=10&study_k=3,10")
    finger = Finger(tab, "True k")
    finger.move_to(1)
    finger.lift()
    expect(tab).to_have_url(re.compile("study_k=3(,|%2C)3"))


def test_on_a_phone_a_touch_moves_a_chart_that_stays_in_sight(visit):
    tab = visit("likelihood", **PHONE)
    plot, slider = chart(tab, "likelihood"), tab.get_by_role("slider", name="Smoothing α")
    box, above = slider.bounding_box(), plot.bounding_box()
    assert above["y"] + above["height"] < tab.get_by_text("Order k", exact=True).bounding_box()["y"]
    touch = tab.context.new_cdp_session(tab)
    for kind, share in (("touchStart", 0.33), ("touchMove", 0.6), ("touchMove", 1)):
        point = {"x": box["x"] + share * box["width"], "y": box["y"] + box["height"] / 2}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    expect(plot).to_contain_text("true α = 1")
    assert "alpha" not in tab.url
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(tab).to_have_url(re.compile("alpha=1$"))


def test_hover_zoom_and_the_theme_work(visit):
    tab = visit("dependence?replicates=0&length=2000", color_scheme="dark")
    plot = chart(tab, "pami")
    expect(tab.get_by_role("figure", name="pami: what each lag adds")).to_be_visible()
    point = plot.locator(".point").nth(12).bounding_box()
    x, y = point["x"] + point["width"] / 2, point["y"] + point["height"] / 2
    tab.mouse.move(x, y)
    expect(plot.locator(".hovertext").first).to_be_visible()
    plot.locator("[data-title=Zoom]").click()
    tab.mouse.move(x, y)
    tab.mouse.down()
    tab.mouse.move(x + 200, y + 60, steps=3)
    tab.mouse.up()
    zoomed = axes(plot)
    assert zoomed[0][1] - zoomed[0][0] < 4
    tab.get_by_text("The measures").click()
    settle(tab)
    assert axes(plot) == zoomed
    paper = plot.locator(".main-svg").first
    expect(paper).to_have_css("background-color", "rgb(18, 20, 26)")
    tab.emulate_media(color_scheme="light")
    expect(paper).to_have_css("background-color", "rgb(255, 255, 255)")


def test_under_a_sub_path_plotly_comes_once_from_the_server(visit):
    with serve((*streamlit_run(ROOT / "app.py"), "--server.baseUrlPath=my/lab")) as server:
        tab = visit(f"{server.url}/my/lab/glossary")
        sizes = """() => performance.getEntriesByType('resource')
            .filter(({ name }) => /plotly/i.test(name)).map((file) => file.transferSize > 0)"""
        for title, name in (("Simulate", "contexts"), ("Likelihood", "likelihood")):
            tab.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True).click()
            expect(chart(tab, name).locator("svg").first).to_be_visible()
        assert tab.evaluate(sizes) == [True]
        tab.reload()
        Finger(tab, "Smoothing α").move_to(0.5)
        expect(chart(tab, "likelihood")).to_contain_text("true α = 0.5")
        assert tab.evaluate(sizes) == [False]


@pytest.mark.parametrize("page", ["simulate", "dependence", "likelihood", "compare"])
def test_the_sentence_stays_above_the_fold_under_a_file_and_a_lesson(visit, page):
    lesson = {"simulate": "price", "dependence": "pami", "compare": "genome"}.get(page, page)
    tab = visit(f"{page}?source=upload&replicates=0&lesson={lesson}")
    file = {"name": "runs.fa", "mimeType": "text/plain", "buffer": b">a\nAACNNGT\n" * 99}
    tab.locator("input[type=file]").set_input_files(file)
    expect(main(tab)).to_contain_text("runs.fa")
    settle(tab)
    sentence = main(tab).get_by_text(re.compile(r"bits a symbol|pami peaks at k|At k\s=")).first
    expect(sentence).to_be_in_viewport(ratio=1)


def test_the_method_stays_in_sight_and_the_other_pages_fold_into_menus(visit):
    tab = visit("compare?length=100")
    expect(tab.get_by_test_id("stTopNavLink").filter(visible=True)).to_have_count(6)
    for menu, title in (("Learn", "Glossary"), ("Use a model", "Beyond one k")):
        tab.get_by_test_id("stTopNavSection").filter(has_text=menu, visible=True).click()
        tab.get_by_text(title, exact=True).filter(visible=True).click()
        expect(tab).to_have_title(re.compile(title))


@pytest.mark.parametrize(
    "query", ["", "k=9&alpha=0.5&max_order=20", "source=lambda", "source=upload"]
)
def test_the_overview_needs_no_scrolling(visit, query):
    tab = visit(f"overview?{query}")
    if "upload" in query:
        rows = "".join(f"p{i // 9},{2020 - i % 9},{'abc'[i * i % 7 % 3]}\n" for i in range(180))
        file = {"name": "t.csv", "mimeType": "text/csv", "buffer": f"id,year,s\n{rows}".encode()}
        tab.locator("input[type=file]").set_input_files(file)
        expect(tab.get_by_test_id("stSidebar")).to_contain_text("put in time order")
        settle(tab)
    for name in (
        "pami",
        "cramer-v",
        "cohen-kappa",
        "likelihood",
        "bitrates",
        "strip",
        "sentence",
    ):
        expect(tab.locator(f"[data-name={name}]")).to_be_in_viewport(ratio=1)
    assert main(tab).evaluate("main => main.scrollHeight <= main.clientHeight")


# A chart's texts and their boxes. `drawInFull` gives those of the figure as the server sent it.
WORDS_NOW = """async (plot) => {
    const boxes = (selector) => [...plot.querySelectorAll(selector)].map((one) => {
        const { left, top, right, bottom } = one.getBoundingClientRect();
        return [one.textContent, left, top, right, bottom];
    });
    const words = () => boxes('.main-svg text').filter(([text]) => text).sort();
    const moved = words();
    const { data, layout: { shapes, annotations } } = structuredClone(plot.chart.part.figure);
    const full = structuredClone({ ...plot.layout, shapes, annotations });
    window.drawInFull = async () => (await Plotly.react(plot, data, full), words());
    return moved;
}"""
NOTE_DRAWS = """() => addEventListener('fcm-drawn', ({ target, detail }) => {
    (target.draws ??= []).push(detail.isMoved);
})"""


def picture(plot):
    """With no text, whose colour the browser has fitted to the theme."""
    shot = plot.screenshot(style=".main-svg text, .modebar { visibility: hidden; }")
    return np.asarray(Image.open(io.BytesIO(shot)).convert("RGB"), int)


@pytest.mark.parametrize(
    ("address", "name", "label", "values"),
    [  # three replicates always come with the frame, however busy the machine
        ("likelihood?length=20000", "likelihood", "Smoothing α", (0.4, 0.5, 0.9)),
        ("likelihood?length=20000&curves=mirror", "bitrate", "Smoothing α", (0.4, 0.35, 0.37)),
        ("dependence?length=2000&replicates=3", "pami", "Order k", (1, 2, 4)),
        ("dependence?replicates=3", "pami", "Order k", (10, 9, 10)),  # labels that lean at the edge
        ("dependence?length=2000&replicates=3&vary=k", "pami", "Smoothing α", (0.4, 0.5, 0.6)),
        ("overview?length=20000", "bitrates", "Smoothing α", (0.4, 0.5, 0.9)),
    ],
)
def test_a_held_slider_moves_a_chart_to_the_picture_of_a_full_draw(
    visit, address, name, label, values
):
    tab = visit(address)
    plot, finger = chart(tab, name), Finger(tab, label)
    node = plot.element_handle()
    tab.evaluate(NOTE_DRAWS)
    for count, value in enumerate(values, 1):
        finger.move_to(value)
        tab.wait_for_function(f"(plot) => plot.draws?.length === {count}", arg=node)
    draws = plot.evaluate("(plot) => plot.draws")
    assert not draws[0] and draws[-1]
    words, moved = plot.evaluate(WORDS_NOW), picture(plot)
    true_words, full = tab.evaluate("drawInFull()"), picture(plot)
    assert [text for text, *_ in words] == [text for text, *_ in true_words]
    assert np.abs(np.subtract(*([box for _, *box in w] for w in (words, true_words)))).max() < 3
    assert (np.abs(moved - full).max(axis=2) > 90).sum() < 60


def test_what_cannot_move_is_drawn_in_full_and_so_is_the_release(visit):
    tab = visit("likelihood?length=20000")
    plot, finger = chart(tab, "likelihood"), Finger(tab, "Order k")
    for k in (1, 2, 4):
        finger.move_to(k)
        expect(plot.locator(".legend")).to_contain_text(f"k* = {k}")
    expect(plot.locator(".annotation")).to_have_count(0)
    finger.lift()
    expect(plot.locator(".annotation")).to_have_count(2)


def test_every_chart_of_overview_is_drawn_in_every_frame(visit):
    tab = visit("overview?length=2000")
    tab.evaluate(NOTE_DRAWS)
    finger, counts = Finger(tab, "Smoothing α"), "[...document.querySelectorAll('.fcm-chart')]"
    for count, alpha in enumerate((0.4, 0.5, 0.6), 1):
        finger.move_to(alpha)
        tab.wait_for_function(f"{counts}.every((plot) => plot.draws?.length === {count})")
    assert tab.evaluate(f"{counts}.length") == 5


def test_a_fitted_slider_follows_the_one_that_is_dragged(visit):
    tab = visit("model?source=rain")
    Finger(tab, "Model's k").move_to(5)
    alpha = fcm_core.fit_alpha(fcm_core.example("rain"), 5).alpha
    expect(tab.get_by_role("spinbutton", name="Model's α")).to_have_value(f"{alpha:.3g}")
    assert "model_k" not in tab.url
