"""FCM Lab's own FASTA, whose first line declares the alphabet so that nothing is guessed.

    >name fcm-lab/1 alphabet=A,B,C,D

Each record is a series. Symbols other than ASCII letters and digits are percent-encoded, and
where any symbol is longer than one character, commas part them. Version 2 adds holes: `[3]` is
three missing steps that end a segment, and `(3)` three whose neighbours are joined. A sequence
without holes is still written as version 1, which older releases open.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple
from urllib.parse import unquote

import numpy as np

from fcm_core.errors import InputError
from fcm_core.reading.opening.source import OpenedFile
from fcm_core.reading.options import Options
from fcm_core.reading.spelling import clean
from fcm_core.sequences.holes import NO_HOLES, Holes
from fcm_core.sequences.origin import Reading
from fcm_core.sequences.residues import record_codes
from fcm_core.sequences.sequence import (
    GAP,
    Sequence,
    check_length,
    from_codes,
    spell,
    verbatim_name,
)

FORMAT_VERSION = 2
_TAG = re.compile(r"\s*>\S* fcm-lab/(\d{1,9})(?: alphabet=(\S+))?")
_HOLE = re.compile(r"\[[1-9][0-9]{0,17}\]|\([1-9][0-9]{0,17}\)")
_MARK = "\x01"  # stands for a hole while the symbols are numbered; as a symbol it is escaped
_WIDTH = 70


class Tag(NamedTuple):
    version: int
    alphabet: tuple[str, ...]


def declared(source: OpenedFile) -> Tag | None:
    """What the first line declares, if this is one of our files. It may be of any length."""
    with source.text() as handle:
        first = next(filter(str.strip, handle), "")
    if not (tag := _TAG.match(clean(first))):
        return None
    if int(tag[1]) > FORMAT_VERSION:
        raise InputError(f"The file has format version {tag[1]}: it needs a newer FCM Lab.")
    return Tag(int(tag[1]), tuple(map(_unescape, tag[2].split(",")))) if tag[2] else None


def parse(text: str, names: list[str], tag: Tag, options: Options, reading: Reading) -> Sequence:
    """`text` has one record a line."""
    in_words = any(len(name) != 1 for name in tag.alphabet)
    reading.kind = "tokens" if in_words else "prose" if " " in tag.alphabet else "letters"
    holes = _HOLE.findall(text) if tag.version > 1 else []
    if holes:
        text = _HOLE.sub(_MARK, text)
    if in_words or "%" in text:
        index = {"\n": GAP}
        pattern = r"[^,\n]+|\n" if in_words else r"%[0-7].|%[C-F].(?:%[89AB].)+|[^%]"
        found = (match[0] for match in re.finditer(pattern, text))
        codes = np.fromiter((index.setdefault(t, len(index) - 1) for t in found), np.int32)
        tokens, starts = list(index)[1:], np.append(0, np.flatnonzero(codes == GAP) + 1)
    else:
        codes, tokens, starts = record_codes(text)
    check_length(codes.size - text.count("\n") - len(holes), options.max_symbols)
    skips = NO_HOLES
    if holes:
        marks = np.flatnonzero(codes == tokens.index(_MARK)) if _MARK in tokens else starts[:0]
        codes, starts, skips = _opened(codes, starts, marks, holes, reading)
    labels = list(map(_unescape, tokens))
    if missing := [code for code, label in enumerate(labels) if label in options.missing]:
        reading._leave_out("missing codes", np.count_nonzero(gaps := np.isin(codes, missing)))
        codes = np.where(gaps, np.int16(GAP), codes)
    kept = [name for name in tag.alphabet if name not in options.missing]
    return from_codes(codes, labels, options.alphabet or kept, starts, names, skips)


def lines(sequence: Sequence, name: str) -> Iterator[str]:
    escaped = tuple(map(_escape, sequence.alphabet))
    glue = "," if any(len(symbol) != 1 for symbol in sequence.alphabet) else ""
    name = re.sub(r"[^\w.-]+", "_", name, flags=re.ASCII) or "sequence"
    holes = _written_holes(sequence)
    cuts = np.union1d(sequence.series_bounds, np.fromiter(holes, np.int64))
    tag = f" fcm-lab/{2 if holes else 1} alphabet={','.join(escaped)}"
    for number, (first, last) in enumerate(pairwise(cuts.searchsorted(sequence.series_bounds)), 1):
        title = f">{name}_{number}" if sequence.series_count > 1 else f">{name}"
        yield title + tag if number == 1 else title
        parts = []
        for start, stop in pairwise(cuts[first : last + 1].tolist()):
            parts += [holes[start]] if start in holes else []
            parts.append(spell(escaped, sequence.symbols[start:stop]).replace(" ", glue))
        text = glue.join(parts)
        yield from (text[start : start + _WIDTH] for start in range(0, len(text), _WIDTH))


def _written_holes(sequence: Sequence) -> dict[int, str]:
    """By the index of the symbol after each."""
    holes = sequence.holes or NO_HOLES
    written = dict.fromkeys(np.setdiff1d(sequence.bounds, sequence.series_bounds).tolist(), "[1]")
    ending = np.isin(holes.at, sequence.bounds).tolist()
    for at, length, ends in zip(holes.at.tolist(), holes.lengths.tolist(), ending, strict=True):
        written[at] = f"[{length}]" if ends else f"({length})"
    return written


def _opened(
    codes: np.ndarray, starts: np.ndarray, marks: np.ndarray, holes: list[str], reading: Reading
) -> tuple[np.ndarray, np.ndarray, Holes]:
    """The codes, starts and skips, once the marks have become the holes that they stand for."""
    if marks.size != len(holes):
        raise InputError("The file is damaged: a hole, such as [3], must stand between symbols.")
    lengths = np.array([int(hole[1:-1]) for hole in holes])
    ending = np.array([hole[0] == "[" for hole in holes])
    joined = marks[~ending]
    skips = Holes(marks - joined.searchsorted(marks), lengths - ending)
    reading._leave_out("missing steps", lengths.sum())
    codes = codes.astype(np.promote_types(codes.dtype, np.int16))
    codes[marks] = GAP
    return np.delete(codes, joined), starts - joined.searchsorted(starts), skips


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
    return "" if token == "%" else verbatim_name(unquote(token))
