"""Ordinary files with something beside their states: other series, files, comments or marks."""

import io
import stat
import zipfile

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from pyarrow import parquet

from tests.core.reading.helpers import advice, notes, read, refusal, spelled
from tests.core.reading.shapes import Maker, segments, table, workbook

NIGHTS = [Maker(i).chain(["awake", "deep", "light"], 40, 0.7) for i in range(4)]
NIGHTS[3] = [state.replace("deep", "light") for state in NIGHTS[3]]
DATES = [str(day) for day in np.arange("2024-01-01", "2024-02-10", dtype="M8[D]")]
PEOPLE = ["Ann", "Bob", "Cy", "Di"]


def followed(data, **options):
    return read(data, **advice(data, **options)[0])


@pytest.mark.parametrize(
    "rows",
    [
        [["date", *PEOPLE], *zip(DATES, *NIGHTS, strict=True)],
        [["date", *PEOPLE], *list(zip(DATES, *NIGHTS, strict=True))[::-1]],
        [PEOPLE, *zip(*NIGHTS, strict=True)],
        [[f"Subject {i}" for i in range(4)], *zip(*NIGHTS, strict=True)],
        list(zip(*NIGHTS, strict=True)),
    ],
    ids=["dated", "newest first", "named", "numbered", "bare"],
)
def test_the_first_advice_is_a_series_for_each_column(rows):
    for data in (table(rows), workbook(one=rows)):
        sequence = followed(data)
        assert (segments(sequence), sequence.reading.question) == (NIGHTS, None)


def test_columns_side_by_side_share_their_clock_and_its_holes():
    text = "t,a,b,c\n1,x,y,x\n2,y,y,\n3,x,x,\n6,y,x,\n"
    sequence = read(text, column="a:c")
    assert (str(sequence).split(), sequence.series_name(1)) == (["xyxy", "yyxx", "x"], "b")
    assert sequence.steps().tolist() == [0, 1, 2, 5, 0, 1, 2, 5, 0]
    assert spelled(text, column=["c", "a"]) == spelled(text, column="c,a") == "x/x y x y"
    assert "both the states and the time" in str(refusal(text, column="t:c", time="t"))


def test_a_state_is_not_taken_for_a_columns_name():
    dated = table([["day", "stage"], *enumerate(NIGHTS[0])])
    for text in (dated, "\n".join(["stage", *NIGHTS[0]])):
        assert "No column is named 'deep'" in str(refusal(text, column="deep"))


def test_a_series_for_each_sheet_is_offered():
    sheets = {name: [["stage"], *zip(one)] for name, one in zip(PEOPLE, NIGHTS, strict=True)}
    data = workbook(about=[["Sleep of four people"]], **sheets)
    assert segments(read(data)) == NIGHTS[:1] and read(data).reading.offers[0].sizes == (160, 4)
    sequence = followed(data)
    assert (segments(sequence), sequence.reading.records) == (NIGHTS, PEOPLE)
    assert "'about'" in sequence.reading.notes[0]
    assert segments(read(workbook(a=sheets["Ann"], all=sheets["Bob"]), sheet="all")) == NIGHTS[1:2]


def test_a_folder_and_its_zip_leave_out_the_same_files_and_name_them(tmp_path):
    files = {f"n{i}.txt": "\n".join(one) for i, one in enumerate(NIGHTS)}
    files |= {".ipynb_checkpoints/n0.txt": files["n0.txt"], "desktop.ini": "[.ShellClassInfo]"}
    files |= {"plot.py": "import numpy", "README.md": "Four nights."}
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, text in files.items():
            archive.writestr(f"nights/{name}", text)
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text)
        link = zipfile.ZipInfo("nights/latest.txt")
        link.external_attr = (stat.S_IFLNK | 0o777) << 16
        archive.writestr(link, "n3.txt")
    for source in (tmp_path, data.getvalue()):
        assert segments(read(source)) == NIGHTS
        for name in (".ipynb_checkpoints/", "desktop.ini", "plot.py", "README.md"):
            assert repr(name) in notes(source)
    assert "'latest.txt'" in notes(data.getvalue())


def test_whole_amounts_are_offered_bins():
    make = Maker(4)
    amounts = [make.choice([0, make.randrange(200)]) for _ in range(900)]
    text = "\n".join(map(str, ["rain", *amounts]))
    assert (advice(text)[0], read(text).reading.question) == ({"bins": 3}, None)
    assert len(read("\n".join(map(str, ["x", *range(50, 0, -1)])), bins=2)) == 50
    assert advice("\n".join(map(str, make.chain(range(1, 25), 900)))) == []


GAMES = [["e4", "e5", "Nf3", "Nc6", "O-O"], ["d4"], ["c4", "e5", "g3", "Nf6"], ["e4", "c5", "d4"]]


@pytest.mark.parametrize("dot", [". ", "."])
def test_chess_moves_lose_their_numbers(dot):
    games = [
        " ".join(f"{i // 2 + 1}{dot}" * (i % 2 == 0) + move for i, move in enumerate(game))
        for game in GAMES
    ]
    rows = [["code", "moves"], *(["A00", game] for game in games)]
    for text in ("\n".join(games), table(rows), table(rows, delimiter="\t")):
        assert segments(read(text)) == GAMES


def test_semicolons_inside_a_cell_part_no_columns():
    make = Maker(4)
    rows = [
        [i, make.choice("ab"), ";".join(make.chain(["WL", "LL", "WW"], 5 + i, 0))]
        for i in range(30)
    ]
    sequence = read(table([["match", "side", "points"], *rows]), column="points")
    assert segments(sequence) == [row[2].split(";") for row in rows]
    assert read(table([["match", "side", "points"], *rows])).reading.columns == [
        "match",
        "side",
        "points",
    ]


VISITS = [Maker(i).chain(["1", "2", "3"], 2 + i % 9) for i in range(30)]


def test_a_mark_after_each_state_is_asked_about():
    text = "\n".join(" -1 ".join([*one, "-2"]) for one in VISITS)
    assert read(text).reading.question and segments(followed(text)) == VISITS
    assert read(" ".join(Maker(4).chain(["-1", "0", "1"], 200))).reading.question is None


def test_a_legend_between_comments_is_left_out():
    text = "% Pages:\n\nhome shop help\n\n% Visits:\n\n" + "\n".join(map(" ".join, VISITS))
    assert segments(read(text)) == VISITS
    assert spelled("% a b\na % b a\nb b % a a") == "% a b/a % b a/b b % a a"


@pytest.mark.parametrize("end", ["> And so to bed.", "We are all well.\n>"])
def test_prose_may_end_in_a_quotation(end):
    assert read(f"It was the end of the day.\n{end}\n").reading.kind == "prose"


def test_rows_of_independent_states_raise_no_question_about_their_columns():
    for make in map(Maker, range(40)):
        rows = [make.choices("abc", (6, 3, 1), k=5) for _ in range(make.randint(20, 60))]
        assert read(table(rows)).reading.question is None


def test_edf_is_named():
    start = b"0".ljust(8) + b"X".ljust(160) + b"01.01.0022.00.00512     "
    assert "EDF" in str(refusal(start + bytes(99)))


@pytest.mark.parametrize(("header", "quote"), [("", '"'), ('"x"\n', '"'), ("", "'")])
def test_quotation_marks_are_no_symbols(header, quote):
    runs = [Maker(i).chain("KLMNPQ012345", 20 + i) for i in range(14)]
    text = header + "".join(f"{quote}{''.join(run)}{quote}\n" for run in runs)
    assert segments(read(text, **(advice(text) or [{}])[0])) == runs
    assert segments(read(text, kind="letters", lines="series")) == runs


@pytest.mark.parametrize(
    "text",
    [
        "  X Y Z\nX 1/3 1/3 1/3\nY 1/2 0 1/2\nZ 1/6 1/3 1/2",
        "1/3,2/3\n1/2,1/2",
        "90%\t10%\n50%\t50%",
        "[[0.9 0.1]\n [0.5 0.5]]",
        "np.array([[0.9, 0.1], [0.5, 0.5]])",
        "T = [0.6 0.4; 0.1 0.9];",
        "     a   b\n[1,] 0.9 0.1\n[2,] 0.5 0.5",
        "\\begin{bmatrix}\n0.2 & 0.8 \\\\\n\\frac{1}{2} & 0.5\n\\end{bmatrix}",
        "| | a | b |\n|---|---|---|\n| a | 0.9 | 0.1 |\n| b | 0.5 | 0.5 |",
        "from,to,p\n1,1,0.7\n1,2,0.3\n2,1,1",
        "From,A,B,Default,Gone\nA,90.1,5.2,0.7,4\nB,3.3,84,6.7,6",
    ],
)
def test_a_table_of_transitions_is_no_sequence(text):
    assert "transition table" in str(refusal(text))


@pytest.mark.parametrize(
    "text", ["9 1\n3 7", "3 1 0\n1 2 1\n0 1 3", "5,1,0\n1,6,2\n0,2,7", "[[9, 1], [3, 7]]"]
)
def test_a_bare_square_of_counts_is_asked_about(text):
    assert "may be a transition table" in read(text).reading.question
    assert followed(text).reading.question is None
    assert read("1 2 2\n3 1 2\n1 1 3").reading.question is None


def test_stata_keeps_its_labels_and_finds_a_labelled_missing_code():
    frame = pd.DataFrame({"job": [1, 2, -9, 1, 2, 2], "mood": [1, 2, 3, 1, 1, 3]})
    labels = {"job": {1: "work", 2: "home", -9: "refused"}, "mood": {1: "ok", 2: "ok", 3: "low"}}
    frame.to_stata(file := io.BytesIO(), write_index=False, value_labels=labels)
    assert spelled(file.getvalue(), column="job", missing="-9") == "work home/work home home"
    assert spelled(file.getvalue(), column="job", missing="refused") == "work home/work home home"
    assert read(file.getvalue(), column="mood").alphabet == ("low", "ok (1)", "ok (2)")


def as_parquet(column, **settings):
    parquet.write_table(pa.table({"state": column}), file := io.BytesIO(), **settings)
    return file.getvalue()


@pytest.mark.parametrize("encoding", ["DELTA_BYTE_ARRAY", "DELTA_LENGTH_BYTE_ARRAY"])
def test_delta_encoded_parquet_is_read(encoding):
    data = as_parquet(NIGHTS[0], use_dictionary=False, column_encoding=encoding)
    assert segments(read(data)) == NIGHTS[:1]


def test_lists_may_lie_in_several_row_groups():
    assert segments(read(as_parquet(NIGHTS, row_group_size=3))) == NIGHTS


@pytest.mark.parametrize(
    "column",
    [
        lambda: pa.ListArray.from_arrays([0, 5_000_000], np.zeros(5_000_000, np.int8)),
        lambda: pa.DictionaryArray.from_arrays(
            [0] * 999, pa.array([b"x" * 50_000], pa.binary(50_000))
        ),
    ],
    ids=["one list", "fixed width"],
)
def test_parquet_that_would_swell_is_refused_before_it_is_unpacked(column, monkeypatch):
    data = as_parquet(column(), compression="zstd")
    monkeypatch.delattr(parquet.ParquetFile, "iter_batches")
    assert "once unpacked" in str(refusal(data))
