"""Run a study a slice at a time, so that the page can show the rows so far between slices."""

import time
import uuid
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from fcm_core.study import running
from fcm_core.study.designs import Design, Features, Recovery, Row, shared_fields
from fcm_core.study.sweeps import Sweep
from fcm_core.study.table import header, lines
from fcm_ui.data import limits
from fcm_ui.data import settings as s
from fcm_ui.data.scene import Scene
from fcm_ui.live import cache, scheduler
from fcm_ui.live.setting import Setting
from fcm_ui.text import study_snippets

DESIGN: tuple[Setting[Any], ...] = (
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
OPENED, ROWS = "opened_study", "study"  # among a user's own values: a file, and what is on show
LONGEST = 1_000_000  # symbols in one sequence
_FIRST = 250_000  # symbols' work


@dataclass(frozen=True, eq=False)
class Rows:
    """A study's rows so far. `key` stands for them in caches.

    Those of a file have its `name`, and the values of `DESIGN` that stand for it as `settings`.
    """

    key: tuple[object, ...]
    design: Design
    table: pd.DataFrame
    name: str = ""
    settings: tuple[Any, ...] = ()

    def to_csv(self) -> str:
        rows = self.table.itertuples(index=False)
        return header(self.design) + lines(self.design, rows)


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


def file_on_show(scene: Scene) -> Rows | None:
    """Return the rows of the opened file, for as long as the settings stand for it."""
    rows = scene.own.get(OPENED)
    return rows if rows and rows.settings == tuple(scene[one] for one in DESIGN) else None


def latest(scene: Scene) -> Rows | None:
    """Return a file's rows, or the design's so far. None means a lost file or too large a study."""
    if rows := file_on_show(scene):
        return rows
    if scene[s.STUDY] == "file" or refusal(design := design_of(scene)):
        return None
    return so_far(design, scene[s.STUDY_STOP])


def on_show(scene: Scene) -> Rows | None:
    """Return the rows to show, as `latest` does.

    The page's script fixes them for each run, since other users may add more meanwhile. A site has
    no script, and waits for them all.
    """
    if scene.rested and any(scene[one] != scene.rested[one] for one in DESIGN):
        return None if refusal(design := design_of(scene)) else so_far(design)
    if ROWS in scene.own:
        return scene.own[ROWS]
    while (rows := latest(scene)) and is_running(scene, rows):
        advance(rows, {}, 1)
    return rows


def is_running(scene: Scene, rows: Rows) -> bool:
    """Tell whether more rows are to be drawn."""
    done, stop = len(rows.table), scene[s.STUDY_STOP]
    if done == rows.design.row_count:
        return False
    if rows.name:
        return not stop and not refusal(rows.design, done)
    return not stop or done < stop


def method(scene: Scene, rows: Rows) -> str:
    """Return the method whose confusion is shown. A link may ask for one that the study lacks."""
    asked = scene[s.STUDY_METHOD]
    is_lacking = isinstance(rows.design, Recovery) and asked not in rows.design.methods
    return s.STUDY_METHOD.default if is_lacking else asked


def refusal(design: Design, done: int = 0) -> str:
    """Say why the rows after the first `done` cannot be drawn here, or return ""."""
    command, left = study_snippets.command(design), design.row_count - done
    if design.rules:
        return "This study has rules of its own, so it goes on in Python: make the same call again."
    if isinstance(design, Sweep) and design.source_digest:
        return f"This sweep goes on offline, with its model or its `--table`:\n\n`{command}`"
    if _longest(design) > LONGEST:
        limit = f"{LONGEST:,} symbols a sequence"
    elif left * design.row_work > limits.STUDY_SYMBOLS:
        limit = f"{limits.STUDY_SYMBOLS:,} symbols' work a request"
    else:
        return ""
    which, how = ("The other", ", with the file named study.csv") if done else ("These", "")
    return (
        f"{which} {left:,} sequences are past this server's limit of {limit}. "
        f"Run them offline{how}, then open the file in the sidebar:\n\n`{command}`"
    )


def so_far(design: Design, stop: int = 0) -> Rows:
    """Return a design's rows so far, up to `stop` unless that is 0. All its users share them.

    The first few are drawn on this thread, so that they never queue behind another user's.
    """
    if (table := cache.get(("study", design))) is None:
        first = cache.in_turn(lambda: design.rows(next(design.tasks(0, _FIRST))))
        cache.put(("study", design), table := running.to_frame(design, first))
    table = table.head(stop) if stop else table
    return Rows((design, len(table)), design, table)


def advance(rows: Rows, own: dict[str, Any], seconds: float) -> None:
    """Draw more rows for so many seconds.

    A file's further rows stay in its user's `own`, since its first ones could have been edited.
    """
    design, start = rows.design, time.monotonic()
    before = rows.table if rows.name else so_far(design).table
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
            table = pd.concat([before, running.to_frame(design, more)], ignore_index=True)
            if rows.name and own.get(OPENED) is rows:
                own[OPENED] = replace(rows, key=(uuid.uuid4(),), table=table)
            elif not rows.name and len(table) > len(so_far(design).table):
                cache.put(("study", design), table)


def progress(design: Design, done: int) -> tuple[float, str]:
    return done / design.row_count, f"{done:,} of {design.row_count:,} sequences"


def _longest(design: Design) -> int:
    if isinstance(design, Sweep):
        return max(point.length for point in design.points)
    return max(design.lengths) if isinstance(design, Recovery) else design.mean_length
