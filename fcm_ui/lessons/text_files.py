"""A course's text files, as editors and word processors save them: their lines, and their keys."""

import io
import json
import re
import tomllib
import unicodedata
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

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
_KEY = re.compile(r"\s*([\w-]+)\s*[=:]")
_UNSEEN = r"[\x00-\x1f\x85\u2028\u2029]"
_MOST_UNREAD = 20  # lines of a header, after which it is surely something else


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
    """The values of some lines of TOML or YAML, and the line that each one stands on.

    `unread` has the error of each key that could not be parsed, and `source` all as it was typed.
    """

    values: dict[str, Any]
    lines: dict[str, int]
    unread: dict[str, LineError] = field(default_factory=dict)
    source: str = ""

    def has(self, key: str) -> bool:
        return key in self.values or key in self.unread

    def lost_commands(self) -> Iterator[tuple[str, str]]:
        """Yield a key and its first command of TeX whose backslash was taken for an escape."""
        commands = re.findall(r"(?<!\\)\\[A-Za-z]{2,}", self.source)
        for key, value in self.values.items():
            text = " ".join(map(str, value if isinstance(value, list) else [value]))
            lost = [one for one in commands if re.search(_UNSEEN + one[2:], text)]
            if lost:
                yield key, lost[0]

    def fault(self, key: str, cause: str) -> LineError:
        """An error to raise on the line of this key, or on the first if it is absent."""
        return LineError(self.lines.get(key, 1), cause)

    def only(self, known: Collection[str]) -> None:
        """Refuse a line that could not be parsed, and any other key."""
        for error in self.unread.values():
            raise error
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
    return _fields(_toml, lines, first)


def yaml_fields_of(lines: list[str], first: int = 1) -> Fields:
    """Parse lines of YAML likewise. Each value is text or a list of texts, just as it was typed.

    Examples
    --------
    >>> yaml_fields_of(["answers: [Yes, 0.10]", "answer: {cost.5}"]).values
    {'answers': ['Yes', '0.10'], 'answer': '{cost.5}'}
    """
    return _fields(_yaml, lines, first)


def _fields(
    parse: Callable[[list[str], int], dict[str, Any]], lines: list[str], first: int
) -> Fields:
    """Leave out each line that cannot be parsed, so that the faults of the rest are found too."""
    rest, unread = list(lines), dict[str, LineError]()
    for _ in range(_MOST_UNREAD):
        try:
            values = parse(rest, first)
        except LineError as error:
            key = _KEY.match(rest[error.line - first])
            if key or not unread:  # else it is the rest of a list that was left out
                unread.setdefault(_spelled(key[1]) if key else "", error)
            rest[error.line - first] = ""
            continue
        keys = [(_KEY.match(line), number) for number, line in enumerate(rest, first)]
        places = {_spelled(key[1]): number for key, number in reversed(keys) if key}
        values = {_spelled(key): value for key, value in values.items()}
        return Fields(values, dict.fromkeys(values, first) | places, unread, "\n".join(rest))
    raise next(iter(unread.values()))


def _toml(lines: list[str], first: int) -> dict[str, Any]:
    try:
        return _parsed(lines, first)
    except tomllib.TOMLDecodeError:
        lines = list(map(_straightened, lines))
    try:
        return _parsed(lines, first)
    except tomllib.TOMLDecodeError as error:
        raise _explained(error, lines, first) from None


def _yaml(lines: list[str], first: int) -> dict[str, Any]:
    source = "\n".join(re.sub(r"(?<=:)[\u00a0\t]", " ", line) for line in lines)

    def unreadable(place: int, cure: str = "") -> LineError:
        place = max((n for n in range(min(place + 1, len(lines))) if lines[n].strip()), default=0)
        cure = cure or "Write key: value, and put a value with signs in it in 'single quotes'."
        return LineError(first + place, f"“{lines[place].strip()[:60]}” cannot be read. {cure}")

    def typed(node: yaml.Node) -> str:
        if not isinstance(node, yaml.ScalarNode):  # such as {cost.5}
            return source[node.start_mark.index : node.end_mark.index]
        return node.value if node.style else re.sub(f"^{_QUOTE}(.*){_QUOTE}$", r"\1", node.value)

    try:
        root = yaml.compose(source, yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        is_open = re.search("flow|scanning", error.context or "")  # a list, a quote or a key
        mark = error.context_mark if is_open else error.problem_mark
        raise unreadable(mark.line if mark else 0) from None
    except (yaml.YAMLError, RecursionError):
        raise LineError(first, "The header cannot be read as YAML.") from None
    if root and not isinstance(root, yaml.MappingNode):
        raise unreadable(root.start_mark.line)
    values: dict[str, Any] = {}
    for key, node in root.value if root else ():
        if typed(key) in values:
            raise unreadable(key.start_mark.line, f"“{typed(key)}” is given twice.")
        is_list = isinstance(node, yaml.SequenceNode)
        values[typed(key)] = list(map(typed, node.value)) if is_list else typed(node)
    return values


def _parsed(lines: list[str], first: int) -> dict[str, Any]:
    try:
        values = tomllib.loads("\n".join(lines))
        repr(values)  # as a message about a wrong value would
    except tomllib.TOMLDecodeError:
        raise
    except ValueError:
        raise LineError(first, "One of its numbers has too many digits.") from None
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
