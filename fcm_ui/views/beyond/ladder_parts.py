"""The ladder that ends the page: every model and three everyday compressors, on one sequence."""

from fcm_plot.charts import comparison
from fcm_plot.charts.base import CHANCE, DATA, METHOD_COLOURS, Chart
from fcm_plot.text import truths
from fcm_plot.text.notation import fixed
from fcm_ui.data import fitted, long_runs, settings, trees
from fcm_ui.data.computed import View
from fcm_ui.live.parts import Parts, Text
from fcm_ui.live.setting import as_text
from fcm_ui.text import ladder
from fcm_ui.text.ladder import Rung
from fcm_ui.views.beyond import tree_charts

_COLOURS = {
    **METHOD_COLOURS,
    "starts": METHOD_COLOURS["evidence"],
    "tree": tree_charts.COLOUR,
    "mixture": DATA,
}


def rungs_of(view: View, beta: float, orders: tuple[int, ...] | None) -> dict[str, Rung]:
    subject = view.subject
    tree = trees.tree(subject, view.max_order, beta)
    starts = fitted.learned_starts(subject, view.max_order)
    rungs = ladder.model_rungs(view.analysis, starts, tree, long_runs.mixture(subject, orders))
    return rungs | ladder.compressor_rungs(long_runs.other_sizes(subject), len(view.sequence))


def parts(view: View, beta: float, orders: tuple[int, ...] | None) -> Parts:
    rungs = rungs_of(view, beta, orders)
    text = ladder.verdict(rungs, view.analysis, truths.is_plain(view.sequence.truth))
    if beta != settings.TREE_BETA.default:
        text += f" The tree has the slider's β = {as_text(beta)}."
    if orders:
        text += f" The mixture has only k = {', '.join(map(str, orders))}."
    return {"ladder": _chart(rungs), "verdict": Text(text)}


def _chart(rungs: dict[str, Rung]) -> Chart:
    values = {
        rung.name + (f"<br><i>fitted: {rung.fitted}</i>" if rung.fitted else ""): rung.bps
        for rung in rungs.values()
    }
    texts = [fixed(rung.bps) for rung in rungs.values()]
    colours = [_COLOURS.get(key, CHANCE) for key in rungs]
    title = "What each way of coding costs"
    chart = comparison.bars("ladder", title, "Bits per symbol", values, texts, colours)
    # As ticktext, so that Present can put each label on one line.
    chart.y |= {"tickvals": list(values), "ticktext": list(values)}
    chart.height = 20 + 45 * len(rungs)
    columns = ("name", "bps", "fitted")
    chart.numbers = {name: [getattr(rung, name) for rung in rungs.values()] for name in columns}
    return chart
