"""Is it random? A reader's coin flips, the digits of π, and what to say of each."""

from decimal import Decimal

import fcm_core
from fcm_core import Analysis, InputError, Sequence
from fcm_plot.text.notation import counted, percent
from fcm_ui.results.cache import cached
from fcm_ui.results.computed import Subject
from fcm_ui.text.sentences import if_weak

# Made up in the way that people invent flips: too many switches, and no long runs.
EXAMPLE = (
    "HTHTHTHHHTHTHTHTTTHHTHTTTHTHTHTHTTTHTTHHHTHTHTHHTH"
    "THTHTTHTHTHTTHTTHTHHTHTHTHTTTHHTHHHTTHHTHTHTTHTHTT"
)
DEEPEST = 6
_DIGITS = 10_000
_FEW = 100


def flips(text: str) -> Subject:
    """Any two keys will do for the sides, in either case."""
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
    """By Machin's formula, π = 16 arctan(1/5) − 4 arctan(1/239), with ten digits to spare."""

    def arctan_of_inverse(x: int) -> int:
        total, power, n = 0, 10 ** (count + 10) // x, 1
        while power:
            total += power // n if n % 4 == 1 else -(power // n)
            power, n = power // (x * x), n + 2
        return total

    # str() refuses an int this long, but not a Decimal.
    return str(Decimal(16 * arctan_of_inverse(5) - 4 * arctan_of_inverse(239)))[:count]


def verdict(sequence: Sequence, analysis: Analysis) -> str:
    best = analysis.evidence.k
    sure = percent(analysis.posterior[best], 0)
    if analysis.is_random:
        more = f" But {counted(len(sequence), 'flip')} can hide a lot: type more."
        return f"**Cannot be told from random**: k = 0, with probability {sure}." + more * (
            len(sequence) < _FEW
        )
    if weak := if_weak(analysis):
        return weak
    if best == 0:
        heavier = max(sequence.symbol_counts().values()) / len(sequence)
        return f"**Not a fair coin**: one side comes up {percent(heavier, 0)} of the time."
    switches = (sequence.symbols[1:] != sequence.symbols[:-1]).mean()
    return (
        f"**Not random**: k = {best}, with probability {sure}. The side changes in "
        f"{percent(switches, 0)} of the flips, where a coin's does in 50%."
    )


def snippet(subject: Subject) -> str:
    return (
        f"import fcm_core\n\nseq = {subject.code}\n"
        f"result = fcm_core.analyze(seq, max_order={DEEPEST})\n"
        "print(result.is_random, result.posterior)"
    )
