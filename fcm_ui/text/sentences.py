"""The sentences that read a result out. They are Markdown, with a user's text escaped."""

import math
from collections.abc import Iterable

from fcm_core import AlphaFit, Analysis
from fcm_core.measures.significance import SMALLEST_P, Chance
from fcm_core.selection.analysis import weak_signs_note
from fcm_core.sequences.origin import Truth
from fcm_plot.charts.dependence_by_name import is_false_peak
from fcm_plot.charts.named import Sequences
from fcm_plot.text import truths
from fcm_plot.text.agreement import SAME_BITS
from fcm_plot.text.escaping import in_markdown
from fcm_plot.text.notation import (
    counted,
    fixed,
    interval,
    model,
    number,
    percent,
)

RANDOM = "**This sequence cannot be told from random**"
WEAK = "**This sequence shows weak signs of a pattern**"
P_VALUES = (
    "p is the chance of so high a pami if that lag added nothing to the shorter ones. It is for "
    f"one lag, with no allowance for the others, and is not resolved below {SMALLEST_P}. It comes "
    "from up to 9,999 shuffles of the last symbols among the windows that share a middle; or, "
    "where marked “approx.”, from a gamma curve that stands in for them."
)


def by_name(sequences: Sequences, said: Iterable[str]) -> str:
    """Join the texts as paragraphs, each after its sequence's name if any. Skip empty texts."""
    return "\n\n".join(
        f"**{in_markdown(one.name)}**: {text}" if one.name else text
        for one, text in zip(sequences, said, strict=True)
        if text
    )


def verdict(
    analysis: Analysis, truth: Truth | None = None, rule_as: str = "The two-step rule"
) -> str:
    """Set the two-step rule against the evidence. `rule_as` is what the sentence calls it."""
    rule, best = analysis.two_step, analysis.evidence
    if analysis.is_random:
        return (
            f"{RANDOM}: the evidence picks k = 0, with probability "
            f"{percent(analysis.posterior[0], 0)}.{_true_order(analysis, truth)}"
        )
    if weak_signs_note(analysis):
        return (
            f"{WEAK}, but the evidence picks k = 0, with probability "
            f"{percent(analysis.posterior[0], 0)}.{_true_order(analysis, truth)}"
        )
    if rule.k == best.k:
        return (
            f"{rule_as} and the evidence **agree on {model(best.k, best.alpha)}**, "
            f"which costs {fixed(best.bps)} bits a symbol.{_true_order(analysis, truth)}"
        )
    return (
        f"{rule_as} picks k = {rule.k} and pays {fixed(rule.bps)} bits a symbol, while "
        f"**the evidence picks k = {best.k} and pays {fixed(best.bps)}**."
        f"{_true_order(analysis, truth)}"
    )


def against_the_grid(analysis: Analysis) -> str:
    return f"{fixed(analysis.two_step.bps)} bits a symbol, {_gap(analysis)} the grid's choice"


def _gap(analysis: Analysis) -> str:
    more = analysis.two_step.bps - analysis.grid.bps
    if abs(more) < SAME_BITS:
        return "**within 0.0001 bits** of"
    return f"**{fixed(abs(more))} {'more' if more > 0 else 'less'}** than"


def fewer(done: int, asked: int) -> str:
    """Say why there are fewer replicates than were asked for, or return "" if there are not."""
    if done >= asked:
        return ""
    return (
        f"The server is busy, so the boxes hold {done:,} of the {asked:,} replicates. Open the "
        "page again for more."
    )


def if_random(analysis: Analysis, truth: Truth | None = None) -> str:
    """Return an opening sentence if the sequence cannot be told from random, or else ""."""
    return f"{RANDOM}.{_true_order(analysis, truth)} " if analysis.is_random else ""


def if_weak(analysis: Analysis) -> str:
    """Return an opening if no order wins and yet the sequence does not pass for random, or ""."""
    note = weak_signs_note(analysis).replace("It shows weak signs of a pattern", WEAK)
    return note and f"{note} "


def _true_order(analysis: Analysis, truth: Truth | None) -> str:
    if not truth:
        return ""
    if truth.twist:
        return f" The order underneath is {truth.k}, with a twist: {truths.twist(truth)}."
    found, shares = analysis.evidence.k, analysis.posterior
    # A simulation can settle into a pattern of a lower order, which more symbols would not change.
    is_settled = not (analysis.is_random or if_weak(analysis)) and shares[found] > 0.95
    if truth.k in (0, found) or truth.k > analysis.max_order or is_settled or truth.alpha == 0:
        return f" The true order is {truth.k}."
    text = f" The true order is {truth.k}, but {analysis.length:,} symbols are too few to show it"
    likeliest = int(shares[1:].argmax()) + 1
    if (shares[1:] > 0.99 * shares[likeliest]).sum() > 1:
        return f"{text}, and no other order stands out."
    given = "if there is a pattern, " if found == 0 else ""
    return f"{text}: {given}k = {likeliest} is the most probable."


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


def floor(truth: Truth | None, bps: float) -> str:
    """Return the sentence on the entropy rate that follows `learning`, or "" if it is unknown."""
    if (rate := truths.entropy_rate(truth)) is None:
        return ""
    text = f" The floor is the table's **entropy rate, {fixed(rate, 3)}**"
    if round(bps, 3) < round(rate, 3):
        return f"{text}: a lucky draw can dip below it, but endless data cannot."
    return f"{text}, which no model beats in the long run."


def dependence(analysis: Analysis, chance: Chance | None, truth: Truth | None) -> str:
    """Say where pami peaks, and how much of it is chance. `chance` is None until it is known."""
    if analysis.cramer_v is None:
        return "Only one symbol occurs: pami is 0 at every lag, and ν and κ are undefined."
    if chance is None:
        found = if_random(analysis, truth) or f"{_peak(analysis, truth)}. "
        return f"{found}*How much of it is chance comes next.*"
    peak, cutoff = analysis.two_step.k, chance.cutoff
    if analysis.is_random:
        luck = f"Lag {cutoff} passes its limit, as up to one random sequence in twenty does."
        return if_random(analysis, truth) + (
            luck if cutoff else "No lag goes beyond chance, so any peak of pami is a false one."
        )
    height, by_chance = analysis.pami[peak - 1], chance.pami_mean[peak - 1]
    if height == 0:
        return "pami is 0 at every lag, so k* = 1 is only the smallest of equals."
    text = _peak(analysis, truth)
    if is_false_peak(analysis, chance, truth):
        text += (
            f": chance alone gives {number(by_chance, 2)} of its {number(height, 2)} bits there, "
            "so this is the **false peak** of sparse counts"
        )
    else:
        text += f", with {number(height, 2)} bits where chance gives {number(by_chance, 2)}"
    if truth and peak > truth.k and truths.entropy_rate(truth) is not None:
        text += ". Its exact value there is 0"
    beyond = int((analysis.cramer_v > chance.cramer_limit).sum())
    return (
        f"{text}. {beyond_chance(chance)} ν passes its limit at {beyond} of "
        f"{counted(analysis.max_order, 'lag')}."
    )


def _peak(analysis: Analysis, truth: Truth | None) -> str:
    text = f"pami peaks at **k\\* = {analysis.two_step.k}**"
    if not truth:
        return text
    is_true = analysis.two_step.k == truth.k
    if truth.twist and not is_true:
        return f"{text} (the order underneath is {truth.k})"
    return text + (
        f", the {truths.order(truth)}" if is_true else f", but the true order is {truth.k}"
    )


def beyond_chance(chance: Chance) -> str:
    if chance.cutoff == 0:
        return "No lag's pami goes beyond chance: **the cutoff is 0**."
    edge = ", the last one tried" if chance.cutoff == chance.excess.size else ""
    return f"The last lag beyond chance is **the cutoff, {chance.cutoff}**{edge}."


def likelihood(analysis: Analysis, fit: AlphaFit, truth: Truth | None) -> str:
    """Say where the likelihood of α peaks. `fit` is that of the chart's main curve."""
    if analysis.is_random:
        return if_random(analysis, truth) + "There is no α to find, so any peak here is luck."
    text, rule = _likelihood(fit, len(analysis.alphabet), truth), analysis.two_step
    if fit.k == rule.k:
        return text
    there = "α is not identified" if rule.alpha is None else f"α\\* = {number(rule.alpha)}"
    return f"{text} That is the evidence's order; at the two-step's k\\* = {rule.k}, {there}."


def _likelihood(fit: AlphaFit, size: int, truth: Truth | None = None) -> str:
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
    if truth and truth.alpha is None:
        return f"{text}. No α made this table, so there is no true α to find."
    if truth and truth.twist:
        return f"{text}. With a twist, that need not be near the α underneath."
    if truth and truth.k != fit.k:
        return f"{text}. The true order is {truth.k}, so α\\* here need not be near the true α."
    if truth and truth.alpha is not None:
        holds = "holds" if fit.low <= truth.alpha <= fit.high else "misses"
        return f"{text}, which {holds} the true {number(truth.alpha)}."
    return text + "."
