"""The public plots: their numbers, names and refusals, and the notebook that tours them."""

import ast
import inspect
import json
import subprocess
import sys

import numpy as np
import pytest
from plotly.graph_objects import Figure

import fcm_core
import fcm_plot
from fcm_core import InputError
from tests.driving import ROOT

SEQ = fcm_core.simulate(k=2, alpha=0.3, length=2_000, seed=1)
RAIN = fcm_core.example("rain")
BY_NAME = ("overview", "dependence", "likelihood", "bitrates", "learning")


def named(figure, name):
    return next(trace for trace in figure.data if trace.name == name)


def drawn(function, data):
    options = {"replicates": 3} if function in ("overview", "dependence") else {}
    return getattr(fcm_plot, function)(data, **options)


@pytest.mark.slow
def test_no_module_loads_streamlit_or_the_dashboard_and_plotly_waits_for_a_figure():
    code = (
        "import importlib, pkgutil, sys, fcm_plot\n"
        "for found in pkgutil.walk_packages(fcm_plot.__path__, 'fcm_plot.'):\n"
        "    importlib.import_module(found.name)\n"
        "assert 'plotly' not in sys.modules\n"
        "fcm_plot.learning('ABAB', 1, 1)\n"
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert {"fcm_plot.charts.surprise", "plotly"} <= set(loaded)
    assert not {"streamlit", "fcm_ui"} & set(loaded)


@pytest.mark.parametrize("name", fcm_plot.__all__)
def test_each_function_is_in_the_manual_and_documents_every_argument(name):
    function = getattr(fcm_plot, name)
    row = next(
        line
        for line in (ROOT / "docs/plots.md").read_text("utf-8").splitlines()
        if line.startswith(f"| `{name}(")
    )
    for argument in inspect.signature(function).parameters:
        assert f"\n{argument} : " in inspect.getdoc(function)
        assert argument in row


@pytest.mark.slow
def test_the_tour_runs_and_each_cell_shows_a_figure_or_a_table():
    cells = json.loads((ROOT / "docs/tour.ipynb").read_text("utf-8"))["cells"]
    sources, scope = ["".join(c["source"]) for c in cells if c["cell_type"] == "code"], {}
    for source in sources:
        *steps, last = ast.parse(source).body
        exec(compile(ast.Module(steps, []), "tour", "exec"), scope)
        shown = eval(ast.unparse(last), scope)
        assert shown.data if isinstance(shown, Figure) else "<table>" in shown._repr_html_()
    assert all(f"fcm_plot.{name}(" in "".join(sources) for name in fcm_plot.__all__)


@pytest.mark.parametrize("measure", ["pami", "excess", "cramer_v", "cohen_kappa"])
def test_each_named_sequence_has_its_own_curve_and_boxes(measure):
    figure = fcm_plot.dependence({"mine": SEQ, "rain": RAIN}, 4, measure=measure, replicates=5)
    for name, sequence, kind in (("mine", SEQ, "replicates"), ("rain", RAIN, "shuffles")):
        whole = fcm_core.chance if measure == "excess" else fcm_core.analyze
        assert named(figure, name).y == pytest.approx(getattr(whole(sequence, 4), measure), 1e-6)
        sample = getattr(fcm_core.replicates(sequence, 5, 4, excess=True), measure)
        medians = named(figure, f"{name}: 5 {kind}").median
        assert medians == pytest.approx(np.median(sample, axis=0), 1e-6)


def test_the_other_plots_draw_the_librarys_numbers():
    data, result = {"mine": SEQ, "rain": RAIN}, fcm_core.analyze(RAIN)
    best = [choice.bps for choice in result.by_order]
    assert named(fcm_plot.bitrates(data), "rain").y == pytest.approx(best, 1e-6)
    curve = named(fcm_plot.likelihood(data, mirror=True), "rain, at order 2")
    assert curve.y == pytest.approx(fcm_core.log_likelihood(RAIN, 2, curve.x), 1e-6)
    last = [trace.y[-1] for trace in fcm_plot.learning(data).data]
    assert last == pytest.approx([fcm_core.bitrate(SEQ, 2, 0.3), result.evidence.bps], 1e-6)
    bars = next(t for t in fcm_plot.overview(RAIN, replicates=0).data if t.type == "bar")
    assert bars.x == pytest.approx([result.two_step.bps, result.grid.bps, np.log2(3)], 1e-6)
    table = fcm_core.fit(RAIN).to_frame().iloc[:, -3:].to_numpy()
    assert np.array(fcm_plot.transitions(RAIN).data[0].z) == pytest.approx(table, abs=1e-4)


@pytest.mark.parametrize("function", BY_NAME)
def test_a_name_stays_text(function):
    figure = drawn(function, {"<i>$a$": SEQ, "<a href=x>": RAIN})
    shown = [figure.layout.title.text, *(label.text for label in figure.layout.annotations)]
    shown += [f"{trace.name} {getattr(trace, 'text', '')}" for trace in figure.data]
    assert "&#60;i&#62;&#36;a" in "".join(shown)
    assert not any(mark in "".join(shown) for mark in ("<i>", "<a ", "$"))


@pytest.mark.parametrize("function", BY_NAME)
def test_sequences_at_the_limits_are_drawn_alone_and_together(function):
    odd = {
        "one symbol": "A" * 30,
        "two symbols": "AA",
        "a cycle": fcm_core.simulate(2, 0, 200, seed=1),
        "short series": [list("ABA"), list("BB"), list("AAB")] * 9,
        "a table": fcm_core.chain([[1, 0], [0.1, 0.9]]).simulate(200, seed=1),
    }
    for data in (odd, *odd.values()):
        assert drawn(function, data).data


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: fcm_plot.overview({}), "empty"),
        (lambda: fcm_plot.bitrates({"good": SEQ, "bad": ""}), "'bad'"),
        (lambda: fcm_plot.bitrates({"good": SEQ, "tiny": ["A"]}), "'tiny'"),
        (lambda: fcm_plot.dependence(SEQ, measure="kappa"), "cohen_kappa"),
        (lambda: fcm_plot.dependence(SEQ, 4, lag=5), "The lag"),
        (lambda: fcm_plot.dependence(SEQ, lag=2, columns=2), "not both"),
        (lambda: fcm_plot.dependence(SEQ, replicates=-1), "replicates"),
        (lambda: fcm_plot.likelihood(SEQ, orders=[21]), "order"),
        (lambda: fcm_plot.learning(SEQ, [1, 2], [1, 2, 3]), "one for each curve"),
        (lambda: fcm_plot.transitions(fcm_core.context_tree(SEQ)), "from `fit`"),
        (lambda: fcm_plot.rivals(SEQ.head(300), 1, rival="weather"), "period"),
    ],
)
def test_a_refusal_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
