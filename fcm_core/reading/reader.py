"""`read_sequence`: open the input, tell its format, and hand it to that format's reader."""

import io
import os
import re
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import IO, Any

from fcm_core.errors import MAX_SYMBOLS, InputError
from fcm_core.origin import FORMATS, Reading
from fcm_core.reading.checking import doubts
from fcm_core.reading.guessing import rules, table_sample
from fcm_core.reading.opening import limits, workbooks
from fcm_core.reading.opening.sample import Sample
from fcm_core.reading.opening.source import CHUNK, Source, too_large
from fcm_core.reading.options import NO_SEPARATOR, ChoiceNeededError, Options, listed
from fcm_core.reading.parsing import (
    alignments,
    delimited,
    letters,
    plain_text,
    records,
    tables,
    tagged,
)
from fcm_core.reading.plans import Layout
from fcm_core.sequence import Sequence

Input = str | os.PathLike[str] | bytes | IO[Any]
_GUESSED = ("text", "csv", "xlsx")
_LACKS = {"lines": "lines to join or part", "wide": "time columns", "empty": "cells to be empty"}


def read_sequence(
    source: Input,
    *,
    format: str | None = None,
    kind: str | None = None,
    alphabet: Iterable[Any] | None = None,
    record: str | int | None = None,
    column: str | int | None = None,
    series: str | int | None = None,
    sheet: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    fold_case: bool = False,
    lines: str | None = None,
    separator: str | None = None,
    wide: str | None = None,
    duration: str | int | None = None,
    step: float | None = None,
    missing: Any = None,
    empty: str | None = None,
    max_symbols: int = MAX_SYMBOLS,
) -> Sequence:
    """Read a path, bytes or an open file, packed or not. The content tells the format.

    The result's `reading` says what was guessed and left out, and there is a warning if most
    symbols occur just once or two codes were merged. Each guess can be overridden:

    - `format`: fasta, fastq, genbank, embl, clustal, stockholm, phylip, text, csv or xlsx.
    - `kind`: what a symbol is; dna, protein, letters, prose or tokens.
    - `alphabet`: "ACGT", "sun,rain" or a list. It may hold symbols that never occur.
    - `record`: one record or series, in place of all of them.
    - `column`, `series`, `sheet`: a name, or a number from 1. `series` is the column that says
      which series a row belongs to.
    - `header`: whether a table has one. `delimiter`: comma, semicolon, tab, bar or space.
    - `encoding`: any that Python knows. `fold_case`: take "Rain" and "rain" as one symbol.
    - `lines`: "series" for one series a line or row, or "joined" for one sequence.
    - `separator`: what parts the states inside a line or cell, such as ">", or "none".
    - `wide`: the time columns of a table of one series a row, as "FIRST:LAST".
    - `duration`: the column that says how long each row lasts. `step`: how long one symbol does.
    - `missing`: codes that end a segment, as "-1,-2" or a list.
    - `empty`: whether empty cells and blank rows "end" a segment, or the reader is to "skip" them.

    >>> sequence = read_sequence(b">one\\nacgtNNACG\\n")
    >>> str(sequence).split(), sequence.reading.left_out
    (['ACGT', 'ACG'], {'N and other ambiguity codes': 2})
    """
    given = {name: value for name, value in locals().items() if name != "source"}
    sequence = read(source, Options.of(**given), reading := Reading())
    for doubt in reading._doubts:
        doubts.warn(doubt)
    return sequence


def read(source: Input, options: Options, reading: Reading) -> Sequence:
    """As `read_sequence`, with no warning. `reading` keeps what was found even after a refusal."""
    encoding = "utf-8" if isinstance(source, io.TextIOBase) else options.encoding
    with _seekable(source, options.max_symbols) as file:
        sequence = _read(Source(file, encoding, reading), options, reading)
    _check(sequence, options, reading)
    return replace(sequence, reading=reading)


def _read(source: Source, options: Options, reading: Reading) -> Sequence:
    if options.format == "xlsx" or (not options.format and source.start.startswith(b"PK\x03\x04")):
        reading.format = "xlsx"
        with closing(workbooks.sheet_rows(source, options, reading)) as sheet:
            return _table(sheet, Layout("xlsx", "table"), [], options, reading)
    sample, encoding = Sample(source), source.encoding
    reading._first_rows = sample.first_rows()
    layout = rules.layout(sample, options)
    limits.check_size(source, _weight(layout), options.max_symbols, whole=options.record is None)
    if source.encoding != encoding:  # it is settled only now
        layout = rules.layout(sample := Sample(source), options)
        reading._first_rows = sample.first_rows()
    reading.format = layout.format
    reading.notes += filter(None, [layout.note])
    _refuse_idle_options(options, layout)
    if layout.shape == "table":
        comment = [cell.strip() for cell in sample.last_comment.split(layout.delimiter)]
        with closing(delimited.text_rows(sample, layout, reading)) as table:
            return _table(table, layout, list(filter(None, comment)), options, reading)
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
) -> Sequence:
    plan, body = table_sample.planned(rows, layout, comment, options, reading)
    return tables.read_table(body, plan, layout, options, reading)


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
        idle += ["column", "series", "delimiter", "wide", "duration"]
    if layout.shape != "table":
        idle += ["header"] + ["separator"] * (options.separator != NO_SEPARATOR)
        idle += ["empty"] * (layout.shape not in ("tokens", "printed"))
    if layout.shape == "records":
        idle += ["lines"]
    elif layout.shape not in ("table", "printed") and (layout.shape, layout.lines) != (
        "letters",
        "series",
    ):
        idle += ["record"]
    for name in idle:
        if getattr(options, name) is not None:
            what = _LACKS.get(name, name)
            raise ChoiceNeededError(f"This is {FORMATS[layout.format]}, which has no {what}.", name)
    if layout.shape == "records" and options.kind in ("prose", "tokens"):
        raise ChoiceNeededError(f"In {FORMATS[layout.format]}, each letter is one symbol.", "kind")


def _check(sequence: Sequence, options: Options, reading: Reading) -> None:
    """The net under the guesses, and the overrides that turned out to have nothing to do."""
    if options.step and not reading.step:
        raise ChoiceNeededError("A step needs durations: name their column.", "duration")
    if options.missing and "missing codes" not in reading.left_out:
        reading.notes.append(f"Of the missing codes, {listed(options.missing)}, none occurs.")
    if options.alphabet or reading.kind in ("dna", "protein") or reading.format not in _GUESSED:
        return
    if len(sequence) == 1 and len(label := sequence.alphabet[0]) > 20:
        raise ChoiceNeededError(
            f"All of {listed([label])} was read as one symbol. {doubts.cure([label], True)}",
            "separator" if re.search(r"[\W_]", label) else "kind",
        )
    if reading.kind == "letters" and reading.lines == "series":
        reading.notes += doubts.missing_codes(sequence.alphabet)
    reading._doubt(doubts.singles(sequence, in_file=True))


@contextmanager
def _seekable(source: Any, limit: int) -> Iterator[IO[bytes]]:
    if isinstance(source, bytes | bytearray):
        yield io.BytesIO(source)
    elif isinstance(source, str | os.PathLike):
        try:
            file = open(os.path.expanduser(source), "rb")  # noqa: SIM115
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise InputError(f"Cannot open {str(source)[:200]!r}: {reason}.") from None
        with file, _seekable(file, limit) as seekable:
            yield seekable
    elif not hasattr(source, "read"):
        raise InputError(f"Give a path, bytes or an open file, not {type(source).__name__}.")
    elif isinstance(source, io.BufferedIOBase) and source.seekable() and source.tell() == 0:
        yield source  # type: ignore[misc]
    else:  # a pipe can be read only once
        with tempfile.SpooledTemporaryFile(16 * CHUNK) as copy:
            while chunk := source.read(CHUNK):
                copy.write(chunk.encode("utf-8", "replace") if isinstance(chunk, str) else chunk)
                if copy.tell() > (most := 16 * limit + 4 * CHUNK):
                    raise too_large(f"{most / 1e6:,.0f} MB", limit)
            yield copy
