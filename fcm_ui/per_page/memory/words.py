"""What each rival is, and how its bits are counted."""

from fcm_core import Sequence
from fcm_core.rivalry.results import ENOUGH_BITS, GIVEN, NAMES, Rival, Rivals
from fcm_plot.text import truths
from fcm_ui.text.rival_sentences import TITLES, bits

CHOICES = {"best": "The one that saves most"} | {name: TITLES[name] for name in NAMES}
_IDEAS = {
    "changes": "Each piece of the sequence has a table of its own.",
    "period": "Each phase of a cycle has a table of its own.",
    "lag": "One far symbol picks the table, and those in between are ignored.",
    "individuals": "Each series has a table of its own.",
    "groups": "The series are sorted into groups, and each group has a table of its own.",
    GIVEN: "Each of your groups has a table of its own.",
    "dwell": "The chance of leaving a symbol depends on how long it has lasted.",
    "hidden": "Unseen states follow one another, and each shows the symbols in its own way. The "
    "legend gives each state's most typical symbol. This rival's price is an approximation.",
}

FORMULA = r"""
Most rivals are the same model with one more thing in the context: which piece, phase or group the
symbol is in, or what stood far back. A model's **cost** is $-\log_2$ of the likelihood, averaged
over $\alpha$. The **baseline** is the cheapest single order.

A rival must also pay a **price** to say what it found: about $\log_2 T$ bits for each change, for
example, and the labels of all the series for groups. Its **saving** is the baseline less its cost,
its price and 3 bits for its name. Luck seldom saves 10 bits, so a rival wins only above that.

*The length of a stay* is set against a sticky chain of order 1 as well, if that is cheaper.

A rival that wins predicts better than any one order. That does not prove it the true cause.
"""


def about(rival: Rival, asked: str) -> str:
    missing = asked != rival.name and asked in TITLES
    text = f"“{TITLES[asked]}” does not apply to this sequence. " if missing else ""
    text += f"**{TITLES[rival.name]}.** {_IDEAS[rival.name]} "
    if rival.saving > ENOUGH_BITS:
        return f"{text}That saves {bits(rival.saving)}."
    return f"{text}That does not pay here, so what differs in its picture may be chance."


def against_the_truth(result: Rivals, sequence: Sequence) -> str:
    truth, best = sequence.truth, result.best
    if not truth:
        return ""
    if not truth.twist:
        return " That is luck: this simulation has no twist." * bool(best)
    if best and best.name == truth.twist:
        return f" That is the twist, and the order underneath is {truth.k}."
    if best:
        return f" In truth {truths.twist(truth)}: a winner need not be the cause."
    return f" In truth {truths.twist(truth)}, but knowing that saves too little here to tell."
