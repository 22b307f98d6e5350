"""`as_sequence`: a program's own strings, lists, arrays, tables and records as a sequence."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from fcm_core.errors import MAX_ALPHABET, InputError
from fcm_core.sequences import odd_symbols
from fcm_core.sequences.accents import composed
from fcm_core.sequences.origin import MOST_NAMES, Reading, Titled
from fcm_core.sequences.residues import from_residues, record_codes
from fcm_core.sequences.sequence import (
    GAP,
    Sequence,
    character_codes,
    from_codes,
    label_of,
    with_alphabet,
)

SequenceLike = Sequence | str | Iterable[Any]
_FILE_NAME = re.compile(
    r"[^\n]{1,255}\.(f[an]?a|fasta|f(ast)?q|gbk?|embl|aln|sto|phy|txt|[ct]sv|xlsx|gz|bz2|xz|zip)",
    re.IGNORECASE,
)


def as_sequence(values: SequenceLike, alphabet: Iterable[Any] | None = None) -> Sequence:
    """Turn a string, a list, an array, a column or a table into a `Sequence`.

    Parameters
    ----------
    values : str, list, array, Series, DataFrame or Biopython records
        Each character or item is one symbol, taken as it is. None, NaN, null and masked values are
        missing steps, and end a segment. A list of lists, a 2-D array and a DataFrame are one
        series a row, unless there is only one column. Biopython's sequences and records are read as
        their FASTA file would be.
    alphabet : iterable, optional
        The symbols, in order. By default, those seen, sorted; there is then a warning if most occur
        just once, as they do in a file's name or in measurements.

    Returns
    -------
    Sequence

    Examples
    --------
    >>> as_sequence(["sun", "rain", None, "sun"]).alphabet
    ('rain', 'sun')
    >>> str(as_sequence([[1, 2, 1], [2, 2]])).split()
    ['121', '22']
    """
    if isinstance(values, Sequence):
        return values if alphabet is None else with_alphabet(values, alphabet)
    if isinstance(values, str):
        sequence = from_text(values, alphabet)
    elif isinstance(values, Mapping | Set) or not (
        isinstance(values, Iterable) or _is_table(values)
    ):
        raise InputError(
            "A sequence must be a string, a list, an array or a Series, "
            f"not {type(values).__name__}. To read a file, use read_sequence."
        )
    else:
        sequence = _from_collection(values, alphabet)
    if isinstance(values, str) and warn_of_a_file_name(values):
        return sequence
    if alphabet is None and not sequence.reading and (text := odd_symbols.of_values(sequence)):
        odd_symbols.warn(text)
    return sequence


def warn_of_a_file_name(text: str) -> bool:
    """Warn if a text that is taken as a sequence looks like a file's name, and return whether."""
    if "." not in text[-8:] or not _FILE_NAME.fullmatch(text):
        return False
    odd_symbols.warn(
        f"The characters of {text!r} were taken as the sequence. "
        "To read the file of that name, use read_sequence."
    )
    return True


def from_text(text: str, alphabet: Iterable[Any] | None = None) -> Sequence:
    """Each character a symbol, with no warning."""
    return from_codes(*character_codes(composed(text)), alphabet)


def _from_collection(values: Any, alphabet: Iterable[Any] | None) -> Sequence:
    if _is_biological(values):
        return _from_records([values], alphabet)
    index = getattr(values, "index", None)
    is_named = hasattr(index, "dtype") and type(index).__name__ != "RangeIndex"
    items = _plain(values)
    if (depth := getattr(items, "ndim", 1)) not in (1, 2):
        raise InputError(f"A sequence must have one or two dimensions, not {depth}.")
    if depth == 2:
        count, width = items.shape
        items, lengths = items.ravel(), None if width == 1 else np.full(count, width)
    else:
        items, lengths = items, None
        first = next((item for item in _objects(items) if not _is_absent(item)), None)
        if _is_biological(first):
            return _from_records(items, alphabet)
        if _is_row(first):
            rows = list(map(_row, items))
            items, lengths = list(chain.from_iterable(rows)), np.array(list(map(len, rows)))
    codes, labels = _coded(items, is_declared=alphabet is not None)
    if lengths is None:
        return from_codes(codes, labels, alphabet)
    names = list(map(label_of, values.index)) if is_named else None
    return from_codes(codes, labels, alphabet, np.cumsum(lengths) - lengths, names)


def _plain(values: Any) -> Any:
    """A list, a numpy array or a pandas column. polars and Arrow are known by their methods."""
    if _is_table(values):
        if hasattr(values, "iloc"):
            return values.iloc[:, 0] if values.shape[1] == 1 else values.to_numpy()
        columns = [
            _plain(column) for column in getattr(values, "get_columns", lambda: values.columns)()
        ]
        if len(columns) == 1:
            return columns[0]
        return np.array([np.fromiter(column, object, len(column)) for column in columns]).T
    if isinstance(values, np.ndarray):
        return np.asarray(values) if isinstance(values, np.matrix) else values
    if hasattr(values, "to_pylist"):
        return values.to_pylist()
    if hasattr(values, "null_count"):
        return values.to_list()
    if hasattr(values, "factorize"):
        return values
    return np.asarray(values) if hasattr(values, "dtype") else list(values)


def _coded(items: Any, is_declared: bool) -> tuple[np.ndarray, list[str]]:
    import pandas as pd  # slow to import, and a string does without it

    if isinstance(items, np.ma.MaskedArray):
        codes, shown = np.full(items.size, GAP), ~np.ma.getmaskarray(items)
        codes[shown], labels = _coded(items.data[shown], is_declared)
        return codes, labels
    try:
        codes, seen = pd.factorize(np.fromiter(items, object) if isinstance(items, list) else items)
    except TypeError:
        if not any(item is np.ma.masked for item in items):
            raise InputError(
                "Each item of a sequence must be one symbol, or else each a list of symbols."
            ) from None
        return _coded([None if item is np.ma.masked else item for item in items], is_declared)
    labels = [label_of(value) for value in seen[: MAX_ALPHABET + 1]]
    if len(labels) > MAX_ALPHABET:
        raise InputError(f"{odd_symbols.too_many_text(labels)} {odd_symbols.in_python(labels)}")
    spellings = defaultdict(list)
    for label, value in zip(labels, seen, strict=True):
        spellings[label].append(ascii(value))
    if not is_declared and (text := odd_symbols.merged(spellings.values())):
        odd_symbols.warn(f"{text} If they differ, give them different names.")
    return codes, labels


def _from_records(items: Iterable[Any], alphabet: Iterable[Any] | None) -> Sequence:
    declared = None if alphabet is None else tuple(map(label_of, alphabet))
    ids, titles, rows = zip(*map(_record, items), strict=True)
    names = Titled(((one.split() or [str(n)])[0] for n, one in enumerate(ids, 1)), list(titles))
    reading = Reading(format="fasta", records=names[:MOST_NAMES], record_count=len(names))
    reading._leave_out("empty records", rows.count(""))
    if (sequence := from_residues(text := "\n".join(rows), None, declared, reading, names)) is None:
        codes, labels, starts = record_codes(text)
        sequence = from_codes(codes, labels, declared, starts, names)
    return replace(sequence, reading=reading)


def _record(item: Any) -> tuple[str, str, str]:
    """Its id, its description on one line, and its letters."""
    if not _is_biological(item):
        raise InputError(f"Among Biopython's sequences there is a {type(item).__name__}.")
    name, residues = getattr(item, "id", None) or "", getattr(item, "seq", item)
    if residues is None or not residues.defined:
        raise InputError(f"The record {name!r} does not hold its sequence.")
    title = (getattr(item, "description", None) or "").replace("<unknown description>", "")
    return name.replace("<unknown id>", ""), title.replace("\n", " ").strip(), str(residues)


def _row(item: Any) -> Any:
    if isinstance(item, list):
        return item
    if _is_absent(item):
        return []
    if not (_is_row(item) or isinstance(item, tuple)):
        raise InputError(
            f"Each item of a sequence must be one symbol, or else each a list: {item!r:.40} is not."
        )
    row = _plain(item)
    return row.ravel() if getattr(row, "shape", ())[1:] == (1,) else row


def _objects(items: Any) -> Any:
    """The items, unless their type already shows that each is one symbol."""
    return items if getattr(getattr(items, "dtype", None), "kind", "O") == "O" else ()


def _is_row(item: Any) -> bool:
    is_column = hasattr(item, "null_count") or getattr(item, "ndim", 0) > 0
    return is_column or isinstance(item, list)


def _is_absent(item: Any) -> bool:
    return item is None or (isinstance(item, float) and item != item)


def _is_table(values: Any) -> bool:
    return hasattr(values, "columns") and hasattr(values, "shape")


def _is_biological(value: Any) -> bool:
    """Nobody has such a value without having imported Biopython."""
    kinds = (("Bio.Seq", "Seq"), ("Bio.Seq", "MutableSeq"), ("Bio.SeqRecord", "SeqRecord"))
    return any(isinstance(value, getattr(sys.modules.get(at), name, ())) for at, name in kinds)
