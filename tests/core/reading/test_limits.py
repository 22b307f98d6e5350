import gzip
import io
import zipfile

import pytest

from fcm_core import InputError, read_sequence

MEGABYTE = 1 << 20


class Counted(io.BytesIO):
    furthest = 0

    def read(self, size=-1):
        data = super().read(size)
        self.furthest = max(self.furthest, self.tell())
        return data


@pytest.mark.parametrize(
    ("start", "unit"),
    [
        (b">x\n", b"ACGT"),
        (b">x\n", b"N"),
        (b">x\nACGT", b"\n"),
        (b"@x\n", b"ACGT"),
        (b"", b" "),
        (b"", b"sun rain "),
        (b"day,sky\n", b"1,sun\n"),
        (b"day,sky\n" + b"1,sun\n" * 20_000, b","),
    ],
    ids=range(8),
)
def test_a_gzip_of_gigabytes_is_refused_near_its_start(start, unit):
    bomb = Counted(gzip.compress(start) + gzip.compress(unit * (MEGABYTE // len(unit))) * 4_000)
    with pytest.raises(InputError, match="limit of 1,000,000 symbols"):
        read_sequence(bomb, max_symbols=1_000_000)
    assert bomb.furthest < len(bomb.getvalue()) / 20


@pytest.mark.parametrize(
    ("part", "size"), [("xl/worksheets/sheet1.xml", 201), ("xl/sharedStrings.xml", 31)]
)
def test_a_workbook_that_unpacks_to_too_much_is_refused_unopened(part, size):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/workbook.xml", "")
        with book.open(part, "w") as xml:
            for _ in range(size):
                xml.write(b"<row>" * 200_000)
    with pytest.raises(InputError, match=r"more than .* MB"):
        read_sequence(file.getvalue())


@pytest.mark.parametrize(
    "data",
    [b">x\n" + b"ACGTN" * 25, b"ABCD" * 25, b"sun fog " * 50, b"sky\n" + b"sun\nfog\n" * 50],
    ids=["fasta", "letters", "tokens", "table"],
)
def test_the_limit_counts_symbols_exactly(data):
    assert len(read_sequence(data, max_symbols=100)) == 100
    with pytest.raises(InputError, match="limit of 99 symbols"):
        read_sequence(data, max_symbols=99)


def test_one_record_may_be_taken_from_a_file_past_the_limit():
    data = b">small\nACGT\n>large\n" + b"ACGT" * 1000
    assert str(read_sequence(data, record="small", max_symbols=100)) == "ACGT"


def test_states_that_span_a_chunk_of_the_file_stay_whole():
    for mark in (b" ", b", "):
        sequence = read_sequence(mark.join([b"cloudy", b"sun"] * 200_000))
        assert sequence.symbol_counts() == {"cloudy": 200_000, "sun": 200_000}
        assert sequence.segment_count == 1
