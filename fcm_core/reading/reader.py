"""`read_sequence`: find the files, read each, recode what came of them, and check the result."""

import inspect
import os
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import IO, Any, get_args

import numpy as np

from fcm_core.errors import MAX_SYMBOLS, ChoiceNeededError, InputError, listed
from fcm_core.reading import many_files, one_file
from fcm_core.reading.checking import lost_characters, symbols
from fcm_core.reading.checking.advice import Adviser
from fcm_core.reading.many_files import FileToRead
from fcm_core.reading.opening import data_files, files, packing, workbooks
from fcm_core.reading.opening.source import OpenedFile
from fcm_core.reading.option_help import OPTIONS
from fcm_core.reading.options import ALL_SHEETS, Options
from fcm_core.reading.parsing import recoding, verbatim
from fcm_core.reading.parsing.coded import Parsed
from fcm_core.reading.plans import Layout
from fcm_core.sequences.odd_symbols import warn
from fcm_core.sequences.origin import VERBATIM_KINDS, Reading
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
    missing: str | float | Iterable[Any] | None = None,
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
    """Read a sequence from a file. Its content tells the format, and each guess can be overridden.

    Parameters
    ----------
    source : path, bytes, open file, or a list of them
        It may be packed. A list, a folder or a zip gives one series for each file. With
        `kind="bytes"` nothing is unpacked.
    {options}
    max_symbols : int, default 100,000,000
        Refuse a longer sequence, before it is held in memory.

    Returns
    -------
    Sequence
        Its `reading` says what was guessed and left out. If the file was probably misread,
        `reading.question` says why, and `reading.advice` lists keywords that settle it.

    Raises
    ------
    InputError
        If the file cannot be read. Its `advice` lists keywords with which it can.

    Notes
    -----
    `bins`, `top`, `collapse` and `ends` change the series, in that order. Several columns, codes,
    edges or symbols may also be given as a list.

    Examples
    --------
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


def _parameters() -> Iterator[str]:
    for name, about in OPTIONS.items():
        hint = read_sequence.__annotations__[name]
        kinds = (kind.__name__ for kind in get_args(hint) or [hint] if kind is not type(None))
        yield f"{name} : {' or '.join(kinds).replace('Iterable', 'list')}, optional"
        yield from textwrap.wrap(about.text, 90, initial_indent="    ", subsequent_indent="    ")


read_sequence.__doc__ = inspect.cleandoc(read_sequence.__doc__ or "").replace(
    "{options}", "\n".join(_parameters())
)


def read(source: Input, options: Options, reading: Reading, advise: bool = True) -> Sequence:
    """As `read_sequence`, with no warning. `reading` keeps what was found even after a refusal."""
    with files.files(source, options.max_symbols, reading, options.kind) as found:
        parts = _parts(found, options, reading)
        try:
            sequence = _read(parts, options, reading)
        except InputError as error:
            if advise and not options.kind and lost_characters.is_source_code(_start(parts)):
                error._suggestions = (*lost_characters.ways_to_keep(reading), *error._suggestions)
            if error._suggestions and advise:
                reading.offers = _adviser(found, parts, options).on_refusal(error)
            raise
        if advise:
            lost_characters.report(_start(parts), options, reading)
        if advise and any(diagnostic.suggestions for diagnostic in reading._diagnostics):
            adviser = _adviser(found, parts, options)
            if not (adviser.is_whole or adviser.can_try()):
                adviser = _adviser(found, parts, options, in_full=True)
            reading.offers = adviser.on_diagnostics(reading)
    return replace(sequence, reading=reading)


def _parts(found: list[files.File], options: Options, reading: Reading) -> list[FileToRead]:
    """If all sheets are wanted, each is read as a file of its own."""
    if options.kind in VERBATIM_KINDS:
        verbatim.refuse_idle_options(options, len(found))
        return list(map(_verbatim_part, found))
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
        start = f"{file.name}: " if len(found) > 1 else ""
        parts += [_part(replace(file, name=start + t), t) for t in titles] or [_part(file)]
    return parts


def _part(file: files.File, sheet: str | None = None) -> FileToRead:
    def read_file(options: Options, reading: Reading, layout: Layout | None) -> Parsed:
        options = replace(options, sheet=sheet) if sheet else options
        with file.opened() as stream:
            _refuse_second_layer(file, stream)
            encoding = "utf-8" if file.is_text else options.encoding
            return one_file.read(stream, encoding, options, reading, excerpt, layout)

    excerpt = one_file.Excerpt()
    return FileToRead(file.name, file.size, read_file, file.is_found, excerpt)


def _verbatim_part(file: files.File, is_trial: bool = False) -> FileToRead:
    def read_file(options: Options, reading: Reading, layout: Layout | None) -> Parsed:
        with file.opened() as stream:
            _refuse_second_layer(file, stream)
            options = replace(options, encoding=None) if file.is_text else options
            return verbatim.read(stream, options, reading, is_trial)

    return FileToRead(file.name, file.size, read_file, file.is_found)


def _refuse_second_layer(file: files.File, stream: IO[bytes]) -> None:
    if file.is_unpacked and packing.packing(stream):
        raise InputError("It is an archive inside a zip: only one layer is read.")


def _start(parts: list[FileToRead]) -> str:
    """The first lines of the largest file, if it is text."""
    content = max(parts, key=lambda part: part.size).excerpt.content
    return content.decode() if isinstance(content, bytes) else ""


def _verbatim_trial(found: list[files.File], tried: Options, is_whole: bool) -> list[FileToRead]:
    """An excerpt has lost its line ends and its encoding, so the files are opened again."""
    verbatim.refuse_idle_options(tried, len(found))
    some = found if is_whole else sorted(found, key=lambda file: -file.size)[:_FILES_TRIED]
    for file in some if tried.kind == "bytes" else ():
        with file.opened() as stream:
            if file.is_unpacked or packing.packing(stream):
                raise InputError("The bytes would be those of the archive, not of its text.")
    return [_verbatim_part(file, is_trial=not is_whole) for file in some]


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
        if tried.kind in VERBATIM_KINDS:
            return _read(_verbatim_trial(found, tried, is_whole or in_full), tried, reading)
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
