"""Files as references and targets: their names, and that they are all read in one way."""

import re
from collections.abc import Iterable

from fcm_core.errors import listed
from fcm_core.sequences.origin import KINDS
from fcm_core.sequences.sequence import Sequence

_SUFFIXES = re.compile(r"(?<=.)(\.[a-z]\w{0,6})?(\.(gz|bz2|xz|zip))?$", re.IGNORECASE)


def source_name(file: str) -> str:
    """Name a reference for its file.

    >>> source_name("old english.txt"), source_name("lambda.fa.gz"), source_name("NC_001416.1")
    ('old english', 'lambda', 'NC_001416.1')
    """
    return _SUFFIXES.sub("", file, count=1)


def shared_kind(references: Iterable[Sequence]) -> str | None:
    """Return the kind of symbol to read targets as, since a short one gives little to guess from.

    DNA is left to the reader, which would otherwise drop most letters of a target that is not DNA.
    """
    kinds = {one.reading.kind for one in references if one.reading}
    return kinds.pop() if len(kinds) == 1 and kinds != {"dna"} else None


def unlike(files: Iterable[tuple[str, Sequence]]) -> list[str]:
    """Return a note if these named sequences were read as different kinds of symbol."""
    firsts: dict[str, str] = {}
    for name, sequence in files:
        if sequence.reading:
            firsts.setdefault(sequence.reading.kind, name)
    if len(firsts) < 2:
        return []
    each = "; ".join(f"{listed([name])} as {KINDS[kind]}" for kind, name in firsts.items())
    return [f"The files were read in different ways: {each}. Say what a symbol is, for them all."]
