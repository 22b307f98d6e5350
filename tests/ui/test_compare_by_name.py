"""Pinned and varied sequences: one list, whose names and numbers reach all that a page gives."""

import io
import re
import zipfile
from urllib.parse import urlencode

import numpy as np
import pytest
from plotly.graph_objects import Figure

import fcm_core
from fcm_ui.data import computed
from fcm_ui.export import take_away
from fcm_ui.text.naming import names

QUICK = "length=2000&replicates=5"
RAIN = "Rain in Seattle (daily states)"
# Each page's main chart.
MAIN = {
    "overview": "pami",
    "simulate": "running-bitrate",
    "dependence": "pami",
    "likelihood": "likelihood",
    "compare": "best-by-order",
}


def named(*subjects):
    return names([(one.name, one.sequence) for one in subjects])


def simulated(k=3, alpha=0.3, length=200, seed=1, twist=None):
    return computed.simulated(k, alpha, length, 4, seed, twist, None)


def read(name, text, **options):
    sequence = fcm_core.read_sequence(text.encode(), **options)
    return computed.read(name, [(name, text.encode())], options, sequence)


def paste(app, text):
    app.test.text_area(key="pasted").set_value(text)
    return app.run()


@pytest.fixture
def taken(monkeypatch, tmp_path):
    """Opens Take it away, and runs its Python beside its files. Gives those, and the figure."""

    def take(app):
        files, figures = {}, []
        monkeypatch.setattr(
            take_away, "_download", lambda _, name, make: files.update({name: make})
        )
        monkeypatch.setattr(Figure, "show", lambda figure: figures.append(figure))
        monkeypatch.chdir(tmp_path)
        app.test.session_state["take_away"] = True
        code = app.run().test.code[0].value
        for name in files:
            if name in code:
                (tmp_path / name).write_bytes(files[name]())
        exec(code, {})
        return files, *figures

    return take


def test_a_name_is_the_file_or_the_settings_that_differ():
    assert named(simulated(), simulated(alpha=1)) == ["α = 0.3", "α = 1"]
    assert named(simulated(), simulated(k=1, seed=2)) == ["k = 3, seed 1", "k = 1, seed 2"]
    assert named(simulated(), simulated(length=1000)) == ["T = 200", "T = 1,000"]
    assert named(simulated(), simulated(twist="changes"))[0] == "no twist"
    assert named(simulated(), computed.example("rain")) == ["k = 3, α = 0.3", RAIN]
    genes = ">left\nACGTACGT\n>right\nGGCCAATT\n"
    parts = (read("g.fa", genes, record=record) for record in ("left", "right"))
    assert named(*parts) == ["g.fa: left", "g.fa: right"]


def test_names_differ_even_where_the_files_do_not():
    files = ("a.txt", "a.txt", "a.txt (2)", "a.txt", "x" * 40 + "1.txt", "x" * 40 + "2.txt")
    found = named(*(read(name, "ACGTACGT") for name in files))
    assert len(set(found)) == 6
    assert found[1] == "a.txt" and found[-1].endswith("2.txt")


@pytest.mark.parametrize("page", MAIN)
@pytest.mark.parametrize(
    ("query", "listed"),
    [
        ("", ()),
        ("pin=rain,1,0.5,100,4,1;;simulated,12,0.1,300,2,1&also_k=1", (RAIN, "k = 12")),
        ("vary=alpha&vary_alpha=0.05,2", ("α = 0.05", "α = 2")),
        ("vary=length&vary_length=100,5000", ("T = 100", "T = 5,000")),
        ("vary=alphabet_size&vary_alphabet_size=2,26", ("r = 2", "r = 26")),
    ],
)
def test_the_sentence_the_python_and_the_report_cover_what_is_drawn(
    visit, taken, page, query, listed
):
    app = visit(f"{page}?{QUICK}&{query}")
    files, figure = taken(app)

    def curves(traces):
        kept = [t for t in traces if t.type == "box" or "lines" in getattr(t, "mode", "")]
        return [t.median if t.type == "box" else t.y for t in kept]

    shown = curves(Figure(app.charts[MAIN[page]]["figure"]).data)
    main = [t for t in figure.data if page != "overview" or t.xaxis == "x"]
    assert shown == curves(main) != []
    report = files["fcm-report.html"]().decode().rpartition("<body>")[2]
    for name in listed:
        assert name in app.test.code[0].value
        assert re.search(f"<h3>[^<]*{re.escape(name)}", report)
        assert name in app.frame["sentence"]["html"].replace("\xa0", " ") or page == "dependence"


def test_under_several_alphas_nothing_describes_the_sidebars_alpha(visit, taken):
    app = visit(f"dependence?{QUICK}&alpha=0.77&vary=alpha&vary_alpha=0,0.1,0.5,0.8,1")
    app.test.session_state["lag_numbers"] = True
    files, _ = taken(app)
    rows = app.tables[0][1:]
    assert [row[0] for row in rows[::10]] == [f"α = {a}" for a in (0, 0.1, 0.5, 0.8, 1)]
    pami = fcm_core.pami(fcm_core.simulate(3, 0.5, 2000, seed=1))
    assert [float(row[2]) for row in rows[20:30]] == pytest.approx(pami, abs=1e-6)
    report = files["fcm-report.html"]().decode().rpartition("<body>")[2]
    words = report.partition("</main>")[0].replace("alpha=0.77&amp;", "") + app.test.code[0].value
    assert not re.search(r"\b0\.77\b", words)
    with zipfile.ZipFile(io.BytesIO(files["sequences.zip"]())) as archive:
        third = fcm_core.read_sequence(archive.read(archive.namelist()[2]))
    assert third == fcm_core.simulate(3, 0.5, 2000, seed=1)


def test_two_pastes_keep_their_own_boxes_and_their_python_runs(visit, taken):
    long, short = (str(fcm_core.simulate(1, 0.5, n, seed=n)) for n in (3_000, 300))
    app = paste(paste(visit("dependence?source=paste&replicates=5"), long).press("Pin"), short)
    files, figure = taken(app)
    assert [name for name in files if name.startswith("pasted")] != []
    for traces in (figure.data, Figure(app.charts["pami"]["figure"]).data):
        boxes = {trace.name: trace.median for trace in traces if trace.type == "box"}
        for name, text in (("Pasted text", long), ("Pasted text (2)", short)):
            medians = np.median(fcm_core.replicates(text, 5).pami, axis=0)
            assert boxes[f"{name}: 5 shuffles"] == pytest.approx(medians, rel=1e-6)
    stranger = visit(f"dependence?{urlencode(app.test.query_params)}")
    assert "Pinned" not in stranger.text


def test_three_pins_travel_in_a_link_and_any_one_can_go(visit):
    app = visit(f"compare?{QUICK}&k=1&twist=lag&amount=7").press("Pin")
    app.test.selectbox(key="source").select("rain")
    app.run().press("Pin").test.selectbox(key="source").select("simulated")
    app.run().slide("Order underneath", 2).press("Pin").slide("Order underneath", 4)
    assert app.test.button(key="pin_button").disabled
    other = visit(f"compare?{urlencode(app.test.query_params)}")
    assert other.tables == app.tables
    other.test.button(key="unpin_1").click()
    assert [row[0] for row in other.run().tables[0][1:] if row[0]] == ["k = 4", "k = 1", "k = 2"]
    assert other.text.count("the symbol 7 back") >= 3


def test_a_pinned_sequence_keeps_its_boxes_during_a_drag(visit, monkeypatch):
    app = visit("dependence?length=50000&replicates=10").press("Pin")
    monkeypatch.setattr("fcm_ui.data.boxes._FRAME", 0)
    traces = app.slide("Order k", 1, held=True).charts["pami"]["figure"]["data"]
    boxes = [trace["name"] for trace in traces if trace["type"] == "box"]
    assert boxes == ["k = 1: First replicates", "k = 3: 10 replicates"]


def test_too_many_models_for_one_chart_stay_on_dependence(visit):
    app = visit(f"likelihood?{QUICK}&vary=both")
    assert "Only Dependence has room for the 9 models" in app.text
    assert app.charts == visit(f"likelihood?{QUICK}").charts


@pytest.mark.parametrize(("alphas", "is_on_show"), [("0.1,1", False), ("0.3,1", True)])
def test_only_a_sequence_that_is_on_show_can_be_pinned(visit, alphas, is_on_show):
    app = visit(f"dependence?length=300&replicates=0&vary=alpha&vary_alpha={alphas}")
    assert app.test.button("pin_button").disabled != is_on_show
