import io
import json
from pathlib import Path

import pandas as pd
import pytest

import fcm_core
from tests.driving import ROOT

COURSEWORK = ROOT / "tests/core/reading/coursework"
LANGUAGES = ("english", "french", "german")


@pytest.fixture
def texts(tmp_path, monkeypatch):
    """A sample of each language, and the rest of it, with two targets in its folder under test/."""
    monkeypatch.chdir(tmp_path)
    rest = {}
    for name in LANGUAGES:
        text = str(fcm_core.example(name))
        Path(f"{name}.txt").write_text(text[:8_000], "utf-8")
        rest[name] = text[8_000:]
        (folder := Path("test", name.title())).mkdir(parents=True)
        for number in (1, 2):
            (folder / f"{number}.txt").write_text(rest[name][200 * number :][:200], "utf-8")
    Path("test/.DS_Store").write_bytes(bytes(9))
    return rest


@pytest.mark.parametrize("file", ["records.fa", "records_with_at.txt"])
def test_records_are_ranked_against_a_sample(fcm_lab, file):
    expected = json.loads((COURSEWORK / "expected.json").read_text("utf-8"))["records.fa"]["bps"]
    words = COURSEWORK / file, "--references", COURSEWORK / "sample.txt", "-k", 8, "--alpha", 0.1
    frame = pd.read_csv(io.StringIO(fcm_lab("identify", *words, "--each", "--csv")[1]))
    assert frame.set_index("target").bps.round(6).to_dict() == expected
    lines = fcm_lab("identify", *words, "--each")[1].splitlines()
    assert [line.split("  ")[0] for line in lines[3:7]] == sorted(expected, key=expected.get)
    assert lines[-1].startswith("On 2 of the 4 targets") and "blind guess" in lines[-1]


def test_the_readers_flags_hold_for_every_file(fcm_lab):
    flags = ["--kind", "tokens", "--lines", "series", "--ends", "-k", "1", "--alpha", "0", "--json"]
    files = COURSEWORK / "one_sentence.txt", "--references", COURSEWORK / "sentences.txt"
    (row,) = json.loads(fcm_lab("identify", *files, *flags)[1])["scores"]
    assert (round(row["bits"], 6), round(row["perplexity"], 6)) == (4.643856, 1.903654)
    assert (row["target"], row["reference"]) == ("one_sentence.txt", "sentences")


@pytest.mark.parametrize("targets", ["test", "test/*/*.txt"])
def test_a_folder_labels_its_targets(fcm_lab, texts, targets):
    Path("test/German/3.txt").write_text(texts["french"][900:1_200], "utf-8")
    found = json.loads(fcm_lab("identify", targets, "--references", "*.txt", "--json")[1])
    assert found["accuracy"] == 6 / 7
    assert found["confusion"]["german"] == {"english": 0, "french": 1, "german": 2}
    assert "Accuracy: 85.7%, or 6 of 7" in fcm_lab("identify", targets, "--references", "*.txt")[1]


def test_it_locates_a_change_and_takes_a_saved_model(fcm_lab, texts):
    text = (texts["english"][:300] + texts["german"][:300]).strip()
    fcm_core.fit(fcm_core.read_sequence("german.txt"), 2, 0.05).save("deutsch.fcm")
    references = {"english": fcm_core.read_sequence("english.txt")}
    expected = fcm_core.identify(text, references | {"deutsch": fcm_core.load("deutsch.fcm")})
    words = "identify", "-", "--references", "english.txt", "deutsch.fcm", "--locate"
    frame = pd.read_csv(io.StringIO(fcm_lab(*words, "--csv", stdin=text.encode())[1]))
    assert [tuple(row[1:]) for row in frame.to_numpy()] == expected.stretches()
    assert frame.reference.tolist() == ["english", "deutsch"] and abs(frame.end[0] - 300) < 10
    found = json.loads(fcm_lab(*words, "--json", stdin=text.encode())[1])
    assert found["stretches"] == frame.to_dict("records")
    assert found["references"]["deutsch"] == {"k": 2, "alpha": 0.05}
    assert "counted from 0" in fcm_lab(*words, stdin=text.encode())[1]


@pytest.mark.parametrize("text", ["la la la la la la", "gattaca", "=Öl"])
def test_a_short_target_is_read_as_the_references_were(fcm_lab, texts, text):
    Path("=short").write_text(text, "utf-8")
    references = {name: fcm_core.read_sequence(f"{name}.txt") for name in LANGUAGES}
    status, out, _ = fcm_lab("identify", "=short", "--references", "*.txt", "--csv")
    frame = pd.read_csv(io.StringIO(out))
    assert frame.bits.tolist() == pytest.approx(fcm_core.identify(text, references).to_frame().bits)
    assert (status, frame.target[0]) == (0, "'=short")


@pytest.mark.parametrize("kind", ["bytes", "characters"])
def test_a_saved_model_tells_how_a_file_is_to_be_read(fcm_lab, texts, kind):
    Path("verse.txt").write_bytes("Été,\n  été.\n".encode() * 9)
    sequence = fcm_core.read_sequence("verse.txt", kind=kind)
    (model := fcm_core.fit(sequence, 2, 0.1)).save("verse.fcm")
    for words in ("identify verse.txt --references verse.fcm", "model verse.fcm --score verse.txt"):
        (row,) = json.loads(fcm_lab(*words.split(), "--json")[1])["scores"]
        assert row["bps"] == pytest.approx(model.score(sequence))


def test_files_of_different_kinds_get_a_note(fcm_lab, texts):
    status, _, errors = fcm_lab("identify", "french.txt", "--references", COURSEWORK / "sample.txt")
    assert status == 0 and "'sample' as DNA or RNA; 'french.txt' as prose" in errors


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("english.txt", "required: --references"),
        ("gone.txt --references english.txt", "gone.txt"),
        ("picture.png --references english.txt", "In picture.png: "),
        ("empty --references english.txt", "holds no file"),
        ("- --references -", "only once"),
        ("english.txt --references table.fcm", "no model of one order"),
    ],
)
def test_bad_input_is_named(fcm_lab, texts, words, said):
    Path("picture.png").write_bytes(b"\x89PNG\r\n\x1a\n" + bytes(99))
    Path("empty").mkdir()
    fcm_core.chain([1, 1]).save("table.fcm")
    status, out, errors = fcm_lab("identify", *words.split())
    assert status and not out and said in errors and errors.count("\n") == 1
