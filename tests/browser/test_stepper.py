"""The steppers that play by themselves, on Start and on Simulate."""

import re

from playwright.sync_api import expect

from tests.driving import settle


def test_a_symbol_is_awaited_then_drawn_and_counted(visit):
    tab = visit("simulate?k=1&alpha=0.5&length=500")
    drawn = tab.locator("#drawn")
    tab.wait_for_function("(said) => said.textContent === 'Drawing…'", arg=drawn.element_handle())
    tab.get_by_role("button", name="Pause").click()
    tab.get_by_role("slider", name="Position in the sequence").fill("40")
    expect(tab.locator("#tape .cell:not(.undrawn)")).to_have_count(40)
    tape = "".join(tab.locator("#tape .cell").all_text_contents())[:40]
    count = sum(tape[at : at + 2] == tape[-2:] for at in range(39))
    expect(drawn).to_have_text(
        f"{tape[-1]} is drawn. Its count after {tape[-2]} goes from {count - 1} to {count}."
    )
    expect(tab.locator("#tally .came")).to_have_text(f"{tape[-1]}{count}")
    odds = (count - 1 + 0.5) / (tape[:38].count(tape[-2]) + 4 * 0.5)
    share = (
        tab.locator("#odds .came").bounding_box()["width"]
        / tab.locator("#odds").bounding_box()["width"]
    )
    assert abs(share - odds) < 0.01


def test_start_follows_its_sliders_and_a_whole_card_is_a_link(visit):
    tab = visit("")
    expect(tab.locator("#tape .cell.context")).to_have_count(1)
    tab.get_by_role("slider", name="Symbols to look back").press("ArrowRight")
    expect(tab).to_have_url(re.compile("step_k=2"))
    settle(tab)
    tab.get_by_role("slider", name="Position in the sequence").fill("9")
    expect(tab.locator("#tape .cell.context")).to_have_count(2)
    box = tab.locator(".st-key-way-overview").bounding_box()
    tab.mouse.click(box["x"] + 40, box["y"] + box["height"] / 2)
    expect(tab).to_have_url(re.compile("/overview"))
