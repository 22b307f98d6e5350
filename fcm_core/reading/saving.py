"""A sequence as text that reads back as the same symbols, alphabet and segments."""

from fcm_core.errors import InputError
from fcm_core.reading.options import Options
from fcm_core.reading.parsing import tagged
from fcm_core.reading.reader import read
from fcm_core.sequences.origin import Reading
from fcm_core.sequences.sequence import Sequence


def to_text(sequence: Sequence, name: str = "sequence") -> str:
    """The bare symbols, or FASTA where those alone would be read as something else."""
    in_words = any(len(symbol) != 1 for symbol in sequence.alphabet)
    bare = str(sequence).replace("\n", " NA " if in_words else "N") + "\n"
    try:
        if read(bare.encode("utf-8", "replace"), Options(), Reading(), advise=False) == sequence:
            return bare
    except InputError:
        pass
    return to_fasta(sequence, name)


def to_fasta(sequence: Sequence, name: str = "sequence") -> str:
    return "\n".join(tagged.lines(sequence, name)) + "\n"
