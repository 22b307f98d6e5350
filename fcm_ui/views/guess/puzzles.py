"""Guess the hidden k and α: a puzzle from a number, and a guess's score in bits."""

import itertools
import math

from fcm_core.sequences.seeds import derive_seed
from fcm_plot.text import notation
from fcm_ui.data import computed
from fcm_ui.data.computed import View
from fcm_ui.data.settings import USUAL_ORDERS
from fcm_ui.live.cache import cached

Guess = tuple[int, float]

_ORDERS = range(1, 8)
_ALPHAS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0)
DEEPEST = USUAL_ORDERS[-1]
_COMMONEST = 0.9  # the largest share that one symbol may have
_VISIBLE = 0.04  # of the chart's height: how far the curve must clear its limit at k


@cached
def puzzle(number: int, length: int) -> View:
    """Return the puzzle of that number: the first of its random draws that the clues can solve."""
    return next(filter(_is_fair, (_draw(number, length, again) for again in itertools.count())))


def _draw(number: int, length: int, again: int) -> View:
    seed = derive_seed("puzzle", number, again) if again else number
    k = _ORDERS[derive_seed("puzzle", seed, "k") % len(_ORDERS)]
    alpha = _ALPHAS[derive_seed("puzzle", seed, "alpha") % len(_ALPHAS)]
    return View(computed.simulated(k, alpha, length, 4, seed), k, alpha, DEEPEST)


def _is_fair(view: View) -> bool:
    """Return whether the sequence varies, the hint shows its k, and the score rewards that k."""
    commonest = max(view.sequence.symbol_counts().values()) / len(view.sequence)
    if commonest > _COMMONEST or view.analysis.optimum.k != view.k or view.chance.cutoff != view.k:
        return False
    excess, limit = view.chance.excess, view.chance.pami_limit - view.chance.pami_mean
    height = max(excess.max(), limit.max()) - min(excess.min(), 0)
    return bool((excess - limit)[view.k - 1] >= _VISIBLE * height)


def wasted_bits(view: View, k: int, alpha: float | None) -> float:
    """Return how many more bits k and α spend on the whole sequence than the best choice does."""
    bps = view.analysis.bitrate(k, computed.usable(alpha))
    return max(bps - view.analysis.optimum.bps, 0) * len(view.sequence)


def score_rows(view: View, guess: Guess, sliders: Guess) -> list[dict[str, str]]:
    players: dict[str, tuple[int, float | None]] = {"You": guess}
    if sliders != guess:
        players["Sliders now"] = sliders
    players["Truth"] = view.k, view.alpha
    players |= {
        notation.METHOD_NAMES[n]: (c.k, c.alpha) for n, c in view.analysis.choices().items()
    }
    return [
        {
            "Who": name,
            "k": str(order),
            "α": notation.alpha(a),
            "Bits wasted": notation.fixed(wasted_bits(view, order, a), 1),
        }
        for name, (order, a) in players.items()
    ]


def verdict(view: View, k: int, alpha: float) -> str:
    hidden, waste = f"It was **{notation.model(view.k, view.alpha)}**.", wasted_bits(view, k, alpha)
    if math.isinf(waste):
        return f"{hidden} Your α = 0 met a surprise, which costs **infinitely many bits**."
    from_order = round(wasted_bits(view, k, view.analysis.by_order[k].alpha))
    return (
        f"{hidden} Your guess wastes **{notation.counted(round(waste), 'bit')}** against the best "
        f"possible choice: {from_order:,} through k and {round(waste) - from_order:,} through α. "
        f"The true k and α waste {round(wasted_bits(view, view.k, view.alpha)):,}."
    )


def snippet(view: View, k: int, alpha: float) -> str:
    return (
        f"import fcm_core\nimport plotly.express as px\n\nseq = {view.subject.code}\n"
        f"best = fcm_core.analyze(seq, max_order={view.max_order}).optimum\n"
        f"extra = fcm_core.bitrate(seq, {k=}, {alpha=}) - best.bps\n"
        "print(extra * len(seq))\n\n"
        f"chance = fcm_core.chance(seq, max_lag={view.max_order})\n"
        "limit = chance.pami_limit - chance.pami_mean\n"
        f'clue = {{"lag": range(1, {view.max_order + 1}), "excess pami": chance.excess, '
        '"limit": limit}\n'
        'px.line(clue, x="lag", y=["excess pami", "limit"], markers=True).show()'
    )
