"""Numbers and results in a reader's words. Sentences are Markdown, with no user's text."""

import math
import re

from fcm_core import AlphaFit, Analysis, Sequence
from fcm_core.dependence import ChanceLimits, peak_lag
from fcm_core.sequence import Truth
from fcm_ui.escaping import visible

METHOD_NAMES = {
    "two_step": "Two-step",
    "grid": "Grid",
    "bic": "BIC",
    "aic": "AIC",
    "evidence": "Evidence",
    "optimum": "Optimum",
    "ceiling": "Bayes ceiling",
}
MEASURE_NAMES = {"pami": "pami", "cramer_v": "Cramér's ν", "cohen_kappa": "Cohen's κ"}
NO_VALUE = "–"


def number(value: float | None, digits: int = 3) -> str:
    """`digits` significant digits, without an exponent where a reader would not write one."""
    if value is None or math.isnan(value):
        return NO_VALUE
    if math.isinf(value):
        return "∞"
    text = f"{value:,.0f}" if 10**digits - 1 < abs(value) < 1e9 else f"{value:.{digits}g}"
    return "−" + text[1:] if value < 0 else text


def fixed(value: float, decimals: int = 4) -> str:
    return f"{value:z,.{decimals}f}".replace("-", "−") if math.isfinite(value) else number(value)


def percent(share: float, decimals: int = 1) -> str:
    return f"{share:z.{decimals}%}" if math.isfinite(share) else NO_VALUE


def alpha(value: float | None) -> str:
    return "any" if value is None else number(value)


def model(k: int, smoothing: float | None) -> str:
    return f"k = {k}, " + ("any α" if smoothing is None else f"α = {alpha(smoothing)}")


def seconds(value: float) -> str:
    return f"{number(value)} s" if value >= 1 else f"{number(value * 1000)} ms"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def unbroken(text: str) -> str:
    """Allow no line break inside “k = 3” or “rain (12)”."""
    return re.sub(r" (?=\([\d,]+\))", "\u00a0", text).replace(" = ", "\u00a0=\u00a0")


def facts(sequence: Sequence) -> list[tuple[str, str]]:
    """How a sequence was read, as plain text that does hold the user's names."""
    counts = ", ".join(f"{visible(s)} ({n:,})" for s, n in sequence.symbol_counts().items())
    size = f"{counted(len(sequence), 'symbol')} in {counted(sequence.segment_count, 'segment')}"
    lines = [
        ("Length", size),
        ("Alphabet", f"{counted(len(sequence.alphabet), 'symbol')}: {counts}"),
    ]
    if reading := sequence.reading:
        left_out = ", ".join(f"{what} ({count:,})" for what, count in reading.left_out.items())
        lines = [("Format", str(reading)), *lines, ("Left out", left_out or "nothing")]
        lines += [("Note", note) for note in reading.notes]
    if truth := sequence.truth:
        lines.insert(0, ("Simulated", f"k = {truth.k}, α = {truth.alpha:g}, seed {truth.seed}"))
    return lines


def measure_rows(analysis: Analysis) -> list[dict[str, str]]:
    curves = {label: getattr(analysis, name) for name, label in MEASURE_NAMES.items()}
    return [
        {"Lag": str(lag + 1)}
        | {name: NO_VALUE if c is None else fixed(c[lag], 6) for name, c in curves.items()}
        for lag in range(analysis.max_order)
    ]


def choice_rows(analysis: Analysis, truth: Truth | None = None) -> list[dict[str, str]]:
    rows = [(METHOD_NAMES[name], c.k, c.alpha, c.bps) for name, c in analysis.choices().items()]
    if truth and truth.k <= analysis.max_order:
        rows.append(("Truth", truth.k, truth.alpha, analysis.bitrate(truth.k, truth.alpha)))
    return [
        {
            "Method": name,
            "k": str(k),
            "α": alpha(smoothing),
            "bps": fixed(bps),
            "Excess": fixed(max(bps - analysis.optimum.bps, 0)),
        }
        for name, k, smoothing, bps in rows
    ]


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


def interval(fit: AlphaFit) -> str:
    return f"{number(fit.low)} to {number(fit.high)}"


def fit_rows(fits: list[tuple[str, AlphaFit]]) -> list[dict[str, str]]:
    return [
        {
            "Curve": name,
            "α*": "not identified" if fit.alpha is None else number(fit.alpha),
            "95% interval": interval(fit),
        }
        for name, fit in fits
    ]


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
