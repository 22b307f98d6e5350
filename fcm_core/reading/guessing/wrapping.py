"""Whether a text's line ends were put there by wrapping, or each ends a series."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean

Rows = Sequence[Sequence[str]]
_USUAL_WIDTHS = (50, 60, 64, 70, 72, 75, 76, 80, 100, 120)


def are_even(rows: Rows) -> bool:
    return len(set(map(len, rows))) == 1


def are_cut_by_count(lines: list[str], counts: list[int], is_whole: bool) -> bool:
    """Whether lines hold the same number of symbols, but for a shorter last one.

    `lines` has the blank ones too, and `counts` has one count for each of the others.
    """
    full = [counts[i] for i in _inner(lines, len(counts))]
    if len(full) > 3:
        full = full[1:]  # the first may be indented, or start with something else
    if not full:
        return False
    width, times = Counter(full).most_common(1)[0]
    tolerated = len(full) // 10 if width >= 40 else 0  # lines that someone has edited
    return len(full) - times <= tolerated and (counts[-1] <= width or not is_whole)


def are_cut_by_width(lines: list[str]) -> bool:
    """Whether each line ends only where the next word would not have fitted."""
    filled = [line.rstrip() for line in lines if line.strip()]
    width = max(map(len, filled))
    inner = _inner(lines, len(filled))
    needed = [len(filled[i]) + 1 + len(filled[i + 1].split(None, 1)[0]) for i in inner]
    # fmt evens its lines out, and an editor with a proportional font does not count letters.
    slack = 0.15 if 60 <= width <= 120 else 0
    return width >= 16 and fmean(need > (1 - slack) * width for need in needed) >= 0.9


def are_roughly_cut_bases(rows: Rows) -> bool:
    """DNA copied from a page has lines as wide as the page, and not of one count."""
    counts = list(map(len, rows))
    in_bases = set("".join(map("".join, rows)).upper()) <= set("ACGTUN-")
    return in_bases and 40 <= max(counts) <= 130 and min(counts[:-1]) >= 0.85 * max(counts)


def start_afresh(rows: Rows, by_count: bool) -> bool:
    """Whether a line's first symbol is plainly not what the end of the line before leads to.

    Wrapping cuts anywhere, so the pairs across its line ends are like those inside the lines. Here
    they must be ten nats likelier if independent, and five standard errors from the inner pairs.
    """
    pairs = Counter(pair for row in rows for pair in pairwise(row))
    if not pairs or len(set(map(tuple, rows))) < 8:  # a strict cycle is always cut at one place
        return False
    before = Counter(symbol for row in rows for symbol in row[:-1])
    symbols = Counter(symbol for row in rows for symbol in row)
    total = symbols.total()

    def surprise(first: str, second: str, itself: int) -> float:
        alone = symbols[second] / total
        after = (pairs[first, second] - itself + 2 * alone) / (before[first] - itself + 2)
        return math.log(alone / after)

    across = [surprise(above[-1], row[0], 0) for above, row in pairwise(rows) if above and row]
    inside = [surprise(*pair, 1) for pair in pairs]
    mean = fmean(inside, list(pairs.values()))
    spread = math.sqrt(fmean([(one - mean) ** 2 for one in inside], list(pairs.values())))
    least = 10 if by_count else 10 + len(across) / 3  # a margin pushes long words to the next line
    return sum(across) > max(least, mean * len(across) + 5 * spread * math.sqrt(len(across)))


def is_usual(width: int) -> bool:
    return width in _USUAL_WIDTHS


def _inner(lines: list[str], count: int) -> list[int]:
    """The filled lines, by number, that end neither the text nor one of its paragraphs."""
    follows = [bool(below.strip()) for line, below in pairwise([*lines, ""]) if line.strip()]
    inner = [number for number, filled in enumerate(follows[: count - 1]) if filled]
    return inner if 2 * len(inner) >= count - 1 else list(range(count - 1))  # or double-spaced
