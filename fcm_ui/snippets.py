"""The few lines of Python that reproduce each page, through fcm_core's public names alone."""

from fcm_core.study.designs import Design, Features, Recovery
from fcm_ui.results import View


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


def dependence(view: View, count: int) -> str:
    lag = f"max_lag={view.analysis.max_order}"
    boxes = [f"boxes = fcm_core.replicates(seq, {count=}, {lag})  # .pami, .cramer_v, .cohen_kappa"]
    return _about(
        view,
        f"result = fcm_core.analyze(seq, max_order={view.max_order})",
        f"chance = fcm_core.pami(fcm_core.shuffle(seq, seed=0), {lag})",
        *(boxes if count else []),
        "print(result.pami, result.cramer_v, result.cohen_kappa, result.two_step.k)",
    )


def likelihood(view: View) -> str:
    return _about(
        view,
        f"k = fcm_core.analyze(seq, max_order={view.max_order}).two_step.k",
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


def guess(view: View, k: int, alpha: float) -> str:
    return _about(
        view,
        f"extra = fcm_core.bitrate(seq, {k=}, {alpha=}) - fcm_core.analyze(seq).optimum.bps",
        "print(extra * len(seq))",
    )


def study(design: Design) -> str:
    if isinstance(design, Features):
        return (
            "import fcm_core\n\n# One setting of the design. All of them: "
            f"{study_command(design)}\nseq = fcm_core.simulate({design.k_min}, "
            f"{design.alpha_max}, {design.length}, {design.alphabet_size}, "
            f"seed={design.seed})\nboxes = fcm_core.replicates(seq, {design.replicates}, "
            f"max_lag={design.max_lag})\nprint(boxes.pami.argmax(axis=1) + 1)"
        )
    assert isinstance(design, Recovery)
    return (
        "import fcm_core\n\nrows = fcm_core.recovery_study(\n"
        f"    {design.lengths}, {design.sequences}, k_range={design.k_min, design.k_max},\n"
        f"    alpha_range={design.alpha_min, design.alpha_max}, alpha_step={design.alpha_step},\n"
        f"    alphabet_size={design.alphabet_size}, seed={design.seed},\n)\n"
        "print((rows.evidence_k == rows.k).groupby(rows.length).mean())"
    )


def study_command(design: Design) -> str:
    """With only the flags that differ from the paper's design."""
    usual, words = type(design)().settings(), ["fcm-lab", "study", design.kind]
    for name, value in design.settings().items():
        if value != usual[name]:
            flag = "--" + name.replace("_", "-").replace("lengths", "length")
            words += [flag, *map(str, value if isinstance(value, tuple) else [value])]
    return " ".join([*words, "--out", "study.csv"])
