"""A course in format 2, as a student meets it: formulas, pictures, links and exercises."""

import re

import pytest
from playwright.sync_api import expect

from tests import driving

DRAWING = '<svg xmlns="http://www.w3.org/2000/svg" width="60" height="30"><circle r="9"/></svg>'
FILES = {
    "course.toml": "format = 2",
    "dot.svg": DRAWING,
    "1-reading.md": r"""+++
title = "A reading"
+++
$$\begin{aligned} H &= -\sum_s p_s \log_2 p_s \end{aligned}$$

![A dot](dot.svg) See [the steps](http://localhost:8501/step?text=ABBA) or [a third](2-third.md).
""",
    "2-third.md": """+++
title = "Two thirds"
answer = "2/3"
tolerance = 0.001
+++
What is left of one, less a third?
---
Take one from three.
""",
    "3-cost.md": """+++
title = "A cost"
link = "/step?step_on=sequence&length=12&alphabet_size=3"
question_link = "/simulate?length=50"
answer = "{cost.9}"
variants = 20
+++
What does the ninth symbol cost?
---
It costs {cost.9:4} bits.
""",
    "4-long.md": """+++
title = "A long one"
link = "/dependence?length=2000&replicates=0"
slider = "k"
+++
---
"""
    + "## Part\nThe order is {k}, and there is a lot to say of that.\n\n" * 20
    + "The end.",
    "5-choice.md": """+++
title = "A choice"
answers = ["One", "Two", "Three"]
replies = ["Too few.", "Just so.", ""]
right = 2
+++
How many?
---
Count them.
""",
}
NUMBERS = {
    **{one: [0.5] for one in ["0.5", "0,5", ".5", "1/2", " 1 / 2 ", "50%", "50,0 %", "5e-1", "½"]},
    **{one: [1000] for one in ["1 000", "1'000", "1000.", "1,000.0", "1.000,0", "1000 bits"]},
    **{one: [] for one in ["", "a", "1/0", "1/2/3", "1 1/2", "1,2,3", "0x10", "1+1", "%", "-"]},
    "1,585": [1.585, 1585],
    "0,585": [0.585],
    "−2": [-2],
    "1,000,000": [1e6],
    "∞": [float("inf")],
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    for name, text in FILES.items():
        (folder / name).write_text(text, "utf-8")
    return folder


@pytest.fixture(scope="module")
def server(folder):
    with driving.serve(FCM_LAB_COURSE=str(folder)) as running:
        yield running


def check(tab, typed):
    tab.get_by_label("Your answer").fill(typed)
    tab.get_by_role("button", name="Check").click()
    return tab.locator(".fcm-exercise [role=status]")


def test_a_reading_shows_its_formula_and_picture_and_its_links_lead_there_and_back(visit, folder):
    tab = visit("?lesson=reading")
    loaded = "[...document.fonts].filter((font) => font.status === 'loaded')"
    tab.wait_for_function(f"{loaded}.some((font) => /FCM Math/.test(font.family))")
    expect(tab.locator("mtd").first).to_have_css("text-align", "right")
    tab.get_by_role("link", name="the steps").click()
    expect(tab).to_have_url(re.compile(r"/step\?text=ABBA$"))
    expect(tab.locator(".st-key-stepper")).to_be_visible()
    tab.go_back()
    tab.get_by_role("link", name="a third").click()
    expect(tab.get_by_role("heading", level=1)).to_have_text("Two thirds")
    tab.go_back()
    expect(tab.get_by_role("heading", level=1)).to_have_text("A reading")
    (folder / "1-reading.md").write_text(FILES["1-reading.md"] + "An edit.", "utf-8")
    tab.reload()
    expect(tab.locator('[data-name="setup"]')).to_contain_text("An edit.")


def test_the_next_lesson_opens_at_its_top(visit):
    tab = visit("?lesson=reading", width=1366, height=300)
    tab.get_by_role("link", name="A choice").click()
    expect(tab.get_by_role("heading", name="A choice")).to_be_in_viewport()


def test_present_keeps_a_question_beside_its_chart(visit):
    tab = visit("?lesson=cost&present=on")
    expect(tab.locator('[data-name="running-bitrate"] svg').first).to_be_visible()
    expect(tab.get_by_label("Your answer")).to_be_visible()


def test_a_miss_can_be_tried_again_and_then_shows_the_working(visit):
    tab = visit("?lesson=third")
    working = tab.get_by_text("Take one from three.")
    expect(check(tab, "two thirds")).to_contain_text("not a number")
    for _ in range(2):  # the same miss is one try
        expect(check(tab, "0.67")).to_contain_text("Try once more")
    expect(working).to_have_count(0)
    expect(check(tab, "66.7")).to_contain_text("Not quite. The answer is 0.667.")
    expect(working).to_be_visible()
    expect(tab.get_by_text(re.compile("1 of 5 lessons done"))).to_be_visible()
    expect(tab.get_by_label("Your answer")).to_have_value("66.7")
    for typed in ("0.667", "0,667", "2/3", "66.7%"):
        expect(check(tab, typed)).to_contain_text("Right.")


def test_a_number_is_read_as_students_type_it(visit):
    read = """async (typed) => {
        const loaded = performance.getEntriesByType("resource");
        const script = loaded.find(({ name }) => name.endsWith("/exercise.js"));
        const { readings } = await import(new URL("typed_numbers.js", script.name));
        return typed.map(readings);
    }"""
    tab = visit("?lesson=third")
    expect(tab.get_by_label("Your answer")).to_be_visible()
    assert dict(zip(NUMBERS, tab.evaluate(read, list(NUMBERS)), strict=True)) == NUMBERS


def test_another_one_starts_afresh_and_a_reload_keeps_the_numbers(visit):
    tab = visit("?lesson=cost")
    expect(tab).to_have_url(re.compile(r"variant=\d+"))
    following = int(tab.url.rpartition("=")[2]) % 20 + 1
    check(tab, "98")
    check(tab, "99")
    tab.get_by_role("link", name="Another one").click()
    expect(tab.get_by_text(f"Variant {following} of 20")).to_be_visible()
    expect(tab.get_by_label("Your answer")).to_have_value("")
    expect(check(tab, "98")).to_contain_text("Try once more")
    check(tab, "99")
    answer = re.search(r"\d\.\d{4}", tab.get_by_text("It costs").inner_text())[0]
    tab.reload()
    expect(tab.get_by_text(f"Variant {following} of 20")).to_be_visible()
    tab.get_by_label("Your answer").fill(answer)
    tab.get_by_label("Your answer").press("Enter")
    expect(tab.get_by_text("Right.")).to_be_visible()
    tab.get_by_role("button", name="Show me").click()
    expect(tab.locator('[data-name="lesson"]')).to_have_text(f"It costs {answer} bits.")


def test_a_choice_with_no_view_has_a_reply_for_each_answer(visit):
    tab = visit("?lesson=choice")
    for answer, said in (("One", "Too few. Try once more."), ("Two", "Right. The answer is “Two”")):
        tab.get_by_role("radio", name=answer).check()
        tab.get_by_role("button", name="Check").click()
        expect(tab.get_by_text(said)).to_be_visible()
    expect(tab.get_by_text("Count them.")).to_be_visible()


def test_a_long_explanation_scrolls_beside_its_chart_and_keeps_its_place(visit):
    tab = visit("dependence?length=2000&replicates=0&lesson=long")
    words, chart = tab.locator('[data-name="lesson"]'), tab.locator('[data-name="pami"]')
    tab.get_by_text("The end.").scroll_into_view_if_needed()
    expect(chart).to_be_in_viewport(ratio=0.98)
    assert words.bounding_box()["x"] + words.bounding_box()["width"] < chart.bounding_box()["x"]
    finger = driving.Finger(tab, "Order k")
    finger.move_to(1)
    finger.lift()
    expect(words).to_contain_text("The order is 1,")
    expect(tab.get_by_text("The end.")).to_be_in_viewport()
