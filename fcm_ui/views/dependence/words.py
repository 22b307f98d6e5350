"""Dependence's sentences for several sequences, and for one lag worked out."""

import numpy as np

from fcm_core.measures.dependence import peak_lag
from fcm_core.measures.middles import FEW, Middle
from fcm_core.measures.significance import Chance
from fcm_plot.charts.inside_lag import shown_firsts, spelled
from fcm_plot.charts.named import NamedSequence, Sequences
from fcm_plot.text import truths
from fcm_plot.text.escaping import in_markdown
from fcm_plot.text.model_table import share
from fcm_plot.text.notation import counted, number
from fcm_ui.text import sentences

_FIGURE_3 = {(k, alpha) for k in (3, 8) for alpha in (0, 0.1, 0.5, 0.8, 1)}
_ENOUGH = 10  # replicates, for their median to be read out


def overlaid(sequences: Sequences) -> str:
    said = [sentences.dependence(one.analysis, one.chance, one.truth) for one in sequences]
    return sentences.by_name(sequences, said)


def panels(sequences: Sequences, is_last: bool) -> str:
    """Say in how many panels pami peaks at the true k, and why it may miss in the others.

    The peak is that of the boxes' medians, or of the one draw while there are too few replicates.
    """
    models = [one for one in sequences if one.truth]
    has_boxes = all(one.boxes and one.boxes[0].count >= _ENOUGH for one in models)
    whose = "one draw's pami"
    if has_boxes:
        whose = "the replicates' median" if is_last else "the replicates' median so far"
    missed: dict[str, list[str]] = {}
    for one in models:
        assert one.truth
        peak = peak_lag(one.boxes[0].medians("pami") if has_boxes else one.analysis.pami)
        if peak != one.truth.k:
            missed.setdefault(_why(one, peak), []).append(
                f"at lag {peak} for {in_markdown(one.name)}"
            )
    hits = len(models) - sum(map(len, missed.values()))
    order = truths.order(models[0].truth) if models[0].truth else ""
    count = f"**{hits} of {counted(len(models), 'panel')}**"
    text = f"{whose.capitalize()} peaks at the {order} in {count}."
    if _is_figure_3(sequences):
        text = (
            "These are the settings of Figure 3, where the paper reports all ten peaks at the true "
            f"order. In our simulations, {whose} peaks there in {count}."
        )
    for why, places in missed.items():
        text += f" It peaks **{', and '.join(places)}**{why}."
    real = [one for one in sequences if not one.truth]
    return "\n\n".join(filter(None, [text, overlaid(real)]))


def _why(one: NamedSequence, peak: int) -> str:
    truth, analysis = one.truth, one.analysis
    if not truth or not truths.is_plain(truth):
        return ""
    size, length = len(analysis.alphabet), analysis.length
    if analysis.is_random:
        return ": its draw cannot be told from random, so the peak is a false one"
    if truth.k == 0:
        return ": order 0 has no lag to find"
    if truth.alpha == 0 and peak < truth.k:
        return ": at α = 0 the sequence falls into a short cycle, which fewer symbols identify"
    if peak > truth.k or size**truth.k > length:
        is_sparse = size ** (peak + 1) * 4 > length
        return ": that is the false peak of sparse counts" if is_sparse else ""
    if truth.alpha is not None and truth.alpha <= 0.2:
        return (
            ": with so small an α the sequence keeps to paths that it has taken, so fewer symbols "
            "nearly identify a context"
        )
    return ""


def _is_figure_3(sequences: Sequences) -> bool:
    models = {
        (one.truth.k, one.truth.alpha)
        for one in sequences
        if one.truth
        and truths.is_plain(one.truth)
        and (len(one.sequence), len(one.sequence.alphabet)) == (100_000, 4)
    }
    return models == _FIGURE_3


def inside_lag(middle: Middle, alphabet: tuple[str, ...], chance: Chance) -> str:
    """Say what the chart of one middle shows, and then whether the whole lag adds anything."""
    lag, total = middle.lag, int(middle.counts.sum())
    mean, is_beyond = chance.pami_mean[lag - 1], middle.pami > chance.pami_limit[lag - 1]
    if middle.pami == 0:
        return (
            f"Knowing the symbol {lag} back never changes what comes next, here or after any other "
            f"middle: **lag {lag} adds nothing**."
        )
    whole = f"pami is {number(middle.pami, 2)} bits, where chance gives {number(mean, 2)}"
    tiles = f" Each tile is one window of {lag + 1} symbols." if total <= FEW else ""
    if middle.is_sparse:
        verdict = "only the rest is real" if is_beyond else "it is within chance"
        return (
            f"The bars differ, but **they rest on {counted(total, 'window')}**, and so few would "
            f"differ by luck.{tiles} Half of this lag's pami comes from middles as rare as this. "
            f"Over all middles {whole}, so **{verdict}**."
        )
    text = _widest_gap(middle, alphabet) + tiles + f" Over all {'middles' if lag > 1 else 'pairs'} "
    if is_beyond:
        return f"{text}{whole}, so **lag {lag} adds something**."
    return f"{text}{whole}, so **such gaps may be luck**: lag {lag} adds nothing that shows."


def _widest_gap(middle: Middle, alphabet: tuple[str, ...]) -> str:
    """Describe the shown cell that is most standard deviations from what the middle predicts."""
    firsts = shown_firsts(middle)
    counts, usual = middle.counts[firsts], middle.counts.sum(axis=0) / middle.counts.sum()
    expected = np.outer(counts.sum(axis=1), usual)
    gaps = abs(counts - expected) / np.sqrt(expected * (1 - usual) + 1)
    row, last = np.unravel_index(gaps.argmax(), gaps.shape)
    if gaps.max() < 1e-9:
        return "After this middle the bars are the same."

    def quoted(symbols: np.ndarray, first: int | None = None) -> str:
        return f"“{in_markdown(spelled(alphabet, symbols, first))}”"

    after = f"After {quoted(middle.symbols)}" if middle.lag > 1 else "On the whole"
    return (
        f"{after}, {quoted(np.array([last], np.uint8))} comes next {share(usual[last])} of the "
        f"time; after {quoted(middle.symbols, firsts[row])}, "
        f"{share(counts[row, last] / counts[row].sum())}."
    )
