"""The sequence that the page works on: cut to a shared server's limit, or with a repeat added."""

import numpy as np

from fcm_core import Sequence
from fcm_ui.data import limits
from fcm_ui.data.computed import Subject
from fcm_ui.live.cache import cached


def within_limit(subject: Subject) -> Subject:
    """Return the subject, cut to the server's limit if it is longer.

    The limit is in bits, since a mixture's time grows with the sequence's plainly packed size.
    """
    longest = limits.BEYOND_BITS // max((len(subject.sequence.alphabet) - 1).bit_length(), 1)
    return subject if len(subject.sequence) <= longest else _head(subject, longest)


@cached
def _head(subject: Subject, length: int) -> Subject:
    code = f"{subject.code}.head({length:_})"
    return Subject(("head", subject.key, length), subject.name, subject.sequence.head(length), code)


@cached
def with_repeat(subject: Subject) -> Subject:
    """Return the subject followed by a copy of its first fifth."""
    whole = subject.sequence
    part = whole.head(length := max(len(whole) // 5, 1))
    bounds = np.append(whole.bounds, part.bounds[1:] + len(whole))
    code = (
        f"{subject.code}\n\nimport numpy as np\n\npart = seq.head({length:_})  # the repeat\n"
        "bounds = np.append(seq.bounds, part.bounds[1:] + len(seq))\n"
        "seq = fcm_core.Sequence(np.append(seq.symbols, part.symbols), seq.alphabet, bounds)"
    )
    symbols = np.append(whole.symbols, part.symbols)
    longer = Sequence(symbols, whole.alphabet, bounds, holes=whole.holes)
    return Subject(("repeat", subject.key), subject.name, longer, code)
