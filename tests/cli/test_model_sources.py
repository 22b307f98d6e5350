"""`fcm-lab model` with a known table or a saved model."""

import json

import pytest

import fcm_core

WEATHER = b"context,sun,rain\nsun,0.9,0.1\nrain,0.5,0.5\n"
RATINGS = b"from,A,B,Default,Gone\nA,80,10,0,10\nB,10,60,20,10\n"


@pytest.fixture
def answer(fcm_lab):
    def ask(*words, **more):
        status, out, err = fcm_lab("model", *words, "--json", **more)
        assert status == 0, err
        return json.loads(out)

    return ask


def test_a_table_gives_its_long_run_and_its_steps_ahead(answer, fcm_lab):
    found = answer("--table", "-", stdin=WEATHER)
    assert found["long_run"] == pytest.approx({"sun": 5 / 6, "rain": 1 / 6})
    assert found["table"][1] == {"context": "rain", "probabilities": {"sun": 0.5, "rain": 0.5}}
    ahead = answer("--table", "-", "--after", "Rain", "--steps", 2, stdin=WEATHER)
    assert ahead["probabilities"]["sun"] == pytest.approx(0.7)
    text = fcm_lab("model", "--table", "-", stdin=WEATHER)[1]
    assert "sun (83.3%), rain (16.7%)" in text and "sun      0.9000   0.1000" in text
    again = fcm_lab("model", "--table", "-", "--csv", stdin=WEATHER)[1]
    assert answer("--table", "-", stdin=again.encode()) == found


def test_what_was_done_to_a_table_is_said_once_and_kept_in_json(answer, fcm_lab):
    _, out, err = fcm_lab("model", "--table", "-", stdin=RATINGS)
    assert "made absorbing" in err and "made absorbing" not in out and "is split" in out
    assert "made absorbing" in answer("--table", "-", stdin=RATINGS)["notes"][0]
    turned = answer("--table", "-", "--by", "columns", "--after", "A", stdin=b"9 5\n1 5")
    assert turned["probabilities"] == {"A": 0.9, "B": 0.1}


def test_the_wait_for_a_symbol(answer, fcm_lab):
    ask = "model", "--table", "-", "--reach"
    text = fcm_lab(*ask, "rain", "--after", "sun", stdin=WEATHER)[1]
    assert "After “sun”, “rain” is sure to come, in 10 steps on average." in text
    waits = answer(*ask[1:], "default", stdin=RATINGS)["reach"]
    assert [wait["probability"] for wait in waits] == pytest.approx([2 / 7, 4 / 7, 1, 0])
    assert waits[3] == {"symbol": "Default", "context": "Gone", "probability": 0, "steps": "inf"}
    assert fcm_lab(*ask, "Default", stdin=RATINGS)[1].splitlines()[6].split() == [
        "Gone",
        "0.0000",
        "never",
    ]


@pytest.mark.parametrize("k", [2, 20])
def test_a_saved_model_of_prose_scores_as_the_fitted_one(k, answer, tmp_path):
    (text := tmp_path / "alice.txt").write_text(str(fcm_core.example("alice").head(20_000)))
    (short := tmp_path / "short.txt").write_text("the white rabbit")
    saved, score = tmp_path / "alice.model", ("--score", short, text)
    fitted = answer(text, "-k", k, "--no-rivals", "--save", saved, *score)
    assert (
        answer(saved, *score) == answer("--load", "-", *score, stdin=saved.read_bytes()) == fitted
    )


def test_a_tree_and_a_table_that_were_saved(answer, fcm_lab, tmp_path):
    tree, path = fcm_core.context_tree(fcm_core.example("rain")), tmp_path / "m.fcm"
    tree.save(path)
    assert answer(path, "--after", "dry,dry")["probabilities"] == tree.predict("dry dry")
    assert len(answer(path)["table"]) == tree.leaf_count
    assert "a context tree of depth 10" in fcm_lab("model", path)[1]
    assert "Saved as" in fcm_lab("model", "--table", "-", "--save", path, stdin=WEATHER)[1]
    assert fcm_core.load(path).alphabet == ("sun", "rain")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("cut.fcm", "'cut.fcm' is damaged"),
        ("--load w.csv", "'w.csv' is no saved model"),
        ("--table m.fcm", "a saved model, not a table"),
        ("m.fcm -k 2", "cannot go with -k"),
        ("w.csv --table m.fcm", "cannot go with another file"),
        ("w.csv --by rows", "give one with --table"),
        ("--table w.csv --save w.csv", "would overwrite"),
        ("--table w.csv --after snow", "does not know 'snow': its symbols are 'sun', 'rain'.\n"),
        ("--table w.csv --reach rain --after sun --steps 2", "a question of its own"),
        ("--table w.csv --save nowhere/m.fcm", "m.fcm: No such file"),
    ],
)
def test_a_mistake_is_named(words, cause, fcm_lab, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "w.csv").write_bytes(WEATHER)
    fcm_core.fit("ABAB", 1).save("m.fcm")
    (tmp_path / "cut.fcm").write_bytes((tmp_path / "m.fcm").read_bytes()[:-9])
    status, out, err = fcm_lab("model", *words.split())
    assert (status, out) == (1, "") and cause in err
