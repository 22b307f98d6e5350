import gzip
import io
import random
import unicodedata

import pytest

import fcm_core
from fcm_core import InputError, read_sequence
from fcm_core.reading.saving import to_fasta, to_text

pytestmark = pytest.mark.filterwarnings("ignore::fcm_core.sequences.odd_symbols.ReadingWarning")


def segments(text, **options):
    data = text.encode() if isinstance(text, str) else text
    return str(read_sequence(data, **options)).split("\n")


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("acgtNNacg\nTT-A", "dna", ["ACGT", "ACGTT", "A"]),
        ("ACGTRYACGTKACGT", "dna", ["ACGT", "ACGT", "ACGT"]),
        ("acguuagc", "dna", ["ACGUUAGC"]),
        ("  1 gatcctccat atacaacggt\n 21 atctc\n", "dna", ["GATCCTCCATATACAACGGTATCTC"]),
        ("ORIGIN\n  1 gatcctccat atacaacggt\n//\n", "dna", ["GATCCTCCATATACAACGGT"]),
        ("ATG GCC TAA", "dna", ["ATGGCCTAA"]),
        ("A\nC\nG\nN\nT\n", "dna", ["ACG", "T"]),
        ("My plasmid\nGATCCTCCATATACAACGGT\n", "dna", ["GATCCTCCATATACAACGGT"]),
        ("1 mkvlaagivn llqewrtyhd\n21 fpsc*", "protein", ["MKVLAAGIVNLLQEWRTYHDFPSC"]),
        ("ABABAA", "letters", ["ABABAA"]),
        ("AAAAAAAAAAAAAAACAAB", "letters", ["AAAAAAAAAAAAAAACAAB"]),
        ("ABCDABCDAB\nCDDDDABCAB\nAB\n", "letters", ["ABCDABCDABCDDDDABCABAB"]),
        ("1 ABCDABCDAB CDDDDABCAB\n21 AB\n", "letters", ["ABCDABCDABCDDDDABCABAB"]),
        ("0110100110\n0101", "letters", ["01101001100101"]),
        ("abracadabra", "letters", ["abracadabra"]),
        ("to be or not to be", "prose", ["to be or not to be"]),
        ("Hello, world.\nA  line, wrapped.\n", "prose", ["Hello, world. A line, wrapped."]),
        ("hello brave new world", "prose", ["hello brave new world"]),
        (
            "> He said so.\nAnd that was the end of it.",
            "prose",
            ["> He said so. And that was the end of it."],
        ),
        ("sun rain sun sun cloud", "tokens", ["sun rain sun sun cloud"]),
        ("sun, light rain, sun,, sun", "tokens", ["sun light rain sun", "sun"]),
        ("['sun', 'rain', 'sun']", "tokens", ["sun rain sun"]),
        ("C G Am F C G D", "tokens", ["C G Am F C G D"]),
        ("C G C G D G A", "tokens", ["CGCGDGA"]),
        ("W N1 N2 N3 REM N2 NA W", "tokens", ["W N1 N2 N3 REM N2", "W"]),
        ("1 2 10 1.0 2", "tokens", ["1 2 10 1 2"]),
        ("sunny rainy sunny sunny rainy", "tokens", ["sunny rainy sunny sunny rainy"]),
    ],
)
def test_plain_text_is_read_as_what_it_is(text, kind, expected):
    assert segments(text) == expected
    assert read_sequence(text.encode()).reading.kind == kind


def test_repeated_or_foreign_prose_keeps_its_spaces():
    for text in (
        "the cat sat on the mat " * 40,
        "Era uma vez um rei, que tinha três filhas.\n" * 30,
    ):
        assert segments(text) == [" ".join(text.split())]


def test_every_guess_can_be_overridden():
    assert segments("ACGTNACGT", kind="protein") == ["ACGTNACGT"]
    assert segments("ACGTNacgt", alphabet="ACGTN") == ["ACGTNACGT"]
    assert segments("ACNCA", kind="letters") == ["ACNCA"]
    assert segments("ab ab ab", kind="prose") == ["ab ab ab"]
    assert segments("ab ab ab", kind="letters") == ["ababab"]
    assert segments("ABCD", kind="dna") == ["A", "C"]
    assert segments("The End of the end.", fold_case=True) == ["the end of the end."]
    assert read_sequence(b"ABA", alphabet="ABC").alphabet == ("A", "B", "C")
    assert read_sequence(b"to be or not to be", kind="tokens").alphabet == ("be", "not", "or", "to")
    assert segments("привет мир.".encode("cp1251"), encoding="cp1251") == ["привет мир."]


SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "code page": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "leading spaces": lambda text: (" " + text.replace("\n", "\n ")).encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}
CLEAN = [
    ">one café\nACGTACGTAA\nCCGNT\n>two\nGGTA\n",
    "Il était une fois un roi.\nIl avait été très âgé.\n",
    "jour,météo\n1,été\n2,neige\n3,été\n4,\n5,neige\n6,été\n",
    "météo\nété\nneige\nété\nneige\n",
    "ABCDABCDAB\nCDDDDABCAB\nAB\n",
]


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
@pytest.mark.parametrize("text", CLEAN, ids=["fasta", "prose", "table", "list", "letters"])
def test_a_file_reads_the_same_however_it_was_saved(text, save):
    assert read_sequence(save(text)) == read_sequence(text.encode())


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b" \n\n", "empty"),
        (b">only a name\n", "empty"),
        (b"%PDF-1.7\n1 0 obj", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0", "image"),
        (b"<!DOCTYPE html><p>ACGT", "web page"),
        (random.Random(1).randbytes(500), "binary"),
        (b"ACGT" * 50_000 + b"\0", "binary"),
        (gzip.compress(random.Random(1).randbytes(500).hex().encode())[:-30], "cut short"),
        (b"PK\x03\x04junk", "damaged"),
        ("привет мир".encode("cp1251"), "encoding"),
        ("été ".encode() + "été".encode("cp1252"), "encoding"),
        (b"ACGT" * 20 + b"Z" + b"ACGT", "looks like DNA.*'Z'"),
        ("".join(map(chr, range(0x4E00, 0x5000))).encode(), "256"),
        (b"0.31 1.27 0.55 0.92 1.61 0.18", "continuous"),
        (b">x fcm-lab/3 alphabet=A\nA\n", "newer"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        read_sequence(data)


def test_paths_files_and_pipes_are_one_source(tmp_path):
    class Pipe(io.BytesIO):
        def seekable(self):
            return False

    (path := tmp_path / "named.xlsx").write_text(">a\nACGT\n")
    with path.open() as text, path.open("rb") as binary:
        for source in (path, str(path), text, binary, Pipe(path.read_bytes())):
            assert str(read_sequence(source)) == "ACGT"
        assert not binary.closed
    with pytest.raises(InputError, match=r"Cannot open .*missing.*No such file"):
        read_sequence(tmp_path / "missing")


@pytest.mark.parametrize("seed", range(150))
def test_what_simulate_writes_reads_back(seed):
    pick = random.Random(seed).choice
    size, length = pick([2, 3, 4, 4, 4, 7, 8, 14, 20, 21, 26, 27, 256]), pick([1, 2, 5, 40, 500])
    sequence = fcm_core.simulate(pick(range(4)), pick([0, 0.005, 0.1, 1]), length, size, seed)
    assert read_sequence(to_text(sequence).encode()) == sequence
    assert read_sequence(to_fasta(sequence).encode()) == sequence


@pytest.mark.parametrize(
    "items",
    [
        [*"ACGT", None, *"GGA"],
        [*"a >; %é\n中,b"],
        ["light rain", "NA", None, "<b>", "a,b", "1.0", "", ">x"] * 20,
        [f"{'é雨' * 20}{number % 256}" for number in range(2000)],  # a first line of 77 kB
    ],
)
def test_any_sequence_reads_back_from_its_downloads(items):
    sequence = fcm_core.as_sequence(items)
    assert read_sequence(to_text(sequence).encode()) == sequence
    assert read_sequence(to_fasta(sequence, "my <file>").encode()) == sequence


def test_version_1_of_our_fasta_stays_readable():
    sequence = read_sequence(b">s_1 fcm-lab/1 alphabet=A,N,%20,Z\nAN%2\n0A\n>s_2\nNN\n")
    assert (sequence.alphabet, str(sequence)) == (("A", "N", " ", "Z"), "AN A\nNN")
    words = read_sequence(b">s fcm-lab/1 alphabet=sun,light%20rain\nsun,light%20r\nain,sun\n")
    assert words.symbols.tolist() == [0, 1, 0]


def test_the_examples_are_of_three_kinds():
    found = [fcm_core.example(name) for name in ("lambda", "alice", "rain")]
    assert [(s.reading.kind, len(s.alphabet)) for s in found] == [
        ("dna", 4),
        ("prose", 27),
        ("tokens", 3),
    ]
    assert len(found[2]) == 1461


def test_prose_says_what_became_of_its_line_ends_and_indents():
    verse = b"Slow the river,\n    Wind and stone.\n\nOver the field,\n\tBright morning.\n"
    indents = {"indents and runs of spaces": 2}
    assert fcm_core.read_sequence(verse).reading.left_out == indents | {"line ends made spaces": 4}
    assert fcm_core.read_sequence(verse, kind="prose", lines="series").reading.left_out == indents
    assert fcm_core.read_sequence(b"Slow the river, and over the stone.\n").reading.left_out == {}
