"""Each command of the manual's five assignments, on files of the shapes that it describes."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import fcm_core
from tests.driving import ROOT

COMMANDS = re.findall(r"^fcm-lab (.*)", (ROOT / "docs/assignments.md").read_text("utf-8"), re.M)
COPIES = {
    "genomes.fa": "records_with_at.txt",
    "sample.txt": "sample.txt",
    "sentence.txt": "one_sentence.txt",
    "corpus.txt": "sentences.txt",
    "book.txt": "verse.txt",
}
ANSWERS = (
    r"whole, skipped +0\.716182",
    r"Tide phage B2 .* 0\.2186 .*\nPond virus 1",
    "Accuracy: 100.0%, or 3 of 3",
    r"4\.64 .* 1\.9037",
    r" 0 +(29\d|30\d) +english\n.* french\n.* 900 +german",
    r"\A[^\n]{200}\n\Z",
)


@pytest.mark.parametrize(("command", "answer"), list(zip(COMMANDS, ANSWERS, strict=True)))
def test_a_command_gives_its_answer(fcm_lab, tmp_path, monkeypatch, command, answer):
    monkeypatch.chdir(tmp_path)
    for name, source in COPIES.items():
        shutil.copy(ROOT / "tests/core/reading/coursework" / source, name)
    mixed = ""
    for name in ("english", "french", "german"):
        text = str(fcm_core.example(name))
        Path(f"{name}.txt").write_text(text[:8_000], "utf-8")
        Path("test", name).mkdir(parents=True)
        Path("test", name, "1.txt").write_text(text[9_000:9_100], "utf-8")
        mixed += text[9_000:9_300]
    Path("mixed.txt").write_text(mixed, "utf-8")
    status, out, errors = fcm_lab(*shlex.split(command))
    assert (status, errors) == (0, "") and re.search(answer, out)
