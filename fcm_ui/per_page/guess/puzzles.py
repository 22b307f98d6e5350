"""Guess the hidden k and α: a puzzle from a number, and a guess's score in bits."""

import math

from fcm_core.sequences.simulation import derive_seed
from fcm_plot.text import notation
from fcm_ui.results import computed
from fcm_ui.results.computed import View

_ORDERS = range(1, 8)
_ALPHAS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0)


def puzzle(number: int, length: int) -> View:
    k = _ORDERS[derive_seed("puzzle", number, "k") % len(_ORDERS)]
    alpha = _ALPHAS[derive_seed("puzzle", number, "alpha") % len(_ALPHAS)]
    return View(computed.simulated(k, alpha, length, 4, number), k, alpha, 12)


def wasted_bits(view: View, k: int, alpha: float | None) -> float:
    """The bits that a model spends on the whole sequence beyond the best one's."""
    bps = view.analysis.bitrate(k, computed.usable(alpha))
    return max(bps - view.analysis.optimum.bps, 0) * len(view.sequence)


def score_rows(view: View, k: int, alpha: float) -> list[dict[str, str]]:
    players: dict[str, tuple[int, float | None]] = {
        "You": (k, alpha),
        "Truth": (view.k, view.alpha),
    }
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
    from_order = wasted_bits(view, k, view.analysis.by_order[k].alpha)
    return (
        f"{hidden} Your guess wastes **{waste:,.0f} bits** against the best possible choice: "
        f"{from_order:,.0f} through k and {max(waste - from_order, 0):,.0f} through α."
    )
