"""Lines that each hold a series in one piece: a path, or a name and a run of letters."""

import re
from itertools import pairwise
from statistics import fmean

from fcm_core.reading.guessing import row_evidence, separators, text_formats
from fcm_core.reading.notation import paths
from fcm_core.reading.opening.sample import Sample
from fcm_core.reading.options import DELIMITERS, NO_SEPARATOR, Options
from fcm_core.reading.plans import Layout


def _spaced(mark: str) -> re.Pattern[str]:
    """A run of spaces is tried from its start alone, which keeps the search linear."""
    return re.compile(rf"(?<!\s)\s*{mark}\s*")


# What may end the name in front of a series.
_COLON, _SPACE, _CELL_END = _spaced(":"), re.compile(r"\s+"), _spaced(r"[,;\t]")


def as_paths(sample: Sample, options: Options) -> Layout | None:
    told = options.separator
    if told == NO_SEPARATOR:
        return None
    if told == " " and sample.common_mark == "|":  # the bars of a lead sheet
        return Layout("text", "table", options.lines or "series", mark=told)
    for name_end in (_COLON, _SPACE, None, _CELL_END):
        if (cells := _after_names(sample, name_end)) is None:
            continue
        mark = told or separators.plain_mark(cells)
        if name_end is _COLON and not mark and not text_formats.has_sentences(sample.text):
            mark = separators.loose_mark(cells) or None
        if name_end is _SPACE and not mark and sample.common_mark in (",", ";"):
            mark = separators.loose_mark(cells) if not any(" " in c for c in cells) else None
        if not mark or (name_end is _CELL_END and mark != paths.SPELLS):
            continue  # a table, whose cells may be quoted
        if name_end and not _are_names(sample, name_end, mark):
            continue
        if not name_end and _is_table(sample, mark, is_told=bool(told)):
            return None
        if not name_end and _start_with_names(cells, mark):
            name_end = _spaced(re.escape(mark))
        carried = len(cells) > 1 and all(cell.endswith(mark) for cell in cells[:-1])
        is_wrapped = carried and not (sample.is_whole and cells[-1].endswith(mark))
        lines = options.lines or ("joined" if is_wrapped else "series")
        return Layout("text", "table", lines, mark=mark, name_end=name_end)
    return None


def as_named_runs(sample: Sample, options: Options) -> Layout | None:
    for name_end in (_COLON, _SPACE):
        if (cells := _after_names(sample, name_end)) is None or sample.common_mark in (",", ";"):
            continue
        is_told = options.lines == "series" and not any(" " in cell for cell in cells)
        if not (separators.are_runs(cells) or (is_told and options.kind)):
            continue
        names = [name_end.split(line, 1)[0] for line in sample.lines][-len(cells) :]
        if all(name.isdecimal() for name in names):
            counts = [len(re.sub(r"\s+(\d+$)?", "", cell)) for cell in cells]
            steps = [int(b[-9:]) - int(a[-9:]) for a, b in pairwise(names)]
            are_positions = fmean(a == b for a, b in zip(steps, counts, strict=False)) >= 0.5
            are_blocks = len(names[0]) == len(cells[0].split()[0])
            fits = not are_positions and not are_blocks
        else:
            letters = set("".join(cells))
            fits = name_end is _COLON or fmean(bool(set(name) - letters) for name in names) >= 0.7
        if fits:
            lines = options.lines or "series"
            return Layout("text", "table", lines, mark=paths.LETTERS, name_end=name_end)
    return None


def _after_names(sample: Sample, name_end: re.Pattern[str] | None) -> list[str] | None:
    """What follows the name on each line, if there is one on all but perhaps the first."""
    rows = [paths.named(line, name_end) for line in sample.lines]
    if name_end is None:
        return [row[0] for row in rows]
    rows = [row for number, row in enumerate(rows) if number or len(row) > 1]
    is_named = len(rows) > 1 and all(len(row) > 1 and row[1] for row in rows)
    return [row[1] for row in rows] if is_named else None


def _are_names(sample: Sample, name_end: re.Pattern[str], mark: str) -> bool:
    """A state with a space in it, or a space before the mark, is no name."""
    rows = [row for line in sample.lines if len(row := paths.named(line, name_end)) > 1]
    if any(re.search(r"[,;\t(]", name) or rest.startswith(mark) for name, rest in rows):
        return False
    if mark in separators.ARROWS and any(mark in name for name, _ in rows):
        return False
    states = {state.strip() for _, rest in rows for state in paths.split(rest, mark)}
    known = fmean(  # as a state, or as the first word of one
        bool(states & {*paths.split(name, mark), f"{name} {rest}".split(mark)[0].strip()})
        for name, rest in rows
    )
    varied = len({name for name, _ in rows}) > len(rows) / 2
    is_new = known < 0.3 or (row_evidence.are_numbered(rows) and len(rows) > len(states))
    return is_new and (name_end is not _SPACE or varied)


def _start_with_names(lines: list[str], mark: str) -> bool:
    rows = [[part.strip() for part in path.split(mark)] for path in lines]
    return (
        len({row[0] for row in rows}) == len(rows) >= 8
        and min(map(len, rows)) > 1
        and row_evidence.starts_with_names(rows)
    )


def _is_table(sample: Sample, mark: str, is_told: bool) -> bool:
    if is_told:
        found = text_formats.guess_delimiter(sample.text)
        return found is not None and DELIMITERS[found] != mark
    return mark == "|" and len(sample.lines) > 1 and '"' not in sample.lines[-1]
