"""Plain text, typed or saved: letters, prose, a constant's digits, or lists of states."""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from fcm_core.reading.notation import printed_lists
from fcm_core.reading.opening.sample import Body, Sample
from fcm_core.reading.opening.source import CHUNK, OpenedFile
from fcm_core.reading.options import Options
from fcm_core.reading.parsing import gathering, letters
from fcm_core.reading.parsing.coded import Coded, Parsed
from fcm_core.reading.parsing.states import states_of
from fcm_core.reading.plans import Layout
from fcm_core.reading.spelling import CONSTANT, clean
from fcm_core.sequences.origin import Reading
from fcm_core.sequences.sequence import check_length

_QUOTED_OR_BARE = re.compile(r"""["']([^"'\n]*)["'](?![^\s,;\]])|([^\s,;]+)""")


def read_plain(
    source: OpenedFile, sample: Sample, layout: Layout, options: Options, reading: Reading
) -> Parsed:
    reading.lines = layout.lines
    if layout.shape == "prose":  # where a line that starts with # is a heading, and part of it
        with source.text() as handle:
            return letters.from_prose(handle.read(), options, reading)
    with sample.body(reading) as body:
        if layout.shape == "tokens":
            return _read_tokens(body, sample.text, layout, options, reading)
        text = clean(body.read())
    if layout.shape == "printed":
        return _read_printed(text, options, reading)
    if layout.shape == "constant":
        point = CONSTANT.match(text)
        text = (point[1] + text[point.end() :] if point else text).rstrip(". …\n")
        reading._leave_out("decimal point")
    elif layout.titled:
        title, _, text = text.lstrip().partition("\n")
        reading._leave_out("title and comment lines")
        reading.notes.append(f"The first line, {title.strip()[:60]!r}, was taken as a title.")
    return _read_letters(text.strip().removesuffix("\n//"), sample.text, options, reading)


def _read_letters(text: str, head: str, options: Options, reading: Reading) -> Parsed:
    digits_are_symbols = any(name.isdecimal() for name in options.alphabet or ())
    has_letters = re.search(r"[^\W\d]", text[: len(head)])
    if has_letters and any(digit in text for digit in "01") and not digits_are_symbols:
        text = _without_positions(text, reading)
    bare = (
        text.translate(dict.fromkeys(b" \t\f\v"))
        if text.isascii()
        else re.sub(r"[^\S\n]", "", text)
    )
    if reading.lines == "series":
        bare = re.sub(r"\n\n+", "\n", bare).strip()
        if bare[:1] == bare[-1:] == "'" and bare.count("'\n'") == bare.count("\n") > 0:
            bare = bare[1:-1].replace("'\n'", "\n")
        return gathering.from_runs(bare, [""] * (bare.count("\n") + 1), options, reading)
    if "\n" in bare:
        reading.lines = "joined"
    return letters.from_records(bare.replace("\n", ""), options, reading)


def _read_printed(text: str, options: Options, reading: Reading) -> Parsed:
    found = gathering.Gathered(options, "The list")
    for name, items in printed_lists.lists(text):
        found.add(items)
        found.names.append(name)
    if len(found.starts) in (1, len(found.codes)):  # one list, or a column of one item a row
        del found.starts[:]
    else:
        reading.lines = options.lines or "series"
    return found.sequence(reading)


def _without_positions(text: str, reading: Reading) -> str:
    numbers = re.compile(r"(?<!\S)\d{1,9}(?!\S)")
    if re.search(r"[^\s\d]\d|\d[^\s\d]", text):  # digits among the letters are symbols
        return text
    text, count = numbers.subn("", text)
    reading._leave_out("position numbers", count)
    return text


def _read_tokens(
    handle: Body, head: str, layout: Layout, options: Options, reading: Reading
) -> Parsed:
    states = states_of(options, "The text")
    codes = array(states.TYPE)
    for tokens in _token_chunks(handle, head, layout.mark is not None):
        codes.extend(map(states.__getitem__, tokens))
        if len(codes) > 2 * options.max_symbols:
            check_length(len(codes), options.max_symbols)
    return states.sequence(Coded(np.asarray(codes), []), reading)


def _token_chunks(handle: Body, head: str, by_mark: bool) -> Iterator[list[str]]:
    """Where commas or semicolons part the states, a state may have spaces, or be left empty."""
    mark = ";" if ";" in head else ","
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
