"""A table or a text of one series a row: across its columns, or in one cell."""

import re
from collections.abc import Iterator
from operator import itemgetter

import numpy as np

from fcm_core.errors import InputError
from fcm_core.reading.notation import paths
from fcm_core.reading.opening.source import CHUNK
from fcm_core.reading.options import Options
from fcm_core.reading.parsing import gathering
from fcm_core.reading.parsing.batches import batches, cells, check_widths
from fcm_core.reading.parsing.coded import Parsed, repeated
from fcm_core.reading.parsing.gathering import Durations, Gathered
from fcm_core.reading.parsing.states import CUT
from fcm_core.reading.plans import Plan, Rows
from fcm_core.reading.spelling import MISSING, is_blank
from fcm_core.sequences.origin import Reading

_KEPT_ROWS = 1_000
_LAST_WORD = re.compile(r"(?<![^\s,;:])[^\s,;:]++$")


def read(
    rows: Iterator[list[str]], plan: Plan, options: Options, reading: Reading
) -> tuple[Parsed, Rows]:
    """The series, and the first rows for the checks to look at."""
    found = Gathered(options, "The table" if plan.mark is None else "The text")
    durations, runs, counts, groups = Durations(), [], [], []
    first: Rows = []
    for batch in _filled(rows, plan, reading):
        first += batch[: _KEPT_ROWS - len(first)]
        if plan.group is not None:
            groups += cells(batch, plan.group)
        if plan.count is not None and plan.count >= 0:
            counts += cells(batch, plan.count)
        found.names += _names(batch, plan)
        if plan.mark is None:
            for series in _across(batch, plan):
                if plan.count == -1:
                    counts.append(series.pop() if series else "")
                found.add(series)
            continue
        texts = list(map(str.strip, cells(batch, plan.first)))
        if plan.count == -1:
            texts, ends = zip(*map(_without_count, texts), strict=True)  # type: ignore[assignment]
            counts += ends
        if plan.mark == paths.LETTERS:
            runs += ["" if text in MISSING else "".join(text.split()) for text in texts]
        else:
            _add_paths(texts, plan.mark, found, durations, reading)
    if plan.skips:
        starts = np.array(found.starts)
        found.skips = repeated(plan.skips, starts, np.diff(starts, append=len(found.codes)))
    if runs:
        parsed = gathering.from_runs("\n".join(runs), found.names, options, reading)
    else:
        is_counted = plan.mark == paths.SPELLS and all(d.is_integer() for d in durations.values())
        parsed = found.sequence(reading, step=1 if is_counted else None)
    return gathering.labelled(parsed, counts, groups, options, reading), first


def _filled(rows: Iterator[list[str]], plan: Plan, reading: Reading) -> Iterator[Rows]:
    width = len(plan.header or ()) if plan.mark is None else len(reading.columns)
    done = 0
    for batch in batches(rows, reading):
        batch = [row for row in batch if row and row != plan.header and not is_blank(row)]
        if width > (plan.mark is not None):
            check_widths(batch, width, done)
        if batch:
            done += len(batch)
            yield batch


def _names(rows: Rows, plan: Plan) -> list[str]:
    if not plan.series:
        return [""] * len(rows)
    columns = (map(str.strip, cells(rows, column)) for column in plan.series)
    return list(map(", ".join, zip(*columns, strict=True)))


def _across(rows: Rows, plan: Plan) -> Iterator[list[str]]:
    for row in rows:
        if not plan.columns:
            series = row[plan.first : plan.stop]
        elif len(plan.columns) > 1_000 * len(row):  # or short rows would take quadratic time
            raise InputError("A row is far shorter than the header, so it cannot be put in order.")
        else:
            series = [CUT if i is None else row[i] if i < len(row) else "" for i in plan.columns]
        while series and not series[-1]:
            series.pop()
        yield series


def _without_count(text: str) -> tuple[str, str]:
    if not (count := _LAST_WORD.search(text, max(0, len(text) - 40))):
        return text, ""
    return text[: count.start()].rstrip(" \t,;:"), count[0]


def _add_paths(
    texts: list[str], mark: str, found: Gathered, durations: Durations, reading: Reading
) -> None:
    for text in texts:
        if mark == paths.SPELLS:
            spells = paths.spells(text)
            found.add(map(itemgetter(0), spells))
            found.durations.extend(durations[length] for _, length in spells)
        elif mark == " " and text[:2] == "1." and paths.MOVES.fullmatch(text):
            moves, count = paths.MOVE_NUMBER.subn(" ", text)
            reading._leave_out("move numbers", count)
            found.add(moves.split())
        elif mark == " " and "|" in text:  # bars between chords, as on a lead sheet
            reading._leave_out("bar lines", len(re.findall(r"\|+", text)))
            found.add(re.sub(r":?\|+:?", " ", text).split())
        else:
            split = paths.split if len(text) < CHUNK else paths.pieces
            found.add(split(text.removesuffix(mark), mark))
