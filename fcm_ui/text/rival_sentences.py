"""What the rivals say, in Markdown that holds none of a user's text."""

from fcm_core.rivalry.results import ENOUGH_BITS, GIVEN, Rival, Rivals
from fcm_plot.text.notation import NO_VALUE, counted, fixed

TITLES = {
    "baseline": "The best single order",
    "changes": "The source changes",
    "period": "A period",
    "lag": "One far lag",
    "individuals": "Every series differs",
    "groups": "Groups of series",
    GIVEN: "Your own groups",
    "dwell": "The length of a stay",
    "hidden": "Hidden states",
}
_BRIEFLY = {
    "changes": "changes",
    "period": "a period",
    "lag": "a far lag",
    "individuals": "unlike series",
    "groups": "groups",
    GIVEN: "your groups",
    "dwell": "lengths of stay",
    "hidden": "hidden states",
}
_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
NEVER_REPEATS = "No symbol ever follows itself, and that alone gives k = 1."
STICKY = "Yet a first-order chain that tends to stay put does as well, so that may be all it is."


def verdict(result: Rivals, announced: int) -> str:
    """One sentence to follow an announced order, and one more for each remark that applies."""
    best = result.best
    if best is None:
        parts = [_stands(result, announced)]
    elif announced == result.baseline.k:
        parts = [f"Among single orders k = {announced} is best, but **{_wins(best)}**."]
    else:  # the baseline pads with start marks and has no prior on k, so it can differ
        claim = _wins(best)
        parts = [f"**{claim[0].upper()}{claim[1:]}** than any single order."]
    if result._may_be_sticky:
        parts.append(STICKY)
    parts += [
        given_groups(rival) for rival in result.tried if rival.name == GIVEN and rival != best
    ]
    if result.never_repeats and announced > 0:
        parts.append(NEVER_REPEATS)
    return " ".join(parts)


def given_groups(rival: Rival) -> str:
    if rival.saving > ENOUGH_BITS:
        return (
            f"Your {_count(rival)} groups do differ: a table for each saves {bits(rival.saving)}."
        )
    return f"Your {_count(rival)} groups show no clear difference: {outcome(rival)}."


def outcome(rival: Rival) -> str:
    amount = round(rival.saving)
    if amount < 0:
        return f"knowing them costs {bits(-amount, 'more ')}"
    return f"knowing them saves only {bits(amount)}"


def bits(amount: float, kind: str = "") -> str:
    return counted(round(amount), f"{kind}bit")


def found(rival: Rival) -> str:
    """What it found, in a few words."""
    match rival.name:
        case "changes":
            points = [f"{point:,}" for point in rival.found]
            if len(points) > 5:
                return f"{len(points):,} times, first after {points[0]}"
            return f"after {listed(points)}"
        case "period":
            return f"{rival.found:,}" + f", in {rival._detail} phases" * (
                rival._detail < rival.found
            )
        case "lag":
            return f"{rival.found} back"
        case "groups" | "given groups":
            return f"{len(set(rival.found)):,} groups"
        case "hidden":
            return f"{rival.found} states"
    return NO_VALUE


def rows(result: Rivals) -> list[dict[str, str]]:
    """The baseline, then the rivals from the best down."""
    ranked = sorted(result.tried, key=lambda rival: -rival.saving)
    return [
        {
            "Explained by": TITLES[rival.name],
            "Found": found(rival),
            "k": NO_VALUE if rival.name == "hidden" else str(rival.k),
            "bps": fixed(rival.bps),
            "Bits saved": NO_VALUE if rival is result.baseline else fixed(rival.saving, 0),
        }
        for rival in (result.baseline, *ranked)
    ]


def _stands(result: Rivals, announced: int) -> str:
    if not result.tried:
        return "No rival to the order applies to so plain a sequence."
    names = [_BRIEFLY[rival.name] for rival in result.tried]
    return (
        f"Among single orders k = {announced} is best, and **it stands** against every rival "
        f"tried: {listed(names)}."
    )


def listed(items: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), items[-1])))


def _wins(rival: Rival) -> str:
    order = "with no memory" if rival.k == 0 else f"of order {rival.k}"
    model = "no memory" if rival.k == 0 else f"order {rival.k}"
    match rival.name:
        case "changes":
            count = len(rival.found)
            times = {1: "once", 2: "twice"}.get(count, f"{_spelled(count)} times")
            subject = f"a source {order} that changes {times} explains"
        case "period":
            subject = f"a period of {rival.found:,} with {model} explains"
        case "lag":
            subject = f"the symbol {rival.found} back{f' with {model}' * (rival.k > 0)} explains"
        case "individuals":
            subject = f"a table for each series, {order}, explains"
        case "groups":
            subject = f"{_count(rival)} groups {order} explain"
        case "given groups":
            subject = f"your {_count(rival)} groups {order} explain"
        case "dwell":
            subject = "how long each symbol has lasted explains"
        case _:
            return f"{_spelled(rival.found)} hidden states explain it in about {_fewer(rival)}"
    return f"{subject} it in {_fewer(rival)}"


def _fewer(rival: Rival) -> str:
    return bits(rival.saving, "fewer ")


def _count(rival: Rival) -> str:
    return _spelled(len(set(rival.found)))


def _spelled(number: int) -> str:
    return _NUMBERS[number] if number < len(_NUMBERS) else f"{number:,}"
