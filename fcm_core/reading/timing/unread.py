"""What can be told of stamps in a form that is not known, from their numbers alone."""

import re
from collections import Counter
from itertools import pairwise

_NUMBERS = re.compile(r"\d{1,20}")
_MONTH = r"(?<![a-z])(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
# A time of day, a year with more beside it, three fields, Unix time, or a day and a month.
_LOOKS = re.compile(
    r"\d[:h]\d\d|(?<!\d)(19|20)\d\d(\D+\d|[01]\d[0-3]\d)|\D(19|20)\d\d$|\d[-/.]\d\d?[-/.]\d"
    r"|^([3-9]|1\d)\d{8}(\d{3})*(\.\d+)?$|^\d\d?\.\d\d?\.$|^\d\d/\d\d$"
    r"|^[01]\d-[0-3]\d$|^[0-3]\d-[01]\d$|(?<!\d)\d{6}[-_ t][0-2]\d[0-5]\d[0-5]\d(?!\d)"
    rf"|\d\W{{0,2}}{_MONTH}|{_MONTH}\W{{0,2}}\d",
    re.IGNORECASE,
)


def look_like_stamps(cells: list[str]) -> bool:
    return sum(len(cell) < 80 and bool(_LOOKS.search(cell)) for cell in cells) >= 0.8 * len(cells)


def direction(cells: list[str]) -> int:
    """1 if their numbers mostly rise, -1 if they mostly fall, and otherwise 0.

    The field that changes least often counts most, as a year does.
    """
    rows = [tuple(map(int, _NUMBERS.findall(cell[:80]))) for cell in cells]
    width = Counter(map(len, rows)).most_common(1)[0][0] if rows else 0
    fields = zip(*(row for row in rows if len(row) == width), strict=True)
    fields_by_changes = sorted(fields, key=lambda field: sum(a != b for a, b in pairwise(field)))
    for count in range(1, width + 1):
        moments = zip(*fields_by_changes[:count], strict=True)
        rises = [a < b for a, b in pairwise(moments) if a != b]
        if len(rises) >= (5 if count < width else 2):
            return (sum(rises) >= 0.75 * len(rises)) - (sum(rises) <= 0.25 * len(rises))
    return 0
