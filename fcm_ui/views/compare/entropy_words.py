"""The sentence on the chart by order. Each claim in it is checked against the two curves."""

import numpy as np

from fcm_core import Analysis
from fcm_core.selection.analysis import empirical_entropies
from fcm_plot.text.notation import fixed

_SHOWN = 0.0005  # the least change that three decimals show


def beside_the_cost(analysis: Analysis) -> str:
    """Say how the empirical entropy and the real cost go as k grows, and why they part."""
    if analysis.cramer_v is None:
        return ""
    return f"{_entropy(empirical_entropies(analysis))} {_cost(analysis)}"


def _entropy(curve: np.ndarray) -> str:
    opening = "The **empirical entropy** scores the sequence with its own finished counts."
    ends = f"from {fixed(curve[0], 3)} to {fixed(curve[-1], 3)} bits at k = {curve.size - 1}"
    if np.ptp(curve) < _SHOWN:
        return f"{opening} Here it stays at {fixed(curve[0], 3)} bits."
    if (rises := np.flatnonzero(np.diff(curve) > 1e-9)).size:
        return (
            f"{opening} It goes {ends}. On the same symbols it could only fall, but each order "
            f"leaves out k symbols at every start, and so it rises at k = {rises[0] + 1}."
        )
    return f"{opening} It only falls, {ends}, so by it no order is ever too deep."


def _cost(analysis: Analysis) -> str:
    best, last = analysis.optimum, analysis.by_order[-1]
    opening = "The **real cost** also pays to learn the counts"
    if analysis.is_random:
        return f"{opening}, and shows that there was nothing to find."
    if best.k == last.k:
        return (
            f"{opening}. It is lowest at the last order tried, so try deeper ones to see it turn."
        )
    if last.bps - best.bps < _SHOWN:
        return f"{opening}. It is lowest at k = {best.k}, and deeper orders gain nothing."
    goes = "turns up again" if best.k else "rises"
    return (
        f"{opening}. It is lowest at k = {best.k}, with {fixed(best.bps, 3)}, and {goes} to "
        f"{fixed(last.bps, 3)}."
    )
