"""A user's program against release 75b0cc4: each call, field and flag new to its manual.

`results.json` is what this printed on that release, and `store` wrote the other files of this
folder there. None of them is ever rewritten.
"""

import io
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import fcm_core
import fcm_plot

STATES = ["feed", "rest", "walk"]
WALK = [STATES[(i * i // 3 + i // 5) % 3] for i in range(48)]
WEATHER = {"sun": {"sun": 9, "rain": 1}, "rain": {"sun": 5, "rain": 5}}
TABLES = {
    "numpy.txt": "[[0.9 0.1]\n [0.4 0.6]]",
    "matlab.txt": "P = [0.9 0.1; 0.4 0.6];",
    "latex.txt": r"\begin{pmatrix} 0.9 & 0.1 \\ \frac{2}{5} & 0.6 \end{pmatrix}",
    "edges.csv": "from,to,p\na,a,0.9\na,b,0.1\nb,a,0.4\nb,b,0.6\n",
    "arrows.txt": "a -> a 9\na -> b 1\nb -> a 4\nb -> b 6\n",
    "totals.csv": "before,a,b,Total\na,9,1,10\nb,8,12,20\nTotal,17,13,30\n",
    "turned.csv": ",a,b\na,90%,40%\nb,10%,60%\n",
    "ending.csv": ",a,b,end\na,5,4,1\nb,2,2,6\n",
}
SWEEP = "--vary length --values 300 3000 --replicates 4 --seed 7 -k 2 --alpha 0.2"
MODELS = ("fitted", "fitted-deep", "table", "table-of-fitted", "tree")


def described(seq):
    return {
        "symbols": seq.symbols[:60].tolist(),
        "alphabet": list(seq.alphabet),
        "bounds": seq.bounds[:20].tolist(),
        "steps": seq.steps()[:60].tolist(),
        "series_count": seq.series_count,
    }


def fields(result, names):
    return {name: np.asarray(getattr(result, name)).tolist() for name in names.split()}


def columns(frame):
    return frame.head(12).to_dict("list") | {"rows": len(frame)}


def drawn():
    return fcm_core.simulate(2, 0.2, 600, 3, seed=1)


def models():
    fitted = fcm_core.fit(drawn(), k=2)
    made = [
        fitted,
        fcm_core.fit(drawn(), 9, 0.5),
        fcm_core.chain([[5, 3, 2], [1, 1, 0], [0, 2, 7]]),
    ]
    made += [fcm_core.chain(fitted), fcm_core.context_tree(drawn(), max_depth=4)]
    return dict(zip(MODELS, made, strict=True))


def verbs(model):
    other = fcm_core.simulate(2, 0.2, 50, 3, seed=2)
    found = fields(model, "k alphabet") | {
        "kind": [type(model).__name__, isinstance(model, fcm_core.Model)],
        "predict": [dict(model.predict("ABCABCABC", steps=n)) for n in (1, 3)],
        "score": model.score(drawn()),
        "symbol_costs": model.symbol_costs(other)[:8].tolist(),
        "simulate": model.simulate(40, seed=3).symbols.tolist(),
        "to_frame": columns(model.to_frame()),
    }
    if model.k < 5:
        reach = model.reach(symbol="C", context="ABAB")
        found["reach"] = fields(reach, "probability steps") | {
            "is": isinstance(reach, fcm_core.Reach)
        }
        found |= fields(model, "long_run entropy_rate") | {"pami": model.pami(3).tolist()}
    return found


def reloaded(model):
    model.save(file := io.BytesIO())
    return fcm_core.load(file.getvalue())


def with_holes():
    days = pd.date_range("2020-01-01", periods=60).strftime("%Y-%m-%d")
    rows = [(day, "NA" if i in (5, 6) else WALK[i % 48]) for i, day in enumerate(days)]
    return fcm_core.read_sequence(table("date,stage", rows[:20] + rows[23:]), gaps="join")


def figure(made):
    """What a figure looks like may change. It stays a Plotly figure that holds something."""
    return [type(made).__name__, len(made.data) > 0, bool(made.to_json())]


def plots():
    seq, rain = drawn(), fcm_core.example("rain")
    both = {"mine": seq, "rain": rain}
    rows = fcm_core.sweep("k", [1, 2], replicates=3, length=300)
    made = [
        fcm_plot.overview(data=seq, max_order=4, replicates=3),
        fcm_plot.dependence(both, max_lag=4, measure="cramer_v", replicates=3, columns=2),
        fcm_plot.dependence(data=rain, replicates=3, from_model=True, lag=2),
        fcm_plot.likelihood(data=both, max_order=4, orders=(1,)),
        fcm_plot.likelihood(seq, mirror=True),
        fcm_plot.bitrates(data=both, max_order=4),
        fcm_plot.learning(data=WALK, k=1, alpha=0.5),
        fcm_plot.transitions(model=fcm_core.fit(seq), rows=4),
        fcm_plot.rivals(sequence=rain, max_order=3, rival="period"),
        fcm_plot.sweep(rows=rows, methods=["bic", "evidence"]),
        *(fcm_plot.sweep(rows, watch=one) for one in ("k", "alpha_error", "bits_lost")),
    ]
    return list(map(figure, made))


def library():
    noisy = fcm_core.simulate(k=1, alpha=0.1, length=8000, seed=1, twist="hidden", amount=0.3)
    contest, blend = fcm_core.rivals(noisy, 3), fcm_core.mixture(drawn(), orders=[0, 1, 2])
    rules = {"two": lambda seq: 2}
    held = {"length": 400, "k": 2, "alpha": 0.2, "alphabet_size": 3, "max_order": 4}
    sweeps = [
        fcm_core.sweep(
            vary="amount", values=[0, 0.5], replicates=2, seed=3, twist="hidden", **held
        ),
        fcm_core.sweep("alpha", [0.1, 1], 2, length=400, rules=rules),
        fcm_core.sweep("length", [100, 400], 2, source=fcm_core.chain(WEATHER)),
        fcm_core.recovery_study((200,), 3, k_range=(1, 3), rules=rules),
    ]
    tree = fcm_core.context_tree(drawn(), max_depth=3)
    return {
        "models": {name: verbs(reloaded(model)) for name, model in models().items()},
        "by_columns": fcm_core.chain([[0.9, 0.5], [0.1, 0.5]], by="columns").long_run,
        "chain_of_tree": fcm_core.chain(tree).long_run,
        "boxes_of_a_tree": fcm_core.replicates(drawn(), 2, 2, model=tree).pami.tolist(),
        "mixture": [blend.score("ABCCBA"), blend.symbol_costs("ABCCBA").tolist()],
        "holes": described(fcm_core.as_sequence(["sun", "rain", None, None, "sun"])),
        "skipped_days": described(with_holes()),
        "question": with_holes().reading.question,
        "plain": fields(contest.plain, "name k cost"),
        "misread": fields(contest.best, "name k wins only_after_holes"),
        "underneath": np.shape(contest.best.model.transitions),
        "sweeps": list(map(columns, sweeps)),
        "plots": plots(),
    }


def table(head, rows):
    return "".join(",".join(map(str, row)) + "\n" for row in [[head], *rows]).encode()


def reading(folder):
    rows = [[f"2020-01-{i + 1:02}", *WALK[i::16]] for i in range(16)]
    (columns_file := folder / "each.csv").write_bytes(table("date,ann,bob,cy", rows))
    with pd.ExcelWriter(sheets_file := folder / "each.xlsx") as book:
        for name, part in {"one": WALK[:20], "two": WALK[20:]}.items():
            pd.DataFrame({"stage": part}).to_excel(book, sheet_name=name, index=False)
    return {
        "range": described(fcm_core.read_sequence(columns_file, column="ann:cy")),
        "list": described(fcm_core.read_sequence(columns_file, column="ann,cy")),
        "sheets": described(fcm_core.read_sequence(sheets_file, sheet="all")),
    }


def commands(folder, fcm_lab):
    """`fcm_lab(*words, stdin=…)` returns a command's status, output and errors."""

    def printed(*words, **more):
        status, output, errors = fcm_lab(*words, **more)
        assert status == 0, errors
        return output.replace("\r\n", "\n")

    def as_json(*words, **more):
        return json.loads(printed(*words, "--json", **more))

    found = {}
    for name, text in TABLES.items():
        (folder / name).write_text(text)
        answer = as_json("model", "--table", folder / name)
        found[name] = {key: answer[key] for key in ("k", "alphabet", "long_run", "table")}
    (path := folder / "drawn.txt").write_text(str(drawn()))
    saved, edges = folder / "saved.fcm", folder / "edges.csv"
    for k in (1, 2):  # the second replaces the first
        printed("model", path, "-k", k, "--save", saved, "--no-rivals")
    small = ("study", "sweep", "--replicates", 3, "--threads", 1, "--max-order", 3, "--vary")
    noise = ("amount", "--values", 0, 0.1, "--twist", "hidden", "-k", 1, "--alphabet-size", 3)
    printed("course", "new", course := folder / "course")
    return found | {
        "by": [
            as_json("model", "--table", folder / "totals.csv", "--by", by)["long_run"]
            for by in ("rows", "columns")
        ],
        "reach": as_json("model", "--table", edges, "--reach", "b", "--after", "a")["reach"],
        "loaded": as_json("model", "--load", saved, "--after", "AB", "--steps", 2),
        "by_name": as_json("model", saved, "--score", path)["scores"][0]["bps"],
        "sweep": as_json("study", "sweep", *SWEEP.split(), "--out", folder / "sweep.csv"),
        "sweeps": [
            as_json(*small, *more)["curves"][:4]
            for more in (
                (*noise, "--length", 2000),
                ("length", "--values", 500, "--table", edges),
                ("length", "--values", 500, "--load", saved),
            )
        ],
        "new_course": "lessons" in printed("course", "check", course),
        "version": printed("--version").startswith("fcm-lab "),
    }


LESSON = """+++
title = "Does the walk remember?"
link = "http://localhost:8501/compare?source=walk"
answers = ["No", "Yes"]
right = 2
slider = "max_order"
show = ["posterior"]
+++
{source} has {length} steps of {alphabet_size} kinds, from the set {feed, rest, walk}.

Is there a pattern?

---
The evidence picks **k = {evidence.k}**, and the two-step rule {two_step.k}. See [Model](/model).

| k | bits a symbol |
|---|---|
| 1 | {bitrate.1} |

Braces: \\{A}. A star: \\*. A price: $5 and $10. <b>HTML</b> is shown as typed.
"""
COURSE = {
    "course.toml": 'format = 1\ntitle = "Walks"\n',
    "1 Welcome.md": (
        '+++\ntitle = "Welcome"\nlink = "/step"\n+++\nHello.\n\n---\n{cost.total} bits.\n'
    ),
    "2 Data/chapter.toml": 'title = "Our data"\n',
    "2 Data/1 Walk.md": LESSON,
    "2 Data/_draft.md": "Not a lesson yet.\n",
    "data/walk.csv": table("hour,stage,mood", [[i, s, "ab"[i % 2]] for i, s in enumerate(WALK)]),
    "data/walk.toml": 'title = "A walk"\ncredit = "Made up"\ncolumn = "stage"\n',
}


def used(folder):
    """All that the manual says can be asked of the stored models and the stored sequence."""
    found = {name: verbs(fcm_core.load(folder / f"{name}.fcm")) for name in MODELS}
    return found | {"holes": described(fcm_core.read_sequence(folder / "holes.fasta"))}


def store(folder):
    from fcm_core.reading.saving import to_fasta  # which Take it away calls

    for name, model in models().items():
        model.save(folder / f"{name}.fcm")
    (folder / "holes.fasta").write_text(to_fasta(with_holes()))
    in_a_shell("study", "sweep", *SWEEP.split(), "--out", folder / "sweep.csv")
    whole = (folder / "sweep.csv").read_bytes()
    (folder / "sweep-half.csv").write_bytes(whole[: len(whole) * 3 // 5])
    for name, content in COURSE.items():
        (path := folder / "course" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    with tempfile.TemporaryDirectory() as site:
        in_a_shell("publish", site, "--course", folder / "course")
        shutil.copy(Path(site) / "fcm-lab-site.json", folder)


def in_a_shell(*words, stdin=b""):
    command = [sys.executable, "-m", "fcm_cli", *map(str, words)]
    done = subprocess.run(command, input=stdin, capture_output=True)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        parts = {"library": library(), "reading": reading(Path(name))}
        parts["stored"] = used(Path(__file__).parent)
        print(json.dumps(parts | {"commands": commands(Path(name), in_a_shell)}))
