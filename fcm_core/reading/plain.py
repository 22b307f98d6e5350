"""Plain text, typed or saved: a run of letters, prose, or a list of states."""

import re
from array import array
from collections.abc import Iterator
from typing import IO

from fcm_core.origin import Reading
from fcm_core.reading import letters, sniffing
from fcm_core.reading.options import Options
from fcm_core.reading.source import CHUNK, Source
from fcm_core.reading.states import States
from fcm_core.sequence import Sequence, check_length

_QUOTED_OR_BARE = re.compile(r"""["']([^"'\n]*)["'](?![^\s,;\]])|([^\s,;]+)""")


def text_kind(head: str, options: Options) -> str:
    if options.kind:
        return options.kind
    if not options.alphabet:
        return sniffing.guess_text_kind(head)
    if " " in options.alphabet:
        return "prose"
    in_words = any(len(name) > 1 for name in options.alphabet)
    separated = ("," in head or ";" in head) and not {",", ";"} & set(options.alphabet)
    return "tokens" if in_words or separated else "letters"


def read_plain(source: Source, head: str, options: Options, reading: Reading) -> Sequence:
    kind = text_kind(head, options)
    with source.text() as handle:
        if kind == "tokens":
            return _read_tokens(handle, head, options, reading)
        text = handle.read()
    if kind == "prose":
        return letters.from_prose(text, options, reading)
    if sniffing.has_title(head):
        title, _, text = text.lstrip().partition("\n")
        reading._leave_out("title and comment lines")
        reading.notes.append(f"The first line, {title.strip()[:60]!r}, was taken as a title.")
    text = letters.clean(text).rstrip().removesuffix("\n//")
    digits_are_symbols = any(name.isdecimal() for name in options.alphabet or ())
    if re.search(r"[^\W\d]", head) and any(d in text for d in "01") and not digits_are_symbols:
        text = _without_positions(text, reading)
    bare = text.translate(dict.fromkeys(b" \t\n\f\v")) if text.isascii() else "".join(text.split())
    return letters.from_records(bare, options, reading)


def _without_positions(text: str, reading: Reading) -> str:
    numbers = re.compile(r"(?<!\S)\d{1,9}(?!\S)")
    if re.search(r"[^\s\d]\d|\d[^\s\d]", text):  # digits among the letters are symbols
        return text
    text, count = numbers.subn("", text)
    reading._leave_out("position numbers", count)
    return text


def _read_tokens(handle: IO[str], head: str, options: Options, reading: Reading) -> Sequence:
    states, codes = States(options, "The text"), array("h")
    for tokens in _token_chunks(handle, head):
        codes.extend(map(states.__getitem__, tokens))
        if len(codes) > 2 * options.max_symbols:
            check_length(len(codes), options.max_symbols)
    return states.sequence([codes], reading)


def _token_chunks(handle: IO[str], head: str) -> Iterator[list[str]]:
    """Where commas or semicolons part the states, a state may have spaces, or be left empty."""
    mark = ";" if ";" in head else ","
    cells = [cell for cell in re.split(f"[{mark}\n]", head) if cell.strip()]
    by_mark = head.count(mark) >= len(cells) / 2 and len(head.split()) <= 3 * len(cells)
    in_brackets = head.lstrip().startswith("[")
    rest = ""
    while True:
        chunk = handle.read(CHUNK)
        text = rest + (chunk.translate(dict.fromkeys(b"[]")) if in_brackets else chunk)
        cut = max(map(text.rfind, mark + "\n" + ("" if by_mark else " \t"))) + 1 if chunk else 0
        text, rest = (text[:cut], text[cut:]) if cut else (text, "")
        if not chunk or cut:
            yield _marked_tokens(text, mark) if by_mark else _spaced_tokens(text)
        elif len(text) > CHUNK:
            yield [text]
        else:
            rest = text
        if not chunk:
            return


def _marked_tokens(text: str, mark: str) -> list[str]:
    lines = (line.strip().removesuffix(mark) for line in text.split("\n") if line.strip())
    cells = [cell for line in lines for cell in line.split(mark)]
    if "'" in text or '"' in text:
        return [re.sub(r"""^\s*(["'])(.*)\1\s*$""", r"\2", cell) for cell in cells]
    return cells


def _spaced_tokens(text: str) -> list[str]:
    if not re.search("[\"',;]", text):
        return text.split()
    return [quoted or bare for quoted, bare in _QUOTED_OR_BARE.findall(text)]
