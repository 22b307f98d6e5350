"""The ladder that ends the page: every model and three everyday compressors, on one sequence."""

import streamlit as st

from fcm_ui.beyond import long_runs, tree_charts
from fcm_ui.beyond.offers import offer_example
from fcm_ui.charts import comparison
from fcm_ui.charts.base import CHANCE, DATA, METHOD_COLOURS, Chart
from fcm_ui.results import fitted, trees
from fcm_ui.results.computed import View
from fcm_ui.shell.page_frame import Page, say
from fcm_ui.state import settings
from fcm_ui.text import ladder
from fcm_ui.text.ladder import Rung
from fcm_ui.text.notation import fixed

_COLOURS = {
    **METHOD_COLOURS,
    "starts": METHOD_COLOURS["evidence"],
    "tree": tree_charts.COLOUR,
    "mixture": DATA,
}


def show(page: Page, view: View, beta: float, orders: tuple[int, ...] | None) -> None:
    st.subheader("Does it pay?", anchor=False)
    bar = st.empty()

    def work() -> tuple[Chart, str, bool]:
        analysis, sequence = view.analysis, view.sequence
        tree = trees.tree(view.subject, view.max_order, beta)
        starts = fitted.learned_starts(view.subject, view.max_order)
        mixture = long_runs.mixture(view.subject, orders, bar)
        rungs = ladder.model_rungs(analysis, starts, tree, mixture)
        rungs |= ladder.compressor_rungs(long_runs.other_sizes(view.subject, bar), len(sequence))
        text = ladder.verdict(rungs, analysis, sequence.truth is not None)
        if beta != settings.TREE_BETA.default:
            text += f" The tree has the slider's β = {settings.as_text(beta)}."
        if orders:
            text += f" The mixture has only k = {', '.join(map(str, orders))}."
        return _chart(rungs), text, ladder.has_gain(rungs, analysis)

    chart, sentence, has_gain = page.at_rest("ladder", work)
    left, right = st.columns([2, 1], gap="medium")
    with left:
        page.draw(chart, stale=page.dragging)
    with right:
        say(sentence, stale=page.dragging)
        if not has_gain:
            offer_example("ladder")
        st.caption(ladder.FITTED)


def _chart(rungs: dict[str, Rung]) -> Chart:
    values = {
        rung.name + f"<br><i>fitted: {rung.fitted}</i>" * bool(rung.fitted): rung.bps
        for rung in rungs.values()
    }
    texts = [fixed(rung.bps) for rung in rungs.values()]
    colours = [_COLOURS.get(key, CHANCE) for key in rungs]
    chart = comparison.bars("ladder", "The ladder", "Bits per symbol", values, texts, colours)
    chart.height = 20 + 45 * len(rungs)
    columns = ("name", "bps", "fitted")
    chart.numbers = {name: [getattr(rung, name) for rung in rungs.values()] for name in columns}
    return chart
