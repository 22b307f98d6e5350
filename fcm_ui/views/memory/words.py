"""The sentences that say what each rival is, and how its bits are counted."""

from fcm_core import Sequence
from fcm_core.rivalry.kinds import KINDS
from fcm_core.rivalry.results import Rival, Rivals
from fcm_core.sequences.origin import Truth
from fcm_core.sequences.twists import TWISTS
from fcm_plot.text import truths
from fcm_ui.text.rival_sentences import AFTER_HOLES, bits

CHOICES = {"best": "The winner"} | {name: kind.title for name, kind in KINDS.items()}

FORMULA = r"""
Most rivals are the same model with one more thing in the context: which piece, phase or group the
symbol is in, or what stood far back. A model's **cost** is $-\log_2$ of the likelihood, averaged
over $\alpha$. The **baseline** is the cheapest single order.

A rival must also pay a **price** to say what it found: about $\log_2 T$ bits for each change, for
example, and the labels of all the series for groups. It has to beat three **plain models**: the
baseline, no pattern at all, and a sticky chain of order 1, which tends to stay put. Its
**saving** is the cheapest of those less its cost, its price and 3 bits for its name. Luck seldom
saves 10 bits, so a rival wins only above that.

Time goes on through a **hole** of missing values, so periods and changes count the missing steps.
An order loses its context there, and a rival that gains only by making up for that does not win.

A rival that wins predicts better than any one order. That does not prove it the true cause.
"""


def about(rival: Rival | None, asked: str) -> str:
    """Explain the picture: of a rival, or with None of the plain order."""
    text = ""
    if asked in KINDS and not (rival and rival.name == asked):
        text = f"“{KINDS[asked].title}” does not apply here: it needs {KINDS[asked].needs}. "
    if not rival:
        return f"{text}No rival wins, so this is the order itself. Click a bar to see a rival."
    kind = KINDS[rival.name]
    text += f"**{kind.title}.** {kind.idea} "
    if rival.wins:
        text += f"That saves {bits(rival.saving)}."
    elif rival.only_after_holes:
        text += f"That saves bits, but {AFTER_HOLES}, so it is no sure sign of a cause."
    else:
        text += "That does not pay here, so what differs in its picture may be chance."
    if kind.is_approximate:
        text += " This rival's price is an approximation."
    return text


def against_the_truth(result: Rivals, sequence: Sequence) -> str:
    """Compare the winner with a simulation's true twist. Return "" if there is nothing to say."""
    truth, best = sequence.truth, result.best
    if not truth:
        return ""
    if not truth.twist:
        return " That is luck: this simulation has no twist." if best else ""
    fitting, twist = KINDS[name := TWISTS[truth.twist].rival], truths.twist(truth)
    deepest = fitting.deepest(len(sequence.alphabet))
    if truth.k > deepest:
        reach = f"goes only up to k = {deepest} with" if deepest else "does not apply to"
        return (
            f" In truth {twist}, at k = {truth.k}. The rival for that {reach} "
            f"{len(sequence.alphabet)} symbols."
        )
    if not best:
        return f" In truth {twist}, but no rival finds enough sign of that here."
    if best.name != name:
        return f" In truth {twist}: a winner need not be the cause."
    if _has_the_amount(best, truth):
        return f" That is the twist: {twist}, and the order underneath is {truth.k}."
    return (
        f" That is the right cause, but not the right amount: in truth {twist}, and the order "
        f"underneath is {truth.k}."
    )


def _has_the_amount(rival: Rival, truth: Truth) -> bool:
    kind = KINDS[rival.name]
    return not kind.amount or abs(kind.amount(rival) - (truth.amount or 0)) <= kind.tolerance
