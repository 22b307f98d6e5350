"""Overview's sentence and its table."""

from fcm_core import Analysis
from fcm_core.sequences.origin import Truth
from fcm_plot.text import notation, truths
from fcm_ui.results.computed import View
from fcm_ui.text import sentences, tables


def choices(view: View) -> list[tuple[str, int, float | None, float]]:
    """The name, k, α and bps of the two-step, the grid, and the truth where it is known."""
    analysis, truth = view.analysis, view.sequence.truth
    chosen = {"Two-step": analysis.two_step, "Grid": analysis.grid}
    rows = [(name, choice.k, choice.alpha, choice.bps) for name, choice in chosen.items()]
    return [*rows, *filter(None, [truths.row(analysis, truth)])]


def choice_rows(view: View) -> list[dict[str, str]]:
    names = [name for name, *_ in choices(view)]
    rows = tables.choice_rows(view.analysis, view.sequence.truth)
    columns = ("Method", "k", "α", "bps")
    return [{column: row[column] for column in columns} for row in rows if row["Method"] in names]


def sentence(analysis: Analysis, truth: Truth | None) -> str:
    rule = analysis.two_step
    if analysis.is_random:
        return sentences.if_random(analysis, truth) + (
            f"The two-step rule must name an order all the same, and its k\\* = {rule.k} is luck."
        )
    text = sentences.if_weak(analysis) + f"pami peaks at **k\\* = {rule.k}**"
    if truth and rule.k == truth.k:
        text += f", the {truths.order(truth)}"
    elif truth and truth.twist:
        text += f" (the order underneath is {truth.k})"
    elif truth:
        text += f", **not at the true order {truth.k}**"
    smoothing = (
        "α is not identified there"
        if rule.alpha is None
        else f"the likelihood there at **α\\* = {notation.number(rule.alpha)}**"
    )
    return f"{text}, and {smoothing}: that costs {sentences.against_the_grid(analysis)}."
