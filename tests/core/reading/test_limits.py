import gzip
import io
import re
import zipfile

import pytest
from openpyxl.xml.constants import SHARED_STRINGS

from fcm_core import InputError, read_sequence
from fcm_core.reading.opening import workbooks
from tests.core.reading.shapes import workbook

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


def changed(parts):
    """A small workbook with parts put in, or rewritten by a function."""
    old = zipfile.ZipFile(io.BytesIO(workbook(a=[["sky"], ["a"], ["b"], ["a"]])))
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for name, data in ({name: old.read(name) for name in old.namelist()} | parts).items():
            new.writestr(name, data(old.read(name)) if callable(data) else data)
    return file.getvalue()


@pytest.mark.parametrize("folder", ["xl/", "xl/media/", "xl/worksheets/sheet"])
def test_a_workbooks_strings_count_wherever_they_are_kept(folder):
    listed = f'<Override PartName="/{folder}strings.xml" ContentType="{SHARED_STRINGS}"/><Override'
    parts = {
        "[Content_Types].xml": lambda xml: xml.replace(b"<Override", listed.encode(), 1),
        f"{folder}strings.xml": b"<row>" * 6_200_000,
    }
    with pytest.raises(InputError, match="more than 30 MB of text"):
        read_sequence(changed(parts))


def test_pictures_count_to_a_workbooks_size_but_are_not_kept(monkeypatch):
    monkeypatch.setattr(workbooks, "_MOST_XML", 2 * MEGABYTE)
    monkeypatch.setattr(workbooks, "_MOST_XML_KEPT", MEGABYTE // 2)
    assert str(read_sequence(changed({"xl/media/a.png": bytes(MEGABYTE)}))) == "aba"
    for part in ("xl/media/a.png", "xl/worksheets/sheet1.xml"):
        with pytest.raises(InputError, match="MB once unpacked"):
            read_sequence(changed({part: bytes(2 * MEGABYTE)}))
    with pytest.raises(InputError, match="MB of text and styles"):
        read_sequence(changed({"xl/styles.xml": bytes(MEGABYTE)}))


def test_a_part_counts_for_every_sheet_that_points_at_it(monkeypatch):
    monkeypatch.setattr(workbooks, "_MOST_XML", 100_000)
    many = {"xl/workbook.xml": lambda xml: re.sub(rb"<sheet [^>]*>", lambda m: m[0] * 700, xml)}
    with pytest.raises(InputError, match="MB once unpacked"):
        read_sequence(changed(many))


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
