import shlex
from urllib.parse import urlencode

import pandas as pd
import pytest

import fcm_core
from fcm_cli import study
from fcm_cli.arguments import parser
from fcm_core.study import running
from fcm_core.study.designs import Features, Recovery
from fcm_core.study.sweeps import Sweep
from fcm_ui.text import study_snippets
from fcm_ui.views.study import parts, study_run

SMALL = "study?study_lengths=200,400&study_sequences=6"
SAVED = Recovery(lengths=(150, 300), sequences=20, k_max=4, seed=9)
BEYOND = [
    Recovery(lengths=(50, 60, 70, 80, 90), sequences=4),
    Features(length=100, replicates=2, max_lag=3, k_max=2, alpha_step=0.5),
    Sweep(vary="k", values=(1, 2), replicates=8, length=100, twist="dwell"),
    Sweep(vary="k", values=(1, 2), by="length", by_values=(50, 90), replicates=4, cutoff=True),
]


def saved(design, folder, rows=None):
    running.run(design, path := folder / "saved.csv")
    whole = path.read_bytes()
    return whole if rows is None else b"".join(whole.splitlines(keepends=True)[: rows + 1])


def upload(app, content, name="mine.csv"):
    app.test.file_uploader[0].set_value((name, content, "text/csv"))
    return app.run()


def link(app):
    return dict(app.test.query_params)


def buttons(app):
    return {button.label for button in app.test.button}


def test_it_opens_with_three_methods_and_the_rest_are_one_click_away(visit):
    app, three = visit(SMALL), ["Two-step", "Grid", "Evidence"]
    assert [trace.name for trace in app.figures[0].data] == three
    assert [row[0] for row in app.tables[0][1:]] == three
    assert "ceiling" not in app.text
    assert [trace.type for trace in visit(f"{SMALL}&tab=map").figures[0].data].count("heatmap") == 3
    app.test.toggle(key="all_methods").set_value(True)
    assert len(app.run().figures[0].data) == 7
    maps = visit(f"study?{urlencode(link(app))}&tab=map").figures[0].data
    assert [trace.type for trace in maps].count("heatmap") == 7


def test_a_stopped_run_is_still_stopped_after_a_reload(visit, monkeypatch):
    address = "study?study_lengths=100000&study_sequences=8&study_seed=41"
    with monkeypatch.context() as patch:
        patch.setattr("streamlit.rerun", lambda: None)
        patch.setattr(study_run, "advance", lambda *_: None)
        app = visit(address).press("Stop")
    assert link(app)["study_stop"] == "2"
    visit(address)  # someone else finishes it
    again = visit(f"study?{urlencode(link(app))}")
    assert "Go on" in buttons(again)
    assert again.tables == app.tables
    assert "All 8 sequences" in again.press("Go on").text
    assert "study_stop" not in link(again)


def test_a_stop_ends_with_its_design(visit):
    app = visit(f"{SMALL}&study_stop=5")
    assert "Go on" in buttons(app)
    assert "All 12 sequences" in app.slide("True k", [1, 3]).text
    assert "study_stop" not in link(app)


def test_the_sidebar_and_the_link_show_an_opened_files_design(visit, tmp_path):
    app = visit(SMALL)
    before = link(app)
    upload(app, saved(SAVED, tmp_path))
    assert "**mine.csv**: 40 of 40" in app.text
    assert app.sliders["True k"]["value"] == [1, 4]
    assert visit(f"study?{urlencode(link(app))}").tables == app.tables
    assert "was not opened" in upload(app, b"a,b\n", "bad.csv").text
    assert "**mine.csv**: 40 of 40" in app.text
    assert "All 40 sequences" in app.slide("True k", [1, 2]).text
    assert "**mine.csv**: 40 of 40" in app.press("Back to").text
    assert link(app.press("Close the file")) == before


@pytest.mark.parametrize("design", [SAVED, *BEYOND])
def test_an_unfinished_file_goes_on_to_the_same_table(visit, tmp_path, design):
    app = upload(visit(SMALL), saved(design, tmp_path, rows=7))
    assert app.test.get("progress")[0].proto.text == f"7 of {design.row_count} sequences"
    assert link(app)["study_stop"] == "7"
    assert app.press("Go on").figures
    assert app.test.session_state["own"]["study"].to_csv().encode() == saved(design, tmp_path)
    if design in BEYOND:
        assert (link(app), app.sliders) == ({"study": "file"}, {})
        assert "which no link carries" in visit("study?study=file").text


def test_an_edited_file_never_reaches_another_user(visit, tmp_path):
    design = Recovery(lengths=(150,), sequences=9, seed=43)
    header, first, *_ = saved(design, tmp_path).splitlines(keepends=True)
    cells = first.split(b",")
    cells[header.split(b",").index(b"evidence_bps")] = b"77.0"
    upload(visit(SMALL), header + b",".join(cells)).press("Go on")
    assert study_run.so_far(design).table.evidence_bps.max() < 3


@pytest.mark.parametrize(
    ("design", "words"),
    [
        (Recovery(sequences=10**6), "The other 2,999,999 sequences are past this server's limit"),
        (Recovery(lengths=(100, 10**8), sequences=1), "1,000,000 symbols a sequence"),
        (Sweep(vary="length", values=(50,), source=fcm_core.chain([1, 2])), "--load MODEL.fcm"),
    ],
)
def test_a_file_that_cannot_go_on_here_gives_the_command(visit, design, words):
    content = study_run.Rows((), design, running.to_frame(design, [design.row(0)])).to_csv()
    app = upload(visit(SMALL), content.encode())
    assert words in app.text
    assert app.figures
    assert not {"Go on", "Stop"} & buttons(app)


@pytest.mark.parametrize("design", [SAVED, *BEYOND])
def test_the_offline_command_asks_for_the_same_design(design):
    words = shlex.split(study_snippets.command(design))[1:-2]
    assert study._design(parser().parse_args(words)) == design


@pytest.mark.parametrize("tab", parts.TABS)
def test_each_views_python_draws_the_rows_on_show(visit, monkeypatch, tab):
    app, shown = visit(f"{SMALL}&study_stop=9&tab={tab}"), []
    monkeypatch.setattr("plotly.graph_objects.Figure.show", lambda figure: shown.append(figure))
    app.test.session_state["take_away"] = True
    exec(app.run().test.code[0].value, names := {})
    pd.testing.assert_frame_equal(names["rows"], app.test.session_state["own"]["study"].table)
    assert shown[0].data
    if tab == "accuracy":
        for drawn, ours in zip(shown[0].data, app.figures[0].data, strict=True):
            assert list(drawn.y) == pytest.approx(ours.y)


@pytest.mark.parametrize("tab", ["accuracy", "map", "confusion", "alpha", "bitrate", "calibration"])
def test_the_sentence_itself_says_that_a_run_is_unfinished(visit, tab):
    """Present shows nothing else of the run's state."""
    address = f"study?study_lengths=200&study_sequences=12&tab={tab}"
    assert "Unfinished" not in visit(address).text
    said = visit(f"{address}&study_stop=5").frame["sentence"]["html"]
    assert "Unfinished: 5 of 12 sequences are in." in said


RULES = {"<b>två, always": lambda _: 2}
IN_A_CHART = "&#60;b&#62;två, always"


@pytest.mark.parametrize("tab", ["accuracy", "map", "confusion"])
def test_a_rule_from_python_is_drawn_by_its_name(visit, tmp_path, monkeypatch, tab):
    monkeypatch.chdir(tmp_path)
    rows = fcm_core.recovery_study((200, 400), 20, k_range=(1, 3), rules=RULES, out="study.csv")
    app = upload(visit(f"{SMALL}&tab={tab}"), (tmp_path / "study.csv").read_bytes())
    if tab == "confusion":
        assert app.figures[-1].layout.title.text == f"{IN_A_CHART}, T = 400"
    else:
        [drawn] = [trace for trace in app.figures[0].data if trace.name == IN_A_CHART]
        shares = (rows.k == 2).groupby(rows.length).mean().tolist()
        assert (
            list(drawn.y) == pytest.approx(shares)
            if tab == "accuracy"
            else list(drawn.z[0]) == [0, 1, 0]
        )
    shown = []
    monkeypatch.setattr("plotly.graph_objects.Figure.show", lambda figure: shown.append(figure))
    app.test.session_state["take_away"] = True
    exec(app.run().test.main.code[0].value, {})
    assert shown[0].data


@pytest.mark.parametrize("by", [None, {"k": [1, 2]}])
def test_so_is_a_sweeps_and_an_unfinished_one_goes_on_in_python(visit, tmp_path, by):
    fcm_core.sweep("length", [50, 200], 3, rules=RULES, by=by, out=(path := tmp_path / "a.csv"))
    app = upload(visit(SMALL), b"".join(path.read_bytes().splitlines(keepends=True)[:4]))
    assert IN_A_CHART in [trace.name for trace in app.figures[0].data]
    assert "goes on in Python" in app.text and not {"Go on", "Stop"} & buttons(app)


def test_a_plain_to_csv_is_refused_with_the_way_that_works(visit):
    content = fcm_core.recovery_study((100,), 2).to_csv().encode()
    assert 'give the study out="study.csv"' in upload(visit(SMALL), content).text
