"""`fcm-lab model --write` and `--conventions`."""

import json
import sys

import pytest

import fcm_core

PROSE = b"the cat sat on the mat and the rat ran to the cat " * 20
MODEL = ("--kind", "prose", "-k", 3, "--alpha", 0)
WEATHER = b"context,sun,light rain\nsun,0,1\nlight rain,1,0\n"
BY_HAND = ("--kind", "letters", "--conventions")


def test_it_prints_what_the_model_writes_and_a_saved_one_writes_the_same(fcm_lab, tmp_path):
    model = fcm_core.fit(fcm_core.read_sequence(PROSE, kind="prose"), 3, 0)
    ask, saved = ("--write", 40, "--seed", 5), tmp_path / "cat.fcm"
    expected = (0, f"{model.simulate(40, 5, after='the r')}\n", "")
    assert expected[1].startswith("at ")
    assert (
        fcm_lab("model", *MODEL, *ask, "--after", "The R", "--save", saved, stdin=PROSE) == expected
    )
    assert fcm_lab("model", saved, *ask, "--after", "the r") == expected
    assert fcm_lab("model", saved, *ask) == (0, f"{model.simulate(40, 5)}\n", "")


def test_a_prompt_that_is_cut_short_gets_a_note_and_the_json_can_be_drawn_again(fcm_lab):
    ask = ("model", *MODEL, "--write", 30, "--after", "zma")
    status, out, err = fcm_lab(*ask, "--json", stdin=PROSE)
    found = json.loads(out)
    assert status == 0 and found["text"].startswith("t ") and found["k"] == 3
    assert err == f"fcm-lab: {found['note']}\n" and "ending that did: “ma”" in err
    assert fcm_lab(*ask, "--seed", found["seed"], stdin=PROSE)[1] == found["text"] + "\n"


def test_a_table_writes_names_with_spaces_between_commas(fcm_lab):
    out = fcm_lab("model", "--table", "-", "--write", 3, "--after", "sun", stdin=WEATHER)[1]
    assert out == "light rain,sun,light rain\n"


def test_a_model_of_bytes_takes_and_writes_bytes(fcm_lab, monkeypatch):
    ask = ("model", "--kind", "bytes", "-k", 2, "--alpha", 0, "--write", 7, "--after", "é")
    text = "é\x1bñ\n!".encode() * 9
    assert fcm_lab(*ask, stdin=text) == (0, "\x1bñ\n!é\n", "")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert fcm_lab(*ask, stdin=text)[1] == "\\x1bñ\n!é\n"


def test_the_conventions_as_text_json_and_csv(fcm_lab):
    ask = ("model", *BY_HAND, "-k", 1, "--alpha", 1)
    status, out, _ = fcm_lab(*ask, stdin=b"ABABAA")
    assert status == 0 and "k = 1" in out and "α = 1," in out and "chose" not in out
    line = next(line for line in out.splitlines() if line.startswith("whole, skipped"))
    assert line.split()[2:] == ["0.725187", "1.6531"]
    assert "padded    The model starts after k copies of “A”." in out
    found = json.loads(fcm_lab(*ask, "--json", stdin=b"ABABAA")[1])
    assert found["conventions"] == fcm_core.conventions("ABABAA", 1, 1).to_dict("index")
    assert (found["k"], found["alpha"]) == (1, 1)
    assert found["perplexity"]["whole"]["skipped"] == pytest.approx(2**0.725187)
    rows = fcm_lab(*ask, "--csv", stdin=b"ABABAA")[1].splitlines()
    assert rows[0] == "counts,start,k,alpha,bps,perplexity" and len(rows) == 9
    assert rows[6].startswith("whole,skipped,1,1.0,0.72518")


def test_the_conventions_say_what_was_chosen_and_stay_strict_json(fcm_lab):
    out = fcm_lab("model", *BY_HAND, "-k", 1, stdin=b"ABABAA")[1]
    assert "The lab chose α. Give your own with --alpha." in " ".join(out.split())
    short = json.loads(fcm_lab("model", *BY_HAND, "-k", 9, "--json", stdin=b"ABABAA")[1])
    assert short["alpha"] == 1 and short["conventions"]["whole"]["skipped"] is None
    ruled_out = fcm_lab("model", *BY_HAND, "-k", 1, "--alpha", 0, "--json", stdin=b"ABABAA")[1]
    assert json.loads(ruled_out)["perplexity"]["adaptive"]["blind"] == "inf"


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("--write 0", "--write must be a whole number"),
        ("--write 5 --seed=-1", "The seed must"),
        ("--seed 0", "give a length with --write"),
        ("--write 5 --csv --reach A", "--write cannot go with --reach, --csv"),
        ("--write 5 --conventions", "--write cannot go with --conventions"),
        ("--conventions --after A", "--conventions cannot go with --after"),
        ("--conventions --table -", "A table holds no sequence"),
    ],
)
def test_flags_that_do_not_fit_are_refused_by_name(fcm_lab, words, said):
    status, out, err = fcm_lab("model", *words.split(), stdin=b"ABABAA")
    assert (status, out) == (1, "") and said in err
