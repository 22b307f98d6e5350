"""FCM Lab's own FASTA, whose first line declares the alphabet so that nothing is guessed.

    >name fcm-lab/1 alphabet=A,B,C,D

Each record is a segment. Symbols other than ASCII letters and digits are percent-encoded, and
where any symbol is longer than one character, commas part them.
"""

import re
from collections.abc import Iterator
from urllib.parse import unquote

import numpy as np

from fcm_core.errors import InputError
from fcm_core.reading.opening.source import Source
from fcm_core.reading.options import Options
from fcm_core.reading.parsing.letters import record_codes
from fcm_core.reading.spelling import clean
from fcm_core.sequences.origin import Reading
from fcm_core.sequences.sequence import GAP, Sequence, check_length, from_codes, spell

FORMAT_VERSION = 1
_TAG = re.compile(r"\s*>\S* fcm-lab/(\d{1,9})(?: alphabet=(\S+))?")
_WIDTH = 70


def declared(source: Source) -> tuple[str, ...] | None:
    """The alphabet, if this is one of our files. Its line may be of any length."""
    with source.text() as handle:
        first = next(filter(str.strip, handle), "")
    if not (tag := _TAG.match(clean(first))):
        return None
    if int(tag[1]) > FORMAT_VERSION:
        raise InputError(f"The file has format version {tag[1]}: it needs a newer FCM Lab.")
    return tuple(map(_unescape, tag[2].split(","))) if tag[2] else None


def parse(
    text: str, names: list[str], alphabet: tuple[str, ...], options: Options, reading: Reading
) -> Sequence:
    """`text` has one record a line."""
    in_words = any(len(name) != 1 for name in alphabet)
    reading.kind = "tokens" if in_words else "prose" if " " in alphabet else "letters"
    if in_words or "%" in text:
        index = {"\n": GAP}
        pattern = r"[^,\n]+|\n" if in_words else r"%[0-7].|%[C-F].(?:%[89AB].)+|[^%]"
        tokens = (match[0] for match in re.finditer(pattern, text))
        codes = np.fromiter((index.setdefault(t, len(index) - 1) for t in tokens), np.int32)
        labels = [_unescape(token) for token in list(index)[1:]]
        starts = np.append(0, np.flatnonzero(codes == GAP) + 1)
    else:
        codes, labels, starts = record_codes(text)
    check_length(codes.size - text.count("\n"), options.max_symbols)
    if missing := [code for code, label in enumerate(labels) if label in options.missing]:
        reading._leave_out("missing codes", np.count_nonzero(gaps := np.isin(codes, missing)))
        codes = np.where(gaps, np.int16(GAP), codes)
    kept = [name for name in alphabet if name not in options.missing]
    return from_codes(codes, labels, options.alphabet or kept, starts, names)


def lines(sequence: Sequence, name: str) -> Iterator[str]:
    escaped = tuple(map(_escape, sequence.alphabet))
    in_words = any(len(symbol) != 1 for symbol in sequence.alphabet)
    name = re.sub(r"[^\w.-]+", "_", name, flags=re.ASCII) or "sequence"
    for number, segment in enumerate(sequence._segments(), 1):
        tag = f" fcm-lab/{FORMAT_VERSION} alphabet={','.join(escaped)}" if number == 1 else ""
        yield f">{name}{f'_{number}' if sequence.segment_count > 1 else ''}{tag}"
        text = spell(escaped, segment).replace(" ", "," if in_words else "")
        yield from (text[start : start + _WIDTH] for start in range(0, len(text), _WIDTH))


def _escape(symbol: str) -> str:
    return (
        "".join(
            c
            if c.isascii() and c.isalnum()
            else "%" + c.encode("utf-8", "replace").hex("%").upper()
            for c in symbol
        )
        or "%"
    )


def _unescape(token: str) -> str:
    return "" if token == "%" else unquote(token)
