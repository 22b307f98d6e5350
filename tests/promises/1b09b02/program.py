"""A user's program against release 1b09b02: each call, field and flag new to its manual.

`results.json` is what this printed on that release. Neither file is ever rewritten.
"""

import bz2
import io
import json
import lzma
import pickle
import subprocess
import sys
import tempfile
import warnings
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

import fcm_core

STATES = ["feed", "rest", "walk"]
ROWS = [[STATES[(i * i + j * j // 3 + j) % 3] for j in range(6)] for i in range(9)]
RAGGED = [row[: 3 + i % 4] for i, row in enumerate(ROWS)]
ALIGNED = {"one": "ACGTAC-TTGCA", "two": "ACGGACGTTGCA"}
CHANCE = "pami_mean pami_limit excess cramer_limit kappa_low kappa_high cutoff"
DESIGN = {"k_range": (1, 2), "alpha_range": (0.1, 0.3), "alpha_step": 0.2, "alphabet_size": 3}


def described(seq):
    return {
        "symbols": seq.symbols[:60].tolist(),
        "alphabet": list(seq.alphabet),
        "bounds": seq.bounds[:20].tolist(),
        "segment_count": seq.segment_count,
        "len": len(seq),
    }


def fields(result, names):
    return {name: np.asarray(getattr(result, name)).tolist() for name in names.split()}


def columns(frame):
    return frame.head(12).to_dict("list") | {"rows": len(frame)}


def fitted(seq, other):
    found = []
    for model in (fcm_core.fit(sequence=seq), fcm_core.fit(seq, k=5, alpha=0.5)):
        model = pickle.loads(pickle.dumps(model))
        asked = [model.predict(context=context) for context in ("ABCAB", "C", "", "AAAAA", "BBCCB")]
        found.append(
            fields(model, "k alpha bps alphabet length")
            | {
                "to_frame": columns(model.to_frame()),
                "predict": [[dict(odds), odds.count] for odds in asked],
                "score": [model.score(sequence=other), model.score("CABBAC")],
                "symbol_costs": model.symbol_costs(sequence=other)[:20].tolist(),
            }
        )
    return found


def tree(found):
    return fields(found, "bps alpha beta max_depth leaf_count posterior log_posterior") | {
        "to_frame": columns(found.to_frame())
    }


def blend(found):
    return fields(found, "bps orders uncounted_bits") | {
        "single": found.single and fields(found.single, "k alpha"),
        "to_frame": columns(found.to_frame()),
    }


def refused(call, *given, **named):
    try:
        call(*given, **named)
    except fcm_core.InputError as error:
        return isinstance(pickle.loads(pickle.dumps(error)), fcm_core.InputError)
    return False


def library():
    import polars as pl  # here, so that the rest runs under Wine, where polars does not load

    seq = fcm_core.simulate(k=2, alpha=0.1, length=3e3, alphabet_size=3, seed=1)
    other = fcm_core.simulate(1, 1, 200, 3, seed=2)
    careers, rain = fcm_core.example("careers"), fcm_core.example("rain")
    noise = fcm_core.as_sequence(np.random.RandomState(3).randint(4, size=2000))
    given = [
        RAGGED,
        np.array([[1, 2, 2], [2, 1, 1]]),
        np.array([[1], [2], [2], [1]]),
        pd.DataFrame(ROWS, index=list("abcdefghi")),
        np.ma.masked_equal([1, 2, 9, 2, 1, 1], 9),
        pl.Series(["a", None, "b", "b", "a"]),
        pa.array(["a", None, "b", "b", "a"]),
        Seq("ACGTNNACGTTGCA"),
        [SeqRecord(Seq("ACGTTGCA"), id="a"), SeqRecord(Seq("ggatcc"), id="b")],
    ]
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        fcm_core.as_sequence([f"id{number}" for number in range(100)])
    by_chance = fcm_core.chance(sequence=seq, max_lag=4)
    return {
        "careers": described(careers),
        "as_sequence": [described(fcm_core.as_sequence(values)) for values in given],
        "warned": any(issubclass(warning.category, UserWarning) for warning in warned),
        "chance": fields(by_chance, CHANCE),
        "chance_dict": by_chance.to_dict(),
        "chance_of_series": fields(fcm_core.chance(careers, 3), CHANCE),
        "excess": fcm_core.replicates(seq, count=2, max_lag=3, seed=5, excess=True).excess.tolist(),
        "is_random": [fcm_core.analyze(one).is_random for one in (seq, noise)],
        "posterior": [fcm_core.analyze(one, 3).posterior.tolist() for one in (noise, careers)],
        "fit": fitted(seq, other),
        "fit_of_words": columns(fcm_core.fit(careers, k=2).to_frame()),
        "flat": fields(fcm_core.fit("ABCD", 1), "alpha")
        | dict(fcm_core.fit("ABCD", 1).predict("A")),
        "refused": [
            refused(fcm_core.fit(seq).score, "ABZ"),
            refused(fcm_core.mixture, seq, orders=[33]),
            refused(fcm_core.context_tree, seq, beta=2),
        ],
        "tree": tree(fcm_core.context_tree(sequence=seq, max_depth=4, alpha=0.5, beta=0.25)),
        "tree_of_series": tree(fcm_core.context_tree([list("ABBAB"), list("BABBA")] * 20)),
        "tree_of_words": tree(fcm_core.context_tree(rain)),
        "mixture": blend(fcm_core.mixture(sequence=seq)),
        "mixture_of_two": blend(fcm_core.mixture(seq, orders=[0, 32])),
        "mixture_of_dna": blend(fcm_core.mixture(fcm_core.example("lambda"))),
        "recovery": fcm_core.recovery_study(
            lengths=(60, 500), sequences=2, seed=4, cutoff=True, **DESIGN
        ).to_dict("list"),
    }


def lines(rows, mark):
    return "".join(mark.join(map(str, row)) + "\n" for row in rows).encode()


def inputs(folder):
    """Each file, with the reader's options for it."""
    named = [[f"p{i}", *row] for i, row in enumerate(ROWS)]
    wide = [["id", *(f"m{j}" for j in range(1, 7))], *named]
    coded = [wide[0], *([row[0], *(STATES.index(s) - 1 for s in row[1:])] for row in named)]
    paths = [["id", "path"], *([f"p{i}", " > ".join(row)] for i, row in enumerate(RAGGED))]
    spells = [["stage", "seconds"], *([s, 30 * (1 + i % 3)] for i, s in enumerate(STATES * 4))]
    gapped = lines([["stage"], *zip(ROWS[0]), [""], *zip(ROWS[1])], ",")
    book = openpyxl.Workbook()
    for row in wide:
        book.active.append(row)
    book.save(workbook := io.BytesIO())
    fasta = b">one\nACGTNNACGTTGCA\n"
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as packed:
        packed.writestr("one.fa", fasta)
    aligned = lines(([name.ljust(10), letters] for name, letters in ALIGNED.items()), "")
    cases = {
        "one.fa.bz2": (bz2.compress(fasta), {}),
        "one.fa.xz": (lzma.compress(fasta), {}),
        "one.zip": (archive.getvalue(), {}),
        "x.aln": (b"CLUSTAL W (1.83) alignment\n\n\n" + aligned + b"\n", {"format": "clustal"}),
        "x.sto": (b"# STOCKHOLM 1.0\n" + aligned + b"//\n", {"format": "stockholm"}),
        "x.phy": (b" 2 12\n" + aligned, {"format": "phylip"}),
        "constant.txt": (b"3.14159265358979323846264338327950288\n", {}),
        "r.txt": (b'c("a", "b", "b", "a", "b")\n', {}),
        "numpy.txt": (b"array([1, 2, 2, 1, 2])\n", {}),
        "lists.txt": (repr(RAGGED).encode(), {}),
        "ragged.txt": (b"# a comment\n" + lines(RAGGED, " "), {}),
        "joined.txt": (lines(RAGGED, " "), {"lines": "joined"}),
        "series.txt": (lines(ROWS, " "), {"lines": "series"}),
        "named.csv": (lines(named, ","), {}),
        "wide.csv": (lines(wide, ","), {}),
        "wide.xlsx": (workbook.getvalue(), {}),
        "part.csv": (lines(wide, ","), {"wide": "m2:m5"}),
        "open.csv": (lines(wide, ","), {"wide": "3:"}),
        "coded.csv": (lines(coded, ","), {"wide": "m1:m6", "missing": "-1,-2"}),
        "hyphens.txt": (lines(RAGGED, "-"), {}),
        "slashes.txt": (lines(RAGGED, "/"), {"separator": "/"}),
        "uncut.txt": (b"a-b\nb-a\na-b\nb-b\na-b\nb-a\n", {"separator": "none"}),
        "paths.csv": (lines(paths, ","), {}),
        "spells.txt": (b"(A,3)-(B,2)\n(B,1)-(A,2)-(C,2)\n", {}),
        "lasting.csv": (lines(spells, ","), {"column": "stage", "duration": "seconds"}),
        "stepped.csv": (lines(spells, ","), {"column": "stage", "duration": "seconds", "step": 20}),
        "ended.csv": (gapped, {"header": True, "empty": "end"}),
        "skipped.csv": (gapped, {"header": True, "empty": "skip"}),
    }
    for name, (data, options) in cases.items():
        (folder / name).write_bytes(data)
        yield folder / name, options


def reading(folder):
    found = {}
    for path, options in inputs(folder):
        seq = fcm_core.read_sequence(path, **options)
        found[path.name] = described(seq) | {"format": seq.reading.format}
    return found


def commands(folder, fcm_lab):
    """`fcm_lab(*words, stdin=…)` returns a command's status, output and errors."""

    def printed(*words, **more):
        status, output, errors = fcm_lab(*words, **more)
        assert status == 0, errors
        return output

    def as_json(*words, **more):
        return json.loads(printed(*words, "--json", **more))

    def as_csv(*words):
        return pd.read_csv(io.StringIO(printed(*words, "--csv")))

    found = {}
    for path, options in inputs(folder):
        flags = [
            f"--{name}" + ("" if value is True else f"={value}") for name, value in options.items()
        ]
        answer = as_json("model", path, "-k", 1, "--alpha", 1, *flags)
        found[path.name] = {name: answer[name] for name in ("length", "alphabet", "bps")}
    files = [folder / f"{seed}.txt" for seed in (1, 2, 3)]
    for seed, path in enumerate(files, 1):
        draw = ("-k", 2, "--alpha", 0.5, "--length", 2000, "--alphabet-size", 3, "--seed", seed)
        path.write_text(printed("simulate", *draw))
    analysis = as_json("analyze", files[0], "--max-order", 3, "--beyond")
    scores = as_json("model", files[0], "--score", *reversed(files))
    design = ("--k-min", 1, "--k-max", 2, "--alpha-step", 0.5, "--seed", 4, "--threads", 1)
    return found | {
        "analyze": {
            key: analysis[key] for key in ("is_random", "chance", "context_tree", "mixture")
        },
        "table": as_json("model", stdin=files[0].read_bytes()),
        "table_csv": columns(as_csv("model", files[0], "-k", 1, "--alpha", 0.25)),
        "after": as_json("model", files[0], "--after", "AB"),
        "after_csv": columns(as_csv("model", files[0], "--after", "AB")),
        "after_words": as_json("model", folder / "wide.csv", "-k", 2, "--after", "feed,rest"),
        "scores": [row | {"file": Path(row["file"]).name} for row in scores["scores"]],
        "scores_csv": columns(as_csv("model", files[0], "--score", *files).drop(columns="file")),
        "cutoff": as_json(
            "study", "recovery", "--length", 500, "--sequences", 3, "--cutoff", *design
        ),
        "deep": as_json(
            *("study", "features", "--length", 300, "--replicates", 1, "--alpha-max", 0),
            *("--k-min", 10, "--k-max", 11, "--max-lag", 10),
        ),
    }


def in_a_shell(*words, stdin=b""):
    command = [sys.executable, "-m", "fcm_cli", *map(str, words)]
    done = subprocess.run(command, input=stdin, capture_output=True)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        parts = {"library": library(), "reading": reading(Path(name))}
        print(json.dumps(parts | {"commands": commands(Path(name), in_a_shell)}))
