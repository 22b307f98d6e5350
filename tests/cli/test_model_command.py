import io
import json

import numpy as np
import pandas as pd
import pytest

import fcm_core
from fcm_core.reading.saving import to_text


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(**texts):
        for name, text in texts.items():
            (tmp_path / name).write_text(text, "utf-8")

    write(phage=to_text(fcm_core.example("lambda")), sky="sun rain rain sun fog sun rain\n" * 9)
    return write


@pytest.mark.slow
def test_the_table_is_the_librarys_in_every_form(fcm_lab, files):
    model = fcm_core.fit(fcm_core.example("lambda"))
    frame = model.to_frame()
    pd.testing.assert_frame_equal(
        pd.read_csv(io.StringIO(fcm_lab("model", "phage", "--csv")[1])), frame
    )
    found = json.loads(fcm_lab("model", "phage", "--json")[1])
    assert (found["k"], found["alpha"], found["bps"]) == (3, model.alpha, model.bps)
    rows = [[r["context"], r["count"], *r["probabilities"].values()] for r in found["table"]]
    assert rows == frame.to_numpy().tolist()
    lines = fcm_lab("model", "phage")[1].splitlines()
    assert "All 64 possible contexts occur." in lines[:4]
    assert lines[-1].split() == ["TTT", f"{rows[-1][1]:,}", *(f"{p:.4f}" for p in rows[-1][2:])]


@pytest.mark.parametrize("form", [(), ("--csv",), ("--json",)])
@pytest.mark.parametrize("settings", [("-k", 0), ("-k", 20), ("--alpha", 0), ("--alpha", "inf")])
def test_the_ends_give_answers(fcm_lab, form, settings):
    status, out, _ = fcm_lab("model", *settings, *form, stdin=b"ABCABCABD")
    assert status == 0 and "nan" not in out.lower() and "None" not in out
    if form == ("--json",):
        assert json.loads(out, parse_constant=pytest.fail)["length"] == 9


def test_after_takes_letters_words_and_a_longer_history(fcm_lab, files):
    found = json.loads(fcm_lab("model", "phage", "--after", "ttacg", "--json")[1])
    expected = fcm_core.fit(fcm_core.example("lambda")).predict("ACG")
    assert (found["context"], found["count"]) == ("ACG", expected.count)
    assert found["probabilities"] == expected
    out = fcm_lab("model", "sky", "-k", 2, "--alpha", 0, "--after", "rain,sun")[1]
    assert "“rain sun” was seen" in out
    assert "never seen" in fcm_lab("model", "sky", "-k", 2, "--after", "fog fog")[1]
    assert "never seen" in fcm_lab("model", "sky", "-k", 2, "--after", "fog fog", "--csv")[2]
    assert "counts of order 1" in fcm_lab("model", "sky", "-k", 2, "--after", "fog")[1]


@pytest.mark.slow
def test_score_ranks_files_with_the_best_fit_first(fcm_lab, files):
    genome = fcm_core.example("lambda")
    files(own=str(genome.head(3000)), odd="TAG" * 100, mixed=str(fcm_core.shuffle(genome, 1)))
    words = ("model", "phage", "--score", "odd", "mixed", "own")
    scores = json.loads(fcm_lab(*words, "--json")[1])["scores"]
    assert [row["file"] for row in scores] == ["own", "mixed", "odd"]
    assert scores[2]["bps"] == pytest.approx(fcm_core.fit(genome).score("TAG" * 100))
    assert fcm_lab(*words, "--csv")[1].splitlines()[1].startswith("own,3000,1.9")
    assert f"{scores[1]['bps']:.4f}" in fcm_lab(*words)[1]


def test_a_short_file_is_read_as_the_fitted_one_was(fcm_lab, files):
    files(book=str(fcm_core.example("alice").head(9000)), line="no no yes no yes no no yes")
    scores = json.loads(fcm_lab("model", "book", "--score", "line", "--json")[1])["scores"]
    assert scores[0]["length"] == 26


def test_an_unknown_symbol_names_the_file_and_the_flag(fcm_lab, files):
    files(snowy="sun snow sun rain\n")
    status, out, errors = fcm_lab("model", "sky", "--score", "sky", "snowy")
    assert (status, out) == (1, "")
    assert "snowy: The model does not know 'snow'" in errors and "--alphabet" in errors
    assert fcm_lab("model", "sky", "--score", "snowy", "--alphabet", "fog,rain,sun,snow")[0] == 0


def test_noise_and_a_doubtful_reading_are_said_to_be_so(fcm_lab):
    noise = str(fcm_core.simulate(0, 1e6, 5_000, seed=1)).encode()
    assert "cannot be told from random" in fcm_lab("model", "-k", 2, stdin=noise)[1]
    status, out, errors = fcm_lab("model", "--json", stdin=b"ABCDEFGHIJKA")
    assert status == 0 and json.loads(out) and "occur just once" in errors


def test_a_users_symbols_stay_text(fcm_lab):
    data = "state\n" + "=1+1\n{0}\ncount\n" * 9
    out = fcm_lab("model", "-k", 1, "--csv", "--column", "state", stdin=data.encode())[1]
    assert out.splitlines()[0] == "context,count,P(=1+1),P(count),P({0})"
    assert out.splitlines()[1].startswith("'=1+1,9,")
    assert "P({0})" in fcm_lab("model", "--column", "state", stdin=data.encode())[1]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("phage", "-k", 21), "-k must be"),
        (("phage", "--alpha", "nan"), "alpha"),
        (("--score", "-"), "only once"),
        (("phage", "--score", "absent"), "absent"),
    ],
)
def test_bad_requests_get_one_line(fcm_lab, files, words, cause):
    status, _, errors = fcm_lab("model", *words)
    assert status == 1 and cause in errors and errors.count("\n") == 1


def test_a_state_that_only_ends_a_series_is_not_called_unseen(fcm_lab, files):
    files(shop="home > list > paid\nhome > list\nhome > list > home > paid\n" * 20)
    words = ("model", "shop", "-k", 1, "--after")
    for said in (fcm_lab(*words, "paid")[1], fcm_lab(*words, "paid", "--csv")[2]):
        assert "“paid” was seen 40 times, but only where a series ends" in said
        assert "never seen" not in said and "equally likely" not in said
    assert "40 times with a symbol after it, and 20 times with none" in fcm_lab(*words, "list")[1]
    found = json.loads(fcm_lab(*words, "paid", "--json")[1])
    assert (found["count"], found["ends"]) == (0, 40)


@pytest.mark.slow
def test_the_bits_of_short_series_are_split_into_blind_and_predicted(fcm_lab, files):
    steps = np.random.default_rng(0).integers(4, size=(3_000, 5))
    steps[:, 1:4] = steps[:, :1] % 2
    steps[:, 4] = steps[:, 0]  # which only k = 4 sees
    files(visits="".join(">v\n" + "".join("ACGT"[s] for s in row) + "\n" for row in steps))
    sequence = fcm_core.read_sequence("visits")
    found, out = fcm_core.analyze(sequence), fcm_lab("model", "visits")[1]
    costs = fcm_core.symbol_costs(sequence, 4, found.evidence.alpha)
    assert "opens with 4 blind guesses, which make up 1.6000 of that" in out
    assert f"The 3,000 symbols with a whole context cost {costs[4::5].mean():.4f} each" in out
    assert f"({costs.mean():.4f} against {found.optimum.bps:.4f}) because each series" in out
    assert "blind" not in fcm_lab("model", "phage")[1]
