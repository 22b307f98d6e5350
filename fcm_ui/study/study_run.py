"""Run a study a slice at a time, so that the page can show the rows so far between slices."""

import time
from contextlib import closing
from dataclasses import dataclass

import pandas as pd
import streamlit as st

from fcm_core.study import running, table
from fcm_core.study.designs import Design, Row
from fcm_ui.export import snippets
from fcm_ui.results import cache, limits
from fcm_ui.results.progress import Pace

_FIRST = 250_000  # symbols' work


@dataclass(frozen=True, eq=False)
class Rows:
    """A study's rows so far. `key` stands for them in caches."""

    key: tuple[object, ...]
    design: Design
    frame: pd.DataFrame

    def to_csv(self) -> str:
        rows = self.frame.itertuples(index=False)
        return table.header(self.design) + table.lines(self.design, rows)


def refusal(design: Design) -> str:
    if design.row_count * design.row_work <= limits.STUDY_SYMBOLS:
        return ""
    return (
        f"These {design.row_count:,} sequences are past this server's limit of "
        f"{limits.STUDY_SYMBOLS:,} symbols' work a request. Run them offline, then open the file "
        f"in the sidebar:\n\n`{snippets.study_command(design)}`"
    )


def so_far(design: Design) -> Rows:
    """Rows depend only on the design, so users who run the same one share them.

    The first few are drawn on this thread, so that they never queue behind another user's.
    """
    if (frame := cache.get(("study", design))) is None:
        first = cache.in_turn(lambda: design.rows(next(design.tasks(0, _FIRST))))
        cache.put(("study", design), frame := running.to_frame(design, first))
    return Rows((design, len(frame)), design, frame)


def advance(design: Design, seconds: float, bar: st.delta_generator.DeltaGenerator) -> None:
    before, start = so_far(design).frame, time.monotonic()
    rows: list[Row] = []
    pace = Pace()
    try:
        with closing(running.batches(design, len(before))) as batches:
            for batch in batches:
                rows += batch
                if time.monotonic() > start + seconds:
                    break
                if pace.is_due():
                    show_progress(bar, design, len(before) + len(rows))
    finally:  # also when a control interrupts the run
        if rows and len(before) + len(rows) > len(so_far(design).frame):
            parts = [before, running.to_frame(design, rows)]
            cache.put(("study", design), pd.concat(parts, ignore_index=True))


def show_progress(bar: st.delta_generator.DeltaGenerator, design: Design, done: int) -> None:
    bar.progress(done / design.row_count, f"{done:,} of {design.row_count:,} sequences")
