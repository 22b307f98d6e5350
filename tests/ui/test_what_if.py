"""Twists and a table of one's own, on every page."""

import json
import re

import pytest

from tests.dashboard import App

PAGES = ("overview", "simulate", "dependence", "likelihood", "compare", "model", "beyond")
QUICK = "length=3000&replicates=3&max_order=5"


def visits(query):
    app = App(f"{PAGES[0]}?{QUICK}&{query}")
    return ((page, app if page == PAGES[0] else app.go(page)) for page in PAGES)


def all_words(app):
    return app.text + json.dumps(
        [figure.to_plotly_json() for figure in app.figures], default=list, ensure_ascii=False
    )


def test_no_page_calls_the_order_under_a_twist_true():
    for page, app in visits("k=1&twist=period"):
        words = all_words(app)
        assert not re.search(r"[Tt]rue (k|α|order)|Truth|too few|One fixed order", words), page
        assert "nderneath" in words or page in ("model", "beyond"), page


@pytest.mark.parametrize("table", ["<b>*a*,$b$ :red[c];9,1;5,5", "a,b;1,1;0,1", "a,b;1,0;0,1"])
def test_no_page_gives_a_table_a_true_alpha_or_runs_its_names(table):
    for page, app in visits(f"source=table&editor=on&table={table}"):
        assert not re.search(r"true α =|True k = \d, α|Truth|<b>\*a", json.dumps(app.charts)), page
        assert "own-diagram" in app.charts
        assert ("absorbing" in app.text) == (table[0] == "a")


def test_the_exact_curves_and_the_floor_are_drawn():
    app = App(f"dependence?{QUICK}&source=table")
    exact = {
        name: trace["y"]
        for name, chart in app.charts.items()
        for trace in chart["figure"]["data"]
        if trace["name"] == "Exact"
    }
    assert exact["pami"] == pytest.approx([0.092526, 0, 0, 0, 0], abs=1e-6)
    assert exact["cramer-v"] == exact["cohen-kappa"] == pytest.approx([0.4**h for h in range(1, 6)])
    for page, chart in (("simulate", "running-bitrate"), ("compare", "best-by-order")):
        shapes = app.go(page).charts[chart]["figure"]["layout"]["shapes"]
        assert pytest.approx(0.557496, abs=1e-6) in [shape["y0"] for shape in shapes]
    assert app.tables[0][-1] == ["Entropy rate", "1", "–", "0.5575", "–"]
