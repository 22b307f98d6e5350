"""Back and Forward reach every view, the default one too."""

import re

from playwright.sync_api import expect

from tests.driving import settle


def walk(tab, move, views):
    for address, words in views:
        move()
        expect(tab.get_by_test_id("stMain")).to_contain_text(words)
        settle(tab)
        assert tab.url.split("/", 3)[3] == address


def test_back_returns_to_the_default_view_and_forward_leaves_it(visit):
    tab = visit("compare")
    slider = tab.get_by_role("slider", name="Order k")
    views = [(f"compare{f'?k={k}' * (k > 3)}", f"The true order is {k}") for k in (3, 4, 5)]
    walk(tab, lambda: slider.press("ArrowRight"), views[1:])
    walk(tab, tab.go_back, views[1::-1])
    expect(slider).to_have_value("3")
    walk(tab, tab.go_forward, views[1:])


def test_back_crosses_pages_one_view_at_a_time(visit):
    tab = visit("compare")

    def press():
        tab.get_by_role("slider", name="Order k").press("ArrowRight")

    link = tab.get_by_test_id("stTopNavLink").filter(has_text="Simulate", visible=True)
    views = [
        ("compare", "The true order is 3"),
        ("compare?k=4", "The true order is 4"),
        ("simulate?k=4", "With k = 4"),
        ("simulate?k=5", "With k = 5"),
    ]
    for move, view in zip((press, link.click, press), views[1:], strict=True):
        walk(tab, move, [view])
    walk(tab, link.click, views[-1:])
    walk(tab, tab.go_back, views[-2::-1])


def test_back_leaves_a_lesson_as_it_came(visit):
    tab = visit("")
    question = ("?lesson=false-peak", "Where does pami peak for")
    tab.get_by_text("Finding the order").click()
    link = tab.get_by_role("link", name="pami at a deep order")
    walk(tab, lambda: link.press("Enter"), [question])  # it moves while its chapter opens
    tab.get_by_role("button", name="Show me").click()
    expect(tab).to_have_url(re.compile(r"/dependence\?k=9"))
    settle(tab)
    set_by_it = "?k=9&alpha=0.5&lesson=false-peak&replicates=20&lag=8"
    asked = (set_by_it, question[1])
    walk(tab, tab.go_back, [asked, question, ("", "Short lessons")])
