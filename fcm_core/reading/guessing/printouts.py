"""Whether a text is a list as R or Python prints it."""

import re

from fcm_core.reading.notation.printed_lists import QUOTED, SCALAR, is_r_output

_OPENING = re.compile(
    r"\s*([\w.]+\s*(<-|=)\s*|Out\[\d+\]:\s*)?(?P<call>([\w.]+\(\s*)*)(?P<list>\[)?"
)
_CALLS = re.compile(r"\b(c|list|array|tensor|factor|Series)\(")


def is_printed(text: str, is_whole: bool) -> bool:
    if is_r_output(text):
        return True
    opening = _OPENING.match(text)
    assert opening
    is_call, rest = bool(_CALLS.search(opening["call"])), text[opening.end() :].strip()
    is_tuple = re.match(r"""\(\s*(["']|-?[\d.]+\s*,)""", rest)
    if not (is_call or ((opening["list"] or is_tuple) and not opening["call"])):
        return False
    # Prose and a table's cells have brackets too, but also words outside them.
    bare = re.sub(r"(?<![\w.])[\w.]++(\(|\s*=)", "(", re.sub(QUOTED, "0", SCALAR.sub("0", rest)))
    words = re.findall(r"\w+", bare)
    is_remark = not re.search(r"[,\d]", bare) and len(set(words)) == len(words)
    has_outside = re.search(r"[\])]\s*+,?\s*+[^\s,;()\[\]]", bare)
    is_closed = is_call or not is_whole or rest.endswith(("]", ")"))
    return is_closed and not is_remark and not has_outside
