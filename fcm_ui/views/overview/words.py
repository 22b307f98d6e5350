"""Overview's sentence."""

from fcm_core import Analysis
from fcm_core.sequences.origin import Truth
from fcm_plot.text import notation, truths
from fcm_ui.text import sentences


def sentence(analysis: Analysis, truth: Truth | None) -> str:
    """Say in Markdown what the two steps choose and what that costs.

    `truth` is what generated the sequence, if that is known.
    """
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
    costs = f"{text}, and {smoothing}: that costs {sentences.against_the_grid(analysis)}."
    return f"{costs} {_instead(analysis, truth)}".strip()


def _instead(analysis: Analysis, truth: Truth | None) -> str:
    """Say what finds k, or does better, where the two-step rule fails. Otherwise return ""."""
    rule, ours = analysis.two_step, analysis.evidence
    way = "[The evidence](/compare), which weighs every order,"
    if truth and not truth.twist and rule.k != truth.k:
        if ours.k == truth.k:
            return f"{way} **does find k = {ours.k}**."
        return f"{way} misses it too, with k = {ours.k}."
    if ours.k != rule.k and round(ours.bps, 4) < round(rule.bps, 4) and not truth:
        return f"{way} chooses **k = {ours.k}**, and pays {notation.fixed(ours.bps)}."
    return ""
