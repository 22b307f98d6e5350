import io
import sys

import pytest
from Bio import SeqIO
from Bio.Align import MultipleSeqAlignment
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

from fcm_core import InputError, example, read_sequence
from fcm_core.sequences.sequence import series_titles
from tests.core.reading.helpers import COURSEWORK, EXPECTED, read, refusal

FIRST, SECOND = str(example("lambda").head(130)), "ACGTNNRACG"


def written(format):
    records = [
        SeqRecord(
            Seq(letters),
            id=name,
            name=name,
            annotations={"molecule_type": "DNA"},
            letter_annotations={"phred_quality": [31] * len(letters)},  # 31 is written as @
        )
        for name, letters in (("first", FIRST), ("second", SECOND))
    ]
    SeqIO.write(records, text := io.StringIO(), format)
    return text.getvalue()


FORMATS = pytest.mark.parametrize("format", ["fasta", "fastq", "genbank", "embl"])


@FORMATS
def test_records_are_segments_and_ambiguity_codes_end_one(format):
    sequence = read_sequence(written(format).encode())
    assert str(sequence).split() == [FIRST, "ACGT", "ACG"]
    assert (sequence.reading.format, sequence.reading.records) == (format, ["first", "second"])
    assert sequence.reading.left_out == {"N and other ambiguity codes": 3}


@FORMATS
def test_blank_lines_and_crlf_change_nothing(format):
    untidy = "\r\n" + written(format).replace("\n", " \r\n\r\n")
    assert read_sequence(untidy.encode("utf-16")) == read_sequence(written(format).encode())


@FORMATS
def test_one_record_is_picked_by_name_or_number(format):
    data = written(format).encode()
    assert str(read_sequence(data, record="first")) == FIRST
    assert str(read_sequence(data, record=2)) == "ACGT\nACG"
    with pytest.raises(InputError, match=r"No record is named 'third'.*'first', 'second'"):
        read_sequence(data, record="third")


@pytest.mark.parametrize("format", ["fastq", "genbank", "embl"])
def test_a_file_cut_short_says_so(format):
    text = written(format)
    cut = len(text) - 4 if format == "fastq" else text.rindex("acgtnn") + 3
    with pytest.raises(InputError, match=r"cut short.*record 2"):
        read_sequence(text[:cut].encode())


@pytest.mark.parametrize("format", [None, "fasta"])
@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_records_under_at_signs_are_fasta(format, line_end):
    data = (COURSEWORK / "records_with_at.txt").read_bytes().replace(b"\n", line_end)
    sequence = read_sequence(data, format=format)
    assert sequence == read_sequence(COURSEWORK / "records.fa")
    lengths = sequence.series_bounds[1:] - sequence.series_bounds[:-1]
    named = dict(zip(series_titles(sequence), lengths.tolist(), strict=True))
    assert (named, sequence.reading.format) == (EXPECTED["records_with_at.txt"]["lengths"], "fasta")


@pytest.mark.parametrize(
    "text", ["@a\nACGT\n@b\nGGC\n", "@p 1\nMKVLAAGIVGLLLAQ\n", "@a@b\nACGTRYACGTACGT\n@c\nAC\n"]
)
def test_so_are_short_ones_and_proteins(text):
    assert read(text) == read(("\n" + text).replace("\n@", "\n>"))
    assert read(text).reading.format == "fasta"


def test_a_state_may_still_start_with_an_at_sign():
    assert read("@HOME\nWORK\n@HOME\nSHOP\n" * 5).alphabet == ("@HOME", "SHOP", "WORK")


def test_one_line_of_qualities_makes_it_fastq():
    long = f"@a\n{'ACGT' * 50_000}\n+\n{'I' * 200_000}\n"
    assert read(long).reading.format == "fastq"
    for text in (long[:-9], long + "@b\nACGT\n", f"@a\n{FIRST}\n+\n"):
        assert "FASTQ file is cut short" in str(refusal(text))
    assert "FASTQ file is cut short" in str(refusal(f"@a\n{FIRST}\n", format="fastq"))


def test_n_is_a_residue_and_comments_are_not():
    sequence = read_sequence(b"A title\n>p\n;a comment\nMKNnEL\n;another\nFQ*\n>q\nNNEP\n")
    assert (str(sequence), sequence.reading.kind) == ("MKNNELFQ\nNNEP", "protein")
    assert sequence.reading.left_out == {"title and comment lines": 3, "gaps and stops": 1}


def test_files_joined_without_a_line_end_stay_two_records():
    assert str(read_sequence(b">a\nACGT>b\nGGCC")) == "ACGT\nGGCC"


def test_a_sequence_above_the_first_name_is_not_dropped():
    with pytest.raises(InputError, match="above the first >"):
        read_sequence(b"ACGTACGTAC\n>b\nGGCC\n")


def test_an_override_that_cannot_apply_is_refused():
    with pytest.raises(InputError, match="FASTA, which has no column"):
        read_sequence(b">a\nACGT\n", column="x")
    with pytest.raises(InputError, match="outside the declared alphabet: 'T'"):
        read_sequence(b">a\nACGT\n", alphabet="ACG")


ALIGNED = {"first": FIRST, "second": FIRST[:60].lower() + "-----" + FIRST[65:]}
DIALECTS = ["clustal", "stockholm", "phylip", "phylip-relaxed", "phylip-sequential"]


def aligned(dialect, prefix=""):
    rows = [SeqRecord(Seq(letters), id=prefix + name) for name, letters in ALIGNED.items()]
    return format(MultipleSeqAlignment(rows), dialect)


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("prefix", ["", "name", "a_long_name_"])
def test_each_row_of_an_alignment_is_a_record(dialect, prefix):
    if len(prefix) > 4 and dialect in ("phylip", "phylip-sequential"):
        prefix = "a b"  # these two allow ten characters, and spaces among them
    text = aligned(dialect, prefix)
    for data in (text.encode(), ("\n" + text).replace("\n", "\r\n").encode("utf-16")):
        sequence = read_sequence(data)
        assert str(sequence).split() == [FIRST, FIRST[:60], FIRST[65:]]
        assert sequence.reading.format == dialect.split("-")[0]
    assert str(read_sequence(text.encode(), record=prefix + "first")) == FIRST


@pytest.mark.parametrize("dialect", DIALECTS)
def test_an_alignment_cut_short_says_so(dialect):
    text = aligned(dialect)
    with pytest.raises(InputError, match="cut short"):
        read_sequence(text.split("\n")[0].encode(), format=dialect.split("-")[0])
    with pytest.raises(InputError, match="cut short"):
        read_sequence(text[: text.rindex(FIRST[-8:])].encode())


@pytest.mark.parametrize("format", ["genbank", "embl"])
def test_a_biopython_without_its_private_scanner_reads_the_same(format, monkeypatch):
    text = written(format)
    expected = read_sequence(text.encode())
    monkeypatch.setitem(sys.modules, "Bio.GenBank.Scanner", None)
    found = read_sequence(text.encode())
    assert (found, found.reading.records) == (expected, ["first", "second"])
    with pytest.raises(InputError, match=r"cut short.*record 2"):
        read_sequence(text[: text.rindex("acgtnn") + 3].encode())
