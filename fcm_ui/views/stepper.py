"""The steps of a model, as the stepper in the browser plays them."""

import math
from typing import Any, Literal

from fcm_core import Sequence
from fcm_core.display import json_number
from fcm_core.models.context_trees import start_mark
from fcm_core.models.stepping import Step
from fcm_plot.charts.base import symbol_colour
from fcm_plot.text import notation
from fcm_plot.text.labels import symbol_labels


def stepper_data(
    sequence: Sequence,
    k: int,
    alpha: float,
    steps: list[Step],
    start: str = "blind",
    mode: Literal["full", "short", "draw"] = "full",
) -> dict[str, Any]:
    """Return the data for all steps at once, so that playing needs no server.

    Counts of 0 are left out. `pad` is what stands k times before each segment, if anything does.
    The modes "short" and "draw" play by themselves, and have no coder. The second shows each symbol
    being drawn.
    """
    entries, total, names = [], 0.0, symbol_labels(sequence.alphabet, 10)
    for step in steps:
        total += step.cost
        seen = [[s, n, _short(step.probabilities[s])] for s, n in enumerate(step.counts) if n]
        entries.append(
            {
                "symbol": step.symbol,
                "hasContext": step.has_context,
                "seen": seen,
                "unseen": _short(min(step.probabilities)),
                "cost": _short(step.cost),
                "total": _short(total),
            }
        )
        if mode == "full":
            entries[-1] |= {"low": step.low, "high": step.high, "settled": len(step.settled)}
    return {
        "mode": mode,
        "k": k,
        "alpha": alpha,
        "model": notation.model(k, alpha),
        "names": names,
        "pad": {"padded": names[0], "marked": start_mark(sequence.alphabet)}.get(start),
        "padsWithSymbol": start == "padded",
        "colours": [symbol_colour(index) for index in range(len(sequence.alphabet))],
        "blind": math.log2(len(sequence.alphabet)),
        "starts": sequence.bounds[1:-1].tolist(),
        "bits": max((step.settled for step in steps), key=len) if mode == "full" else "",
        "steps": entries,
    }


def _short(value: float) -> float | str | None:
    return float(f"{value:.7g}") if value < math.inf else json_number(value)
