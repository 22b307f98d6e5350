"""Tell the format, and what a symbol is, from the first lines of a text."""

import csv
import re
from collections import Counter
from statistics import fmean

from fcm_core.errors import InputError
from fcm_core.reading.options import DELIMITERS

_SMALL_WORDS = {"the", "and", "of", "to", "is", "in", "that", "it", "was", "be", "or", "not"}
_SMALL_WORDS |= {"with", "for", "on", "over", "this", "you", "we", "are"}
_MARKUP = re.compile(r"\s*(<!doctype html|<html|<\?xml|<svg|\{\\rtf|\{\s*\")", re.IGNORECASE)


def guess_format(head: str) -> str:
    if _MARKUP.match(head):
        raise InputError(
            "This is not a sequence: it is a web page, rich text, XML or JSON. "
            "Save it as plain text or CSV, or set the format to text to read its characters."
        )
    lines = filled_lines(head)
    if re.search(r"^LOCUS {3,}\S", head, re.MULTILINE):
        return "genbank"
    if re.search(r"^ID {3}\S.*\n\s*[A-Z]{2}( {3}|\s*$)", head, re.MULTILINE):
        return "embl"
    if any(line[0] == ">" for line in lines[:50]) and not _is_quotation(lines):
        return "fasta"
    if re.match(r"@.*\n([ACGTUNacgtun]{10,}$|(.*\n)+\+)", "\n".join(lines[:2000]), re.MULTILINE):
        return "fastq"
    if is_run_of_letters(head) or has_title(head):
        return "text"
    return "csv" if guess_delimiter(head) or _is_one_column(lines) else "text"


def guess_text_kind(head: str) -> str:
    """One of prose, tokens and letters, which may yet turn out to be DNA or protein."""
    if is_run_of_letters(head) or has_title(head):
        return "letters"
    if _has_sentences(head):
        return "prose"
    tokens = re.findall(r"[^\s,;]+", head)
    distinct = len(set(tokens))
    is_list = (
        distinct <= min(0.7 * len(tokens), 256)
        or all(len(token) <= 3 or re.search(r"[\d#]", token) for token in tokens)
        or len(re.findall("[,;\n]", head.strip())) >= len(tokens) - 1
    )
    return "tokens" if is_list else "prose"


def is_run_of_letters(text: str) -> bool:
    """Whether spaces and line ends only lay the characters out, in blocks or in wrapped lines."""
    words = text.split()
    body = [word for word in words if not word.isdecimal() and word != "//"] or words
    if not body or any(mark in text for mark in ",;|") or _has_decimal(text, body):
        return False
    if set(text) <= set("ACGTUNacgtun0123456789/- \t\n"):
        plain = "NA" not in body and all(
            (word.replace("-", "") if len(word) > 3 else word).isalpha() for word in body
        )
        if plain and set(text.upper()) & set("ACGTU"):
            return True
    lengths = [len(word) for word in body]
    if len(body) == 1 or fmean(lengths) >= 20:
        return True
    joined = "".join(body)
    if joined not in (joined.upper(), joined.lower()) and not set(joined.upper()) <= set("ACGTUN-"):
        return False
    varied, even = len(set(body)) > len(body) / 2, len(set(lengths[:-1])) == 1
    if even and lengths[-1] <= lengths[0] and "_" not in joined:
        return lengths[0] >= 10 or (lengths[0] >= 5 and varied and len(body) > 3)
    return varied and fmean(lengths) >= 8 and joined.replace("-", "").isalpha()


def _has_decimal(text: str, words: list[str]) -> bool:
    return "." in text and any(re.fullmatch(r"-?\d+\.\d+", word) for word in words)


def has_title(head: str) -> bool:
    """Whether the first line is a few words above a run of letters."""
    first, _, rest = head.strip().partition("\n")
    if not rest or max(map(len, first.split())) >= 30 or not is_run_of_letters(rest):
        return False
    used, letters = set(rest.upper()), [letter for letter in first.upper() if letter.isalpha()]
    foreign = sum(letter not in used for letter in letters)
    in_words = first.strip() == "ORIGIN" or (rest == rest.upper() and first != first.upper())
    in_words = in_words or used <= set("ACGTUN0123456789/- \t\n")
    return in_words and foreign >= max(1, len(letters) / 4) and len(rest) >= 8


def guess_delimiter(head: str) -> str | None:
    """The name of the delimiter that cuts most lines into the same number of cells."""
    lines = filled_lines(head)[:200]
    if lines and (stated := re.fullmatch('"?sep=(.)"?', head.partition("\n")[0].strip(" "))):
        return next((name for name, mark in DELIMITERS.items() if mark == stated[1]), None)
    raw = [line for line in head.split("\n") if line.strip() and line[0] != "#"][:200]
    for name, mark in DELIMITERS.items():
        try:
            rows = list(
                csv.reader(lines if mark == " " else raw, delimiter=mark, skipinitialspace=True)
            )
        except csv.Error:
            continue
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if len(rows) < 2 or not widths:
            continue
        width, times = widths.most_common(1)[0]
        full = [row for row in rows if len(row) == width]
        if times < max(2, 0.6 * len(rows)):
            continue
        if mark == " ":  # only a column of days or row numbers tells this from wrapped text
            keys = [row[0] for row in full[1:]]
            if len(set(keys)) == len(keys) > 4 and all(key[:1].isdecimal() for key in keys):
                return name
        elif mark == "\t" or not _is_wordy(full):
            return name
    return None


def filled_lines(text: str) -> list[str]:
    return [stripped for line in text.split("\n") if (stripped := line.strip())]


def _is_wordy(rows: list[list[str]]) -> bool:
    """Prose has commas too, but no column of it is short in every line."""
    words = [fmean(len(cell.split()) for cell in column) for column in zip(*rows, strict=True)]
    if min(words) > 2.2:
        return True
    in_sentences = _has_sentences(" ".join(cell for row in rows for cell in row))
    opens_as_prose = re.search(r"[a-z]{3}[.!?]$", rows[0][-1]) or len(rows[0][0].split()) > 3
    return in_sentences and bool(opens_as_prose or (len(rows) < 20 and fmean(words) > 2))


def _is_one_column(lines: list[str]) -> bool:
    if len(lines) < 2:
        return False
    words = [len(line.replace(",", " ").split()) for line in lines]
    if sum(count > 1 for count in words[2:]) == 0 and (len(lines) > 2 or max(words) == 1):
        return True
    return len(set(lines)) <= 0.7 * len(lines) and fmean(words) <= 3


def _has_sentences(text: str) -> bool:
    words = text.split()
    stops = len(re.findall(r"[^\W\d]{2}[.!?。][\"'”’)]*(\s|$)", text))
    return len(_SMALL_WORDS & {word.lower() for word in words}) > 1 or stops > len(words) / 200


def _is_quotation(lines: list[str]) -> bool:
    """Mail and Markdown start lines with > too."""
    start = next(i for i, line in enumerate(lines) if line[0] == ">")
    body = "\n".join(line for line in lines[start:] if line[0] not in ">;")
    if not body:
        return start > 3
    return " fcm-lab/" not in lines[0] and not is_run_of_letters(body) and _has_sentences(body)
