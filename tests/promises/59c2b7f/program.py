"""A user's program against release 59c2b7f: every call, field and flag that its manual lists.

`results.json` is what this printed on that release. Neither file is ever rewritten.
"""

import gzip
import io
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd

import fcm_core

TABLE = "night;stage;light\n" + "".join(
    f"n{row // 20};{['Wake', 'rem', 'deep', 'REM'][row * row // 7 % 4]};é{row % 2}\n"
    for row in range(60)
)
RECORDS = ">one\nACGTNNACGTTGCA\n>two\nggatccggatcc\n"
GENBANK = "LOCUS       X                         12 bp    DNA              UNK 01-JAN-1980\n"
GENBANK += "ORIGIN\n        1 acgtacggta cg\n//\n"
EMBL = "ID   X; SV 1; linear; mRNA; STD; PLN; 12 BP.\nSQ   Sequence 12 BP;\n"
EMBL += "     acgtacggta cg        12\n//\n"


def described(seq):
    return {
        "symbols": seq.symbols[:60].tolist(),
        "alphabet": list(seq.alphabet),
        "bounds": seq.bounds.tolist(),
        "segment_count": seq.segment_count,
        "len": len(seq),
        "head": str(seq.head(n := 12))[: 4 * n],
        "symbol_counts": seq.symbol_counts(),
    }


def fields(result, names):
    return {name: getattr(result, name) for name in names.split()}


def library():
    seq = fcm_core.simulate(k=2, alpha=0.1, length=3000, alphabet_size=3, seed=1)
    result = fcm_core.analyze(sequence=seq, max_order=4)
    boxes = fcm_core.replicates(sequence=seq, count=2, max_lag=2, seed=5)
    fit = fcm_core.fit_alpha(sequence=seq, k=2)
    kinds = [fcm_core.Sequence, fcm_core.Analysis, fcm_core.Choice, fcm_core.AlphaFit]
    try:
        fcm_core.bitrate(seq, -1, 1)
    except fcm_core.InputError as error:
        refused = isinstance(error, ValueError)
    given = ["ABBA", list("ABBA"), np.array([1, 2, 2, 1]), pd.Series(["a", None, "b", "b"])]
    given += [["ab", "cd", "ab"], [(1, 2), (3, 4), (1, 2)], [1.0, float("nan"), 2.0]]
    design = {"k_range": (1, 2), "alpha_range": (0.1, 0.3), "alpha_step": 0.2, "alphabet_size": 3}
    return {
        "types": list(map(isinstance, [seq, result, result.grid, fit], kinds)),
        "refused": refused,
        "simulate": described(seq) | fields(seq.truth, "k alpha seed"),
        "as_sequence": [described(fcm_core.as_sequence(values=values)) for values in given],
        "declared": described(fcm_core.as_sequence("ABA", alphabet="CBA")),
        "example": [described(fcm_core.example(name=n)) for n in ("lambda", "alice", "rain")],
        "shuffle": described(fcm_core.shuffle(sequence=seq, seed=2)),
        "continue": str(fcm_core.continue_sequence(sequence=seq, k=2, alpha=1, length=40, seed=3)),
        "pami": fcm_core.pami(sequence=seq, max_lag=3).tolist(),
        "cramer_v": fcm_core.cramer_v(sequence=seq, max_lag=3).tolist(),
        "cohen_kappa": fcm_core.cohen_kappa(sequence=seq, max_lag=3).tolist(),
        "replicates": [boxes.pami.tolist(), boxes.cramer_v.tolist(), boxes.cohen_kappa.tolist()],
        "bitrate": [fcm_core.bitrate(sequence=values, k=1, alpha=0.5) for values in [seq, *given]],
        "symbol_costs": fcm_core.symbol_costs(sequence=seq, k=2, alpha=0.5)[:20].tolist(),
        "log_likelihood": fcm_core.log_likelihood(sequence=seq, k=2, alpha=0.5),
        "log_likelihoods": fcm_core.log_likelihood(seq, 2, [0.1, 1]).tolist(),
        "fit_alpha": fields(fit, "k alpha bps low high"),
        "flat": fcm_core.fit_alpha("ABCD", 1).alpha,
        "choices": {
            name: fields(choice, "k alpha bps") | choice.to_dict()
            for name, choice in fields(result, "two_step grid evidence optimum").items()
        },
        "curves": [c.tolist() for c in (result.pami, result.cramer_v, result.cohen_kappa)],
        "posterior": result.posterior.tolist(),
        "by_order": [choice.to_dict() for choice in result.by_order],
        "notes": all(isinstance(note, str) for note in result.notes),
        "at": result.bitrate(k=1, alpha=0.2),
        "surface": result.surface(alphas=[0.1, 2]).tolist(),
        "to_frame": result.to_frame().to_dict(),
        "to_dict": result.to_dict() | {"notes": []},
        "recovery": fcm_core.recovery_study(
            lengths=(60, 500), sequences=2, seed=4, **design
        ).to_dict("list"),
        "features": fcm_core.features_study(
            length=200, replicates=1, max_lag=2, seed=4, **design
        ).to_dict("list"),
    }


def inputs(folder):
    """Each file, with the reader's options for it."""
    book = openpyxl.Workbook()
    sheet = book.create_sheet("nights")
    for line in TABLE.splitlines():
        sheet.append(line.split(";"))
    book.save(workbook := io.BytesIO())
    table = {"column": "stage", "series": "night"}
    cases = {
        "two.fa": (RECORDS.encode(), {}),
        "two.fa.gz": (gzip.compress(RECORDS.encode()), {"format": "fasta", "record": "two"}),
        "n.fa": (RECORDS.encode(), {"kind": "dna", "alphabet": "ACGTN", "record": 1}),
        "protein.fa": (b">p\nMKNLV*MKWNE\n", {"kind": "protein"}),
        "reads.fq": (b"@r\nACGTAC\n+\nIIIIII\n", {"format": "fastq"}),
        "x.gb": (GENBANK.encode(), {"format": "genbank"}),
        "x.embl": (EMBL.encode(), {"format": "embl"}),
        "letters.txt": (b"xyz zy\nxxyz\n", {"format": "text", "kind": "letters"}),
        "prose.txt": (b"The cat sat.\nThe  end.\n", {"kind": "prose"}),
        "states.txt": (b"sun rain NA rain sun", {"kind": "tokens", "alphabet": "sun,rain,fog"}),
        "nights.csv": (
            TABLE.encode("cp1252"),
            table | {"format": "csv", "delimiter": "semicolon", "encoding": "cp1252"},
        ),
        "folded.csv": (TABLE.encode(), {"column": 2, "header": True, "fold_case": True}),
        "bare.csv": (TABLE.encode(), {"column": 2, "header": False}),
        "nights.xlsx": (workbook.getvalue(), table | {"format": "xlsx", "sheet": "nights"}),
    }
    for name, delimiter in {"comma": ",", "tab": "\t", "bar": "|", "space": " "}.items():
        data = TABLE.replace(";", delimiter).encode()
        cases[f"{name}.csv"] = (data, table | {"delimiter": name, "record": "n1"})
    for name, (data, options) in cases.items():
        (folder / name).write_bytes(data)
        yield folder / name, options


def reading(folder):
    found = {}
    for path, options in inputs(folder):
        seq = fcm_core.read_sequence(source=path, **options)
        with path.open("rb") as file:
            same = [
                fcm_core.read_sequence(source, **options) == seq
                for source in (str(path), path.read_bytes(), file)
            ]
        found[path.name] = described(seq) | {"same": same, "format": seq.reading.format}
    return found


def commands(folder, fcm_lab):
    """`fcm_lab(*words, stdin=…)` returns a command's status, output and errors."""

    def as_json(*words, **more):
        status, output, errors = fcm_lab(*words, "--json", **more)
        assert status == 0, errors
        return json.loads(output)

    found = {}
    for path, options in inputs(folder):
        flags = [
            f"--{'no-' * (value is False)}{name.replace('_', '-')}"
            + ("" if isinstance(value, bool) else f"={value}")
            for name, value in options.items()
        ]
        answer = as_json("analyze", path, "--max-order", 2, *flags)
        names = ("length", "alphabet", "counts", "segments", "pami", "two_step", "optimum")
        found[path.name] = {name: answer[name] for name in names}
    draw = ("-k", 2, "--alpha", 0.1, "--length", 3000, "--alphabet-size", 3, "--seed", 1)
    text = fcm_lab("simulate", *draw)[1]
    piped = as_json("analyze", "--report", folder / "report.html", stdin=text.encode())
    design = ("--k-min", 1, "--k-max", 2, "--alpha-min", 0.1, "--alpha-max", 0.3)
    design += ("--alpha-step", 0.2, "--alphabet-size", 3, "--seed", 4, "--threads", 1)
    status, _, errors = fcm_lab("analyze", folder / "missing")
    helps = {name: fcm_lab(*name.split(), "--help")[1] for name in ("app", "study recovery")}
    return found | {
        "simulate": text[:80],
        "piped": piped | {"notes": [], "reading": piped["reading"] | {"notes": []}},
        "report": "fcm-lab report/" in (folder / "report.html").read_text("utf-8"),
        "recovery": as_json("study", "recovery", "--length", 60, 500, "--sequences", 3, *design),
        "features": as_json(
            *("study", "features", "--length", 200, "--replicates", 2, "--max-lag", 3),
            *("--out", folder / "study.csv", *design),
        ),
        "failure": [status != 0, len(errors.splitlines())],
        "served": [f in helps["app"] for f in ("--port", "--address", "--headless", "--max-sym")],
        "scheduler": "--scheduler" in helps["study recovery"],
    }


def in_a_shell(*words, stdin=b""):
    command = [sys.executable, "-m", "fcm_cli", *map(str, words)]
    done = subprocess.run(command, input=stdin, capture_output=True)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        parts = {"library": library(), "reading": reading(Path(name))}
        print(json.dumps(parts | {"commands": commands(Path(name), in_a_shell)}))
