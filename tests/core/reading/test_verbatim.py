"""Every byte or character as a symbol, and the advice that offers it."""

import gzip
import io
import pickle
import tracemalloc
from collections import Counter
from math import log2
from pathlib import Path

import pytest

import fcm_core
from fcm_core import as_sequence, fit, read_sequence
from fcm_core.reading.saving import to_fasta, to_text
from fcm_core.sequences.accents import composed
from fcm_core.sequences.sequence import TooLongError, label_of
from fcm_core.sequences.symbol_names import typed
from fcm_plot.text.labels import symbol_labels
from tests.core.reading.fuzzing import zipped
from tests.core.reading.helpers import COURSEWORK, EXPECTED, advice, notes, read, refusal
from tests.core.reading.shapes import workbook

ALL_BYTES = bytes(range(256))
# A mark, CR LF, a lone CR, NUL, a decomposed and a composed é, an ohm sign and an omega.
ODD_TEXT = "\ufeff Aa\r\n\r\0\te\u0301\u00e9 \u2126\u03a9\u00ad\x1a\U0001f600%,>\n"
BOTH = [{"kind": "characters"}, {"kind": "bytes"}]
VERSE = (COURSEWORK / "verse.txt").read_bytes()


def written(sequence):
    return "".join(sequence.alphabet[code] for code in sequence.symbols)


@pytest.mark.parametrize("kind", ["bytes", "characters"])
@pytest.mark.parametrize("name", ["verse.txt", "program.txt", "one_nul.txt"])
def test_coursework_gets_its_own_number(name, kind):
    sequence, right = read_sequence(COURSEWORK / name, kind=kind), EXPECTED[name]
    size, k, alpha = len(sequence.alphabet), right["k"], right["alpha"]
    assert (len(sequence), size) == (right["length"], right["alphabet_size"])
    text = written(sequence)
    grams = [text[end - k : end + 1] for end in range(k, len(text))]
    counts, totals = Counter(grams), Counter(gram[:-1] for gram in grams)
    bits = sum(log2((totals[g[:-1]] + size * alpha) / (counts[g] + alpha)) for g in grams)
    assert bits / len(grams) == pytest.approx(right["whole, skipped"], abs=1e-6)
    assert (sequence.reading.left_out, sequence.reading.notes) == ({}, [])


FILES = {
    "every byte": ALL_BYTES,
    "gzip": gzip.compress(b"ACGT" * 9),
    "cut gzip": b"\x1f\x8b\x08",
    "zip": zipped(b"AB", b"BA"),
    "cut zip": b"PK\x03\x04 and no more",
    "xlsx": workbook(a=[["x"], ["y"]]),
    "image": b"\x89PNG\r\n\x1a\n\0\0",
    "FASTA": b">a\nACGTN\n",
    "our FASTA": b">a fcm-lab/1 alphabet=A,B\nAB\n",
    "UTF-16": "ab\n".encode("utf-16"),
    "fenced": b"```\nAB\n```\n",
    "blank": b" \n",
}


@pytest.mark.parametrize("data", FILES.values(), ids=FILES)
def test_bytes_are_the_file_whatever_it_holds(data, tmp_path):
    (path := tmp_path / "file").write_bytes(data)
    for source in (data, path, io.BytesIO(data)):
        sequence = read_sequence(source, kind="bytes")
        assert (written(sequence).encode("latin-1"), sequence.segment_count) == (data, 1)


def test_each_byte_has_a_name_and_a_label_of_its_own():
    names = read_sequence(ALL_BYTES, kind="bytes").alphabet
    assert names[0x41] == "A" and len(set(names)) == 256
    assert names == tuple(map(composed, names)) == tuple(map(label_of, names))
    labels = symbol_labels(names)
    assert all(label.isprintable() and "�" not in label for label in labels)
    assert [labels[code] for code in b" \n\r\t\0\x85"] == [*"␣↵⇤⇥∅", "\\x85"]
    assert typed("a␣↵⇤⇥∅", names) == list("a \n\r\t\0")
    assert read_sequence(b"\xffA", kind="bytes", alphabet=ALL_BYTES).alphabet == names


@pytest.mark.parametrize("encoding", [None, "utf-16-le"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress, zipped])
def test_characters_are_not_changed(pack, encoding):
    data = pack(ODD_TEXT.encode(encoding or "utf-8"))
    assert written(read_sequence(data, kind="characters", encoding=encoding)) == ODD_TEXT


def test_a_byte_order_mark_is_named_and_can_be_left_out():
    assert "--encoding utf-8-sig" in notes(ODD_TEXT, kind="characters")
    assert written(read(ODD_TEXT, kind="characters", encoding="utf-8-sig")) == ODD_TEXT[1:]


@pytest.mark.parametrize(
    ("data", "kind"), [(ALL_BYTES * 2, "bytes"), (ODD_TEXT.encode(), "characters")], ids=["b", "c"]
)
def test_the_names_survive_saving(data, kind, tmp_path):
    sequence = read_sequence(data, kind=kind)
    assert read(to_fasta(sequence)) == read(to_text(sequence)) == sequence
    assert read(data, kind=kind, alphabet=sequence.alphabet) == sequence
    assert as_sequence(sequence, pickle.loads(pickle.dumps(sequence)).alphabet) == sequence
    (model := fit(sequence, 1, 0.5)).save(path := tmp_path / "model.fcm")
    loaded = fcm_core.load(path)
    assert loaded.alphabet == sequence.alphabet
    assert as_sequence(sequence, loaded.alphabet) == sequence
    assert loaded.score(sequence) == model.score(sequence)


def test_a_character_that_composes_keeps_its_name_where_it_does_not_occur():
    ohms, other = (read(text, kind="characters") for text in ("a\u2126e\u0301", "aa"))
    assert as_sequence(other, ohms.alphabet).alphabet == ohms.alphabet
    model = fit(ohms, 1, 0.5)
    assert model.score("a\u2126e\u0301") == model.score(ohms)


@pytest.mark.parametrize("kind", ["bytes", "characters"])
def test_a_folder_gives_a_series_a_file_with_its_scripts(kind, tmp_path):
    for name, data in {"a.c": b"x;\r\n", "b.txt": b"y\0", "empty": b"", ".hidden": b"z"}.items():
        (tmp_path / name).write_bytes(data)
    sequence = read_sequence(tmp_path, kind=kind)
    assert (written(sequence), sequence.reading.records) == ("x;\r\ny\0", ["a.c", "b.txt"])
    assert written(read_sequence(tmp_path, kind=kind, record="b.txt")) == "y\0"


@pytest.mark.parametrize("kind", ["bytes", "characters"])
def test_the_series_can_still_be_changed(kind):
    sequence = read("aa\n\n\nb", kind=kind, top=2, collapse=True, ends=True)
    assert written(sequence) == "<s>a\nother</s>"


IDLE = {"format": "fasta", "column": 1, "sheet": "all", "header": False, "fold_case": True}
IDLE |= {"lines": "series", "missing": "?", "bins": 2, "record": 1, "separator": "-"}


@pytest.mark.parametrize("kind", ["bytes", "characters"])
@pytest.mark.parametrize("option", IDLE)
def test_an_option_that_cannot_apply_is_refused(kind, option):
    error = refusal("ab\n", kind=kind, **{option: IDLE[option]})
    assert error.option == option and f"where every {kind[:-1]} is a symbol" in str(error)


def test_what_is_not_characters_is_refused_with_a_way_out():
    assert refusal("ab", kind="bytes", encoding="utf-8").option == "encoding"
    error = refusal("né".encode("cp1252"), kind="characters")
    assert "not valid utf-8" in str(error) and error.advice == [{"kind": "bytes"}]
    many = "".join(map(chr, range(0x4E00, 0x4E00 + 300)))
    error = refusal(many, kind="characters")
    assert "300 distinct" in str(error) and {"kind": "characters", "top": 250} in error.advice
    assert len(read(many, kind="characters", top=250)) == 300
    assert all("empty" in str(refusal(b"", **kind)) for kind in BOTH)


def test_the_limit_counts_symbols_and_is_met_before_they_are_kept():
    assert len(read("ééé", kind="characters", max_symbols=3)) == 3
    assert isinstance(refusal("ééé", kind="bytes", max_symbols=5), TooLongError)
    bomb = gzip.compress(bytes(1_000_000)) * 500
    tracemalloc.start()
    error = refusal(bomb, kind="characters", max_symbols=30_000_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert isinstance(error, TooLongError) and peak < 10_000_000


@pytest.mark.parametrize("name", ["verse.txt", "program.txt", "one_nul.txt"])
def test_both_are_the_first_advice(name):
    assert advice(COURSEWORK / name)[:2] == BOTH


def test_they_are_offered_for_source_code_however_it_was_read():
    sources = sorted(Path(fcm_core.__file__).parent.glob("reading/parsing/[a-z]*.py"))
    assert len(sources) > 10 and all(advice(path)[:2] == BOTH for path in sources)
    assert "source code" in read(COURSEWORK / "program.txt").reading.question
    lines = [f"if (x{n} > 0) {{\nreturn {n};\n}}" for n in range(300)]
    assert refusal("\n".join(lines)).advice[:2] == BOTH


def test_a_nul_far_into_a_text_and_a_binary_file():
    error = refusal(VERSE * 100 + b"\0")
    assert error.advice == BOTH and "control character 0x00" in str(error)
    assert refusal(ALL_BYTES).advice == [{"kind": "bytes"}]


def test_an_offer_is_tried_on_the_file_itself():
    data = VERSE.replace(b"\n", b"\r\n")
    assert [offer.sizes for offer in read(data).reading.offers] == [(len(data), 1)] * 2
    assert advice(gzip.compress(VERSE)) == advice(zipped(VERSE, VERSE)) == BOTH[:1]
    western = VERSE + "Café.\n".encode("cp1252")
    assert advice(western) == [{"kind": "characters", "encoding": "cp1252"}, {"kind": "bytes"}]


@pytest.mark.parametrize("name", ["same_language.txt", "sample.txt", "records.fa", "sentences.txt"])
def test_they_are_not_offered_where_no_line_end_became_a_space(name):
    assert not any(cure in BOTH for cure in advice(COURSEWORK / name))


def test_nor_to_one_who_asked_for_prose():
    assert advice(VERSE, kind="prose") == []
