"""One spelling for an accented letter, however it was typed."""

import re
import unicodedata

_MANY_MARKS = re.compile(r"([^\w\s\0-\x7f]{64})")


def composed(text: str) -> str:
    """NFC. Python sorts a run of accents in quadratic time, so an endless one is cut up."""
    if unicodedata.is_normalized("NFC", text):
        return text
    return "".join(unicodedata.normalize("NFC", part) for part in _MANY_MARKS.split(text))
