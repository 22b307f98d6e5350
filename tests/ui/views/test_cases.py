"""The cases worth trying: each opens, shows what its label says, and can be taken back."""

import pytest

from fcm_ui.data import sweep_plan
from fcm_ui.shell import cases
from fcm_ui.views.catalogue import PAGES

SAYS = {
    ("overview", "Where it fails"): "not at the true order 9",
    ("overview", "A real genome"): "chooses **k = 3**, and pays 1.9617",
    ("overview", "English prose"): "and pays 2.2198",
    ("simulate", "Stuck in a cycle"): "pays **0.000 bits a symbol**",
    ("simulate", "Nearly random"): "pays **1.99",
    ("simulate", "English prose"): "k = 2, α = 0.02",
    ("dependence", "A false peak"): "**false peak** of sparse counts",
    ("dependence", "Short and long"): "at lag 5 for T = 1,000",
    ("dependence", "A real genome"): "**false peak** of sparse counts",
    ("likelihood", "Little data"): "which holds the true 0.3",
    ("likelihood", "A peak at 0"): "**α* = 0**",
    ("likelihood", "English prose"): "**α* = 0.0517**",
    ("compare", "Where they differ"): "more than the grid search",
    ("compare", "A real genome"): "1.9617",
    ("step", "By hand"): "1.028",
    ("step", "No smoothing"): "infinite",
    ("guess", "Faint clues"): "of 1,000",
    ("guess", "Clear clues"): "of 100,000",
    ("coin", "Too even"): "**Not random**",
    ("coin", "A fair coin"): "But 80 flips can hide a lot",
    ("model", "Seattle's rain"): "dry (56.3%)",
    ("model", "English prose"): "After “␣th”",
    ("identify", "One word"): "Portuguese” fits best",
    ("identify", "Close cousins"): "through “Spanish” and “Portuguese”",
    ("memory", "Seasons"): "That is the twist",
    ("memory", "Misread symbols"): "That is the twist",
    ("memory", "A real genome"): "changes four times",
    ("beyond", "English prose"): "**2.0585 bits a symbol**",
    ("beyond", "A long repeat"): "Order 16 leads in the copy",
    ("sweep", "A deep order"): "find k = 6",
    ("sweep", "A map of k and T"): "of 90 cells",
    ("sweep", "Misread symbols"): "misread",
    ("study", "Where it fails"): "commonest wrong answer",
    ("study", "Two symbols"): "deepest order found",
}


def choose(app, label):
    app.test.button_group(key="cases").set_value(label)
    return app.run()


def test_each_page_that_has_something_to_set_offers_two_or_three():
    assert {name for name, page in PAGES.items() if not page.cases} == {"start", "glossary"}
    assert all(len(page.cases) in (0, 2, 3) for page in PAGES.values())
    assert set(SAYS) == {(name, label) for name, page in PAGES.items() for label in page.cases}


@pytest.mark.slow
@pytest.mark.parametrize(("name", "label"), SAYS)
def test_a_case_shows_what_it_says(visit, monkeypatch, name, label):
    monkeypatch.setattr(sweep_plan, "REPLICATES", 10)
    app = visit(name)
    before = app.frame
    assert app.test.button_group(key="cases").value is None
    assert choose(app, label).test.button_group(key="cases").value == label
    assert app.frame != before
    titles = [chart["figure"]["layout"]["title"]["text"] for chart in app.charts.values()]
    assert SAYS[name, label] in " ".join([app.text, *titles])


def test_a_second_click_takes_the_cases_back_and_other_settings_stay(visit):
    own = {"k": "2", "length": "500", "twist": "dwell", "text": "MINE"}
    app = visit("overview?k=2&length=500&twist=dwell&text=MINE")
    assert dict(choose(app, "Where it fails").test.query_params) == {
        "k": "9",
        "alpha": "0.5",
        "text": "MINE",
    }
    assert dict(choose(choose(app, "A real genome"), None).test.query_params) == own


def test_a_case_ends_when_a_slider_leaves_it(visit):
    app = choose(visit("likelihood"), "Little data").slide("Length T", 200)
    assert app.test.button_group(key="cases").value is None


def test_no_case_replaces_a_users_own_table():
    for page in PAGES.values():
        assert all(one.name != "table" for case in cases.settings_of(page).values() for one in case)


def test_a_lesson_has_none(visit):
    app = visit("sweep?k=1&sweep=k&length=100&lesson=enough")
    assert "cases" not in [group.key for group in app.test.button_group]
