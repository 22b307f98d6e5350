import html
import re
from pathlib import Path
from urllib.parse import urlencode

import pytest

import fcm_core
from fcm_core.examples import LANGUAGES
from fcm_ui.data import identifying, limits
from tests.driving import ROOT

COURSEWORK = ROOT / "tests/core/reading/coursework"
OPENING = identifying.PASSAGE.default


def languages():
    return {name.title(): fcm_core.example(name) for name in LANGUAGES}


def marks(app):
    """Each stretch's label and text."""
    sent = app.sent["passage"]["html"]
    found = re.findall(r'<mark data-label="([^"]*)"[^>]*>([^<]*)', sent)
    return [tuple(map(html.unescape, one)) for one in found]


def bars(app, name="ranking"):
    figure = app.charts[name]["figure"]
    return dict(zip(figure["layout"]["yaxis"]["ticktext"], figure["data"][0]["x"], strict=True))


def upload(app, side, **files):
    given = [(name.replace("_dot_", "."), data, "text/plain") for name, data in files.items()]
    app.test.file_uploader[("references", "targets").index(side)].set_value(given)
    return app.run()


def python_of(app):
    app.test.session_state["take_away"] = True
    exec(app.run().test.code[0].value, found := {})
    return found["result"]


def test_it_opens_on_a_text_that_passes_through_three_languages(visit):
    app, result = visit("identify"), fcm_core.identify(OPENING, languages())
    assert marks(app) == [(name, OPENING[a:b]) for a, b, name in result.stretches()]
    assert "It passes through “English”, “French” and “German”." in app.text
    assert bars(app) == pytest.approx(result.to_frame().set_index("reference").bps.to_dict())
    assert python_of(app).to_frame().bits.equals(result.to_frame().bits)
    assert "Universal Declaration" in app.text
    assert [data["chart"] for _, data in app.parts("pictures")] == ["ranking"]  # no closed one


@pytest.mark.parametrize("k", range(21))
def test_the_sentence_holds_at_every_order(visit, k):
    app = visit("identify").slide("Order k", k, held=True)
    result = fcm_core.identify(OPENING, languages(), k)
    assert bars(app) == pytest.approx(result.to_frame().set_index("reference").bps.to_dict())
    samples = list(map(str, languages().values()))
    contexts = (OPENING[max(t - k, 0) : t] for t in range(len(OPENING)))
    unseen = sum(not any(one in sample[:-1] for sample in samples) for one in contexts)
    share = unseen / len(OPENING)
    assert (f"**{share:.0%} of its contexts at k = {k} are in no source**" in app.text) == (
        share > 0.5
    )
    assert ("no better than a blind guess" in app.text) == (result.to_frame().nrc.min() >= 1)


@pytest.mark.parametrize(
    ("query", "said", "labels"),
    [
        ({"passage": "todos tienen derecho"}, "**“Spanish” fits best**", ["Spanish"]),
        ({"passage": "de"}, "too little to tell", None),
        ({"passage": "Привет, мир"}, "does no better than a blind guess", ["like none"]),
        ({"passage": "xq xq xq", "identify_alpha": 0}, "Every source rules it out", ["like none"]),
        ({"passage": "the right", "identify_alpha": 0}, "Only “English” allows it", ["English"]),
        ({"passage": "the right", "references": "english"}, "That is an NRC of", ["English"]),
        ({"passage": "dry, DRY light", "references": "rain,careers"}, "“Rain in Seattle", None),
        ({"passage": ""}, "Type a text", []),
        ({"passage": " ", "references": "lambda"}, "Type a text", []),
    ],
)
def test_a_typed_text_gets_its_verdict(visit, query, said, labels):
    app = visit(f"identify?{urlencode(query)}")
    assert said in app.text
    assert labels is None or [label for label, _ in marks(app)] == labels
    if labels != []:
        assert "".join(text for _, text in marks(app)) == query["passage"]
        assert python_of(app).k == app.sliders["Order k"]["value"]


def test_typing_is_followed_before_the_page_runs_and_stays_text(visit):
    app, text = visit("identify"), "<img src=x> **alle** Menschen sind frei"
    answer = app.ask({"passage": text})
    assert answer.status_code == 200 and b"<img" not in answer.body and b"German" in answer.body
    assert marks(app.tell(values={"passage": text})) == [("German", text)]
    assert app.test.query_params == {"passage": text}
    assert app.ask({"passage": "x" * 1_001}).status_code == 400


def test_one_reference_ranks_many_records(visit, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    genomes = (str(fcm_core.example("lambda"))[n * 300 :][:300] for n in range(25))
    Path("db.fa").write_text("".join(f">virus {n}\n{one}\n" for n, one in enumerate(genomes)))
    Path("sample.txt").write_text(str(fcm_core.example("lambda"))[1_500:2_000])
    app = visit("identify?files=upload&identify_k=8&identify_alpha=0.1")
    assert "Upload a sample of each source" in app.text
    upload(app, "references", sample_dot_txt=Path("sample.txt").read_bytes())
    upload(app, "targets", db_dot_fa=Path("db.fa").read_bytes())
    top = python_of(app).to_frame().sort_values("nrc", kind="stable")[:20]
    assert list(bars(app, "closest")) == top.target.tolist()
    assert list(bars(app, "closest").values()) == pytest.approx(top.nrc.tolist())
    assert "**“virus 5” is the closest to “sample”**" in app.text
    app.test.button_group(key="each").set_value("off")
    assert list(python_of(app.run()).best) == ["db.fa"]


def test_uploads_are_read_alike_and_a_bad_one_loses_nothing(visit):
    samples = {name: str(one).encode() for name, one in languages().items()}
    app = visit("identify?files=upload")
    upload(app, "references", en_dot_txt=samples["English"], fr_dot_txt=samples["French"])
    assert marks(app.tell(values={"own_passage": "a secret of theirs"}))[0][0] == "en"
    assert app.test.query_params == {"files": "upload"}
    upload(app, "targets", a=b"le le le le", b=b"Whereas\nthe", c=b"\x89PNG\r\n\x1a\n" + bytes(9))
    assert "c was not read" in app.text and marks(app) == [("fr", "le le le le")]
    assert "the best source is “fr” for 1 and “en” for 1" in app.text
    assert marks(app.click("closest", 1)) == [("en", "Whereas the")]
    kind = next(box for box in app.test.selectbox if box.key.startswith("read_kind"))
    kind.set_value("bytes")
    assert "".join(text for _, text in marks(app.run())) == "Whereas↵the"
    assert "was not read" not in app.text and len(bars(app, "closest")) == 3
    assert len(bars(app.go("glossary").go("identify"), "closest")) == 3


@pytest.mark.parametrize("limit", ["REFERENCE_SYMBOLS", "SCORED_SYMBOLS", "SCORED_PAIRS"])
def test_a_limit_is_said_before_anything_is_scored(visit, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 700)
    monkeypatch.setattr(identifying, "scores", None)
    app = visit("identify?references=rain,careers&targets=careers")
    assert "this server's limit is 700" in app.text and not app.charts


def test_uploads_past_a_limit_are_not_all_read(visit, monkeypatch):
    monkeypatch.setattr(limits, "SYMBOLS", 1_000)
    app = upload(visit("identify?files=upload"), "references", one=b"ACGT" * 100)
    upload(app, "targets", a=b"ACGT" * 200, b=b"AGCT" * 200, c=b"\x89PNG\r\n\x1a\n" + bytes(9))
    assert "the targets are past this server's limit of 1,000 symbols" in app.text
    assert "c was not read" not in app.text
    assert bars(upload(app, "targets", a=b"ACGT" * 200)).keys() == {"one"}
    upload(app, "references", **{f"file{n}": b"ACGT" for n in range(21)})
    assert "21 files of sources, and this server's limit is 20" in app.text and not app.charts


def test_a_sentence_is_scored_between_its_marks(visit):
    corpus = (COURSEWORK / "sentences.txt").read_bytes()
    app = upload(
        visit("identify?files=upload&identify_k=1&identify_alpha=0"), "references", c=corpus
    )
    for kind, option, value in (
        ("selectbox", "kind", "tokens"),
        ("selectbox", "lines", "series"),
        ("toggle", "ends", True),
    ):
        widgets = getattr(app.test, kind)
        next(one for one in widgets if one.key.startswith(f"read_{option}_")).set_value(value)
        app.run()
    assert marks(app.tell(values={"own_passage": "They like hot tea"})) == [
        ("c", "They like hot tea")
    ]
    assert bars(app) == pytest.approx({"c": 4.643856 / 5})
    upload(app, "targets", one=(COURSEWORK / "one_sentence.txt").read_bytes())
    assert bars(app) == pytest.approx({"c": 4.643856 / 5}) and "read rightly" not in app.text


def test_a_long_target_waits_for_the_release(visit):
    app = visit("identify?targets=alice").slide("Order k", 3, held=True)
    assert app.frame["ranking"]["later"]
    expected = fcm_core.identify(fcm_core.example("alice"), languages(), 3).to_frame()
    assert bars(app.slide("Order k", 3))["English"] == pytest.approx(expected.bps[0])
