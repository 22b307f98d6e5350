"""Is it random? A reader's coin flips, the digits of π, and what to say of each."""

import math
from collections import Counter
from decimal import Decimal

import fcm_core
from fcm_core import Analysis, InputError, Sequence
from fcm_plot.text.escaping import in_markdown
from fcm_plot.text.notation import counted, percent
from fcm_ui.data.computed import Subject
from fcm_ui.live.cache import cached
from fcm_ui.text.sentences import if_weak

# Made up in the way that people invent flips: too many switches, and no long runs.
EXAMPLE = (
    "HTHTHTHHHTHTHTHTTTHHTHTTTHTHTHTHTTTHTTHHHTHTHTHHTH"
    "THTHTTHTHTHTTHTTHTHHTHTHTHTTTHHTHHHTTHHTHTHTTHTHTT"
)
DEEPEST = 6
_DIGITS = 10_000
_FEW = 100
_SURE = 0.95


def flips(text: str) -> Subject:
    """Read typed flips, or the example if there are none. Any two keys will do, in either case."""
    typed = "".join(text.replace(",", "").upper().split()) or EXAMPLE
    keys = set(typed)
    if len(keys) > 2:
        raise InputError(f"A coin has two sides, but these flips use {len(keys)} different keys.")
    if len(typed) < 2:
        raise InputError("One flip is too few.")
    other = {"H": "T", "0": "1", "1": "0"}.get(typed[0], "H")
    sides = "".join(sorted(keys if len(keys) == 2 else keys | {other}))
    name = "The example's flips" if typed == EXAMPLE else "Your flips"
    code = f"fcm_core.as_sequence({typed!r}, {sides!r})"
    return Subject(("flips", typed), name, fcm_core.as_sequence(typed, sides), code)


@cached
def pi() -> Subject:
    return Subject(("pi",), "The digits of π", fcm_core.as_sequence(pi_digits(_DIGITS)))


def pi_digits(count: int) -> str:
    """Return the first `count` digits of π.

    It uses Machin's formula, π = 16 arctan(1/5) − 4 arctan(1/239), with ten digits to spare.
    """

    def arctan_of_inverse(x: int) -> int:
        total, power, n = 0, 10 ** (count + 10) // x, 1
        while power:
            total += power // n if n % 4 == 1 else -(power // n)
            power, n = power // (x * x), n + 2
        return total

    # str() refuses an int this long, but not a Decimal.
    return str(Decimal(16 * arctan_of_inverse(5) - 4 * arctan_of_inverse(239)))[:count]


def verdict(sequence: Sequence, analysis: Analysis) -> str:
    """Say whether the flips look random, in Markdown.

    The probability quoted is that of the verdict: for “some memory”, the sum over all k above 0.
    """
    best, no_memory = analysis.evidence.k, float(analysis.posterior[0])
    if analysis.is_random:
        more = f" But {counted(len(sequence), 'flip')} can hide a lot: type more."
        return (
            f"**Cannot be told from random**: no memory (k = 0) is the likeliest answer, with "
            f"probability {_probability(no_memory)}."
        ) + (more if len(sequence) < _FEW else "")
    if weak := if_weak(analysis):
        return weak
    remembers = 1 - no_memory >= _SURE
    if best == 0 or (not remembers and _is_lopsided(sequence)):
        heavier = percent(max(sequence.symbol_counts().values()) / len(sequence), 0)
        heading = "Not a fair coin" if _is_lopsided(sequence) else "Perhaps not a fair coin"
        too = f" It may have some memory too, with probability {_probability(1 - no_memory)}."
        text = f"**{heading}**: one side comes up {heavier} of the time."
        return text + too if best > 0 else text
    heading = "Not random" if remembers else "Perhaps not random"
    return (
        f"**{heading}**: the probability of some memory is {_probability(1 - no_memory)}, and "
        f"k = {best} is its likeliest depth. {_clearest_habit(sequence, best)}"
    )


def _probability(share: float) -> str:
    return "over 99%" if share > 0.99 else percent(share, 0)


def _is_lopsided(sequence: Sequence) -> bool:
    """Return whether a fair coin would seldom give such unequal counts."""
    flips, rarer = len(sequence), min(sequence.symbol_counts().values())
    return 2 * sum(math.comb(flips, n) for n in range(rarer + 1)) / 2**flips <= 1 - _SURE


def _clearest_habit(sequence: Sequence, k: int) -> str:
    """Describe the context of k flips whose next flip a fair coin explains worst."""
    typed = str(sequence)
    windows = Counter(typed[at : at + k + 1] for at in range(len(typed) - k))
    contexts = Counter(typed[at : at + k] for at in range(len(typed) - k))
    window = max(windows, key=lambda w: (2 * windows[w] - contexts[w[:k]]) / contexts[w[:k]] ** 0.5)
    return (
        f"After {in_markdown(window[:k])} comes {in_markdown(window[k])} in {windows[window]:,} of "
        f"{counted(contexts[window[:k]], 'case')}, where a coin gives about half."
    )


def snippet(subject: Subject) -> str:
    return (
        f"import fcm_core\nimport plotly.express as px\n\nseq = {subject.code}\n"
        f"result = fcm_core.analyze(seq, max_order={DEEPEST})\n"
        "print(result.is_random, result.posterior)\n"
        'labels = {"x": "Order k", "y": "Probability"}\n'
        "px.bar(x=range(result.max_order + 1), y=result.posterior, labels=labels).show()"
    )
