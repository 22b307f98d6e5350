"""The direction of the reader's imports, and the callback that lets a read be stopped."""

import ast
import io
import zipfile
from pathlib import Path

import numpy as np
import pytest

import fcm_core
from fcm_core.reading import interrupting
from tests.core.reading.helpers import read
from tests.core.reading.shapes import saved, workbook

CORE = Path(fcm_core.__file__).parent
STAGES = ("opening", "notation", "timing", "guessing", "parsing", "checking")


def imported(folder):
    """The modules of fcm_core that a folder's files import, each as its parts."""
    return {
        (*node.module.split(".")[1:], name.name)
        for path in (CORE / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("fcm_core")
        for name in node.names
    }


@pytest.mark.slow
def test_only_the_examples_import_the_reader():
    folders = {path.parent.name for path in CORE.glob("*/__init__.py")}
    users = {one for one in folders if any(parts[0] == "reading" for parts in imported(one))}
    assert users == {"examples", "reading"}


@pytest.mark.parametrize("stage", STAGES)
def test_no_stage_imports_a_later_one(stage):
    later = {*STAGES[STAGES.index(stage) + 1 :], "one_file", "many_files", "reader"}
    used = {parts[1] for parts in imported(f"reading/{stage}") if parts[0] == "reading"}
    assert used and not used & later


def many_files():
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for number in range(30):
            archive.writestr(f"{number}.txt", "sun rain rain sun")
    return data.getvalue()


class Stop(BaseException):
    pass


@pytest.mark.slow
@pytest.mark.parametrize(
    "make",
    [
        many_files,
        lambda: "t,s\n" + "".join(f"{i},{'ab'[i % 3 > 0]}\n" for i in range(8_000)),
        lambda: ">r\nACGT\n" * 25_000,
        lambda: str([1, 2, 2] * 30_000),
        lambda: workbook(one=[["sun"], ["rain"]] * 700),
        lambda: saved(np.arange(6_000_000, dtype=np.uint8) % 3),
    ],
    ids=["zip", "table", "records", "list", "workbook", "array"],
)
def test_a_long_read_calls_back_often_and_stops_when_told(make):
    data, calls = make(), []

    def callback():
        calls.append(None)
        if len(calls) == 20:
            raise Stop

    with interrupting.calling(callback), pytest.raises(Stop):
        read(data)
    read("ACGT")
    assert len(calls) == 20
