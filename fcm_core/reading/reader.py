"""`read_sequence`: find the files, read each, recode what came of them, and check the result."""

import os
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import IO, Any

import numpy as np

from fcm_core.errors import MAX_SYMBOLS, ChoiceNeededError, InputError, listed
from fcm_core.reading import many_files, one_file
from fcm_core.reading.checking import symbols
from fcm_core.reading.checking.advice import Adviser
from fcm_core.reading.many_files import FileToRead
from fcm_core.reading.opening import data_files, files, packing, workbooks
from fcm_core.reading.opening.source import OpenedFile
from fcm_core.reading.options import ALL_SHEETS, Options
from fcm_core.reading.parsing import recoding
from fcm_core.reading.parsing.coded import Parsed
from fcm_core.reading.plans import Layout
from fcm_core.sequences.odd_symbols import warn
from fcm_core.sequences.origin import Reading
from fcm_core.sequences.sequence import Sequence

OneInput = str | os.PathLike[str] | bytes | IO[Any]
Input = OneInput | Iterable[OneInput]
_FILES_TRIED = 5


def read_sequence(
    source: Input,
    *,
    format: str | None = None,
    kind: str | None = None,
    alphabet: Iterable[Any] | None = None,
    record: str | int | None = None,
    column: str | int | Iterable[str | int] | None = None,
    series: str | int | Iterable[str | int] | None = None,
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
    time: str | int | Iterable[str | int] | None = None,
    dates: str | None = None,
    gaps: str | None = None,
    count: str | int | None = None,
    group: str | int | None = None,
    collapse: bool = False,
    ends: bool = False,
    bins: int | str | Iterable[float] | None = None,
    top: int | None = None,
    max_symbols: int = MAX_SYMBOLS,
) -> Sequence:
    """Read a path, bytes or an open file, packed or not. The content tells the format.

    A list of them, a folder or a zip is one series a file. The result's `reading` says what was
    guessed and left out, and there is a warning if the input was probably misread. `reading.advice`
    and `InputError.advice` list keywords that remove a diagnostic. Each guess can be overridden:

    - `format`: fasta, fastq, genbank, embl, clustal, stockholm, phylip, text, csv, xlsx, npy,
      parquet or stata.
    - `kind`: what a symbol is; dna, protein, letters, prose or tokens.
    - `alphabet`: "ACGT", "sun,rain" or a list. It may hold symbols that never occur.
    - `record`: one record or series, in place of all of them.
    - `column`, `series`, `sheet`: a name, or a number from 1. `series` is the column that says
      which series a row belongs to, or several, as in "subject,trial".
    - `header`: whether a table has one. `delimiter`: comma, semicolon, tab, bar or space.
    - `encoding`: any that Python knows. `fold_case`: take "Rain" and "rain" as one symbol.
    - `lines`: "series" for one series a line or row, or "joined" for one sequence.
    - `separator`: what parts the states inside a line or cell, such as ">", or "none".
    - `wide`: the time columns of a table of one series a row, as "FIRST:LAST".
    - `duration`: the column that says how long each row lasts. `step`: how long one symbol does.
    - `missing`: codes that end a segment, as "-1,-2" or a list.
    - `empty`: whether empty cells and blank rows "end" a segment, or the reader is to "skip" them.
    - `time`: the column that puts rows in order, or "none". `dates`: "dmy", "mdy" or "ymd".
    - `gaps`: whether missing steps "end" a segment, or the reader is to "join" across them.
    - `count`: the column that says how many times each series occurred, or "last".
    - `group`: the column that labels each series, for `reading.groups`.

    These change the series, in this order:

    - `bins`: a number of equally filled bins, their edges, or "updown".
    - `top`: how many of the commonest states to keep. The others become one.
    - `collapse`: make each run of repeats one symbol. `ends`: put <s> and </s> around each series.

    >>> sequence = read_sequence(b">one\\nacgtNNACG\\n")
    >>> str(sequence).split(), sequence.reading.left_out
    (['ACGT', 'ACG'], {'N and other ambiguity codes': 2})
    """
    given = {name: value for name, value in locals().items() if name != "source"}
    sequence = read(source, Options.of(**given), reading := Reading())
    for diagnostic in reading._diagnostics:
        if diagnostic.warns:
            warn(diagnostic.text)
    return sequence


def read(source: Input, options: Options, reading: Reading, advise: bool = True) -> Sequence:
    """As `read_sequence`, with no warning. `reading` keeps what was found even after a refusal."""
    with files.files(source, options.max_symbols, reading) as found:
        parts = _parts(found, options, reading)
        try:
            sequence = _read(parts, options, reading)
        except InputError as error:
            if error._suggestions and advise:
                reading.offers = _adviser(found, parts, options).on_refusal(error)
            raise
        if advise and any(diagnostic.suggestions for diagnostic in reading._diagnostics):
            adviser = _adviser(found, parts, options)
            if not (adviser.is_whole or adviser.can_try()):
                adviser = _adviser(found, parts, options, in_full=True)
            reading.offers = adviser.on_diagnostics(reading)
    return replace(sequence, reading=reading)


def _parts(found: list[files.File], options: Options, reading: Reading) -> list[FileToRead]:
    """If all sheets are wanted, each is read as a file of its own."""
    if options.sheet != ALL_SHEETS:
        return list(map(_part, found))
    parts = []
    for file in found:
        with file.opened() as stream:
            source = OpenedFile(stream, None, Reading())
            is_workbook = data_files.format_of(source.start) == "xlsx"
            titles, filled = workbooks.data_sheets(source, options) if is_workbook else ([], [])
        if others := [title for title in filled if title not in titles]:
            reading.notes.append(f"Left out, as hidden sheets or notes: {listed(others, 8)}.")
        start = f"{file.name}: " * (len(found) > 1)
        parts += [_part(replace(file, name=start + t), t) for t in titles] or [_part(file)]
    return parts


def _part(file: files.File, sheet: str | None = None) -> FileToRead:
    def read_file(options: Options, reading: Reading, layout: Layout | None) -> Parsed:
        options = replace(options, sheet=sheet) if sheet else options
        with file.opened() as stream:
            if file.is_unpacked and packing.packing(stream):
                raise InputError("It is an archive inside a zip: only one layer is read.")
            encoding = "utf-8" if file.is_text else options.encoding
            return one_file.read(stream, encoding, options, reading, excerpt, layout)

    excerpt = one_file.Excerpt()
    return FileToRead(file.name, file.size, read_file, file.is_found, excerpt)


def _adviser(
    found: list[files.File], parts: list[FileToRead], options: Options, in_full: bool = False
) -> Adviser:
    """It rereads the excerpts of the largest files and of the last, where any refusal lay."""
    opened = [
        part for part in sorted(parts, key=lambda p: -p.size) if part.excerpt.content is not None
    ]
    some = opened if len(opened) <= _FILES_TRIED else opened[: _FILES_TRIED - 1] + opened[-1:]
    is_whole = len(some) == len(parts) and all(part.excerpt.is_whole for part in some)
    some = [replace(part, read=partial(one_file.reread, part.excerpt)) for part in some]

    def reread(tried: Options, reading: Reading) -> Sequence:
        if tried.sheet != options.sheet:  # an excerpt is of one sheet
            return _read(_parts(found, tried, reading), tried, reading)
        return _read(parts if in_full else some, tried, reading)

    return Adviser(reread, options, is_whole or in_full)


def _read(parts: list[FileToRead], options: Options, reading: Reading) -> Sequence:
    if options.bins and not options.kind:  # a run of digits is a number here
        options = replace(options, kind="tokens")
    sequence = recoding.finished(many_files.read(parts, options, reading), options, reading)
    if options.sheet == ALL_SHEETS and len(parts) > 1:
        reading.sheet, reading.file_count = ALL_SHEETS, 1
    if reading.groups:
        numbers = sequence.series_numbers()
        reading.groups = tuple(reading.groups[number] for number in np.unique(numbers).tolist())
    if options.step and not reading.step:
        raise ChoiceNeededError("A step needs durations: name their column.", "duration")
    if options.missing and "missing codes" not in reading.left_out:
        reading.notes.append(f"Of the missing codes, {listed(options.missing)}, none occurs.")
    reading._report(*symbols.diagnosed(sequence, options, reading))
    return sequence
