"""Match symbols by their names, and write a context so that it can be typed in again."""

import csv
import string
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import Any

import numpy as np

from fcm_core.errors import ChoiceNeededError, InputError, listed
from fcm_core.sequences.accents import composed
from fcm_core.sequences.sequence import Sequence, verbatim_name
from fcm_core.sequences.values import SequenceLike, as_sequence

# How a character that cannot be seen is shown, and may be typed.
# Unicode's own pictures of control characters are missing from many fonts.
SIGNS = {" ": "␣", "\n": "↵", "\r": "⇤", "\t": "⇥", "\0": "∅", "\xa0": "⍽"}
_SIGNED = {sign: name for name, sign in SIGNS.items()}


def default_alphabet(size: int) -> tuple[str, ...]:
    """A, B, C, …, or the numbers from 0 where there are more than 26."""
    return tuple(string.ascii_uppercase[:size] if size <= 26 else map(str, range(size)))


def column_names(alphabet: tuple[str, ...]) -> list[str]:
    """No symbol can then be mistaken for the column `count` or `context`."""
    return [f"P({name})" for name in alphabet]


def last_context(history: Any, alphabet: tuple[str, ...], order: int) -> np.ndarray:
    """The last k symbols of a history, or as many as its last segment has."""
    if isinstance(history, str):
        history = split(history, alphabet)
    if isinstance(history, Iterator | list | tuple) or getattr(history, "ndim", 0) == 1:
        history = list(history)
        if not history or _is_missing(history[-1]):
            return np.empty(0, np.uint8)
    known = in_alphabet(history, alphabet)
    return known.symbols[max(known.bounds[-2], len(known) - order) :]


def in_alphabet(values: SequenceLike, alphabet: tuple[str, ...]) -> Sequence:
    """The same symbols, numbered as in `alphabet`. A string is read as `split` reads it."""
    if isinstance(values, str) and (_glue(alphabet) or _is_verbatim(values, alphabet)):
        values = split(values, alphabet)
    if not isinstance(values, Sequence):
        values = list(values) if isinstance(values, Iterator) else values
        with suppress(InputError):  # which is met again below, and explained
            return as_sequence(values, alphabet)
    sequence = as_sequence(values)
    if sequence.alphabet == alphabet:
        return sequence
    index = {name: code for code, name in enumerate(alphabet)}
    if not index.keys() >= set(sequence.alphabet):
        counts = sequence.symbol_counts()
        if stray := [name for name, count in counts.items() if count and name not in index]:
            raise _unknown(stray, alphabet)
    codes = bytes(index.get(name, 0) for name in sequence.alphabet).ljust(256)
    symbols = np.frombuffer(sequence.symbols.tobytes().translate(codes), np.uint8)
    return sequence.with_symbols(symbols, alphabet)


def split(text: str, alphabet: tuple[str, ...]) -> list[str]:
    """Characters; or, where the alphabet has words, what stands between commas or spaces."""
    if _is_verbatim(text, alphabet):
        return list(map(verbatim_name, text))
    text = composed(text)
    if not (glue := _glue(alphabet)):
        return list(text)
    if glue == " ":
        return text.replace(",", " ").split()
    try:
        cells = list(chain(*csv.reader(text.splitlines(True), skipinitialspace=True)))
    except csv.Error as error:
        raise InputError(f"The symbols could not be told apart: {error}.") from None
    found = []
    for cell in cells:
        if cell in alphabet:
            found.append(cell)
        elif cell.strip() in alphabet or not set(cell.split()) <= set(alphabet):
            found.append(cell.strip())
        else:
            found += cell.split()
    return found


def typed(text: str, alphabet: tuple[str, ...]) -> list[str]:
    """What a person meant, who may have used the other case or put commas between letters."""
    found = [name for name in meant(split(text, alphabet), alphabet) if name is not None]
    if stray := [name for name in dict.fromkeys(found) if name not in alphabet]:
        raise _unknown(stray, alphabet)
    return found


def meant(
    pieces: Iterable[str], alphabet: tuple[str, ...], in_any_case: bool = True
) -> Iterator[str | None]:
    """The symbol that each typed piece stands for, or None for a space or a comma between two."""
    folded = {name.casefold(): name for name in alphabet} if in_any_case else {}
    for name in pieces:
        if name not in alphabet and _SIGNED.get(name) in alphabet:
            name = _SIGNED[name]
        elif name not in alphabet:
            name = " " if name.isspace() or name == "␣" else folded.get(name.casefold(), name)
        yield name if name in alphabet or name not in (" ", ",") else None


def spell_contexts(alphabet: tuple[str, ...], contexts: np.ndarray) -> list[str]:
    """One string for each row of symbols, which `split` takes apart again."""
    glue = _glue(alphabet)
    names = np.array([_quoted(name) for name in alphabet] if glue == "," else alphabet, object)
    return list(map(glue.join, names[contexts].tolist()))


def joined(names: Iterable[str], alphabet: tuple[str, ...]) -> str:
    glue = _glue(alphabet)
    return glue.join(map(_quoted, names) if glue == "," else names)


def _is_verbatim(text: str, alphabet: tuple[str, ...]) -> bool:
    """Whether the characters fit only as they stand, as where a file's accents were kept apart."""
    if _glue(alphabet) or (other := composed(text)) == text:
        return False
    return set(text) <= set(alphabet) and not set(other) <= set(alphabet)


def _is_missing(item: Any) -> bool:
    import pandas as pd

    return pd.isna(item) is True


def _glue(alphabet: tuple[str, ...]) -> str:
    if all(len(name) == 1 for name in alphabet):
        return ""
    return " " if all(name.split() == [name] and "," not in name for name in alphabet) else ","


def _quoted(name: str) -> str:
    is_plain = name and name == name.strip() and name.isprintable() and not {*name} & {",", '"'}
    return name if is_plain else '"' + name.replace('"', '""') + '"'


def _unknown(stray: list[str], alphabet: tuple[str, ...]) -> InputError:
    both = [*alphabet, *stray]
    advice = "declare an alphabet that holds every symbol when you read the sequence to fit"
    if len(both) <= 12 and all(name.isalnum() for name in both):
        advice += f", such as {','.join(both)}"
    return ChoiceNeededError(
        f"The model does not know {listed(stray, 8)}: its symbols are {listed(alphabet, 30)}. "
        f"To allow for more, {advice}.",
        "alphabet",
        stray,
    )
