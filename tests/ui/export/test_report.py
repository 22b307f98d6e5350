"""A report holds what its page showed."""

import html
import json
import re

import pytest

import fcm_core
from fcm_ui.data import computed, contests
from fcm_ui.export import take_away
from fcm_ui.export.report import Section
from fcm_ui.live import scripts
from fcm_ui.live.parts import Html
from fcm_ui.publishing.file_report import report_html
from tests.dashboard import App


def words(report):
    body = report.partition("<body>")[2].partition("</main>")[0]
    text = html.unescape(re.sub("<[^>]*>", "", body.replace("</dt>", ": ")))
    return text.replace("\u00a0", " ").replace("\u2060", "")


def figures(report):
    frame = json.loads(re.search('id="frame">(.*?)</script>', report)[1])
    return {name: part["figure"] for name, part in frame.items() if "figure" in part}


@pytest.fixture
def downloaded(monkeypatch):
    """A page, and the report that its button gives."""

    def download(address):
        makers = {}
        monkeypatch.setattr(
            take_away, "_download", lambda _, name, make: makers.update({name: make})
        )
        app = App(address)
        app.test.session_state["take_away"] = True
        return app.run(), makers["fcm-report.html"]().decode()

    return download


@pytest.mark.parametrize(
    "address",
    [
        "model?length=2000&model_k=2&model_alpha=1",
        "beyond?length=2000",
        "beyond?length=2000&beyond=mixture",
        "dependence?length=2000&replicates=10&vary=alpha",
        "memory?source=rain",
    ],
)
def test_a_report_has_the_charts_and_the_words_of_its_page(downloaded, address):
    app, report = downloaded(address)
    assert list(figures(report).items()) == [(n, c["figure"]) for n, c in app.charts.items()] != []
    sentence = html.unescape(re.sub("<[^>]*>", "", app.frame["sentence"]["html"]))
    assert sentence.replace("\u00a0", " ").replace("\u2060", "") in words(report)
    assert 'href="/' not in report.partition("<body>")[2].partition("</main>")[0]


def test_the_report_from_model_names_the_model_on_its_sliders(downloaded):
    _, report = downloaded("model?length=2000&model_k=2&model_alpha=1")
    assert "Model's k: 2Model's α: 1" in words(report)
    assert "Model shown" not in words(report)
    table = fcm_core.fit(fcm_core.simulate(3, 0.3, 2000, seed=1), 2, 1).to_frame()
    drawn = figures(report)["transition-table"]["data"][0]["z"]
    assert sorted(row[0] for row in drawn) == pytest.approx(sorted(table.iloc[:, 2]), abs=1e-4)


def test_the_report_from_beyond_has_the_tree_and_the_mixture(downloaded):
    _, report = downloaded("beyond?source=rain")
    ladder = json.dumps(figures(report)["ladder"])
    assert "tree" in figures(report) and "Tree" in ladder and "Mixture" in ladder


def test_a_report_gives_the_facts_of_every_sequence_that_is_drawn(downloaded):
    _, report = downloaded("compare?length=2000&pin=rain,3,0.3,100000,4,1")
    assert "Length: 2,000 symbols" in words(report) and "Length: 1,461 symbols" in words(report)
    _, report = downloaded("dependence?length=500&replicates=0&vary=k&vary_k=1,2")
    assert re.findall(r"Simulated: k = (\d)", words(report)) == ["1", "2"]
    assert "Order k: 3" not in words(report)


def test_a_report_names_the_version_and_the_paper():
    sequence = fcm_core.as_sequence("AB")
    report = report_html("two", sequence, fcm_core.analyze(sequence))
    assert '<meta name="generator" content="fcm-lab report/1">' in report
    assert f"FCM Lab {fcm_core.__version__}." in words(report)
    assert "Contente, Martins, Pinho and Gouveia, A two-step" in words(report)


def test_a_files_report_tries_no_rivals_of_its_own(monkeypatch):
    rain = fcm_core.example("rain")
    analysis, rivals = fcm_core.analyze(rain), fcm_core.rivals(rain)
    monkeypatch.delattr(contests.contest, "run")
    assert "savings" in figures(report_html("rain", rain, analysis, rivals))
    without = report_html("rain", rain, analysis)
    assert "Is it really memory?" not in words(without) and "bits-along" in figures(without)


def test_the_report_holds_no_markup_from_the_user():
    sequence = fcm_core.as_sequence(["</script><u>", "$x$", "=1+1"] * 20)
    own = report_html("<u>name", sequence, fcm_core.analyze(sequence)).partition("<body>")[2]
    assert "<u>" not in own
    assert "&lt;u&gt;name" in own


def test_a_lessons_picture_is_in_the_file(monkeypatch):
    monkeypatch.setattr(scripts, "pictures", {"a1.svg": b"<svg/>"})
    section = Section("", {"lesson": Html('<img data-picture="a1.svg" alt="">', scrolls=True)})
    made = take_away.report_html([computed.typed("ABAB")], [section])
    assert '"fcm-text written"><img src="data:image/svg+xml;base64,PHN2Zy8+" alt="">' in made
