"""The rows of a Clustal, Stockholm or PHYLIP alignment, through Biopython's parsers."""

import io
import re
from collections.abc import Iterator
from typing import Any

from fcm_core.errors import InputError
from fcm_core.sequences.origin import FORMATS

NAMES = ("clustal", "stockholm", "phylip")
# A PHYLIP file does not say which of these it is, but only the right one gives the stated lengths.
_PHYLIPS = ("phylip-relaxed", "phylip", "phylip-sequential")


def rows(text: str, format: str) -> Iterator[tuple[str, str]]:
    """Each row's name and letters, gaps and all."""
    text = text.replace("\ufeff", "").replace("\xa0", " ").strip() + "\n"
    if "\n\n" in text and not re.search(r"\S[ \t]*\n[ \t]*\S", text):  # double-spaced
        text = text.replace("\n\n", "\n")
    if format == "stockholm" and not text.endswith("//\n"):
        raise InputError("The Stockholm file is cut short (truncated): it lacks its closing //.")
    reasons = []
    for dialect in _PHYLIPS if format == "phylip" else (format,):
        try:
            alignments = _parse(text, dialect)
        except (ValueError, AssertionError, IndexError, KeyError) as error:
            reasons.append(
                " ".join(str(error).split())[:200].rstrip(".") or "a line is out of place"
            )
        else:
            return ((row.id, str(row.seq)) for alignment in alignments for row in alignment)
    raise InputError(f"The {FORMATS[format]} file is cut short or damaged: {reasons[0]}.")


class _Text(io.StringIO):
    """Biopython's Clustal parser asks for ever for the line after a header that stands alone."""

    _ends = 0

    def readline(self, size: int = -1, /) -> str:  # type: ignore[override]
        line = super().readline(size)
        self._ends += not line
        if self._ends > 9:
            raise ValueError("it ends too soon")
        return line


def _parse(text: str, dialect: str) -> list[Any]:
    from Bio import AlignIO

    alignments = list(AlignIO.parse(_Text(text), dialect))
    if dialect in _PHYLIPS and alignments:
        found, stated = alignments[0].get_alignment_length(), int(text.split(None, 2)[1])
        if found != stated:
            raise ValueError(f"its rows have {found:,} letters, and it says {stated:,}")
    return alignments
