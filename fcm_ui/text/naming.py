"""Short names for sequences that stand together: a file's name, or the settings that differ."""

from collections import Counter

from fcm_core import Sequence
from fcm_plot.text import truths
from fcm_plot.text.escaping import visible

_LONGEST = 32


def names(titled: list[tuple[str, Sequence]]) -> list[str]:
    """Return a distinct short name for each pair of a full name and a sequence.

    Equal names are numbered. The first in the list is numbered last, since it is the newest.
    """
    described = [_settings(title, sequence) for title, sequence in titled]
    differing = {
        name
        for one in described
        for other in described
        for name in one.keys() & other.keys()
        if one[name] != other[name]
    }
    if sum("k" in one for one in described) < sum(map(bool, described)) or not differing:
        differing |= {"table", "k", "α", "twist"}
    found = [
        ", ".join(text for name, text in own.items() if name in differing and text)
        or ("no twist" if own else _cut(title))
        for own, (title, _) in zip(described, titled, strict=True)
    ]
    found = [
        f"{name}: {_cut(part)}" if found.count(name) > 1 and (part := _part(sequence)) else name
        for name, (_, sequence) in zip(found, titled, strict=True)
    ]
    seen: Counter[str] = Counter()
    for place in (*range(1, len(found)), 0):
        name = found[place]
        while found[place] in seen:
            seen[name] += 1
            found[place] = f"{name} ({seen[name]})"
        seen[found[place]] += 1
    return found


def _settings(title: str, sequence: Sequence) -> dict[str, str]:
    """Return a simulation's settings in words, by name. Any other sequence has none."""
    if not (truth := sequence.truth):
        return {}
    shared = {"T": f"T = {len(sequence):,}", "seed": f"seed {truth.seed}"}
    if truth.table:
        return {"table": _cut(title.rpartition(", T = ")[0]), **shared}
    return {
        "k": f"k = {truth.k}",
        "α": f"α = {truth.alpha:g}",
        "r": f"r = {len(sequence.alphabet)}",
        **shared,
        "twist": truths.twist(truth) if truth.twist else "",
    }


def _part(sequence: Sequence) -> str | None:
    """Return the record, column or sheet of its file that the sequence was read from, if any."""
    reading = sequence.reading
    return reading.record or reading.column or reading.sheet if reading else None


def _cut(text: str) -> str:
    """Shorten a long name in the middle, since files of one kind often differ only at the end."""
    text = visible(text, len(text))
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 13]}…{text[-12:]}"
