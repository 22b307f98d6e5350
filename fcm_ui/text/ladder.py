"""The ladder: the bitrate of every way to code a sequence, and the sentences that compare them."""

import math
from dataclasses import dataclass

from fcm_core import Analysis, Sequence
from fcm_core.models.context_trees import ContextTree, context_tree
from fcm_core.models.mixtures import Mixture
from fcm_plot.text.notation import METHOD_NAMES, fixed, model, number, percent
from fcm_ui.text.sentences import RANDOM

FITTED = (
    "What is marked as fitted was chosen after reading the whole sequence, and the few bits that "
    "would name it are not counted."
)
_LUCK = 20  # bits; chance alone saves more at most about once in a million sequences
_COMPRESSORS = ("gzip", "bzip2", "xz")


@dataclass(frozen=True)
class Rung:
    """One way to code a sequence, and its bitrate.

    `fitted` names what was chosen with the whole sequence in view, which `bps` does not count.
    """

    name: str
    bps: float
    fitted: str = ""


def learned_starts(sequence: Sequence, analysis: Analysis) -> Rung | None:
    """Return the rung of one order that, like a tree, also learns how segments start.

    Return None if that gains nothing. The model is a tree that never stops short of its full depth.
    """
    best = analysis.evidence
    if sequence.segment_count == 1:
        return None
    orders = {max(best.k, 1), max(analysis.optimum.k, 1)}
    full = min((context_tree(sequence, k, beta=0) for k in sorted(orders)), key=lambda t: t.bps)
    rung = Rung("One order, starts learned", full.bps, model(full.max_depth, full.alpha))
    return rung if beats(rung.bps, best.bps, len(sequence)) else None


def model_rungs(
    analysis: Analysis, starts: Rung | None, tree: ContextTree, mixture: Mixture
) -> dict[str, Rung]:
    """Return the rungs from blind guessing to the mixture. `starts` is from `learned_starts`."""
    choices = {name: analysis.choices()[name] for name in ("two_step", "evidence")}
    alone = mixture.single if mixture.uncounted_bits else None
    return {
        "blind": Rung("Blind guessing", math.log2(len(analysis.alphabet))),
        **{key: Rung(METHOD_NAMES[key], c.bps, model(c.k, c.alpha)) for key, c in choices.items()},
        **({"starts": starts} if starts else {}),
        "tree": Rung("Tree", tree.bps, "" if tree.alpha is None else f"α = {number(tree.alpha)}"),
        "mixture": Rung("Mixture", mixture.bps, model(alone.k, alone.alpha) if alone else ""),
    }


def compressor_rungs(sizes: dict[str, int], length: int) -> dict[str, Rung]:
    """Return a rung for each compressor. `sizes` is from `coding.other_sizes`."""
    return {name: Rung(name, 8 * sizes[name] / length) for name in _COMPRESSORS}


def beats(bps: float, other: float, length: int) -> bool:
    """Return whether `bps` is below `other` by more than luck, and enough to show in the digits."""
    return (other - bps) * length > _LUCK and bps < 0.9995 * other


def is_patternless(analysis: Analysis, bps: float) -> bool:
    """Return whether no context helps, in any single order or in the model that pays `bps`."""
    return analysis.evidence.k == 0 and not beats(bps, analysis.evidence.bps, analysis.length)


def against_one_order(bps: float, analysis: Analysis, starts: Rung | None) -> str:
    """Return a phrase like “**2.0585 bits a symbol**, 7.3% less than the 2.2198 of one order”."""
    single = (starts or analysis.evidence).bps
    relation = "about the same as"
    if beats(bps, single, analysis.length):
        relation = f"{percent(1 - bps / single)} less than"
    elif beats(single, bps, analysis.length):
        relation = "more than"
    text = f"**{fixed(bps)} bits a symbol**, {relation} the {fixed(single)} of one order"
    return f"{text} that also learns how series start" if starts else text


def has_gain(rungs: dict[str, Rung], analysis: Analysis) -> bool:
    """Return whether the tree or the mixture beats one order."""
    best = min(rungs["tree"].bps, rungs["mixture"].bps)
    return beats(best, rungs.get("starts", rungs["evidence"]).bps, analysis.length)


def verdict(rungs: dict[str, Rung], analysis: Analysis, is_simulated: bool) -> str:
    """Sum up the ladder in Markdown. `rungs` must hold both the models and the compressors."""
    best = min(rungs["tree"], rungs["mixture"], key=lambda rung: rung.bps)
    if len(analysis.alphabet) == 1:
        return "Only one symbol occurs, so there is **nothing to gain**: no model has work to do."
    if analysis.is_random and is_patternless(analysis, best.bps):
        return f"{RANDOM}, so there is nothing to gain: no model beats blind guessing but by luck."
    starts = rungs.get("starts")
    winner = f"{best.name.lower()} pays {against_one_order(best.bps, analysis, starts)}"
    if has_gain(rungs, analysis):
        text = f"The {winner}."
    elif is_simulated:
        text = (
            "This sequence was drawn with one fixed order, so there is **nothing to gain**: at "
            "best, a tree or a mixture finds that order again."
        )
    else:
        text = f"There is **next to nothing to gain** here: the {winner}."
    if starts:
        text += f" Without that, one order pays {fixed(analysis.evidence.bps)}."
    packer = min((rungs[name] for name in _COMPRESSORS), key=lambda rung: rung.bps)
    but = "only " if packer.bps < best.bps else ""
    return f"{text} The best everyday compressor, {packer.name}, pays {but}{fixed(packer.bps)}."
