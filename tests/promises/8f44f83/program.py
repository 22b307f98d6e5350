"""A user's program against release 8f44f83: each call, field and flag new to its manual.

`results.json` is what this printed on that release, and `store` wrote the other files of this
folder there. None of them is ever rewritten.
"""

import io
import json
import pickle
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd

import fcm_core

STATES = ["feed", "rest", "walk"]
WALK = [STATES[(i * i // 3 + i // 5) % 3] for i in range(48)]
WEATHER = {"sun": {"sun": 9, "rain": 1}, "rain": {"sun": 5, "rain": 5}}
PARITY = [[9, 1], [1, 9], [1, 9], [9, 1]]
TWISTS = {"changes": 2, "period": 5, "lag": 6, "groups": 3, "dwell": 6, "hidden": 0.1}
TABLES = {
    "plain.csv": "context,sun,rain\nsun,0.9,0.1\nrain,0.5,0.5\n",
    "bare.txt": "0.9 0.1\n0.5 0.5\n",
    "typed.csv": ";a;b;c\na;90%;;10%\nb;1/3;1/3;1/3\nc;0,5;0,5;\n",
    "tabs.tsv": "context\tx\ty\tformat_version\nx\t3\t1\t1\ny\t1\t1\t1\n",
}


def described(seq):
    return {
        "symbols": seq.symbols[:60].tolist(),
        "alphabet": list(seq.alphabet),
        "bounds": seq.bounds[:20].tolist(),
        "len": len(seq),
    }


def fields(result, names):
    return {name: np.asarray(getattr(result, name)).tolist() for name in names.split()}


def columns(frame):
    return frame.head(12).to_dict("list") | {"rows": len(frame)}


def refused(call, *given):
    try:
        call(*given)
    except fcm_core.InputError as error:
        return isinstance(error.advice, list)
    return False


def process(model, context):
    """What a known table and a fitted model both offer."""
    drawn = model.simulate(length=300, seed=3)
    return fields(model, "k alphabet long_run entropy_rate") | {
        "notes": len(model.notes),
        "to_frame": columns(model.to_frame()),
        "simulate": described(drawn),
        "pami": model.pami(max_lag=3).tolist(),
        "cramer_v": model.cramer_v(3).tolist(),
        "cohen_kappa": model.cohen_kappa(3).tolist(),
        "predict": [dict(model.predict(context, steps=n)) for n in (1, 7, 10**6)],
        "score": model.score(sequence=drawn),
        "symbol_costs": model.symbol_costs(sequence=drawn)[:8].tolist(),
    }


def rival(one):
    return fields(one, "name k bps found cost price")


def contest(result):
    frame = result.to_frame()
    return fields(result, "never_repeats length") | {
        "best": result.best and rival(result.best) | {"saves": result.best.saving > 10},
        "baseline": rival(result.baseline),
        "has_tried": {one.name: True for one in result.tried},
        "frame_has": dict.fromkeys(frame.columns, True),
        "dict_has": dict.fromkeys(result.to_dict(), True),
    }


def library():
    rain = fcm_core.example("rain")
    fitted = fcm_core.fit(rain, k=2, alpha=1)
    weather = fcm_core.chain(table=WEATHER)
    named = pd.DataFrame([[9, 1], [5, 5]], ["sun", "rain"], ["P(sun)", "P(rain)"])
    twisted = {
        name: fcm_core.simulate(1, 0.3, 3000, 3, seed=1, twist=name, amount=amount)
        for name, amount in TWISTS.items()
    }
    truth = weather.simulate(50, seed=2).truth
    ended = fcm_core.fit([list("ABC"), list("ABBC")], 1, 1).predict("C")
    chance = fcm_core.chance(rain, 3)
    boxes = fcm_core.replicates(rain, count=2, max_lag=2, seed=5, model=fitted)
    labels = [number % 3 for number in range(30)]
    return {
        "weather": process(weather, "rain"),
        "parity": process(fcm_core.chain(PARITY), "AB"),
        "fitted": process(fitted, ["dry", "dry"]),
        "chains": [
            fcm_core.chain(one).long_run
            for one in (named, fitted, fitted.to_frame(), np.array([[1, 0], [1, 1]]))
        ],
        "refused": [
            refused(fcm_core.chain, [[1, -1], [1, 1]]),
            refused(getattr, fcm_core.chain(np.eye(2)), "long_run"),
            refused(fcm_core.simulate, 1, 1, 100, 4, 1, "none such"),
        ],
        "truth": [truth.k, truth.alpha, truth.seed, truth.table.long_run],
        "ends": [ended.count, ended.ends],
        "p_value": [chance.p_value.tolist(), np.asarray(chance.p_method).tolist()],
        "twisted": {
            name: described(seq) | fields(seq.truth, "k alpha seed twist amount")
            for name, seq in twisted.items()
        },
        "usual_amount": fcm_core.simulate(1, 1, 100, seed=1, twist="period").truth.amount,
        "rivals": {
            name: contest(fcm_core.rivals(sequence=twisted[name], max_order=3))
            for name in TWISTS
            if name != "hidden"
        },
        "given_groups": contest(fcm_core.rivals(twisted["groups"], 2, groups=labels)),
        "no_rival": contest(fcm_core.rivals(rain)),
        "boxes_of_a_model": fields(boxes, "pami cramer_v cohen_kappa"),
    }


def table(head, rows):
    return "".join(",".join(map(str, row)) + "\n" for row in [[head], *rows]).encode()


def inputs(folder):
    """Each file, with the reader's options for it."""
    days = pd.date_range("2020-01-01", periods=60)
    dated = list(zip(days.strftime("%Y-%m-%d"), WALK, strict=False))
    mixed = [dated[i * 7 % 48] for i in range(48)]
    parts = [[*day.split("-"), state] for day, state in mixed]
    unclear = [[f"{1 + i % 4:02}/{1 + i // 4:02}/2020", s] for i, s in enumerate(WALK[:16])]
    panel = [[i // 24, i // 12 % 2, "ab"[i // 24], state] for i, state in enumerate(WALK)]
    prices = table("price", [[100 + i * 37 % 23 / 4] for i in range(48)])
    frame = pd.DataFrame({"stage": WALK})
    frame.to_parquet(parquet := io.BytesIO())
    frame.to_stata(stata := io.BytesIO(), write_index=False)
    np.save(array := io.BytesIO(), [STATES.index(state) for state in WALK])
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as packed:
        packed.writestr("song10.txt", " ".join(WALK[:20]))
        packed.writestr("song2.txt", " ".join(WALK[20:]))
    words = " ".join(WALK).encode()
    cases = {
        "x.parquet": (parquet.getvalue(), {"format": "parquet"}),
        "x.dta": (stata.getvalue(), {"format": "stata"}),
        "x.npy": (array.getvalue(), {"format": "npy"}),
        "songs.zip": (archive.getvalue(), {}),
        "newest_first.csv": (table("date,stage", dated[::-1]), {}),
        "kept.csv": (table("date,stage", dated[::-1]), {"time": "none"}),
        "mixed.csv": (table("date,stage", mixed), {"time": "date"}),
        "parts.csv": (table("year,month,day,stage", parts), {"time": "year,month,day"}),
        "unclear.csv": (table("date,stage", unclear), {"dates": "mdy"}),
        "ended.csv": (table("date,stage", dated[:20] + dated[23:]), {"gaps": "end"}),
        "joined.csv": (table("date,stage", dated[:20] + dated[23:]), {"gaps": "join"}),
        "panel.csv": (
            table("subject,trial,arm,stage", panel),
            {"column": "stage", "series": "subject,trial", "group": "arm"},
        ),
        "counted.csv": (table("path,n", [["a > b > a", 3], ["b > b", 2]]), {"count": "n"}),
        "last.txt": (b"a,b,a,3\nb,b,2\na,c,b,a,1\n", {"count": "last"}),
        "bins.csv": (prices, {"bins": 3}),
        "edges.csv": (prices, {"bins": "101,104"}),
        "updown.csv": (prices, {"bins": "updown"}),
        "top.txt": (words, {"top": 1}),
        "collapse.txt": (words, {"collapse": True}),
        "ends.txt": (words, {"ends": True}),
    }
    for name, (data, options) in cases.items():
        (folder / name).write_bytes(data)
        yield folder / name, options


def reading(folder):
    found = {}
    for path, options in inputs(folder):
        seq = fcm_core.read_sequence(path, **options)
        read = seq.reading
        found[path.name] = described(seq) | {
            "uses": list(read.uses),
            "groups": read.groups and list(read.groups),
            "lists": [type(one).__name__ for one in (read.changes, read.advice, read.notes)],
            "dict_has": dict.fromkeys(read.to_dict(), True),
        }
    (songs := folder / "songs").mkdir()
    paths = [songs / "1.txt", songs / "2.txt"]
    for path, part in zip(paths, (WALK[:30], WALK[30:]), strict=True):
        path.write_text(" ".join(part))
    try:
        fcm_core.read_sequence(folder / "bins.csv")
    except fcm_core.InputError as error:
        found["advised"] = described(fcm_core.read_sequence(folder / "bins.csv", **error.advice[0]))
    return found | {"many": [described(fcm_core.read_sequence(one)) for one in (songs, paths)]}


def commands(folder, fcm_lab):
    """`fcm_lab(*words, stdin=…)` returns a command's status, output and errors."""

    def printed(*words, **more):
        status, output, errors = fcm_lab(*words, **more)
        assert status == 0, errors
        return output.replace("\r\n", "\n")

    def as_json(*words, **more):
        return json.loads(printed(*words, "--json", **more))

    found = {}
    for path, options in inputs(folder):
        flags = [f"--{name}" + ("" if v is True else f"={v}") for name, v in options.items()]
        answer = as_json("model", path, "-k", 1, "--alpha", 1, *flags)
        found[path.name] = {name: answer[name] for name in ("length", "alphabet", "bps")}
    for name, text in TABLES.items():
        (folder / name).write_text(text)
        drawn = printed("simulate", "--table", folder / name, "--length", 200, "--seed", 1)
        found[name] = described(fcm_core.read_sequence(drawn.encode()))
    draw = ("-k", 1, "--alpha", 0.3, "--length", 2000, "--alphabet-size", 3, "--seed", 1)
    (path := folder / "twist.txt").write_text(
        printed("simulate", *draw, "--twist", "period", "--amount", 5)
    )
    rivals = as_json("analyze", path, "--max-order", 3)["rivals"]
    model = as_json("model", path, "-k", 1)
    both = as_json("analyze", folder / "top.txt", folder / "ends.txt", "--no-rivals")
    return found | {
        "rivals": {key: rivals["best"][key] for key in ("name", "k", "found", "bps")},
        "rivals_has": [dict.fromkeys(one, True) for one in (rivals, model["rivals"])],
        "model": {key: model[key] for key in ("long_run", "entropy_rate", "notes")},
        "steps": as_json("model", path, "-k", 1, "--after", "A", "--steps", 3, "--no-rivals"),
        "two_files": [both["length"], both["segments"]],
    }


def kept():
    """What a user would pickle, since this release had no other way to keep a model."""
    panel = table("night,stage", [[i // 16, "NA" if i == 5 else s] for i, s in enumerate(WALK)])
    drawn = fcm_core.simulate(2, 0.1, 600, 3, seed=1, twist="period", amount=3)
    weather = fcm_core.chain(WEATHER)
    things = {
        "sequence": drawn,
        "read_sequence": fcm_core.read_sequence(panel + b"2,Rest\n", series="night"),
        "drawn_from_table": weather.simulate(100, seed=1),
        "fitted": fcm_core.fit(drawn, k=2),
        "fitted_and_used": fcm_core.fit(drawn, k=2),
        "chain": weather,
        "chain_of_fitted": fcm_core.chain(fcm_core.fit(drawn, k=1)),
        "tree": fcm_core.context_tree(drawn, max_depth=4),
        "mixture": fcm_core.mixture(drawn, orders=[0, 1, 2]),
        "analysis": fcm_core.analyze(drawn, 4),
        "chance": fcm_core.chance(drawn, 3),
        "alpha_fit": fcm_core.fit_alpha(drawn, 2),
        "prediction": fcm_core.fit(drawn, k=2).predict("AB"),
        "replicates": fcm_core.replicates(drawn, count=2, max_lag=2),
        "rivals": fcm_core.rivals(drawn, 3),
    }
    process(things["fitted_and_used"], "AB")  # so that it holds what it computes on demand
    return things


def used(things):
    """All that the manual says can be asked of them."""
    read, analysis = things["read_sequence"], things["analysis"]
    return {
        "sequence": described(things["sequence"]) | fields(things["sequence"].truth, "k twist"),
        "its_rivals": contest(fcm_core.rivals(things["sequence"], 3)),
        "read_sequence": described(read) | fields(read.reading, "series notes advice left_out"),
        "its_summary": str(read.reading),
        "its_bitrate": fcm_core.bitrate(read.head(30), 1, 1),
        "its_baseline": rival(fcm_core.rivals(read, 2).baseline),
        "its_table": things["drawn_from_table"].truth.table.long_run,
        **{name: process(things[name], "AB") for name in ("fitted", "fitted_and_used")},
        "fit": fields(things["fitted"], "alpha bps length"),
        "chain": process(things["chain"], "rain"),
        "chain_of_fitted": process(things["chain_of_fitted"], "A"),
        "tree": fields(things["tree"], "bps alpha beta max_depth leaf_count posterior"),
        "leaves": columns(things["tree"].to_frame()),
        "mixture": fields(things["mixture"], "bps orders uncounted_bits"),
        "windows": columns(things["mixture"].to_frame()),
        "analysis": json.loads(json.dumps(analysis.to_dict())),
        "surface": np.asarray(analysis.surface([0.5, 1])).tolist(),
        "bitrate": analysis.bitrate(2, 0.25),
        "chance": things["chance"].to_dict(),
        "alpha_fit": fields(things["alpha_fit"], "k alpha bps low high"),
        "prediction": [dict(things["prediction"]), things["prediction"].count],
        "replicates": things["replicates"].pami.tolist(),
        "rivals": contest(things["rivals"]),
    }


def store(folder):
    for name, thing in kept().items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(thing, protocol=4))


def in_a_shell(*words, stdin=b""):
    command = [sys.executable, "-m", "fcm_cli", *map(str, words)]
    done = subprocess.run(command, input=stdin, capture_output=True)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        parts = {"library": library(), "reading": reading(Path(name)), "pickles": used(kept())}
        print(json.dumps(parts | {"commands": commands(Path(name), in_a_shell)}))
