"""What a user has just typed, dragged or finished survives their next move."""

import re

from playwright.sync_api import expect

from tests.driving import Finger, settle


def test_a_button_sees_a_value_that_was_typed_without_enter(visit):
    tab = visit("compare?length=1000")
    tab.get_by_label("Smoothing α, typed").fill("0.01")
    tab.get_by_role("button", name="Pin").click()
    expect(tab.get_by_text("Pinned:")).to_contain_text("α = 0.01,")


def test_so_does_the_steppers_pin(visit):
    tab = visit("step")
    tab.get_by_label("Model's α, typed").fill("0.01")
    tab.get_by_role("button", name="Pin").click()
    expect(tab).to_have_url(re.compile(r"step_pin=1(,|%2C)0\.01"))


def test_so_does_a_button_that_was_given_the_last_runs_model(visit):
    tab = visit("model?source=rain&model_k=0")
    tab.get_by_label("Model's α, typed").fill("1000000")
    tab.get_by_role("button", name="Edit a copy").click()
    expect(tab).to_have_url(re.compile(r"table=dry.*0\.3335.*0\.3333.*0\.3333"))


def test_so_does_a_download(visit):
    tab = visit("compare?length=1000")
    tab.get_by_text("Take it away").click()
    expect(report := tab.get_by_role("button", name="Report (HTML)")).to_be_visible()
    settle(tab)
    tab.get_by_label("Smoothing α, typed").fill("0.01")
    with tab.expect_download() as waiting:
        report.click()
    assert "alpha=0.01" in waiting.value.path().read_text("utf-8")


def test_in_present_page_down_after_a_drag_shows_the_next_chart(visit):
    tab = visit("compare?length=1000&present=on")
    finger = Finger(tab, "Order k")
    finger.move_to(5)
    finger.lift()
    expect(tab).to_have_url(re.compile("k=5"))
    expect(surface := tab.locator(".fcm-chart[data-name=surface]")).to_be_visible()
    tab.keyboard.press("PageDown")
    expect(surface).to_be_hidden()
    expect(tab.get_by_role("slider", name="Order k")).to_have_value("5")


def test_a_reload_keeps_the_lessons_ticks(visit):
    tab = visit("?lesson=context")
    tab.get_by_role("button", name="Show me").click()
    tab.get_by_role("link", name="Next lesson").click()
    expect(tab.get_by_text(re.compile(r"1 of \d+ lessons done"))).to_be_visible()
    tab.wait_for_function("JSON.stringify(localStorage).includes('context')")
    tab.reload()
    expect(tab.get_by_text(re.compile(r"1 of \d+ lessons done"))).to_be_visible()
    settle(tab)
    tab.get_by_role("button", name="Show me").click()
    tab.get_by_role("link", name="Next lesson").click()
    expect(tab.get_by_text(re.compile(r"2 of \d+ lessons done"))).to_be_visible()
