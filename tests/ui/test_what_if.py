"""Twists and a table of one's own, on every page."""

import json
import re
from urllib.parse import urlencode

import pytest

import fcm_core
from fcm_ui.data.own_table import PRESETS, OwnTable
from fcm_ui.data.scene import Scene
from fcm_ui.export.report import report_html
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
        figures = json.dumps([chart["figure"] for chart in app.charts.values()], ensure_ascii=False)
        assert not re.search(r"true α =|True k = \d, α|Truth|<b>\*a", figures), page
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


def table_of(app):
    return app.test.query_params.get("table", "the default")


def test_the_editor_changes_the_link():
    app = App(f"simulate?{QUICK}")
    app.test.selectbox("source").set_value("table")
    app.run().test.text_input("table_names").set_value("sun, wet; 5%, fog")
    assert table_of(app.run()) == "sun,wet%3B 5%25,fog;0.9,0.1,0;0.5,0.5,0;1,1,1"
    assert "never comes to 'fog'" in app.text
    app.test.text_input("table_names").set_value("sun, sun")
    assert "two columns for 'sun'" in app.run().text and table_of(app).count(";") == 3
    app.test.text_area("table_pasted").set_value("\ta\tb\na\t3\t0\nb\t\t\n")
    assert "The row for 'b' is empty" in app.press("Use this table").text
    app.test.text_area("table_pasted").set_value("\ta\tb\na\t3\t1\nb\t1\t\n")
    assert table_of(app.press("Use this table")) == "a,b;0.75,0.25;1,0"
    app.test.selectbox("table_preset").set_value("Parity")
    assert table_of(app.run()) == str(PRESETS["Parity"])


@pytest.mark.parametrize("query", ["twist=lag&amount=7&k=1", "source=table&table=a,b;1,2;3,0"])
def test_a_pin_keeps_the_twist_or_the_table_also_in_a_link(query):
    def curves(app):
        traces = app.charts["pami"]["figure"]["data"]
        return [trace["y"] for trace in traces if trace.get("mode") == "lines+markers"]

    app = App(f"dependence?{QUICK}&{query}").press("Pin")
    pins = {name: text for name, text in app.test.query_params.items() if name.startswith("pin")}
    other = App(f"dependence?{QUICK}&{urlencode(pins)}")
    assert curves(other)[1:] == curves(app) != curves(other)[:1]
    assert not any(name.startswith("pin") for name in other.press("Remove").test.query_params)


def test_an_amount_that_does_not_suit_its_twist_gives_way():
    app = App(f"simulate?{QUICK}&twist=hidden&amount=7")
    assert "from 0 to 1. It fell back to 0.2" in app.text
    app.slide("Share misread", 0.5).test.selectbox("twist").set_value("lag")
    assert app.run().sliders["Far lag"]["value"] == 8
    assert app.slide("Order underneath", 9).sliders["Far lag"]["value"] == 11
    assert "was not used" in App("simulate?length=100&source=table&table=a,b;1,-1").text


@pytest.mark.parametrize(
    "values",
    [
        {"twist": "dwell", "amount": 2.5},
        {"twist": "lag", "amount": 2.0},
        *({"source": "table", "table": table} for table in PRESETS.values()),
        {"source": "table", "table": OwnTable.parse('<i>x,a "b"%2C c;1,2;3,4').at_order(2)},
        {"source": "table", "table": OwnTable.parse("a, ;1,2;3,4").at_order(2)},
    ],
)
def test_the_python_draws_the_same_sequence_and_the_report_names_its_source(values):
    view = Scene({"length": 300, "max_order": 3, **values}).view
    assert eval(view.subject.code, {"fcm_core": fcm_core}) == view.sequence
    body = report_html([view.subject], []).partition("<body>")[2].partition("</main>")[0]
    assert ("The table that drew it" if "table" in values else view.subject.name) in body
    assert "<i>" not in body and "None" not in body


def test_the_model_page_looks_ahead_and_copies_its_table():
    model = fcm_core.fit(fcm_core.example("rain"), 1)
    app = App("model?source=rain&model_k=1&model=ahead&context=heavy&steps=3")
    assert "3 steps after “heavy”**, the model expects" in app.text
    for odds in (model.predict("heavy", steps=3), model.long_run):
        assert f"dry ({odds['dry']:.1%})" in app.text
    copied = OwnTable.parse(table_of(app.press("Edit a copy"))).chain
    assert copied.predict("heavy") == pytest.approx(model.predict("heavy"), abs=1e-4)
    assert app.test.query_params["source"] == "table" and "own-diagram" in app.charts
    deep = App("model?length=500&model_k=7&model=ahead")
    assert "up to 4,096" in deep.text and deep.test.button("copy_table").disabled
