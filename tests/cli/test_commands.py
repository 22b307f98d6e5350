import json
import socket
from importlib.resources import files

import pytest

import fcm_core
from tests import lambda_phage

LAMBDA = files("fcm_core.examples") / "lambda.fa.gz"


def strict(text):
    return json.loads(text, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


def test_analyze_gives_lambdas_values(fcm_lab):
    status, out, _ = fcm_lab("analyze", LAMBDA, "--json")
    assert status == 0
    lambda_phage.check(strict(out))


def test_the_readable_report_says_how_the_file_was_read(fcm_lab):
    out = fcm_lab("analyze", LAMBDA)[1]
    assert out.index("FASTA, gzipped") < out.index("48,502 symbols") < out.index("picks k = 8")


@pytest.mark.parametrize("size", [2, 3, 4, 14, 20, 26, 27, 256])
@pytest.mark.parametrize(("alpha", "length"), [(0, 3), (0, 500), (0.1, 2), (1, 1000)])
def test_what_simulate_prints_reads_back(fcm_lab, size, alpha, length):
    flags = ("-k", 2, "--alpha", alpha, "--length", length, "--alphabet-size", size, "--seed", 1)
    printed = fcm_lab("simulate", *flags)[1].encode()
    sequence = fcm_core.simulate(2, alpha, length, size, seed=1)
    assert fcm_core.read_sequence(printed) == sequence
    result = strict(fcm_lab("analyze", "--json", stdin=printed)[1])
    assert result["optimum"] == fcm_core.analyze(sequence).optimum.to_dict()


def test_flags_override_the_readers_guesses(fcm_lab):
    table = b"city,sky,wind\nA,sun,low\nA,Rain,high\nB,rain,low\nB,sun,low\n"
    flags = ("--column", "sky", "--series", "city", "--fold-case", "--alphabet", "sun,rain,fog")
    result = strict(fcm_lab("analyze", "-", "--json", *flags, stdin=table)[1])
    assert (result["counts"], result["segments"]) == ({"sun": 2, "rain": 2, "fog": 0}, 2)


@pytest.mark.parametrize(
    ("words", "stdin", "cause"),
    [
        ("simulate --alpha -1", b"", "0 or more"),
        ("simulate --alpha nan", b"", "0 or more"),
        ("simulate -k three", b"", "invalid int"),
        ("analyze no-such-file", b"", "No such file"),
        ("analyze", b"", "empty"),
        ("analyze", b"A", "too short"),
        ("analyze", b"%PDF-1.4\n", "PDF"),
        ("analyze", b"sky,wind\nsun,low\nrain,high\nsun,low\nsun,high\n", "--column"),
        ("analyze --max-order 21", b"ABAB", "1 to 20"),
        ("study recovery --length 5", b"", "length"),
        ("study recovery --out no-such-folder/rows.csv", b"", "does not exist"),
        ("frobnicate", b"", "invalid choice"),
    ],
)
def test_an_error_is_one_line(fcm_lab, words, stdin, cause):
    status, out, errors = fcm_lab(*words.split(), stdin=stdin)
    assert status != 0
    assert (out, errors.count("\n")) == ("", 1)
    assert cause in errors


def test_a_taken_port_is_named(fcm_lab):
    with socket.create_server(("localhost", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Cannot listen on localhost at port {port}" in fcm_lab("app", "--port", port)[0]


def test_a_report_never_replaces_its_input(fcm_lab, tmp_path):
    (path := tmp_path / "mine.txt").write_text("ABABAA")
    assert "overwrite" in fcm_lab("analyze", path, "--report", path)[2]
    assert path.read_text() == "ABABAA"


def test_a_files_text_cannot_steer_the_terminal(fcm_lab):
    status, out, _ = fcm_lab("analyze", "--kind", "tokens", stdin=b"a \x1b[2J a a \x1b[2J a")
    assert status == 0
    assert "\x1b" not in out


def test_the_studies_print_their_accuracy(fcm_lab):
    _, out, bar = fcm_lab("study", "recovery", "--length", 10_000, "--sequences", 30, "--json")
    rows = fcm_core.recovery_study((10_000,), 30)
    assert strict(out)["accuracy"]["two_step"] == (rows.two_step_k == rows.k).mean()
    assert "30/30" in bar
    small = ("--length", 5000, "--replicates", 2, "--k-max", 1, "--alpha-min", 1)
    assert strict(fcm_lab("study", "features", *small, "--json")[1])["rows"] == 2
    assert "pami peaks at k" in fcm_lab("study", "features", *small)[1]
    assert "Bayes ceiling" in fcm_lab("study", "recovery", "--sequences", 3)[1]
