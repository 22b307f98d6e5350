"""One file through the stages: open it, guess its plan, parse it, and account for its columns."""

import io
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import chain
from typing import IO

import numpy as np

from fcm_core.errors import ChoiceNeededError
from fcm_core.reading.checking import columns, unused_clocks
from fcm_core.reading.guessing import rules, table_sample
from fcm_core.reading.interrupting import checkpoint
from fcm_core.reading.opening import data_files, limits, workbooks
from fcm_core.reading.opening.sample import Sample
from fcm_core.reading.opening.source import OpenedFile
from fcm_core.reading.options import NO_SEPARATOR, NO_TIME, Options
from fcm_core.reading.parsing import (
    alignments,
    arrays,
    delimited,
    letters,
    plain_text,
    records,
    series_rows,
    step_rows,
    tagged,
)
from fcm_core.reading.parsing.coded import Parsed
from fcm_core.reading.plans import Layout, Rows
from fcm_core.sequences.origin import FORMATS, Reading

_EXCERPT_CELLS = 15_000
_LACKS = {"lines": "lines to join or part", "wide": "time columns", "empty": "cells to be empty"}
_LACKS |= {"time": "time column", "count": "counts", "group": "groups", "gaps": "clock"}


@dataclass
class Excerpt:
    """The start of a file, on which suggestions are tried: its text, its rows or its array."""

    content: bytes | Rows | np.ndarray | None = None
    layout: Layout | None = None
    is_whole: bool = True
    unpacked_size: int = 0


def read(
    file: IO[bytes],
    encoding: str | None,
    options: Options,
    reading: Reading,
    excerpt: Excerpt,
    layout: Layout | None = None,
) -> Parsed:
    """`excerpt` is filled in on the way, even if the file is then refused."""
    checkpoint()
    source = OpenedFile(file, encoding, reading)
    if (inner := source.unfenced()) is not None:
        reading._leave_out("code fences")
        source = OpenedFile(io.BytesIO(inner), encoding, Reading())
    format = options.format or data_files.format_of(source.start)
    if format in data_files.NAMES:
        parsed = _data_file(source, str(format), options, reading, excerpt)
    else:
        parsed = _text(source, layout, options, reading, excerpt)
    excerpt.unpacked_size = source.unpacked_size
    return parsed


def reread(excerpt: Excerpt, options: Options, reading: Reading, layout: Layout | None) -> Parsed:
    if isinstance(excerpt.content, bytes):
        return read(io.BytesIO(excerpt.content), "utf-8", options, reading, Excerpt(), layout)
    assert excerpt.layout and excerpt.content is not None
    reading.format = excerpt.layout.format
    if isinstance(excerpt.content, np.ndarray):
        return _array(excerpt.content, options, reading)
    return _table(map(list, excerpt.content), excerpt.layout, [], options, reading)


def _data_file(
    source: OpenedFile, format: str, options: Options, reading: Reading, excerpt: Excerpt
) -> Parsed:
    reading.format = format
    excerpt.layout = layout = Layout(format, "table", has_header=format in ("parquet", "stata"))
    if format != "xlsx":
        _refuse_idle(["delimiter", "encoding", "sheet", "header"], options, format)
    if format == "npy":
        values = data_files.array(source, options.max_symbols)
        excerpt.content = values[: max(2, _EXCERPT_CELLS * len(values) // values.size)]
        excerpt.is_whole, source.unpacked_size = values.size <= _EXCERPT_CELLS, values.nbytes
        return _array(values, options, reading)
    if format == "xlsx":
        rows = workbooks.sheet_rows(source, options, reading)
    else:
        rows = data_files.table_rows(source, format, options)
    with closing(rows):
        top, size = [], 0
        for row in rows:
            top.append(row)
            if (size := size + len(row) + 1) > _EXCERPT_CELLS and len(top) > 40:
                excerpt.is_whole = False
                break
        excerpt.content = top
        return _table(chain(map(list, top), rows), layout, [], options, reading)


def _array(values: np.ndarray, options: Options, reading: Reading) -> Parsed:
    has_header = bool(values.dtype.names)
    if has_header or options.names_columns or options.count or options.separator or options.kind:
        layout = Layout("npy", "table", has_header=has_header)
        options = replace(options, header=has_header)
        return _table(data_files.array_rows(values), layout, [], options, reading)
    if values.ndim == 1:
        _refuse_idle(["record"], options, "npy")
    return arrays.read(values, options, reading)


def _text(
    source: OpenedFile, given: Layout | None, options: Options, reading: Reading, excerpt: Excerpt
) -> Parsed:
    sample, encoding = Sample(source), source.encoding
    reading.first_rows = sample.first_rows()
    excerpt.content, excerpt.is_whole = sample.excerpt()
    layout = given or rules.layout(sample, options)
    limits.check_size(source, _weight(layout), options.max_symbols, whole=options.record is None)
    if source.encoding != encoding:  # it is settled only now
        sample = Sample(source)
        layout = given or rules.layout(sample, options)
        reading.first_rows = sample.first_rows()
        excerpt.content, excerpt.is_whole = sample.excerpt()
    if layout.format == "fastq" and not (options.format or records.has_qualities(source)):
        layout = replace(layout, format="fasta")
    reading.format, excerpt.layout = layout.format, layout
    reading._report(layout.diagnostic)
    _refuse_idle_options(options, layout)
    if layout.shape == "table":
        comment = [cell.strip() for cell in sample.last_comment.split(layout.delimiter)]
        with delimited.text_rows(sample, layout, reading) as rows:
            return _table(rows, layout, list(filter(None, comment)), options, reading)
    if layout.shape != "records":
        return plain_text.read_plain(source, sample, layout, options, reading)
    text, names = records.read_records(source, sample.head, options, reading)
    if not options.kind and (alphabet := tagged.declared(source)):
        return tagged.parse(text, names, alphabet, options, reading)
    return letters.from_records(text, options, reading, names)


def _table(
    rows: Iterator[list[str]],
    layout: Layout,
    comment: list[str],
    options: Options,
    reading: Reading,
) -> Parsed:
    plan, body = table_sample.planned(rows, layout, comment, options, reading)
    if plan.is_by_steps:
        parsed, seen = step_rows.read(body, plan, options, reading)
        columns.account(plan, options, reading)
        reading._report(columns.of_step_rows(seen, plan, options, reading))
        reading._report(unused_clocks.diagnosed(seen, columns.unused(reading), options, reading))
        return parsed
    if layout.lines == "joined":
        options = replace(options, lines="joined")
    parsed, first = series_rows.read(body, plan, options, reading)
    columns.account(plan, options, reading)
    reading._report(columns.of_series_rows(first, plan, options, reading))
    return parsed


def _weight(layout: Layout) -> str:
    """Which of the limits on size applies."""
    if layout.format in alignments.NAMES:
        return "alignment"
    if layout.shape == "printed" or (layout.shape == "table" and layout.format == "text"):
        return "lines"
    return "tokens" if layout.shape == "tokens" else layout.format


def _refuse_idle_options(options: Options, layout: Layout) -> None:
    """An override that does nothing would let its user think that it had been followed."""
    idle = ["sheet"]
    if layout.format != "csv":
        idle += ["column", "series", "delimiter", "wide", "duration", "group", "gaps", "dates"]
        if options.time != NO_TIME:
            idle += ["time"]
    if layout.shape != "table":
        idle += ["header", "count"]
        if options.separator != NO_SEPARATOR:
            idle += ["separator"]
        if layout.shape not in ("tokens", "printed"):
            idle += ["empty"]
    if layout.shape == "records":
        idle += ["lines"]
    elif layout.shape not in ("table", "printed") and (layout.shape, layout.lines) != (
        "letters",
        "series",
    ):
        idle += ["record"]
    _refuse_idle(idle, options, layout.format)
    if layout.shape == "records" and options.kind in ("prose", "tokens"):
        raise ChoiceNeededError(f"In {FORMATS[layout.format]}, each letter is one symbol.", "kind")


def _refuse_idle(names: list[str], options: Options, format: str) -> None:
    for name in names:
        if getattr(options, name) is not None:
            what = _LACKS.get(name, name)
            raise ChoiceNeededError(f"This is {FORMATS[format]}, which has no {what}.", name)
