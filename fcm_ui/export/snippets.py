"""The few lines of Python that reproduce each page, through fcm_core's public names alone."""

from dataclasses import replace

from fcm_core.study.designs import Design, Features, Recovery
from fcm_ui.results.boxes import Draws
from fcm_ui.results.computed import View


def _about(view: View, *lines: str) -> str:
    return "\n".join(["import fcm_core", "", f"seq = {view.subject.code}", *lines])


def step(view: View, length: int) -> str:
    return _about(
        view,
        f"costs = fcm_core.symbol_costs(seq.head({length}), k={view.k}, alpha={view.alpha})",
        "print(costs, costs.sum())",
    )


def simulate(view: View) -> str:
    return _about(
        view,
        f"costs = fcm_core.symbol_costs(seq, k={view.k}, alpha={view.alpha})",
        "running = costs.cumsum() / range(1, len(seq) + 1)",
        "print(seq.head(200), running[-1])",
    )


def continuation(view: View, models: list[tuple[int, float]], length: int, seed: int) -> str:
    return _about(
        view,
        f"for k, alpha in {models}:".replace("inf", 'float("inf")'),
        f"    print(fcm_core.continue_sequence(seq, k, alpha, {length=}, {seed=}))",
    )


def dependence(view: View, draws: Draws) -> str:
    lag = f"max_lag={view.analysis.max_order}"
    more = ", excess=True" * draws.excess
    more += f", model=fcm_core.fit(seq, k={draws.fit.k})" if draws.fit else ""
    boxes = [f"boxes = fcm_core.replicates(seq, count={draws.count}, {lag}{more})"]
    return _about(
        view,
        f"result = fcm_core.analyze(seq, max_order={view.max_order})",
        f"shuffled = fcm_core.pami(fcm_core.shuffle(seq, seed=0), {lag})",
        f"chance = fcm_core.chance(seq, {lag})",
        *(boxes if draws.count else []),
        "print(result.pami, result.cramer_v, result.cohen_kappa, result.two_step.k)",
        "print(chance.excess, chance.p_value, chance.cutoff)",
    )


def likelihood(view: View, method: str) -> str:
    return _about(
        view,
        f"k = fcm_core.analyze(seq, max_order={view.max_order}).{method}.k",
        "curve = fcm_core.log_likelihood(seq, k, [0.001, 0.01, 0.1, 0.5, 1, 10])",
        "fit = fcm_core.fit_alpha(seq, k)",
        "print(fit, curve)",
    )


def compare(view: View) -> str:
    return _about(
        view,
        f"result = fcm_core.analyze(seq, max_order={view.max_order})",
        "surface = result.surface([0, 0.01, 0.1, 1, 10])  # a row for each k from 0",
        "print(result.to_frame(), result.posterior)",
    )


def memory(view: View) -> str:
    return _about(
        view,
        f"result = fcm_core.rivals(seq, max_order={view.max_order})",
        "print(result.best, result.to_frame())",
    )


def guess(view: View, k: int, alpha: float) -> str:
    return _about(
        view,
        f"extra = fcm_core.bitrate(seq, {k=}, {alpha=}) - fcm_core.analyze(seq).optimum.bps",
        "print(extra * len(seq))",
    )


def study(design: Design) -> str:
    if isinstance(design, Features):
        call = "features_study"
        size = f"{design.length}, {design.replicates}, max_lag={design.max_lag}"
        found = 'rows.filter(like="pami").round(12).to_numpy().argmax(axis=1) + 1 == rows.k'
        groups = "k"
    else:
        assert isinstance(design, Recovery)
        call, size = "recovery_study", f"{design.lengths}, {design.sequences}"
        size += ", cutoff=True" * design.cutoff
        found, groups = "rows.evidence_k == rows.k", "length"
    return (
        f"import fcm_core\n\n# Or: {study_command(design)}\nrows = fcm_core.{call}(\n"
        f"    {size}, k_range={design.k_min, design.k_max},\n"
        f"    alpha_range={design.alpha_min, design.alpha_max}, alpha_step={design.alpha_step},\n"
        f"    alphabet_size={design.alphabet_size}, seed={design.seed},\n)\n"
        f"found = {found}\nprint(found.groupby(rows.{groups}).mean())"
    )


def study_command(design: Design) -> str:
    """With only the flags that differ from the paper's design."""
    usual, words = type(design)().settings(), ["fcm-lab", "study", design.kind]
    if isinstance(design, Features):  # its usual lags depend on the orders
        usual["max_lag"] = replace(design, max_lag=None).max_lag
    for name, value in design.settings().items():
        if name == "cutoff":
            words.append("--cutoff")
        elif value != usual[name]:
            flag = "--" + name.replace("_", "-").replace("lengths", "length")
            words += [flag, *map(str, value if isinstance(value, tuple) else [value])]
    return " ".join([*words, "--out", "study.csv"])
