"""Compare's two proofs: the paper's grid as real passes, and the bits from a real coder."""

import math
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

import fcm_core
from fcm_core.measures.counts import count
from fcm_core.measures.dependence import peak_lag
from fcm_core.models import coding
from fcm_core.models.grid_search import grid_passes
from fcm_core.selection.likelihood import bitrates
from fcm_core.selection.methods import GRID_ALPHAS
from fcm_plot.charts import comparison
from fcm_plot.charts.base import DATA, METHOD_COLOURS, Chart
from fcm_plot.text import notation
from fcm_ui.data import limits
from fcm_ui.data.computed import View, usable
from fcm_ui.data.scene import Scene
from fcm_ui.live import scheduler
from fcm_ui.views.compare.words import passes


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a proof came to. `words` is Streamlit's Markdown, and `key` stands for its view."""

    key: Hashable
    chart: Chart
    words: str


def outcomes(scene: Scene) -> dict[str, Outcome]:
    """Return the user's outcomes by their proof's name. Each lasts as long as its sequence."""
    kept = scene.own.get("proofs", {})
    return {name: outcome for name, outcome in kept.items() if outcome.key == _key(scene.view)}


def _key(view: View) -> Hashable:
    return view.subject.key, view.max_order


def has_coder() -> bool:
    return coding.HAS_CODER


def _timed(work: Callable[[], Any]) -> float:
    """Time some work in this thread's processor time, which other users do not add to."""
    runs, start = 0, time.thread_time()
    while (spent := time.thread_time() - start) < 0.05:  # some clocks tick only every 16 ms
        work()
        runs += 1
    return spent / runs


def race(view: View) -> Outcome:
    """Time the grid as real passes, beside its closed form and the two-step rule."""
    sequence, deepest, total = view.sequence, view.analysis.max_order, passes(view.analysis)
    found, start = [], time.thread_time()
    for choice in grid_passes(sequence, deepest):
        found.append(choice)
        scheduler.progress(len(found) / total, f"Pass {len(found):,} of {total:,}: k = {choice.k}")
    slow = time.thread_time() - start
    lowest = min(choice.bps for choice in found)
    best = next(choice for choice in found if choice.bps <= lowest + 1e-12)

    def closed_form() -> None:
        counts = count(sequence, deepest)
        for order in range(1, deepest + 1):
            bitrates(counts, order, GRID_ALPHAS)

    times = {
        "Grid, real passes": slow,
        "Grid, closed form": _timed(closed_form),
        "Two-step": _timed(
            lambda: fcm_core.fit_alpha(sequence, peak_lag(fcm_core.pami(sequence, deepest)))
        ),
    }
    colours = [METHOD_COLOURS[name] for name in ("grid", "grid", "two_step")]
    texts = [notation.seconds(value) for value in times.values()]
    quick = view.analysis.grid
    same = (
        "the same"
        if (best.k, best.alpha) == (quick.k, quick.alpha)
        else notation.model(quick.k, quick.alpha)
    )
    chart = comparison.bars("cost", "Measured processor time", "Seconds", times, texts, colours)
    words = (
        f"The passes chose {notation.model(best.k, best.alpha)} at {notation.fixed(best.bps)} "
        f"bits. The closed form chose {same} from one count, "
        f"**{notation.number(slow / times['Grid, closed form'], 2)} times as fast**."
    )
    return Outcome(_key(view), chart, words)


def code(view: View) -> Outcome:
    """Encode the sequence with a real range coder, and decode it again."""
    sequence, best = view.sequence.head(limits.CODED_SYMBOLS), view.analysis.evidence
    alpha = usable(best.alpha)
    data = coding.encode(sequence, best.k, alpha)
    decoded = coding.decode(
        data,
        best.k,
        alpha,
        sequence.alphabet,
        np.diff(sequence.bounds).tolist(),
        lambda done: scheduler.progress(done / len(sequence), "Decoding, one symbol at a time"),
    )
    theory = fcm_core.bitrate(sequence, best.k, alpha) * len(sequence) / 8
    sizes = {"Range coder": len(data), "Theory": math.ceil(theory), **coding.other_sizes(sequence)}
    texts = [f"{size:,}" for size in sizes.values()]
    chart = comparison.bars(
        "sizes", "Size of the sequence", "Bytes", sizes, texts, [METHOD_COLOURS["evidence"], DATA]
    )
    verdict = ":green[**matches exactly**]" if decoded == sequence else ":red[**does not match**]"
    text = (
        f"The coder wrote **{notation.counted(len(data), 'byte')}**, where the theory says "
        f"{theory:,.1f}. Decoded from those bytes, k, α, the alphabet and the segment lengths "
        f"alone, the sequence {verdict}."
    )
    if len(sequence) < len(view.sequence):
        text += (
            f" Only the first {len(sequence):,} symbols were coded, which is this server's limit; "
            f"`{limits.RAISE_THEM}` raises it tenfold."
        )
    return Outcome(_key(view), chart, text)
