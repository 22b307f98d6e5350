"""The Python that reproduces each view of the Model page, through public names alone."""

import math

from fcm_core import Chain
from fcm_core.sequences.symbol_names import joined
from fcm_ui.data.computed import Subject
from fcm_ui.data.fitted import Fit, outlook
from fcm_ui.text import chain_sentences


def _script(*lines: str) -> str:
    body = "\n".join(lines)
    imports = "import fcm_core\n"
    if "fcm_plot." in body:
        imports += "import fcm_plot\n"
    if "np." in body:
        imports += "import numpy as np\n"
    if "\npx." in body:
        imports += "import plotly.express as px\n"
    return f"{imports}\n{body}"


def _settings(fit: Fit) -> str:
    return f"k={fit.k}, alpha={_alpha(fit)}"


def _alpha(fit: Fit) -> str:
    return repr(fit.alpha) if math.isfinite(fit.alpha) else 'float("inf")'


def table(fit: Fit, context: list[str]) -> str:
    return _script(
        f"seq = {fit.subject.code}",
        f"model = fcm_core.fit(seq, {_settings(fit)})  # fit(seq) chooses both",
        f"following = model.predict({joined(context, fit.sequence.alphabet)!r})",
        "print(model.to_frame(), following)",
        *(["fcm_plot.transitions(model).show()"] if len(fit.table) else []),
    )


def ahead(fit: Fit, table: Chain | None, context: list[str], steps: int, symbol: str) -> str:
    has_long_run = (chain_sentences.outlook(table) if table else outlook(fit)).long_run is not None
    long_run = "model.long_run, model.entropy_rate, " if has_long_run else ""
    return _script(
        f"seq = {fit.subject.code}",
        "model = seq.truth.table" if table else f"model = fcm_core.fit(seq, {_settings(fit)})",
        f"later = model.predict({joined(context, fit.sequence.alphabet)!r}, {steps=})",
        f"wait = model.reach({symbol!r}, {joined(context, fit.sequence.alphabet)!r})",
        f"print(later, wait, {long_run}model.notes)",
        f"steps = sorted(set(np.geomspace(1, {steps}, 25).round().astype(int).tolist()))",
        f"course = [model.predict({joined(context, fit.sequence.alphabet)!r}, n) for n in steps]",
        "points = [(n, *pair) for n, one in zip(steps, course) for pair in one.items()]",
        'points = dict(zip(["Steps ahead", "Symbol", "Probability"], map(list, zip(*points))))',
        'px.line(points, x="Steps ahead", y="Probability", color="Symbol", markers=True).show()',
    )


def profile(fit: Fit) -> str:
    return _script(
        f"seq = {fit.subject.code}",
        f"fitted = fcm_core.fit(seq, {_settings(fit)}).symbol_costs(seq)",
        f"first_reading = fcm_core.symbol_costs(seq, {_settings(fit)})",
        "means = [part.mean() for part in np.array_split(fitted, min(20, len(seq)))]",
        "print(means)",
        'px.line(y=means, labels={"x": "Part of the sequence", "y": "Bits per symbol"}).show()',
    )


def series(fit: Fit, segments: range) -> str:
    return _script(
        f"seq = {fit.subject.code}",
        "names = np.array(seq.alphabet, object)[seq.symbols]",
        "segments = [[*one, None] for one in np.split(names, seq.bounds[1:-1])]",
        f"own = np.concatenate(segments[{segments.start}:{segments.stop}])",
        f"others = np.concatenate(segments[:{segments.start}] + segments[{segments.stop}:])",
        f"model = fcm_core.fit(fcm_core.as_sequence(others, seq.alphabet), {_settings(fit)})",
        "print(model.score(own))",
        'px.bar(y=model.symbol_costs(own), labels={"x": "Symbol", "y": "Bits"}).show()',
    )


def other(
    whole: Subject | None, fits: dict[str, Fit], orders: int, snippet: str | list[str] | None
) -> str:
    """Return the Python that scores other data. `whole` is what a held-out part was cut from."""
    (first, a), (second, b) = fits.items()
    identified = [
        f"sources = {{{first!r}: fcm_core.fit(training, {_settings(a)})}}",
        f"sources[{second!r}] = fcm_core.fit(other, {_settings(b)})",
        f"result = fcm_core.identify({snippet!r}, sources)",
        "print(result.to_frame())",
    ]
    return _script(
        *([f"seq = {whole.code}"] if whole else []),
        f"training = {a.subject.code}",
        f"other = {b.subject.code}",
        f"models = [fcm_core.fit(training, k, alpha={_alpha(a)}) for k in range({orders})]",
        "scores = [(model.score(training), model.score(other)) for model in models]",
        "print(scores)",
        'labels = {"index": "Order k", "value": "Bits per symbol", "variable": "Scored on"}',
        'px.line([{"training": a, "other": b} for a, b in scores], labels=labels).show()',
        *(identified if snippet else []),
    )
