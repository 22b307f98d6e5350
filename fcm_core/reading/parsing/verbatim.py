"""Every byte or every character of a file as a symbol, with nothing guessed or left out."""

import codecs
import io
from collections.abc import Iterator
from dataclasses import fields
from typing import IO

import numpy as np

from fcm_core.errors import ChoiceNeededError, InputError
from fcm_core.reading import many_symbols
from fcm_core.reading.interrupting import checkpoint
from fcm_core.reading.messages import Hint, Message
from fcm_core.reading.opening.files import most_bytes
from fcm_core.reading.opening.source import CHUNK, HEAD, OpenedFile, too_large
from fcm_core.reading.option_help import OPTIONS
from fcm_core.reading.options import Options
from fcm_core.reading.parsing.letters import commonest
from fcm_core.reading.suggestions import suggest, with_suggestions
from fcm_core.sequences.origin import Reading
from fcm_core.sequences.sequence import (
    Sequence,
    character_codes,
    check_length,
    from_codes,
    verbatim_name,
)

# A byte is named as in Latin-1, which has one character for each, and agrees with ASCII.
_BYTE_NAMES = list(map(chr, range(256)))
_AS_BYTES = suggest("Any file can be read as bytes", kind="bytes")
_APPLY = ("kind", "alphabet", "top", "collapse", "ends", "max_symbols")


def refuse_idle_options(options: Options, file_count: int) -> None:
    """An option that would find or drop something in the file contradicts these kinds."""
    apply = {*_APPLY, "record"} if file_count > 1 else {*_APPLY}
    if options.kind == "characters":
        apply.add("encoding")
    if options.format == "text":
        apply.add("format")
    for name, default in ((one.name, one.default) for one in fields(options)):
        if name not in apply and getattr(options, name) != default:
            what = f"every {str(options.kind).removesuffix('s')} is a symbol as it stands"
            raise ChoiceNeededError(f"“{OPTIONS[name].label}” does not apply where {what}.", name)


def read(file: IO[bytes], options: Options, reading: Reading, is_trial: bool = False) -> Sequence:
    """A trial reads only the start of the file."""
    reading.kind = str(options.kind)
    if options.kind == "bytes":
        return _bytes(file, options, reading, is_trial)
    return _characters(file, options, reading, is_trial)


def _bytes(file: IO[bytes], options: Options, reading: Reading, is_trial: bool) -> Sequence:
    check_length(file.seek(0, io.SEEK_END), options.max_symbols)
    file.seek(0)
    data = file.read(HEAD if is_trial else -1)
    reading.first_rows = _first_rows(data[:HEAD].decode("latin-1"))
    checkpoint()
    return from_codes(np.frombuffer(data, np.uint8), _BYTE_NAMES, options.alphabet)


def _characters(file: IO[bytes], options: Options, reading: Reading, is_trial: bool) -> Sequence:
    source = OpenedFile(file, options.encoding or "utf-8", reading)
    reading.encoding = source.encoding
    if is_trial:
        text = next(_decoded(source, options.max_symbols), "")[:HEAD]
    else:
        if source.size is None or source.size > options.max_symbols:
            for _ in _decoded(source, options.max_symbols):  # to refuse it before any is kept
                pass
        text = "".join(_decoded(source, options.max_symbols))
    reading.first_rows = _first_rows(text[:HEAD])
    if text.startswith("\ufeff") and source.encoding == "utf-8":
        words = "A byte-order mark is the first symbol. The encoding utf-8-sig leaves it out"
        reading.notes.append(Message(words, Hint({"encoding": "utf-8-sig"}), "."))
    if options.top and not text.isascii():
        text = commonest(text, options.top)
    try:
        codes, labels = character_codes(text)
    except InputError as error:
        raise with_suggestions(error, [_AS_BYTES, *many_symbols.POOLING]) from None
    return from_codes(codes, list(map(verbatim_name, labels)), options.alphabet)


def _decoded(source: OpenedFile, limit: int) -> Iterator[str]:
    length = 0
    try:
        for text in codecs.iterdecode(_chunks(source, limit), source.encoding):
            check_length(length := length + len(text), limit)
            yield text
    except UnicodeError:
        message = f"The file is not valid {source.encoding}. If it is text, name its encoding."
        raise with_suggestions(ChoiceNeededError(message, "encoding"), [_AS_BYTES]) from None


def _chunks(source: OpenedFile, limit: int) -> Iterator[bytes]:
    size, most = 0, most_bytes(limit)
    with source.binary() as stream:
        while chunk := stream.read(CHUNK):
            checkpoint()
            if (size := size + len(chunk)) > most:
                raise too_large(f"{most / 1e6:,.0f} MB", limit)
            yield chunk


def _first_rows(text: str) -> list[str]:
    return [line.removesuffix("\r")[:200] for line in text.split("\n", 5)[:5]]
