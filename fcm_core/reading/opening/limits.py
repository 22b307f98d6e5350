"""Refuse an input that is too large, in constant memory, before any of it is kept."""

import re
from collections.abc import Callable

from fcm_core.reading.opening.source import CHUNK, OpenedFile, too_large
from fcm_core.sequences.sequence import check_length

# How many bytes a symbol may take, with its share of names, qualities or other columns.
_BYTES_A_SYMBOL = {"fastq": 8, "alignment": 8, "csv": 16, "tokens": 16, "lines": 16}
_USUAL_BYTES = 4
_NEVER_SYMBOLS = bytes([*range(0x21), *range(0x80, 0xC0)]) + b"Nn-.*"
_SPACES = bytes(0x20 if byte <= 0x20 or byte in b",;" else 0x78 for byte in range(256))
_NOT_BASES = bytes(set(range(256)) - set(b"ACGTUacgtu"))


def check_size(source: OpenedFile, layout: str, limit: int, whole: bool) -> None:
    """`layout` is a format, "alignment", "tokens", or "lines" for states whose marks vary.

    `whole` is false where just one record is wanted.
    """
    if source.size is not None and source.size <= limit:
        for _ in source.checked_chunks():
            pass
        return
    width = 2 if source.encoding.startswith("utf-16") else 1
    most_bytes = width * _BYTES_A_SYMBOL.get(layout, _USUAL_BYTES) * limit + 4 * CHUNK
    most_lines = (limit if layout in ("csv", "tokens", "lines") else limit // 4) + max(
        limit // 10, CHUNK
    )
    fewest_symbols = _symbol_floor(layout, source.start)
    size = lines = symbols = 0
    for chunk in source.checked_chunks():
        breaks = max(chunk.count(b"\n"), chunk.count(b"\r"))
        size, lines = size + len(chunk), lines + breaks
        if whole:
            symbols += fewest_symbols(chunk)
            check_length(symbols, limit)
        if size > most_bytes:
            raise too_large(f"{most_bytes / 1e6:,.0f} MB of text", limit)
        if lines > most_lines:
            raise too_large(f"{most_lines:,} lines", limit)
        if layout == "csv" and breaks == 0 and len(chunk) == CHUNK:
            raise too_large("1 MB in one row", limit)


def _symbol_floor(layout: str, start: bytes) -> Callable[[bytes], int]:
    """A quick count that is no higher than the number of symbols in a chunk."""
    if layout in ("csv", "lines", "alignment"):  # only their parsers can tell symbols from names
        return lambda chunk: 0
    if layout == "tokens":
        return lambda chunk: chunk.replace(b"\0", b"").translate(_SPACES).count(b" x")
    if layout in ("fastq", "genbank", "embl"):  # qualities and annotations use these letters too
        return lambda chunk: len(chunk.translate(None, _NOT_BASES)) // 3
    if b" fcm-lab/" in start:  # our own files spell some symbols with several characters
        return lambda chunk: len(chunk.translate(None, _NEVER_SYMBOLS)) // 16
    ignored = _NEVER_SYMBOLS + (b"0123456789" if re.search(b"[A-Za-z]", start) else b"")

    def count(chunk: bytes) -> int:
        if b">" in chunk or b";" in chunk or b"#" in chunk:
            chunk = re.sub(rb"\A[^\r\n]{0,999}|[>;#][^\r\n]*", b"", chunk)
        return len(chunk.translate(None, ignored))

    return count
