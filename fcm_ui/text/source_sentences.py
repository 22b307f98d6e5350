"""Sentences that say which source fits a target. They are Markdown, with a user's text escaped."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable

import numpy as np

from fcm_core.identification.results import Scores
from fcm_plot.text.escaping import in_markdown, visible
from fcm_plot.text.notation import fixed, percent
from fcm_ui.text.model_sentences import odds

_CLEAR = math.log2(20)  # bits: odds of 20 to 1
_MOST_NAMED = 4


def one_target(scores: Scores, row: int, sources: list[int | None]) -> str:
    """Read out a target's ranking.

    `sources` has the column of each of its stretches, or None where none beats a blind guess.
    """
    bits, best = scores.bits[row], int(scores.best[row])
    if math.isinf(bits[best]):
        who = "Every source rules" if bits.size > 1 else "The source rules"
        return f"**{who} it out**, as only α = 0 can. Any α above 0 mends that."
    unseen = _unseen(scores, row)
    found = list(dict.fromkeys(column for column in sources if column is not None))
    name, size = _name(scores.references[best]), scores.targets.sizes[row]
    cost = f"{fixed(scores.bps[row, best], 3)} bits a symbol"
    cost += f", where a blind guess pays {fixed(math.log2(size), 3)}"
    if scores.is_blind[row]:
        who = f"even the best source, {name}," if bits.size > 1 else name
        whole = f"**{who} does no better than a blind guess**: it pays {cost}."
    elif bits.size == 1:
        whole = f"**{name} pays {cost}**. That is an NRC of {fixed(scores.nrc[row, 0], 3)}."
    elif len(sources) > 1 or unseen:
        whole = f"{name} fits best: it pays {cost}."
    else:
        whole = f"{_lead(scores, row)} It pays {cost}."
    if found[1:]:
        through = _listed(_name(scores.references[column]) for column in found)
        text = f"**It passes through {through}.** As a whole, {whole}"
    elif found and len(sources) > 1:
        part = _name(scores.references[found[0]])
        text = f"**Only part of it is like a source, {part}.** As a whole, {whole}"
    else:
        text = whole.replace("**even", "**Even", 1)
    return f"{unseen} {text.replace('**', '')}" if unseen else text


def many_targets(scores: Scores) -> str:
    """Say which target is closest to the one source, or how the targets fall to several."""
    count, blind = len(scores.targets.names), int(scores.is_blind.sum())
    several = len(scores.references) > 1
    who = "even the best source" if several else _name(scores.references[0])
    if blind == count:
        mend = " Any α above 0 mends the infinite costs." if np.isinf(scores.bits).any() else ""
        return f"**On all {count:,} targets, {who} does no better than a blind guess.**{mend}"
    rest = f" On {blind:,} of the {count:,}, {who} does no better than a blind guess."
    if several:
        shares = Counter(scores.best[~scores.is_blind].tolist()).most_common()
        each = _listed(f"{_name(scores.references[column])} for {n:,}" for column, n in shares)
        text = f"Of the {count:,} targets, **the best source is {each}**."
    else:
        row = int(scores.closest()[0])
        closest, nrc = _name(scores.targets.names[row]), fixed(scores.nrc[row, 0], 3)
        text = f"**{closest} is the closest to {who}**, with an NRC of {nrc}."
    return text + (rest if blind else "")


def _lead(scores: Scores, row: int) -> str:
    bits, best = scores.bits[row], int(scores.best[row])
    second = next(int(column) for column in bits.argsort(stable=True) if column != best)
    first, other = (_name(scores.references[column]) for column in (best, second))
    if math.isinf(lead := bits[second] - bits[best]):
        return f"**Only {first} allows it**, since α = 0 rules out whatever a source never did."
    if lead < 0.05:
        return f"**{first} and {other} tie.**"
    text = f"**{first} fits best**, {fixed(lead, 1)} bits ahead of {other}"
    if lead < _CLEAR:
        return f"{text}, which is too little to tell."
    return f"{text}: odds of {odds(lead)} to 1."


def _unseen(scores: Scores, row: int) -> str:
    """Explain a poor fit, where it comes of contexts that no source has."""
    if scores.nrc[row].min() < 0.9 or (share := scores.unseen_share(row)) <= 0.5:
        return ""
    orders = {model.k for model in scores.models.values()}
    at = f" at k = {orders.pop()}" if len(orders) == 1 else ""
    most = "All" if share == 1 else percent(min(share, 0.99), 0)
    return f"**{most} of its contexts{at} are in no source**, and there a model can only guess."


def _name(name: Hashable) -> str:
    return f"“{in_markdown(visible(str(name), 60))}”"


def _listed(items: Iterable[str]) -> str:
    *first, last = list(items)
    if len(first) > _MOST_NAMED:
        first, last = first[:_MOST_NAMED], f"{len(first) + 1 - _MOST_NAMED} more"
    return f"{', '.join(first)} and {last}" if first else last
