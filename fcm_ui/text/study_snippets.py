"""The command that runs a study, and the Python that plots each of its views."""

from collections.abc import Iterable
from dataclasses import replace

from fcm_core.study.designs import Design, Features, Recovery
from fcm_core.study.recovery import CONFIDENCE_BINS
from fcm_core.study.sweeps import Sweep

_FOUND = "found = rows.evidence_k == rows.k\n"
_VIEWS = {
    "accuracy": (
        'found = rows[[f"{{name}}_k" for name in {methods}]].eq(rows.k, axis=0)\n'
        "shares = found.groupby(rows.length).mean()\npx.line(shares, markers=True, log_x=True)"
    ),
    "map": (
        "found = rows.two_step_k == rows.k\n"
        "shares = found.groupby([rows.length, rows.k]).mean().unstack()\n"
        'px.imshow(shares.rename(index="{{:,}}".format), text_auto=".0%")'
    ),
    "confusion": 'px.density_heatmap(rows, "{method}_k", "k", facet_col="length", text_auto=True)',
    "alpha": 'px.scatter(rows, "alpha", "two_step_alpha", facet_col="length", range_y=[0, {top}])',
    "bitrate": 'px.scatter(rows, "bps", "two_step_bps", facet_col="length")',
    "calibration": (
        f"{_FOUND}bins = pd.cut(rows.confidence, {CONFIDENCE_BINS})\n"
        'said = rows.assign(found=found).groupby(bins, observed=True)[["confidence", "found"]]\n'
        'px.scatter(said.mean(), "confidence", "found")'
    ),
    "features": (
        'found = rows.filter(like="pami").round(12).to_numpy().argmax(axis=1) + 1 == rows.k\n'
        'px.line(found.groupby(rows.k).mean().rename("pami peaks at k"), markers=True)'
    ),
}


def snippet(design: Design, done: int, tab: str, method: str, methods: Iterable[str]) -> str:
    """Return the Python that computes a study's first `done` rows and plots the view `tab`.

    For a sweep, or a study with rules, it reads the downloaded file instead, which may be the only
    source of the rows.
    """
    read = 'rows = pd.read_csv("study.csv")  # from “All rows (CSV)”'
    if not isinstance(design, Recovery | Features):
        plot = f"fcm_plot.sweep(rows, methods={list(methods)}).show()"
        return f"import fcm_plot\nimport pandas as pd\n\n{read}\n{plot}"
    if isinstance(design, Features):
        tab, size = "features", f"{design.length}, {design.replicates}, max_lag={design.max_lag}"
    else:
        size = f"{design.lengths}, {design.sequences}"
        if design.cutoff:
            size += ", cutoff=True"
    chart = _VIEWS[tab].format(methods=list(methods), method=method, top=2 * design.alpha_max or 1)
    if design.rules:
        return f"import pandas as pd\nimport plotly.express as px\n\n{read}\n{chart}.show()"
    pandas = "import pandas as pd\n" if "pd." in chart else ""
    head = f".head({done})" if done < design.row_count else ""
    return (
        f"import fcm_core\n{pandas}import plotly.express as px\n\n"
        f"# Or: {command(design)}\nrows = fcm_core.{design.kind}_study(\n"
        f"    {size}, k_range={design.k_min, design.k_max},\n"
        f"    alpha_range={design.alpha_min, design.alpha_max}, alpha_step={design.alpha_step},\n"
        f"    alphabet_size={design.alphabet_size}, seed={design.seed},\n"
        f"){head}\n{chart}.show()"
    ).replace("'", '"')


def command(design: Design) -> str:
    """Return the command that runs a study, with only the flags that differ from the paper's.

    A sweep's command has all of its flags.
    """
    words, given = ["fcm-lab", "study", design.kind], design.settings()
    usual = {"study": design.kind} if isinstance(design, Sweep) else type(design)().settings()
    if isinstance(design, Features):  # its usual lags depend on the orders
        usual["max_lag"] = replace(design, max_lag=None).max_lag
    given.pop("rules", None)
    if given.pop("source_digest", None):
        del given["k"], given["alphabet_size"]
        given["load"] = "MODEL.fcm"
    for name, value in given.items():
        if name == "cutoff":
            words.append("--cutoff")
        elif value != usual.get(name):
            flag = {"k": "-k", "lengths": "--length"}.get(name, "--" + name.replace("_", "-"))
            words += [flag, *map(str, value if isinstance(value, tuple) else [value])]
    return " ".join([*words, "--out", "study.csv"])
