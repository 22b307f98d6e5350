"""Sentences and table rows about the rivals, in Markdown that holds none of a user's text."""

from collections.abc import Callable

from fcm_core.rivalry import plain
from fcm_core.rivalry.kinds import KINDS, group_count, listed, spelled
from fcm_core.rivalry.results import ENOUGH_BITS, GIVEN, Rival, Rivals, close_rivals
from fcm_plot.text.notation import NO_VALUE, counted, fixed

AFTER_HOLES = "too few without the symbols just after the holes"
_THAN = {
    plain.BASELINE: "any single order",
    plain.NO_PATTERN: "any single order, or no pattern at all",
    plain.STICKY: "any single order, or a chain that tends to stay put",
}


def verdict(
    result: Rivals, announced: int, cutoff: Callable[[], int], is_brief: bool = False
) -> str:
    """Say whether the announced order stands against its rivals, and add any remarks that apply.

    `cutoff` takes time, and is called only where the data do not settle the order. If it
    `is_brief`, an order that stands gets a few words, without its rivals' names.
    """
    best = result.best
    if best is None:
        if close := close_rivals(result, announced):
            said = _unsettled(close, announced, cutoff())
        elif is_brief and result.tried:
            said = f"Order {announced} stands against its rivals."
        else:
            said = _stands(result, announced)
        parts = [said, _sticky(result, announced), _only_after_holes(result)]
    elif announced == result.baseline.k and result.plain == result.baseline:
        parts = [f"Among single orders k = {announced} is best, but **{_wins(best)}**."]
    else:  # the baseline pads with start marks and has no prior on k, so it can differ
        claim, than = _wins(best), _THAN[result.plain.name]
        parts = [f"**{claim[0].upper()}{claim[1:]}** than {than}."]
    parts += [
        given_groups(rival) for rival in result.tried if rival.name == GIVEN and rival != best
    ]
    if result.never_repeats and announced > 0:
        effect = "and that alone gives k = 1" if announced == 1 else "which is part of the pattern"
        parts.append(f"No symbol ever follows itself, {effect}.")
    return " ".join(filter(None, parts))


def given_groups(rival: Rival) -> str:
    groups = f"Your {spelled(group_count(rival))} groups"
    if rival.wins:
        return f"{groups} do differ: a table for each saves {bits(rival.saving)}."
    return f"{groups} show no clear difference: {outcome(rival)}."


def outcome(rival: Rival) -> str:
    amount = round(rival.saving)
    if rival.only_after_holes:
        return f"knowing them saves bits, but {AFTER_HOLES}"
    if amount < 0:
        return f"knowing them costs {bits(-amount, 'more ')}"
    return f"knowing them saves only {bits(amount)}"


def bits(amount: float, kind: str = "") -> str:
    return counted(round(amount), f"{kind}bit")


def found(rival: Rival) -> str:
    """Say in a few words what the rival found."""
    return KINDS[rival.name].found(rival) or NO_VALUE


def rows(result: Rivals) -> list[dict[str, str]]:
    """Return rows for the baseline, any cheaper plain model, and the rivals from the best down."""
    plains = {one.name: one for one in (result.baseline, result.plain)}
    table = [
        (plain.TITLES[name], NO_VALUE, str(one.k), one.bps, NO_VALUE)
        for name, one in plains.items()
    ]
    for rival in sorted(result.tried, key=lambda rival: -rival.saving):
        kind = KINDS[rival.name]
        saved = fixed(rival.saving, 0)
        if rival.only_after_holes:
            saved += ", only after holes"
        order = str(rival.k) if kind.has_order else NO_VALUE
        table.append((kind.title, found(rival), order, rival.bps, saved))
    return [
        {"Explained by": title, "Found": what, "k": order, "bps": fixed(bps), "Bits saved": saved}
        for title, what, order, bps, saved in table
    ]


def _unsettled(close: list[Rival], announced: int, cutoff: int) -> str:
    rival, amount = close[0], round(close[0].saving)
    kind = KINDS[rival.name]
    margin = bits(abs(amount), "fewer " if amount > 0 else "more ")
    cost = f"in only {margin}" if amount else "in as many bits"
    others = [KINDS[other.name].briefly for other in close[1:]]
    also = f" Also within {ENOUGH_BITS} bits: {listed(others)}." if others else ""
    by_pami = f"The cutoff, the last lag beyond chance, is {cutoff}."
    return (
        f"Among single orders k = {announced} is best, but **the data do not settle it**: "
        f"{kind.claim(rival)} the sequence {cost}.{also} "
        + (by_pami if cutoff else "The cutoff is 0: no lag is beyond chance.")
    )


def _stands(result: Rivals, announced: int) -> str:
    if not result.tried:
        return "No rival to the order applies to so plain a sequence."
    names = []
    for kind in (KINDS[rival.name] for rival in result.tried):
        deepest = kind.deepest(result.alphabet_size)
        limit = f" (only up to k = {deepest})" if deepest < announced else ""
        names.append(kind.briefly + limit)
    beyond = [kind.briefly for kind in KINDS.values() if not kind.deepest(result.alphabet_size)]
    return (
        f"Among single orders k = {announced} is best, and **it stands** against every rival "
        f"tried: {listed(names)}."
    ) + (f" The alphabet is too large to try {listed(beyond)}." if beyond else "")


def _sticky(result: Rivals, announced: int) -> str:
    saved = result.baseline.cost - result.plain.cost
    if result.plain.name != plain.STICKY or announced == 1 or saved <= ENOUGH_BITS:
        return ""
    return f"Yet a chain of order 1 that tends to stay put takes {bits(saved, 'fewer ')}."


def _only_after_holes(result: Rivals) -> str:
    names = [KINDS[rival.name].briefly for rival in result.tried if rival.only_after_holes]
    if not names:
        return ""
    return f"Knowing of {listed(names)} saves bits, but {AFTER_HOLES}, where an order is blind."


def _wins(rival: Rival) -> str:
    kind = KINDS[rival.name]
    about = "about " if kind.is_approximate else ""
    return f"{kind.claim(rival)} it in {about}{bits(rival.saving, 'fewer ')}"
