"""Only advice that has been tried, and has worked, is given."""

import json
import pickle
import shlex

import pytest

from fcm_cli.arguments import parser
from fcm_core import InputError
from fcm_core.reading.checking.advice import Adviser
from fcm_core.reading.messages import flags
from fcm_core.reading.options import Options
from fcm_core.reading.suggestions import suggest
from fcm_core.sequences.origin import Diagnostic, Reading
from tests.core.reading import fuzzing
from tests.core.reading.helpers import advice, notes, read, refusal, spelled
from tests.core.reading.shapes import Maker, segments, table, workbook


@pytest.mark.slow
def test_every_cure_that_is_offered_reads_and_is_not_offered_again():
    followed = 0
    for make in map(Maker, range(1000, 1250)):
        data, given = fuzzing.mangled(make), fuzzing.options(make)
        for cure in advice(data, **given)[:2]:
            try:
                assert cure not in read(data, **cure).reading.advice
            except InputError as error:
                assert error.option == "dates"
            followed += 1
    assert followed > 25


def test_a_cure_that_fails_is_not_named():
    text = "s,duration\nW,60\nN,30\nW,30\n"
    assert ("--duration" in notes(text), advice(text)) == (True, [{"duration": "duration"}])
    text += "N,3 min\n"
    assert ("--duration" in notes(text), advice(text)) == (False, [])


@pytest.mark.parametrize(
    ("left", "is_offered"), [("case", False), ("singles", False), ("gaps", True)]
)
def test_a_suggestion_that_leaves_its_note_or_a_misreading_is_not_offered(left, is_offered):
    def reread(options, reading):
        reading._report(Diagnostic(left, "Still so.", firm=left == "singles"))
        return read("ACGT")

    found = Reading()
    found._report(Diagnostic("case", "They differ.", (suggest("Fold", fold_case=True),)))
    Adviser(reread, Options(), is_whole=True).on_diagnostics(found)
    assert found.advice == [{"fold_case": True}] * is_offered


def test_no_range_of_unlike_columns_is_offered():
    make = Maker(1)
    rows = [[make.randint(1, 5), make.randint(1, 2), make.randint(0, 9)] for _ in range(200)]
    error = refusal(table([["rating", "sex", "status"], *rows]))
    assert error.advice == [{"column": "status"}, {"column": "rating"}, {"column": "sex"}]
    assert "--wide" not in str(error)


def test_a_cure_comes_with_the_cure_for_what_it_brings_out():
    make = Maker(2)
    rows = [[f"u{i // 20}", make.choice("ab"), make.choice("xyz")] for i in range(100)]
    rows = [["user", "left", "right"], *rows]
    for data in (table(rows), workbook(a=rows)):
        assert advice(data) == [{"column": side, "series": "user"} for side in ("left", "right")]


@pytest.mark.slow
def test_a_long_file_is_tried_on_its_start():
    states = Maker(3).chain(["1", "2", "3", "-9"], 150_000)
    for text in ("\n".join(states), str(list(map(int, states)))):
        assert advice(text) == [{"missing": "-9"}]


LEAD_SHEET = """ C G7 | Am C | G7 Am | C G7 |
 Am | C G7 | G7 Am | Am C |
 G7 Am | Am | C G7 | Am C |
 Am C | G7 Am | Am | C G7 |
"""


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (LEAD_SHEET, " ".join(LEAD_SHEET.replace("|", "").split())),
        ("loan,history\n" + "".join(f"{i},{'C' * i}39\n" for i in range(1, 7)), None),
    ],
    ids=["lead sheet", "histories"],
)
def test_several_states_in_one_cell_are_parted_by_the_first_advice(text, expected):
    given = {} if expected else {"column": "history"}
    expected = expected or "/".join(" ".join("C" * i + "39") for i in range(1, 7))
    assert spelled(text, **advice(text, **given)[0]) == expected


def test_advice_is_plain_data_and_its_flags_say_the_same():
    rows = [["it's (a), b", "-x"], *[["sun", "low"], ["fog", "high"]] * 5]
    error = pickle.loads(pickle.dumps(refusal(text := table(rows), fold_case=True)))
    assert json.loads(json.dumps(error.advice)) == error.advice and len(error.advice) == 2
    for cure in error.advice:
        parsed = vars(parser().parse_args(["analyze", *shlex.split(flags(cure))]))
        assert Options.of(**{name: parsed[name] for name in cure}) == Options.of(**cure)
        assert len(segments(read(text, **cure))[0]) == 10
