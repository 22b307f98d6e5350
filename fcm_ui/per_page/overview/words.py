"""Overview's sentence and its table."""

from fcm_core import Analysis
from fcm_core.origin import Truth
from fcm_ui.results.computed import View
from fcm_ui.text import notation, sentences


def choices(view: View) -> list[tuple[str, int, float | None, float]]:
    """The name, k, α and bps of the two-step, the grid, and the truth where it is known."""
    analysis, truth = view.analysis, view.sequence.truth
    chosen = {"Two-step": analysis.two_step, "Grid": analysis.grid}
    rows = [(name, choice.k, choice.alpha, choice.bps) for name, choice in chosen.items()]
    if truth and truth.k <= analysis.max_order:
        rows.append(("Truth", truth.k, truth.alpha, analysis.bitrate(truth.k, truth.alpha)))
    return rows


def choice_rows(view: View) -> list[dict[str, str]]:
    return [
        {"Method": name, "k": str(k), "α": notation.alpha(alpha), "bps": notation.fixed(bps)}
        for name, k, alpha, bps in choices(view)
    ]


def sentence(analysis: Analysis, truth: Truth | None) -> str:
    rule = analysis.two_step
    if analysis.is_random:
        return sentences.if_random(analysis, truth) + (
            f"The two-step rule must name an order all the same, and its k\\* = {rule.k} is luck."
        )
    text = sentences.if_weak(analysis) + f"pami peaks at **k\\* = {rule.k}**"
    if truth:
        is_true = rule.k == truth.k
        text += ", the true order" if is_true else f", **not at the true order {truth.k}**"
    smoothing = (
        "α is not identified there"
        if rule.alpha is None
        else f"the likelihood there at **α\\* = {notation.number(rule.alpha)}**"
    )
    return f"{text}, and {smoothing}: that costs {sentences.against_the_grid(analysis)}."
