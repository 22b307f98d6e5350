"""The sentences that read a result out. They are Markdown, and hold none of a user's text."""

import math

from fcm_core import AlphaFit, Analysis
from fcm_core.dependence import ChanceLimits, peak_lag
from fcm_core.origin import Truth
from fcm_ui.text.notation import (
    counted,
    fixed,
    interval,
    model,
    number,
    percent,
)


def verdict(analysis: Analysis, truth: Truth | None = None) -> str:
    rule, best = analysis.two_step, analysis.evidence
    known = "" if not truth else f" The true order is {truth.k}."
    if rule.k == best.k:
        return (
            f"The two-step rule and the evidence **agree on {model(best.k, best.alpha)}**, "
            f"which costs {fixed(best.bps)} bits a symbol.{known}"
        )
    return (
        f"The two-step rule picks k = {rule.k} and pays {fixed(rule.bps)} bits a symbol, while "
        f"**the evidence picks k = {best.k} and pays {fixed(best.bps)}**.{known}"
    )


def learning(k: int, smoothing: float, bps: float, size: int) -> str:
    plain, subject = math.log2(size), f"With {model(k, smoothing)}"
    if size == 1:
        return "Only one symbol occurs, so there is nothing to predict: it costs **0 bits**."
    if math.isinf(bps):
        return (
            f"{subject}, a known context met a symbol that had never followed it. Its probability "
            "was 0, so the cost is **infinite**: any α above 0 mends that."
        )
    saving = 1 - bps / plain
    against = "about the same as"
    if abs(saving) >= 0.0005:
        against = f"{percent(abs(saving))} {'less' if saving > 0 else 'more'} than"
    return (
        f"{subject}, the model pays **{fixed(bps, 3)} bits a symbol**, {against} the "
        f"{plain:.2f} that guessing blindly costs."
    )


def dependence(
    analysis: Analysis, shuffled: Analysis, limits: ChanceLimits | None, truth: Truth | None
) -> str:
    if limits is None or analysis.cramer_v is None:
        return "Only one symbol occurs: pami is 0 at every lag, and ν and κ are undefined."
    peak = analysis.two_step.k
    height, chance = analysis.pami[peak - 1], shuffled.pami[peak - 1]
    if height == 0:
        return "pami is 0 at every lag, so k* = 1 is only the smallest of equals."
    text = f"pami peaks at **k\\* = {peak}**"
    if truth:
        text += ", the true order" if peak == truth.k else f", but the true order is {truth.k}"
    if chance >= height / 2 and not (truth and peak == truth.k):
        text += (
            f": shuffling the symbols gives {number(chance, 2)} bits there against "
            f"{number(height, 2)}, so this is likely the **false peak** of sparse counts"
        )
    else:
        text += f", with {number(height, 2)} bits where shuffled symbols give {number(chance, 2)}"
    beyond = int((analysis.cramer_v > limits.cramer_v).sum())
    return (
        f"{text}. ν is largest at lag {peak_lag(analysis.cramer_v)}, and beyond chance at "
        f"{beyond} of {counted(analysis.max_order, 'lag')}."
    )


def likelihood(fit: AlphaFit, size: int, truth: Truth | None = None) -> str:
    at = f"At k = {fit.k}"
    if fit.alpha is None:
        why = "only one symbol occurs" if size == 1 else "no context occurs twice"
        return f"{at}, {why}, so the curve is flat and **α is not identified**."
    if fit.alpha == 0:
        return (
            f"{at}, every context is always followed by the same symbol, so **α\\* = 0**: "
            f"smoothing only costs (95% interval {interval(fit)})."
        )
    if math.isinf(fit.alpha):
        return (
            f"{at}, the counts are no more uneven than uniform draws, so **α\\* = ∞**: the "
            f"contexts are best ignored (95% interval {interval(fit)})."
        )
    text = (
        f"{at}, the likelihood peaks at **α\\* = {number(fit.alpha)}**, with a 95% interval from "
    )
    text += interval(fit)
    if truth and truth.k != fit.k:
        return f"{text}. The true order is {truth.k}, so α\\* here need not be near the true α."
    if truth:
        holds = "holds" if fit.low <= truth.alpha <= fit.high else "misses"
        return f"{text}, which {holds} the true {number(truth.alpha)}."
    return text + "."
