"""Several files at once, files of data, and formats that are only named."""

import gzip
import io
import pickle
import zipfile

import numpy as np
import pandas as pd
import pytest

from fcm_core import read_sequence
from tests.core.reading.helpers import read, refusal, spelled
from tests.core.reading.shapes import Maker, segments, table

SONGS = [Maker(n).chain(["ka", "mo", "ru"], length, 0) for n, length in enumerate([9, 1, 2, 30, 3])]
NAMES = ["song1.txt", "song2.txt", "song3.txt", "song10.txt", "song11.txt"]
WRITERS = {
    "labels": lambda song: "".join(f"{i}.1\t{i}.9\t{s}\n" for i, s in enumerate(song)),
    "a header": lambda song: table([["onset", "label"], *enumerate(song)]),
    "newest first": lambda song: table([["onset", "label"], *list(enumerate(song))[::-1]]),
    "one a line": "\n".join,
    "one line": " ".join,
    "a path": "-".join,
}


def zipped(files):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return file.getvalue()


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_a_list_a_folder_and_a_zip_are_one_series_a_file(write, tmp_path):
    files = {name: write(song).encode() for name, song in zip(NAMES, SONGS, strict=True)}
    files |= {"README.md": b"These are the songs.", "song1.wav": b"RIFF\0\0\0\0WAVE", "e.txt": b""}
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    for source in ([tmp_path / name for name in NAMES], tmp_path, zipped(files)):
        assert segments(sequence := read(source)) == SONGS
        assert list(map(sequence.series_name, range(5))) == NAMES
    assert (
        "5 files" in str(sequence.reading) and "'e.txt', 'song1.wav'" in sequence.reading.notes[1]
    )
    assert segments(read(tmp_path, record="song10.txt")) == SONGS[3:4]


def test_what_is_done_to_the_series_is_done_to_all_files_at_once():
    assert spelled([b"1 2 3 4", b"5 6 7 8"], bins=2) == "1 1 1 1/2 2 2 2"
    assert spelled([b"a a a b", b"c c a b c"], top=2) == "a a a other/c c a other c"
    assert spelled([b">p\nAC\n>q\nGG\n", b">r\nTTA\n"]) == "A C/G G/T T A"
    arms = [b"arm,s\nx,a\nx,b\nx,a\n", b"arm,s\ny,b\ny,b\n"]
    assert read(arms, group="arm").reading.groups == ("x", "y")


def test_the_limits_hold_for_all_files_together():
    files = {f"{n}.txt": "ACGT" * 10 for n in range(3)}
    assert len(read(zipped(files), max_symbols=120)) == 120
    assert "limit of 119" in str(refusal(zipped(files), max_symbols=119))
    files = {f"{n}.txt": " " * 1_000_000 for n in range(5)}
    assert "once unpacked" in str(refusal(zipped(files), max_symbols=100))


def test_a_refusal_names_the_file_and_keeps_its_advice():
    error = refusal(zipped(dict.fromkeys(["a.csv", "b.csv"], "x,y\n" + "a,p\nb,q\n" * 5)))
    assert str(error).startswith("In 'a.csv': Several") and {"column": "y"} in error.advice
    assert "unlike" in str(refusal(zipped({"a.fa": ">x\nACGT\n", "b.txt": "sun fog sun fog"})))
    assert "one layer" in str(refusal(zipped({"a": gzip.compress(b"AC"), "b": "ACGT"})))
    assert "document" in str(refusal(zipped({"[Content_Types].xml": "", "word/a.xml": ""})))


def test_no_flipped_bit_loses_a_file_of_a_zip():
    data = zipped({"a.txt": "ACGT", "b.txt": "GGC"})
    for place in range(data.index(b"PK\1\2"), len(data)):
        for bit in (1, 32):
            flipped = data[:place] + bytes([data[place] ^ bit]) + data[place + 1 :]
            try:
                assert str(read_sequence(flipped)) == "ACGT\nGGC"
            except ValueError as error:
                assert type(error).__module__.startswith("fcm_core")


def saved(values, **more):
    np.save(file := io.BytesIO(), values, **more)
    return file.getvalue()


def written(frame, format, **more):
    getattr(frame, f"to_{format}")(file := io.BytesIO(), **more)
    return file.getvalue()


@pytest.mark.parametrize(
    ("values", "options", "expected"),
    [
        (np.array([2, 0, 2], ">i2"), {}, "2 0 2"),
        (np.array([[1], [np.nan], [2], [1]]), {}, "1/2 1"),
        (np.array([0.1, 0.2, 0.1], np.float32), {}, "0.1 0.2 0.1"),
        (np.asfortranarray([[1, 2, 3], [3, 3, 1]]), {}, "1 2 3/3 3 1"),
        (np.array([[1, 2, 3], [3, 3, 1]]), {"column": 2}, "2 3"),
        (np.array([b"up", b"down", b"up"]), {}, "up down up"),
        (np.array([(3, "b"), (2, "a"), (1, "a")], [("t", int), ("s", "U1")]), {}, "a a b"),
        (np.array([0.5, 0.7, 0.1]), {"bins": "updown"}, "up down"),
    ],
    ids=range(8),
)
def test_an_array_is_one_series_or_one_a_row(values, options, expected):
    assert spelled(saved(values), **options) == expected
    assert spelled(gzip.compress(saved(values)), **options) == expected


class Trap:
    sprung = False

    def __reduce__(self):
        return setattr, (Trap, "sprung", True)


def test_nothing_is_unpickled():
    assert "never unpickled" in str(refusal(saved(np.array([Trap()]), allow_pickle=True)))
    assert "pickle" in str(refusal(pickle.dumps([Trap()])))
    assert not Trap.sprung


FRAME = pd.DataFrame(
    {
        "id": ["p"] * 4 + ["q"] * 3,
        "date": pd.to_datetime([f"2020-01-0{day}" for day in (4, 3, 2, 1, 3, 2, 1)]),
        "job": pd.Categorical(["work", None, "school", "school", "work", "work", "school"]),
    }
)
TABLES = {
    "parquet": written(FRAME, "parquet"),
    "old stata": written(FRAME, "stata", write_index=False),
    "stata": written(FRAME, "stata", version=118),
}


@pytest.mark.parametrize("data", TABLES.values(), ids=TABLES)
def test_parquet_and_stata_read_as_any_table(data):
    assert spelled(data) == "school school/work/school work work"
    assert "cut short or damaged" in str(refusal(data[: len(data) // 2]))


def test_lists_in_parquet_are_series():
    frame = pd.DataFrame({"path": [["a", "b", "a"], ["b", "a", "a", "b"]]})
    assert spelled(written(frame, "parquet")) == "a b a/b a a b"


def test_files_of_data_keep_within_the_limits():
    promised = saved(np.zeros(1)).replace(b"(1,), }         ", b"(9999999999,), }")
    assert "limit of 100,000,000" in str(refusal(promised))
    assert "cut short" in str(refusal(saved(np.zeros(9))[:-8]))
    codes = pd.Categorical.from_codes(np.arange(50_000) % 2, ["a" * 100_000, "b"])
    for frame in (pd.DataFrame({"s": codes}), pd.DataFrame({"s": np.zeros(3_000_000, np.int8)})):
        assert "limit of 100,000" in str(refusal(written(frame, "parquet"), max_symbols=100_000))


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (gzip.compress(b"RDX3\nX\n\0\0\0\3"), "an R data file"),
        (gzip.compress(b"X\n\0\0\0\3\0\4"), "an R data file"),
        (b"$FL2@(#) IBM SPSS STATISTICS\0", "an SPSS file"),
        (b"MThd\0\0\0\6\0\1", "a MIDI file"),
        (b"\x43\x27\x41\x1a\0\0\0\0", "a 2bit genome"),
        (b'File type = "ooTextFile"\nObject class = "TextGrid"\n', "a Praat file"),
        ('File type = "ooTextFile"\n'.encode("utf-16"), "a Praat file"),
    ],
    ids=range(7),
)
def test_other_formats_are_named_with_the_way_to_export_them(data, name):
    message = str(refusal(data))
    assert name in message and "export" in message.lower()
