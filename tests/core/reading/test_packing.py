import bz2
import gzip
import io
import lzma
import random
import zipfile
from contextlib import suppress

import pytest
from Bio import bgzf

from fcm_core import InputError, read_sequence
from tests.core.reading.shapes import workbook

FASTA = b">x\n" + "".join(random.Random(1).choices("ACGT", k=100_000)).encode() + b"\n"


def zipped(data, *others, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        archive.writestr("folder/data", data)
        for name in others:
            archive.writestr(name, "")
    return file.getvalue()


PACKERS = pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zipped])


@PACKERS
@pytest.mark.parametrize(
    "data", [FASTA, b"a>b>a\nb>b\n", workbook(a=[["sky"], ["a"], ["b"], ["a"]])], ids=range(3)
)
def test_packing_changes_nothing(pack, data):
    assert read_sequence(pack(data)) == read_sequence(data)


@PACKERS
def test_a_cut_or_damaged_archive_says_so(pack):
    packed = pack(FASTA)
    with pytest.raises(InputError, match="cut short"):
        read_sequence(packed[:-200])
    with pytest.raises(InputError, match=r"damaged|binary|cut short"):
        read_sequence(packed[:9000] + bytes(20) + packed[9020:])


@PACKERS
def test_the_limits_hold_for_every_packing(pack):
    with pytest.raises(InputError, match="limit of 1,000 symbols"):
        read_sequence(pack(b">x\n" + b"N" * 6_000_000), max_symbols=1000)


def test_a_zip_is_read_without_what_a_mac_adds():
    assert len(read_sequence(zipped(FASTA, "folder/", "__MACOSX/._data"))) == 100_000
    with pytest.raises(InputError, match="unusual method"):
        read_sequence(zipped(FASTA, method=zipfile.ZIP_BZIP2))
    with pytest.raises(InputError, match="only one layer"):
        read_sequence(zipped(gzip.compress(FASTA)))


def test_a_bgzip_file_cut_between_blocks_is_refused(tmp_path):
    with bgzf.BgzfWriter(path := tmp_path / "x.gz") as writer:
        writer.write(FASTA)
    with path.open("rb") as file:
        starts = [block[0] for block in bgzf.BgzfBlocks(file)]
    assert (len(read_sequence(path)), len(starts)) == (100_000, 3)
    for start in starts[1:]:
        with pytest.raises(InputError, match="cut short"):
            read_sequence(path.read_bytes()[:start])


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("padding", [0, 4, 20_000])
def test_every_stream_is_read_whatever_pads_it(pack, padding):
    streams = [pack(part) + bytes(padding) for part in (b">a\nACGT\n", b"", b">b\nGGC\n")]
    assert str(read_sequence(b"".join(streams))) == "ACGT\nGGC"
    with pytest.raises(InputError, match=r"damaged|cut short"):
        read_sequence(b"".join(streams) + b">c\nTTTTTTTTTTTTTTT\n")


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_no_flipped_bit_or_cut_loses_a_later_stream(pack):
    first, second = pack(b">a\nACGT\n"), pack(b">b\nGGC\n")
    for place in range(len(second)):
        flipped = bytearray(second)
        flipped[place] ^= 1 << place % 8
        for broken in (flipped, second[: max(place, 1)]):
            with suppress(InputError):
                assert str(read_sequence(first + broken)) == "ACGT\nGGC"


def test_two_zips_end_to_end_are_not_read_as_the_last():
    with pytest.raises(InputError, match="damaged"):
        read_sequence(zipped(FASTA) + zipped(b">b\nGGC\n"))
