"""What may be done about symbols that are too many, or that hardly repeat."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import islice
from statistics import fmean

import numpy as np

from fcm_core.errors import MAX_ALPHABET, InputError
from fcm_core.reading.options import UPS_AND_DOWNS
from fcm_core.reading.spelling import number
from fcm_core.reading.suggestions import suggest, with_suggestions
from fcm_core.sequences.odd_symbols import are_numbers, inner_mark, merged, too_many_text
from fcm_core.sequences.origin import Diagnostic, Suggestion

COUNT = re.compile(r"(.*[\s:])?\d+")
AS_COUNTS = suggest("If the last number says how often a series occurred, read it so", count="last")
POOLING = tuple(suggest("To keep the commonest, pool the others", top=top) for top in (250, 20))


def too_many(labels: Collection[str], limit: int = MAX_ALPHABET) -> InputError:
    some = list(islice(labels, 300))
    counted = [AS_COUNTS] if 0.3 < fmean(map(bool, map(COUNT.fullmatch, some))) < 1 else []
    return with_suggestions(InputError(too_many_text(labels, limit)), [*counted, *ways_out(some)])


def ways_out(labels: Collection[str], pooling: bool = True, **also: str) -> list[Suggestion]:
    """What may be done about symbols that hardly repeat, by what they look like."""
    found, letters = [], set("".join(labels))
    lengths = fmean(map(len, labels))
    in_numbers = are_numbers(labels)
    if (mark := inner_mark(labels)) and not in_numbers:
        words = f"If each is a series with {mark!r} between its states, name that as the separator"
        found.append(suggest(words, separator="space" if mark == " " else mark, **also))
    elif lengths > (4 if in_numbers else 1) and not letters & set(" .,-" if in_numbers else " "):
        words = "If each is a series of letters, read it so"
        found.append(suggest(words, kind="letters", lines="series", **also))
    if in_numbers:
        bins = binning(labels, **also)
        return found + bins if len(letters) < 10 or lengths > 12 else bins + found
    pools = [replace(one, change=also | one.change) for one in POOLING if pooling]
    return found + pools if mark or len(letters) <= 16 else pools + found


def binning(labels: Collection[str], **also: str) -> list[Suggestion]:
    """Values that wander, as prices do, say little by their level and more by their moves."""
    values = np.array([value for value in map(number, islice(labels, 300)) if value == value])
    found = [
        suggest("If they are levels, put them in equally filled bins", **also, bins=3),
        suggest(
            "If they wander, as prices do, take their ups and downs", **also, bins=UPS_AND_DOWNS
        ),
    ]
    with np.errstate(all="ignore"):
        moves = np.abs(np.diff(values))
        wanders = np.count_nonzero(moves) > 8 and np.median(moves[moves > 0]) < values.std() / 4
    return found[::-1] if wanders else found


def merged_codes(spellings: dict[str, dict[str, None]], labels: list[str]) -> Diagnostic | None:
    if not (text := merged([list(map(repr, group)) for group in spellings.values()])):
        return None
    alphabet = ",".join(one for label in labels for one in spellings.get(label) or [label])
    fix = suggest("If they differ, list them all as the alphabet", alphabet=alphabet)
    return Diagnostic("merged", text, (fix,), warns=True)
