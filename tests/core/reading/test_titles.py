"""The whole title of each series, which `series_name` cuts at its first space."""

import pickle

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

from fcm_core import as_sequence, simulate
from fcm_core.reading.saving import to_fasta
from fcm_core.sequences.sequence import series_titles
from tests.core.reading.helpers import COURSEWORK, EXPECTED, read

RECORDS = COURSEWORK / "records.fa"
TITLES = list(EXPECTED["records.fa"]["bps"])


@pytest.mark.parametrize("options", [{}, {"ends": True}, {"collapse": True}, {"kind": "letters"}])
def test_a_record_has_its_whole_title_and_keeps_its_short_name(options):
    sequence = read(RECORDS, **options)
    assert series_titles(sequence) == TITLES
    assert series_titles(pickle.loads(pickle.dumps(sequence))) == TITLES
    assert series_titles(sequence.head(400)) == TITLES[:2]
    assert sequence.series_name(0) == "Pond"
    assert sequence.reading.records == ["Pond", "Moss", "Tide", "Decoy"]


@pytest.mark.parametrize("record", [2, "Moss", "Moss plasmid 7"])
def test_a_chosen_record_has_its_title(record):
    assert series_titles(read(RECORDS, record=record)) == ["Moss plasmid 7"]


@pytest.mark.parametrize(
    ("text", "titles"),
    [
        (">a 1\nACNNGT\n>b 2\n>c 3\nNN\n>\nGG\n> e  5 \nAC\n", ["a 1", "4", "e  5"]),
        ("@a 1\nACGT\n+\nIIII\n@b 2\nGG\n+\nII\n", ["a 1", "b 2"]),
        ("who,sky\nan n,sun\nan n,rain\nbob,sun\nbob,sun\n", ["an n", "bob"]),
        ("sun rain sun\nrain rain\nsun sun sun rain\n", ["1", "2", "3"]),
        ("ACGTNNACGT", ["1"]),
    ],
)
def test_each_series_that_holds_a_symbol_has_one(text, titles):
    sequence = read(text, **({"series": "who"} if "who" in text else {}))
    assert series_titles(sequence) == titles
    assert sequence.series_count == len(titles)


def test_a_simulation_and_our_own_file():
    sequence = simulate(1, 1.0, 50, seed=1)
    assert series_titles(sequence) == ["1"]
    assert series_titles(read(to_fasta(sequence, "mine"))) == ["mine"]


def test_among_several_files_only_a_record_has_a_title_line():
    files = [RECORDS, COURSEWORK / "sample.txt"]
    assert series_titles(read(files)) == [*TITLES, "sample.txt"]
    assert series_titles(read(files, record=3)) == [TITLES[2]]


def test_biopythons_records_go_by_their_description():
    assert series_titles(as_sequence(list(SeqIO.parse(RECORDS, "fasta")))) == TITLES
    bare = [SeqRecord(Seq("ACGT"), id="x"), SeqRecord(Seq("ACGT")), Seq("GG")]
    assert series_titles(as_sequence(bare)) == ["x", "2", "3"]


def test_titles_are_not_capped():
    titles = [f"read {number}" for number in range(12_000)]
    assert series_titles(read("".join(f">{title}\nACGT\n" for title in titles))) == titles


def test_a_pickle_from_before_titles_gives_the_names():
    sequence = read(RECORDS)
    del sequence._names._titles
    assert series_titles(pickle.loads(pickle.dumps(sequence))) == sequence.reading.records
