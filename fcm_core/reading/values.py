"""`as_sequence`: a program's own strings, lists, arrays and columns as a sequence."""

import unicodedata
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from fcm_core.errors import InputError
from fcm_core.sequence import (
    GAP,
    Sequence,
    character_codes,
    check_alphabet_size,
    from_codes,
    label_of,
)

SequenceLike = Sequence | str | Iterable[Any]


def as_sequence(values: SequenceLike, alphabet: Iterable[Any] | None = None) -> Sequence:
    """Turn a string, a list, an array or a pandas Series into a `Sequence`.

    Each character or item is one symbol, taken as it is; `None` and NaN end a segment. The
    alphabet is the symbols seen, sorted, unless one is declared.

    >>> as_sequence(["sun", "rain", None, "sun"]).alphabet
    ('rain', 'sun')
    """
    if isinstance(values, Sequence):
        if alphabet is None:
            return values
        codes = np.insert(values.symbols.astype(np.int16), values.bounds[1:-1], GAP)
        return from_codes(codes, list(values.alphabet), alphabet)
    if isinstance(values, str):
        return from_codes(*character_codes(unicodedata.normalize("NFC", values)), alphabet)
    if isinstance(values, Mapping | Set) or not isinstance(values, Iterable):
        raise InputError(
            "A sequence must be a string, a list, an array or a Series, "
            f"not {type(values).__name__}. To read a file, use read_sequence."
        )
    if getattr(values, "ndim", 1) != 1:
        raise InputError("A sequence must have one dimension: pass a single column.")
    import pandas as pd  # slow to import, and a string does without it

    items: Any = values if hasattr(values, "dtype") else pd.Series(list(values), dtype=object)
    try:
        codes, seen = pd.factorize(items)
    except TypeError:
        raise InputError("Each item of a sequence must be one symbol, not a list.") from None
    check_alphabet_size(len(seen))
    return from_codes(codes, [label_of(value) for value in seen], alphabet)
