"""Compare's two proofs: the paper's grid as real passes, and the bits from a real coder."""

import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import streamlit as st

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
from fcm_ui.live import scheduler
from fcm_ui.shell.page import Page

Outcome = tuple[Chart, str]


def grid_race(page: Page, view: View) -> None:
    passes = view.analysis.max_order * GRID_ALPHAS.size
    st.subheader("What does the grid cost?", anchor=False)
    st.caption("The paper's baseline compresses the sequence once for every point of its grid.")
    too_large = passes * len(view.sequence) > limits.GRID_SYMBOLS
    help = "Time the grid the long way, beside the two-step rule. Any control stops it."
    pressed = st.button(
        f"Run {passes:,} real passes", "race", help, disabled=too_large, icon=":material/timer:"
    )
    if too_large:
        st.caption(
            f"That is past this server's limit of {limits.GRID_SYMBOLS:,} symbols read a request. "
            f"On your own machine, `{limits.RAISE_THEM}` raises it tenfold."
        )
    _show(page, "race", view, pressed, lambda: _race(view, passes))


def real_bits(page: Page, view: View) -> None:
    best = view.analysis.evidence
    st.subheader("Are the bits real?", anchor=False)
    model = notation.model(best.k, best.alpha)
    st.caption(f"A range coder writes the sequence with the evidence's {model}.")
    help = "Encode the sequence, decode it from the bytes alone, and compare the sizes."
    pressed = st.button(
        "Encode and decode",
        "code",
        help,
        disabled=not coding.HAS_CODER,
        icon=":material/folder_zip:",
    )
    if not coding.HAS_CODER:
        st.caption(
            "This is off because its coder, the constriction library, is not installed. It exists "
            "for Python up to 3.14 on Windows, macOS and x86-64 Linux. Nothing else needs it."
        )
    _show(page, "code", view, pressed, lambda: _code(view))


def _show(page: Page, name: str, view: View, pressed: bool, run: Callable[[], Outcome]) -> None:
    """An outcome stays on the page for as long as its sequence does."""
    key = (view.subject.key, view.max_order)
    if pressed:
        page.progress_here()
        with scheduler.turn(is_long=True):
            st.session_state[f"{name}_outcome"] = (key, run())
        page.end_progress()
    made_for, outcome = st.session_state.get(f"{name}_outcome", (None, None))
    if made_for == key:
        page.add(outcome[0].name, outcome[0])
        st.markdown(outcome[1])


def _timed(work: Callable[[], Any]) -> float:
    """In this thread's processor time, which other users of the server do not add to."""
    runs, start = 0, time.thread_time()
    while (spent := time.thread_time() - start) < 0.05:  # some clocks tick only every 16 ms
        work()
        runs += 1
    return spent / runs


def _race(view: View, passes: int) -> Outcome:
    sequence, deepest = view.sequence, view.analysis.max_order
    found, start = [], time.thread_time()
    for choice in grid_passes(sequence, deepest):
        found.append(choice)
        scheduler.progress(
            len(found) / passes, f"Pass {len(found):,} of {passes:,}: k = {choice.k}"
        )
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
    return comparison.bars("cost", "Measured processor time", "Seconds", times, texts, colours), (
        f"The passes chose {notation.model(best.k, best.alpha)} at {notation.fixed(best.bps)} "
        f"bits. The closed form chose {same} from one count, "
        f"**{notation.number(slow / times['Grid, closed form'], 2)} times as fast**."
    )


def _code(view: View) -> Outcome:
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
    return chart, text
