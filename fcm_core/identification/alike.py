"""Files as references and targets: their names, and that they are all read in one way."""

import re
from collections.abc import Iterable

from fcm_core.errors import listed
from fcm_core.models.fitted_model import FittedModel
from fcm_core.sequences.origin import KINDS, Reading
from fcm_core.sequences.sequence import Sequence

_AMINO_ACIDS = set("ACDEFGHIKLMNPQRSTVWYUO")
# The bytes that open most of UTF-8's accented letters, and those that stand for no letter.
_ONLY_IN_BYTES = {"Â", "Ã", *map(chr, range(0x80, 0xA0))}
_SUFFIXES = re.compile(r"(?<=.)(\.[a-z]\w{0,6})?(\.(gz|bz2|xz|zip))?$", re.IGNORECASE)


def source_name(file: str) -> str:
    """Name a reference for its file.

    >>> source_name("old english.txt"), source_name("lambda.fa.gz"), source_name("NC_001416.1")
    ('old english', 'lambda', 'NC_001416.1')
    """
    return _SUFFIXES.sub("", file, count=1)


def shared_kind(references: Iterable[Sequence | FittedModel]) -> str | None:
    """Return the kind of symbol to read targets as, since a short one gives little to guess from.

    DNA is left to the reader, which would otherwise drop most letters of a target that is not DNA.
    """
    kinds = {
        one.reading.kind if isinstance(one, Sequence) and one.reading else likely_kind(one.alphabet)
        for one in references
    }
    return kinds.pop() if len(kinds) == 1 and kinds != {"dna"} else None


def likely_kind(alphabet: tuple[str, ...]) -> str:
    """Tell what a symbol was in the file that a saved model came from, which it does not record.

    >>> [likely_kind(tuple(one)) for one in ("ACGT", "a b", "aé\\n", "aÃ©\\n")]
    ['dna', 'prose', 'characters', 'bytes']
    """
    names = set(alphabet)
    if any(len(name) > 1 for name in names):
        return "tokens"
    if names & set("\n\r\t\0"):  # no other kind keeps these
        return "bytes" if max(names) <= "\xff" and names & _ONLY_IN_BYTES else "characters"
    if " " in names:
        return "prose"
    if names in (set("ACGT"), set("ACGU")):
        return "dna"
    return "protein" if len(names) > 15 and names <= _AMINO_ACIDS else "letters"


def notes_on_a_target(reading: Reading) -> list[str]:
    """Return the reader's notes, less the one that it is too short to learn from. Nothing does."""
    idle = [one.text for one in reading._diagnostics if one.kind == "singles" and not one.firm]
    return [note for note in reading.notes if note not in idle]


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
