"""Lists as R and Python print them: `c("a", NA)`, `[1] "a" "b"`, `array([[1, 2], [2, 3]])`."""

import re
from collections.abc import Iterator

from fcm_core.errors import InputError
from fcm_core.reading.interrupting import checkpoint
from fcm_core.sequences.numerals import NUMBER

_POSITION = re.compile(r"^[^\S\n]*\[\d+\](?= +[^\s\[])", re.MULTILINE)
SCALAR = re.compile(r"\bnp\.\w+\(([^()]*)\)")  # np.int64(1)
_SETTING = re.compile(r"""\b(dtype|levels|labels|class|shape)\s*=\s*(c?\([^()]*\)|[^,()]*)""")
# An escaped quotation mark opens nothing, or each one would start a search to the line's end.
QUOTED = r"""(?<!\\)(?:"(?:[^"\\\n]++|\\.)*+"|'(?:[^'\\\n]++|\\.)*+')"""
_BARE = {True: r"[^\s,()\[\]=][^,()\[\]=\n]*", False: r"[^\s,()\[\]=]+"}  # by whether commas part
_ABSENT = re.compile(r"None|NA_\w+_|--|masked")


def lists(text: str) -> Iterator[tuple[str, list[str]]]:
    """The innermost lists, each with its name if it has one."""
    if is_r_output(text):
        text = re.sub(r"(?ms)^\d* ?Levels:.*", "", _POSITION.sub("", text))
        text = re.sub(r"(?m)^(?:\[\[\d+\]\]|\$(\S+))\s*$", lambda m: f"){m[1] or ''}=(", text)
        text, by_commas = f"({text})", False
    else:
        text = _SETTING.sub("", SCALAR.sub(r"\1", text)) if "=" in text or "np." in text else text
        by_commas = "," in re.sub(QUOTED, "", text[:10_000])
    yield from _innermost(text, by_commas)


def items(cell: str) -> list[str]:
    return [item for _, found in lists(cell) for item in found]


def is_r_output(text: str) -> bool:
    """R starts each line with the position of its first item."""
    if not re.match(r"\s*((\[\[1\]\]|\$\S+)[^\S\n]*\n\s*)?\[1\] +[^\s\[]", text):
        return False
    first, second = (*_POSITION.split(text, 2)[1:], "")[:2]
    if not second:
        return (
            "\n" not in re.sub(r"(?s)(?<!\d)\d* ?Levels:.*", "", first).strip()
            and first[-2:] != ".\n"
        )
    count = len(re.findall(rf"{QUOTED}|\S+", first))
    return f"[{count + 1}]" in text or len(re.findall(r"\[1\] ", text)) > 1


def _innermost(text: str, by_commas: bool) -> Iterator[tuple[str, list[str]]]:
    token = re.compile(rf"{QUOTED}|(?P<bare>{_BARE[by_commas]})|(?P<mark>[()\[\]=])")
    found: list[str] = []
    spelled: dict[str, str] = {}
    name, depth = "", 0
    for count, match in enumerate(token.finditer(text)):
        if count % 4096 == 0:
            checkpoint()
        if (mark := match["mark"]) is None:
            if (item := spelled.get(match[0])) is None:
                item = spelled[match[0]] = _item(match)
            found.append(item)
        elif mark == "=":  # what went before is a name
            name = found.pop().strip() if found else ""
        elif mark in "([":  # and here, a function's
            found, depth = [], depth + 1
        else:
            if found:
                yield name, found
            found, name, depth = [], "", depth - 1
    if depth > 0:
        raise InputError("The list is cut short: a bracket is not closed.")


def _item(match: re.Match[str]) -> str:
    if (bare := match["bare"]) is None:
        return re.sub(r"""\\(["'\\])""", r"\1", match[0][1:-1])
    if (bare := bare.strip()) == "...":
        raise InputError(
            "The list was printed in part: '...' stands for the rest. Save it to a file instead."
        )
    if len(bare) > 3 and bare[:2] == bare[-2:] == '\\"':  # JSON that was dumped twice
        return bare[2:-2]
    if bare.endswith("L") and NUMBER.fullmatch(bare[:-1]):
        return bare[:-1]
    return "NA" if _ABSENT.fullmatch(bare) else bare
