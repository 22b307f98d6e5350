"""`read_sequence`: open the input, tell its format, and hand it to that format's reader."""

import io
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import IO, Any

from fcm_core.errors import MAX_SYMBOLS, InputError
from fcm_core.origin import FORMATS, Reading
from fcm_core.reading import letters, limits, plain, records, rows, sniffing, tables, tagged
from fcm_core.reading.options import ChoiceNeededError, Options, declared_alphabet
from fcm_core.reading.source import CHUNK, Source
from fcm_core.sequence import Sequence

Input = str | os.PathLike[str] | bytes | IO[Any]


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
    max_symbols: int = MAX_SYMBOLS,
) -> Sequence:
    """Read a path, bytes or an open file, gzipped or not. The content tells the format.

    The result's `reading` says what was guessed and left out. Each guess can be overridden:

    - `format`: fasta, fastq, genbank, embl, text, csv or xlsx.
    - `kind`: what a symbol is; dna, protein, letters, prose or tokens.
    - `alphabet`: "ACGT", "sun,rain" or a list. It may hold symbols that never occur.
    - `record`: one record or series, in place of all of them.
    - `column`, `series`, `sheet`: a name, or a number from 1. `series` is the column that says
      which series a row belongs to.
    - `header`: whether a table has one. `delimiter`: comma, semicolon, tab, bar or space.
    - `encoding`: any that Python knows. `fold_case`: take "Rain" and "rain" as one symbol.

    >>> sequence = read_sequence(b">one\\nacgtNNACG\\n")
    >>> str(sequence).split(), sequence.reading.left_out
    (['ACGT', 'ACG'], {'N and other ambiguity codes': 2})
    """
    places = {"record": record, "column": column, "series": series, "sheet": sheet}
    names: dict[str, Any] = {k: letters.clean(str(v)) for k, v in places.items() if v is not None}
    options = Options(
        format=format,
        kind=kind,
        alphabet=declared_alphabet(alphabet),
        header=header,
        delimiter=delimiter,
        encoding="utf-8" if isinstance(source, io.TextIOBase) else encoding,
        fold_case=fold_case,
        max_symbols=max_symbols,
        **names,
    )
    reading = Reading()
    with _seekable(source, max_symbols) as file:
        sequence = _read(Source(file, options.encoding, reading), options, reading)
    return replace(sequence, reading=reading)


def _read(source: Source, options: Options, reading: Reading) -> Sequence:
    if options.format == "xlsx" or (not options.format and source.start.startswith(b"PK\x03\x04")):
        reading.format = "xlsx"
        return _read_table(rows.sheet_rows(source, options, reading), options, reading)
    head = source.head()
    reading.format = options.format or _guess_format(head, options)
    _refuse_idle_options(options, reading.format)
    in_tokens = reading.format == "text" and plain.text_kind(head, options) == "tokens"
    layout = "tokens" if in_tokens else reading.format
    limits.check_size(source, layout, options.max_symbols, whole=options.record is None)
    head = letters.clean(source.head())  # the encoding is settled only now
    if reading.format == "csv":
        return _read_table(rows.text_rows(source, head, options), options, reading)
    if reading.format == "text":
        return plain.read_plain(source, head, options, reading)
    text = records.read_records(source, head, options, reading)
    if not options.kind and (alphabet := tagged.declared(head)):
        return tagged.parse(text, alphabet, options, reading)
    return letters.from_records(text, options, reading)


def _read_table(table: Any, options: Options, reading: Reading) -> Sequence:
    with closing(table):
        return tables.read_table(table, options, reading)


def _guess_format(head: str, options: Options) -> str:
    guess = sniffing.guess_format(letters.clean(head))
    if guess not in ("text", "csv"):
        return guess
    if options.column or options.series or options.delimiter or options.header is not None:
        return "csv"
    return guess if options.kind in (None, "tokens") or _has_columns(head, options) else "text"


def _has_columns(head: str, options: Options) -> bool:
    return options.kind == "dna" and sniffing.guess_delimiter(head) not in (None, "space", "tab")


def _refuse_idle_options(options: Options, format: str) -> None:
    """An override that does nothing would let its user think that it had been followed."""
    idle = ["sheet"] + ([] if format == "csv" else ["column", "series", "header", "delimiter"])
    for name in idle + (["record"] if format == "text" else []):
        if getattr(options, name) is not None:
            raise ChoiceNeededError(f"This is {FORMATS[format]}, which has no {name}.", name)
    if format not in ("text", "csv") and options.kind in ("prose", "tokens"):
        raise ChoiceNeededError(f"In {FORMATS[format]}, each letter is one symbol.", "kind")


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
                    raise limits.too_large(f"{most / 1e6:,.0f} MB", limit)
            yield copy
