"""Run a study a slice at a time, so that the page can show the rows so far between slices."""

import time
from contextlib import closing
from dataclasses import dataclass

import pandas as pd

from fcm_core.study import running, table
from fcm_core.study.designs import Design, Features, Recovery, Row, shared_fields
from fcm_ui.export import snippets
from fcm_ui.frames.scene import Scene
from fcm_ui.results import cache, limits, scheduler
from fcm_ui.state import settings as s

_FIRST = 250_000  # symbols' work


@dataclass(frozen=True, eq=False)
class Rows:
    """A study's rows so far. `key` stands for them in caches, and `name` is their file's."""

    key: tuple[object, ...]
    design: Design
    frame: pd.DataFrame
    name: str = ""

    def to_csv(self) -> str:
        rows = self.frame.itertuples(index=False)
        return table.header(self.design) + table.lines(self.design, rows)


def design_of(scene: Scene) -> Design:
    shared = shared_fields(
        scene[s.STUDY_K],
        scene[s.STUDY_ALPHA],
        scene[s.STUDY_STEP],
        scene[s.STUDY_ALPHABET],
        scene[s.STUDY_SEED],
    )
    lengths, count = scene[s.STUDY_LENGTHS], scene[s.STUDY_SEQUENCES]
    if scene[s.STUDY] == "features":
        return Features(length=max(lengths), replicates=count, **shared)
    return Recovery(
        lengths=lengths, sequences=count, cutoff=scene[s.STUDY_CUTOFF] == "on", **shared
    )


def on_show(scene: Scene) -> Rows | None:
    """An opened file's rows, or else the design's. None if the design is past the limit."""
    if opened := scene.own.get("opened_study"):
        return opened
    if not scene.rested:
        return scene.own["study"]
    return None if refusal(design := design_of(scene)) else so_far(design)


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


def advance(design: Design, seconds: float) -> None:
    before, start = so_far(design).frame, time.monotonic()
    rows: list[Row] = []
    try:
        with closing(running.batches(design, len(before))) as batches:
            for batch in batches:
                rows += batch
                if time.monotonic() > start + seconds:
                    break
                scheduler.progress(*progress(design, len(before) + len(rows)))
    finally:  # also when a control interrupts the run
        if rows and len(before) + len(rows) > len(so_far(design).frame):
            parts = [before, running.to_frame(design, rows)]
            cache.put(("study", design), pd.concat(parts, ignore_index=True))


def progress(design: Design, done: int) -> tuple[float, str]:
    return done / design.row_count, f"{done:,} of {design.row_count:,} sequences"
