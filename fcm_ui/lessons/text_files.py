"""A course's text files, as editors and word processors save them: their lines, and their TOML."""

import io
import json
import re
import tomllib
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fcm_core import InputError
from fcm_core.errors import ChoiceNeededError
from fcm_core.reading.opening.foreign import NotTextError
from fcm_core.reading.opening.source import OpenedFile
from fcm_core.sequences.origin import Reading
from fcm_ui.lessons.faults import LineError, instead

_MOST_BYTES = 1_000_000
_SAVE = "Save it as plain text, with the encoding UTF-8."
_QUOTE = '["“”„«»‘’‚]'
_CURLY = re.compile("[“”„«»‘’‚]")
# A text in quotes of any kind, which ends only where its value or its item of a list can end.
_QUOTED = re.compile(
    rf"(^|[=\[,])(\s*){_QUOTE}(.*?){_QUOTE}(?=\s*(?:,\s*{_QUOTE}|,?\s*\]?\s*(?:#.*)?$))"
)
_KEY = re.compile(r"\s*([\w-]+)\s*=")


def lines_of(path: Path) -> list[str]:
    """The lines of a file in UTF-8, UTF-16 or Windows' western encoding, with any line ends."""
    with path.open("rb") as file:
        data = file.read(_MOST_BYTES + 1)
    too_large = InputError("It is over 1 MB. If it is a sequence, it belongs in the folder “data”.")
    if len(data) > _MOST_BYTES:
        raise too_large
    if data.startswith((b"PK\3\4", b"{\\rtf", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"It is a word processor's document. {_SAVE}")
    try:
        text = OpenedFile(io.BytesIO(data), None, Reading()).whole_text(_MOST_BYTES, too_large)
    except (ChoiceNeededError, NotTextError):  # whose advice is for a sequence
        line = data.decode("utf-8", "replace").partition("\ufffd")[0].count("\n") + 1
        raise LineError(line, f"Its encoding cannot be told. {_SAVE}") from None
    return unicodedata.normalize("NFC", text).split("\n")


@dataclass(frozen=True)
class Fields:
    """The values of some lines of TOML, and the line that each one stands on."""

    values: dict[str, Any]
    lines: dict[str, int]

    def fault(self, key: str, cause: str) -> LineError:
        """An error to raise on the line of this key, or on the first if it is absent."""
        return LineError(self.lines.get(key, 1), cause)

    def only(self, known: Collection[str]) -> None:
        """Refuse any other key."""
        for key in self.values:
            if key not in known:
                raise self.fault(key, f"“{key}” means nothing here. {instead(key, known)}")

    def text(self, key: str) -> str:
        """The value of a key that must be text, on one line. It is "" if the key is absent."""
        if not isinstance(value := self.values.get(key, ""), str):
            raise self.fault(key, f'The {key} must stand in quotes, as in {key} = "…".')
        return " ".join(value.split())


def fields_of(lines: list[str], first: int = 1) -> Fields:
    """Parse lines of TOML, of which the first has the number `first` in its file.

    A word processor's curly quotes, hard spaces and capital first letters are taken as meant.

    Examples
    --------
    >>> fields_of(["Title = “Is “rain” random?”"]).values
    {'title': 'Is “rain” random?'}
    """
    try:
        values = _parsed(lines, first)
    except tomllib.TOMLDecodeError:
        lines = list(map(_straightened, lines))
        try:
            values = _parsed(lines, first)
        except tomllib.TOMLDecodeError as error:
            raise _explained(error, lines, first) from None
    keys = ((_KEY.match(line), number) for number, line in enumerate(lines, first))
    return Fields(
        {_spelled(key): value for key, value in values.items()},
        {_spelled(key[1]): number for key, number in keys if key},
    )


def _parsed(lines: list[str], first: int) -> dict[str, Any]:
    try:
        values = tomllib.loads("\n".join(lines))
        repr(values)  # as a message about a wrong value would
    except RecursionError:
        raise LineError(first, "Its lists or keys are nested too deeply to be read.") from None
    return values


def _spelled(key: str) -> str:
    return key.lower().replace("-", "_")


def _straightened(line: str) -> str:
    line = re.sub("[\u00a0\u202f]", " ", line)
    if not _CURLY.search(line):
        return line
    return _QUOTED.sub(lambda m: m[1] + m[2] + json.dumps(m[3].strip(), ensure_ascii=False), line)


def _explained(error: tomllib.TOMLDecodeError, lines: list[str], first: int) -> LineError:
    said = str(error).partition(" (at ")[0]
    found = re.search(r"at line (\d+)", str(error))
    last = max(number for number, line in enumerate(lines, 1) if line.strip())
    number = min(int(found[1]), last) if found else last
    if "array" in said or not found:  # a list that is left open shows only on a later line
        opening = [n for n, line in enumerate(lines[:number], 1) if re.search(r"=\s*\[", line)]
        number = opening[-1] if opening and "]" not in "".join(lines[opening[-1] - 1 :]) else number
    line = lines[number - 1].strip()
    key = match[1] if (match := re.match(r"([\w-]+)\s*[=:]", line)) else "name"
    if "overwrite" in said:
        cure = f"“{key}” is given twice."
    elif "\\" in line:
        cure = "Write a backslash twice, or put the text in 'single quotes'."
    elif "[" in line or not match:
        cure = f'Write {key} = "some text", or a list as {key} = ["one", "two"].'
    else:
        cure = f'Write {key} = "some text", with quotes at both ends and none inside.'
    return LineError(first + number - 1, f"“{line[:60]}” cannot be read. {cure}")
