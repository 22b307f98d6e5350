import gzip
import io
import re
import zipfile

import pytest

from fcm_core import InputError, read_sequence
from fcm_core.errors import ChoiceNeededError
from tests.core.reading.shapes import workbook

STATES = ["sun", "rain", "sun", "", "fog", "sun", "rain", "rain", "NA", "sun"]
EXPECTED = "sun rain sun\nfog sun rain rain\nsun"
ROWS = [["date", "weather", "temp"]] + [
    [f"2024-01-{day + 1:02}", state, f"{day * 1.37 + 0.1:.2f}"] for day, state in enumerate(STATES)
]


def text(rows, mark=","):
    return "".join(mark.join(row) + "\n" for row in rows).encode()


TABLES = {
    "csv": text(ROWS),
    "tsv": text(ROWS, "\t"),
    "spaces after commas": text(ROWS, " , "),
    "semicolons and decimal commas": text(ROWS, ";").replace(b".", b","),
    "sep line": b"sep=;\n" + text(ROWS, ";"),
    "quoted": text([[f'"{cell}"' for cell in row] for row in ROWS]),
    "title": b"Weather at the station\n\n" + text(ROWS),
    "title with a comma": b"Weather, January\n" + text(ROWS),
    "padded title": b"Weather log,,\n,,\n" + text(ROWS),
    "comments": b"# made by hand, in 2024\n" + text(ROWS),
    "blank rows": text([*ROWS[:2], ["", "", ""], [], *ROWS[2:]]),
    "no header": text(ROWS[1:]),
    "repeated header": text(ROWS[:3] + ROWS[:1] + ROWS[3:]),
    "index column": text([[str(i - 1) if i else "", *row] for i, row in enumerate(ROWS)]),
    "one column": text([[row[1] or '""'] for row in ROWS]),
    "one column under a title": b"My weather log\n" + text([[row[1] or "NA"] for row in ROWS]),
    "one column, no header": text([[row[1] or "NA"] for row in ROWS[1:]]),
    "aligned": text([[row[0], row[1] or "NA"] for row in ROWS], "   "),
    "xlsx": workbook(data=[["Weather log"], [], *ROWS]),
    "gzipped xlsx": gzip.compress(workbook(empty=[], data=ROWS)),
}


@pytest.mark.parametrize("data", TABLES.values(), ids=TABLES)
def test_the_column_of_states_is_found_and_missing_cells_end_a_segment(data):
    sequence = read_sequence(data)
    assert str(sequence) == EXPECTED
    assert sequence.reading.left_out["empty or NA cells"] == 2


def test_spellings_of_one_value_are_one_symbol():
    sequence = read_sequence(b"stage\n1\n1.0\n 2\n2.00\n10\n1\n")
    assert (sequence.alphabet, sequence.symbols.tolist()) == (("1", "2", "10"), [0, 0, 1, 1, 2, 0])
    assert str(read_sequence(workbook(a=[["n"], [1], [1.0], ["1"], [2]]))) == "1112"
    assert str(read_sequence(b"day;n\n1;1\n2;1,0\n3;2\n4;1\n")) == "1121"


def test_a_guess_that_could_be_wrong_is_noted():
    assert "header" in read_sequence(b"fog\nsun\nrain\nsun\n").reading.notes[0]
    assert str(read_sequence(b"fog\nsun\nrain\nsun\n", header=False)) == "fog sun rain sun"
    mixed = b"sun\nRain\nrain\nsun\n"
    assert "differ only in case" in read_sequence(mixed).reading.notes[0]
    assert read_sequence(mixed, fold_case=True).alphabet == ("rain", "sun")


def test_several_columns_of_states_need_a_choice():
    data = b"sky,wind\nsun,calm\nrain,gale\nsun,calm\nsun,gale\n"
    with pytest.raises(ChoiceNeededError, match="'sky', 'wind'") as refusal:
        read_sequence(data)
    assert (refusal.value.option, refusal.value.choices) == ("column", ("sky", "wind"))
    for column in ("wind", "WIND", 2):
        assert str(read_sequence(data, column=column)) == "calm gale calm gale"
    with pytest.raises(InputError, match="No column is named 'sea'"):
        read_sequence(data, column="sea")


def test_series_are_segments_even_when_their_rows_take_turns():
    data = b"who,stage\nann,W\nbob,R\nann,N\nbob,R\nann,W\nbob,W\n"
    assert str(read_sequence(data, series="who")) == "WNW\nRRW"
    assert str(read_sequence(data, series="who", record="bob")) == "RRW"
    with pytest.raises(InputError, match="row 7 does not say which series"):
        read_sequence(data + b",W\n", series="who")


def test_a_likely_series_column_is_pointed_out():
    sequence = read_sequence(b"who,stage\nann,W\nann,N\nann,W\nbob,R\nbob,W\nbob,R\n")
    assert (str(sequence), "'who'" in sequence.reading.notes[0]) == ("WNWRWR", True)


def test_a_column_of_bases_is_dna():
    assert str(read_sequence(b"pos,base\n1,A\n2,c\n3,N\n4,G\n5,T\n6,A\n")) == "AC\nGTA"


def test_sheets_are_chosen_by_name():
    data = workbook(first=ROWS, second=[["x"], ["up"], ["down"], ["up"]])
    assert "2 sheets" in read_sequence(data).reading.notes[0]
    assert str(read_sequence(data, sheet="second", header=True)) == "up down up"


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (text(ROWS), {"column": "temp"}, "'temp' holds continuous"),
        (text([row[::2] for row in ROWS]), {}, "continuous"),
        (text([[f"{i * 0.37:.2f}"] for i in range(999)]), {}, "continuous"),
        (text([[f"s{i}"] for i in range(999)]), {}, "256"),
        (text(ROWS) + b"2024-02-01,sun,1.5,extra\n", {}, "row 11 has 4 cells"),
        (text(ROWS) + b'2024-02-01,"sun,1.5\n2024-02-02,sun,1.5\n', {}, "quotation mark"),
        (workbook(data=ROWS)[:-99], {}, "cut short"),
        (workbook(data=[]), {}, "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_table_that_cannot_be_used_says_why(data, options, cause):
    with pytest.raises(InputError, match=cause):
        read_sequence(data, **options)


@pytest.mark.parametrize("top", ["My log\n", 'My log\n""\n', "My log\nSaved 2024-01-01\n\n"])
@pytest.mark.parametrize("states", [("Am", "C", "G7"), ("fog", "light rain", "sun")])
def test_titles_above_a_single_column_are_not_symbols(top, states):
    sequence = read_sequence((top + "state\n" + "\n".join(states * 5)).encode())
    assert (sequence.alphabet, len(sequence), sequence.reading.column) == (states, 15, "state")


def test_a_one_word_title_is_pointed_out_and_can_be_overridden():
    data = b"Songs\nchord\n" + b"Am\nC\nG7\n" * 5
    assert "'chord', occurs only once" in read_sequence(data).reading.notes[1]
    assert read_sequence(data, column="chord").alphabet == ("Am", "C", "G7")


@pytest.mark.parametrize("odd", ["sun.", "ｓｕｎ"])
def test_a_state_that_is_nearly_another_is_pointed_out(odd):
    sequence = read_sequence(f"sun,rain,{odd},sun,rain,rain".encode())
    assert sequence.reading.notes[0].startswith(f"{odd!r} looks like another symbol")


@pytest.mark.parametrize("encodings", [("cp1252", "utf-8"), ("utf-8", "cp1252")])
def test_two_encodings_in_one_file_are_refused(encodings):
    with pytest.raises(ChoiceNeededError, match="another encoding"):
        read_sequence(b"".join("névoa\nsol\nsol\n".encode(name) for name in encodings))


GAPPED = ["weather", "sun", "fog", "", "sun", "", "", "fog", "sun", "sun"]


@pytest.mark.parametrize(
    ("data", "default"),
    [
        (workbook(a=[[cell] for cell in GAPPED]), "end"),
        (workbook(a=[["", cell] for cell in GAPPED]), "end"),
        (text([[cell or '""'] for cell in GAPPED]), "end"),
        (text([[cell] for cell in GAPPED]), "skip"),
    ],
    ids=["to_excel", "second column", "to_csv", "blank lines"],
)
def test_empty_cells_in_one_column_are_counted_and_can_be_read_both_ways(data, default):
    readings = {"end": "sun fog\nsun\nfog sun sun", "skip": "sun fog sun fog sun sun"}
    sequence, other = read_sequence(data), "skip" if default == "end" else "end"
    assert str(sequence) == readings[default]
    assert re.search(rf"\(3\).*--empty {other}", sequence.reading.notes[-1])
    for empty, expected in readings.items():
        assert str(read_sequence(data, empty=empty)) == expected


@pytest.mark.parametrize(
    "top",
    [
        [ROWS[0], ["yyyy-mm-dd", "state", "°C"]],
        [ROWS[0], ["", "-", "(°C)"]],
        [["Details", "", "Values"], ROWS[0]],
    ],
    ids=["explanations", "units", "groups"],
)
def test_a_second_header_is_no_state(top):
    for data in (text(top + ROWS[1:]), workbook(a=top + ROWS[1:])):
        sequence = read_sequence(data)
        assert (str(sequence), sequence.reading.column) == (EXPECTED, "weather")
        assert "second header" in sequence.reading.notes[0]


@pytest.mark.parametrize(
    "data",
    [
        text(ROWS[:1]),
        text(ROWS[:1], "\t"),
        b'"","x"\n',
        workbook(a=[["sky"]]),
        workbook(a=ROWS[:1]),
    ],
    ids=range(5),
)
def test_a_header_alone_is_not_a_sequence(data):
    with pytest.raises(InputError, match=r"header .* no rows"):
        read_sequence(data)


def test_a_sheet_of_notes_is_passed_over():
    sequence = read_sequence(workbook(about=[["Exported on Monday"]], data=ROWS))
    assert (str(sequence), sequence.reading.sheet) == (EXPECTED, "data")
    assert "not 'about'" in sequence.reading.notes[0]


def test_a_strict_open_xml_workbook_is_read():
    usual = rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument|drawingml)/2006/"
    old = zipfile.ZipFile(io.BytesIO(workbook(data=ROWS)))
    with zipfile.ZipFile(file := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(usual, rb"http://purl.oclc.org/ooxml/\1/", old.read(name)))
    assert str(read_sequence(file.getvalue())) == EXPECTED


def test_a_header_in_a_comment_names_the_columns():
    data = b"# day,sky,wind\n1,sun,calm\n2,fog,gale\n3,sun,calm\n"
    assert str(read_sequence(data, column="sky")) == "sun fog sun"
    assert str(read_sequence(data, column="# day")) == "123"
