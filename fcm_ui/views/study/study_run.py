"""Run a study a slice at a time, so that the page can show the rows so far between slices."""

import time
import uuid
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from fcm_core.study import running, table
from fcm_core.study.designs import Design, Features, Recovery, Row, shared_fields
from fcm_core.study.sweeps import Sweep
from fcm_ui.data import limits
from fcm_ui.data import settings as s
from fcm_ui.data.scene import Scene
from fcm_ui.live import cache, scheduler
from fcm_ui.text import study_snippets

DESIGN: tuple[s.Setting[Any], ...] = (
    s.STUDY,
    s.STUDY_LENGTHS,
    s.STUDY_SEQUENCES,
    s.STUDY_K,
    s.STUDY_ALPHA,
    s.STUDY_STEP,
    s.STUDY_ALPHABET,
    s.STUDY_CUTOFF,
    s.STUDY_SEED,
)
OPENED = "opened_study"  # among a user's own values
LONGEST = 1_000_000  # symbols in one sequence
_FIRST = 250_000  # symbols' work


@dataclass(frozen=True, eq=False)
class Rows:
    """A study's rows so far. `key` stands for them in caches.

    A file's have its `name`, and the values of `DESIGN` that stand for it as `settings`.
    """

    key: tuple[object, ...]
    design: Design
    frame: pd.DataFrame
    name: str = ""
    settings: tuple[Any, ...] = ()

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
    """The rows that the page has, or those of a dragged design. None if that is past the limit."""
    if not scene.rested or all(scene[one] == scene.rested[one] for one in DESIGN):
        return scene.own.get("study")
    return None if refusal(design := design_of(scene)) else so_far(design)


def refusal(design: Design, done: int = 0) -> str:
    """Why the rows after the first `done` cannot be drawn here, or nothing."""
    command, left = study_snippets.command(design), design.row_count - done
    if isinstance(design, Sweep) and design.source_digest:
        return f"This sweep goes on offline, with its model or its `--table`:\n\n`{command}`"
    if _longest(design) > LONGEST:
        limit = f"{LONGEST:,} symbols a sequence"
    elif left * design.row_work > limits.STUDY_SYMBOLS:
        limit = f"{limits.STUDY_SYMBOLS:,} symbols' work a request"
    else:
        return ""
    return (
        f"{'The other' if done else 'These'} {left:,} sequences are past this server's limit of "
        f"{limit}. Run them offline{', with the file named study.csv' * bool(done)}, then open "
        f"the file in the sidebar:\n\n`{command}`"
    )


def so_far(design: Design, stop: int = 0) -> Rows:
    """Up to `stop`, if it is not 0. Rows depend only on the design, so its users share them.

    The first few are drawn on this thread, so that they never queue behind another user's.
    """
    if (frame := cache.get(("study", design))) is None:
        first = cache.in_turn(lambda: design.rows(next(design.tasks(0, _FIRST))))
        cache.put(("study", design), frame := running.to_frame(design, first))
    frame = frame.head(stop) if stop else frame
    return Rows((design, len(frame)), design, frame)


def advance(rows: Rows, own: dict[str, Any], seconds: float) -> None:
    """A file's further rows stay with its user, since its first ones could have been edited."""
    design, start = rows.design, time.monotonic()
    before = rows.frame if rows.name else so_far(design).frame
    more: list[Row] = []
    try:
        with closing(running.batches(design, len(before))) as batches:
            for batch in batches:
                more += batch
                if time.monotonic() > start + seconds:
                    break
                scheduler.progress(*progress(design, len(before) + len(more)))
    finally:  # also when a control interrupts the run
        if more:
            frame = pd.concat([before, running.to_frame(design, more)], ignore_index=True)
            if rows.name and own.get(OPENED) is rows:
                own[OPENED] = replace(rows, key=(uuid.uuid4(),), frame=frame)
            elif not rows.name and len(frame) > len(so_far(design).frame):
                cache.put(("study", design), frame)


def progress(design: Design, done: int) -> tuple[float, str]:
    return done / design.row_count, f"{done:,} of {design.row_count:,} sequences"


def _longest(design: Design) -> int:
    if isinstance(design, Sweep):
        return max(point.length for point in design.points)
    return max(design.lengths) if isinstance(design, Recovery) else design.mean_length
