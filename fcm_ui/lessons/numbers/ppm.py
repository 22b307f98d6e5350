"""One symbol's probability under PPM (method C, with no exclusion), order by order."""

import math
from dataclasses import dataclass

from fcm_core import Sequence
from fcm_ui.lessons.numbers.spelling import listed, segments, spelled


@dataclass(frozen=True)
class Try:
    """What one order multiplies the probability by, and why. A skipped one has `out_of` 0."""

    share: int
    out_of: int
    reason: str


def tries(sequence: Sequence, deepest: int) -> list[Try]:
    """Predict a sequence's last symbol from the others, backing off until it is found.

    Examples
    --------
    >>> from fcm_core import as_sequence
    >>> factors(tries(as_sequence("ABABB"), 1))
    '1/2 × 2/6'
    """
    past, alphabet = segments(sequence), sequence.alphabet
    own = past[-1]
    symbol = own.pop()
    name, found = spelled([symbol], alphabet), []
    for k in range(min(deepest, len(own)), -1, -1):
        context = own[len(own) - k :]
        followers = [
            one[t] for one in past for t in range(k, len(one)) if one[t - k : t] == context
        ]
        seen, total, kinds = followers.count(symbol), len(followers), len(set(followers))
        facts = f"Order {k}: {_history(context, followers, alphabet)}"
        if not total:
            found.append(Try(0, 0, f"{facts}, so it is skipped."))
            continue
        facts += f", so N = {total} and d = {kinds}."
        if seen:
            outcome = f"{name} has the count {seen}, and gets {seen}/{total + kinds}."
            return [*found, Try(seen, total + kinds, f"{facts} {outcome}")]
        outcome = f"There is no {name}, and the escape gets {kinds}/{total + kinds}."
        found.append(Try(kinds, total + kinds, f"{facts} {outcome}"))
    return [*found, Try(1, len(alphabet), f"The blind guess gives {name} 1/{len(alphabet)}.")]


def _history(context: list[int], followers: list[int], alphabet: tuple[str, ...]) -> str:
    if not context:
        return "every symbol so far counts" if followers else "there is nothing to count"
    what = f"been followed by {listed(followers, alphabet)}" if followers else "never been followed"
    return f"{spelled(context, alphabet)} has {what}"


def probability(found: list[Try]) -> float:
    return math.prod(one.share / one.out_of for one in found if one.out_of)


def factors(found: list[Try]) -> str:
    return " × ".join(f"{one.share}/{one.out_of}" for one in found if one.out_of)


def working(found: list[Try]) -> str:
    return " ".join(one.reason for one in found)
