"""The few lines of Python that give each page's numbers and main chart, by public names alone."""

from collections.abc import Iterable
from dataclasses import replace
from textwrap import indent

from fcm_core.measures.dependence import MEASURES
from fcm_plot.charts.likelihood import main_method
from fcm_ui.data import settings
from fcm_ui.data.boxes import Draws
from fcm_ui.data.computed import Listed, View
from fcm_ui.data.scene import Scene

_EXPRESS = "import plotly.express as px"


def _about(view: View, *lines: str, imports: str = "import fcm_plot") -> str:
    head = filter(None, ["import fcm_core", imports])
    return "\n".join([*head, "", f"seq = {view.subject.code}", *lines])


def _each(sequences: list[Listed], lines: Iterable[str], plot: str, *options: str) -> str:
    """`lines` are about `seq`, which is each of the sequences in turn. Then all are plotted."""
    given = "".join(f", {option}" for option in options if option)
    if not sequences[0].name:
        return _about(sequences[0].view, *lines, f"fcm_plot.{plot}(seq{given}).show()")
    return "\n".join(
        [
            _named((one.name, one.view) for one in sequences),
            "for name, seq in sequences.items():",
            indent("\n".join(["print(name)", *lines]), "    "),
            f"fcm_plot.{plot}(sequences{given}).show()",
        ]
    )


def _named(views: Iterable[tuple[str, View]]) -> str:
    entries = "".join(f"    {name!r}: {view.subject.code},\n" for name, view in views)
    return f"import fcm_core\nimport fcm_plot\n\nsequences = {{\n{entries}}}"


def _deepest(sequences: list[Listed]) -> tuple[int, str]:
    """The largest order for a plot, and for `seq`, where a deep simulation has its own."""
    orders = {one.view.max_order for one in sequences}
    least = min(orders)
    return least, str(least) if len(
        orders
    ) == 1 else f"max({least}, seq.truth.k if seq.truth else 0)"


def step(view: View, length: int) -> str:
    return _about(
        view,
        f"costs = fcm_core.symbol_costs(seq.head({length}), k={view.k}, alpha={view.alpha})",
        "print(costs, costs.sum())",
        'labels = {"x": "Position", "y": "Bits"}',
        "px.line(x=range(1, len(costs) + 1), y=costs, labels=labels, markers=True).show()",
        imports=_EXPRESS,
    )


def overview(scene: Scene) -> str:
    least, own = _deepest(sequences := scene.sequences)
    lines = (f"result = fcm_core.analyze(seq, max_order={own})", "print(result.to_frame())")
    return _each(sequences, lines, "overview", f"max_order={least}")


def simulate(scene: Scene) -> str:
    first, *_ = sequences = scene.sequences_by_model
    curves = [(one.name, one.view) for one in sequences]
    curves += [(first.name, replace(first.view, k=k)) for k in scene[settings.ALSO_K]]
    lines = [
        "costs = fcm_core.symbol_costs(seq, k, alpha)",
        "running = costs.cumsum() / range(1, len(seq) + 1)",
        "print(seq.head(200), running[-1])",
    ]
    models = f"orders, alphas = {[v.k for _, v in curves]}, {[v.alpha for _, v in curves]}"
    if len(curves) == 1:
        model = f"k, alpha = {first.view.k}, {first.view.alpha}"
        return _each(sequences, [model, *lines], "learning", "k, alpha")
    if not first.name:
        loop = ["for k, alpha in zip(orders, alphas):", indent("\n".join(lines), "    ")]
        return _each(sequences, [models, *loop], "learning", "orders, alphas")
    names = [name for name, _ in curves]  # a dict needs another key for a second reading
    keys = (f"{n} ({at + 1})" if n in names[:at] else n for at, n in enumerate(names))
    return "\n".join(
        [
            _named(zip(keys, (view for _, view in curves), strict=True)),
            models,
            "for seq, k, alpha in zip(sequences.values(), orders, alphas):",
            indent("\n".join(lines), "    "),
            "fcm_plot.learning(sequences, orders, alphas).show()",
        ]
    )


def continuation(view: View, models: list[tuple[int, float]], length: int, seed: int) -> str:
    return _about(
        view,
        f"for k, alpha in {models}:".replace("inf", 'float("inf")'),
        f"    print(fcm_core.continue_sequence(seq, k, alpha, {length=}, {seed=}))",
        imports="",
    )


def dependence(sequences: list[Listed], draws: Draws, columns: int, lag: int) -> str:
    least, own = _deepest(sequences)
    return _each(
        sequences,
        [
            f"result = fcm_core.analyze(seq, max_order={own})",
            "chance = fcm_core.chance(seq, max_lag=result.max_order)",
            f"print({', '.join(f'result.{name}' for name in MEASURES)}, result.two_step.k)",
            "print(chance.excess, chance.p_value, chance.cutoff)",
        ],
        "dependence",
        f"max_lag={least}, replicates={draws.count}",
        "from_model=True" * bool(draws.fits),
        f"{columns=}" * bool(columns),
        f"{lag=}" * bool(lag),
    )


def likelihood(scene: Scene) -> str:
    least, own = _deepest(sequences := scene.sequences)
    choice, *others = {f"result.{main_method(one)}" for one in sequences}
    if others:
        choice = "(result.two_step if seq.truth and not result.is_random else result.evidence)"
    orders = list(scene[settings.ALSO_K])
    return _each(
        sequences,
        [
            f"result = fcm_core.analyze(seq, max_order={own})",
            f"k = {choice}.k",
            "curve = fcm_core.log_likelihood(seq, k, [0.001, 0.01, 0.1, 0.5, 1, 10])",
            "fit = fcm_core.fit_alpha(seq, k)",
            "print(fit, curve)",
        ],
        "likelihood",
        f"max_order={least}",
        f"{orders=}" * bool(orders),
        "mirror=True" * (scene[settings.CURVES] == "mirror"),
    )


def compare(scene: Scene) -> str:
    least, own = _deepest(sequences := scene.sequences)
    lines = [
        f"result = fcm_core.analyze(seq, max_order={own})",
        "surface = result.surface([0, 0.01, 0.1, 1, 10])  # a row for each k from 0",
        "print(result.to_frame(), result.posterior)",
    ]
    return _each(sequences, lines, "bitrates", f"max_order={least}")


def memory(view: View, rival: str | None) -> str:
    """`rival` is the one whose picture is on show, if any was tried."""
    plot = f"fcm_plot.rivals(seq, max_order={view.max_order}, {rival=}).show()"
    return _about(
        view,
        f"result = fcm_core.rivals(seq, max_order={view.max_order})",
        "print(result.best, result.to_frame())",
        *[plot] * bool(rival),
    )
