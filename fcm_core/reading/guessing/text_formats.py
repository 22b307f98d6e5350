"""What the first lines of a text show of its format, and of what a symbol is."""

import csv
import re
from collections import Counter
from statistics import fmean

from fcm_core.reading.opening.sample import is_inside_cells
from fcm_core.reading.options import DELIMITERS
from fcm_core.reading.spelling import CONSTANT, rises

_SMALL_WORDS = {"the", "and", "of", "to", "is", "in", "that", "it", "was", "be", "or", "not"}
_SMALL_WORDS |= {"with", "for", "on", "over", "this", "you", "we", "are"}
SERIES_TITLE = re.compile(
    r"x|0|V1|(.*[\W_])?(seq|sequence|series|path|string|states|song|bout|word|career|history"
    r"|journey|trajectory)s?",
    re.IGNORECASE,
)
_MARKUP = re.compile(r"\s*(<!doctype html|<html|<\?xml|<svg|\{\\rtf|\{\s*\")", re.IGNORECASE)


def is_markup(head: str) -> bool:
    return bool(_MARKUP.match(head))


def marked_format(head: str) -> str | None:
    """The format of records or of an alignment, which each marks in its own way."""
    lines = filled_lines(head)
    if re.search(r"^LOCUS {3,}\S", head, re.MULTILINE):
        return "genbank"
    if re.search(r"^ID {3}\S.*\n\s*[A-Z]{2}( {3}|\s*$)", head, re.MULTILINE):
        return "embl"
    if re.match(r"\s*# STOCKHOLM \d", head):
        return "stockholm"
    if re.match(
        r"\s*(CLUSTAL(\s[WXO2]|$)|(CLUSTAL|MUSCLE|PROBCONS|MSAPROBS|Kalign).*\salignment)", head
    ):
        return "clustal"
    if _is_phylip(lines):
        return "phylip"
    if any(line[0] == ">" for line in lines[:50]) and not _is_quotation(lines):
        return "fasta"
    if re.match(r"@.*\n([ACGTUNacgtun]{10,}$|(.*\n)+\+)", "\n".join(lines[:2000]), re.MULTILINE):
        return "fastq"
    return "fastq" if _are_under_at_signs(lines) else None


def _are_under_at_signs(lines: list[str]) -> bool:
    """Names after @, each its own, above bases or residues. Qualities may yet follow."""
    titles = [line for line in lines if line[0] == "@"]
    if not titles or lines[0] != titles[0] or "@" in titles or len(set(titles)) < len(titles):
        return False
    body = "\n".join(line for line in lines if line[0] != "@")
    return bool(re.fullmatch(r"[A-Z*\n-]+|[acgtun\n]+", body)) and is_run_of_letters(body)


def _is_phylip(lines: list[str]) -> bool:
    """Two counts, and then a name with a run of letters."""
    if len(lines) < 2 or not (counts := re.fullmatch(r"[1-9]\d{0,8}\s+([1-9]\d{0,9})", lines[0])):
        return False
    length, row = int(counts[1]), lines[1][:200]
    if length < 10:
        return length > 3 and list(map(len, row.split()))[1:] == [length]
    return bool(re.search(r".[\w?*.-]{10}", row)) and not re.fullmatch(r"[\d\s.eE+-]+", row)


def is_constant(text: str) -> bool:
    """One decimal point among digits, which may be laid out in blocks and lines."""
    if not (found := CONSTANT.match(text)):
        return False
    blocks = text[found.end() :].rstrip(". …\n").split()
    return bool(blocks) and "".join(blocks).isdecimal() and fmean(map(len, blocks)) >= 4.5


def is_header_alone(cells: list[str]) -> bool:
    """Names that do not repeat, as the states of even a short sequence would."""
    names = [cell for cell in cells if cell]
    in_words = sum(bool(re.match(r"[^\W\d]", name)) for name in names) > len(names) / 2
    in_words = in_words and all(len(name.split()) <= 3 for name in names)
    is_long = in_words and (fmean(map(len, names)) >= 3 or names[0].lower() == "id" or not cells[0])
    return is_long and len(set(names)) == len(names) and len(cells) > 1


def guess_text_kind(head: str) -> str:
    """One of prose, tokens and letters, which may yet turn out to be DNA or protein."""
    if is_run_of_letters(head) or has_title(head):
        return "letters"
    if has_sentences(head):
        return "prose"
    tokens = re.findall(r"[^\s,;]+", head)
    distinct = len(set(tokens))
    is_list = (
        distinct <= min(0.7 * len(tokens), 256)
        or all(len(token) <= 3 or re.search(r"[\d#]", token) for token in tokens)
        or len(re.findall("[,;\n]", head.strip())) >= len(tokens) - 1
    )
    return "tokens" if is_list else "prose"


def list_mark(head: str) -> str | None:
    """The comma or semicolon that parts a list's states, unless spaces do."""
    mark = ";" if ";" in head else ","
    cells = [cell for cell in re.split(f"[{mark}\n]", head) if cell.strip()]
    parts = head.count(mark) >= len(cells) / 2 and len(head.split()) <= 3 * len(cells)
    return mark if parts else None


def is_run_of_letters(text: str) -> bool:
    """Whether spaces and line ends only lay the characters out, in blocks or in wrapped lines."""
    words = text.split()
    body = [word for word in words if not word.isdecimal() and word != "//"]
    body = body if 3 * len(body) >= len(words) else words  # too many numbers to be positions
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
    return "." in text and any(
        re.fullmatch(r"[+-]?\d+\.\d+([eE][+-]?\d+)?", word) for word in words
    )


def has_title(head: str) -> bool:
    """Whether the first line is a few words above a run of letters."""
    first, _, rest = head.strip().partition("\n")
    if not rest or max(map(len, first.split())) >= 30 or not is_run_of_letters(rest):
        return False
    used, letters = set(rest.upper()), [letter for letter in first.upper() if letter.isalpha()]
    foreign = sum(letter not in used for letter in letters)
    in_words = first.strip() == "ORIGIN" or (rest == rest.upper() and first != first.upper())
    in_words = in_words or bool(SERIES_TITLE.fullmatch(first.strip()))
    in_words = in_words or used <= set("ACGTUN0123456789/- \t\n")
    return in_words and foreign >= max(1, len(letters) / 4) and len(rest) >= 8


def guess_delimiter(head: str) -> str | None:
    """The name of the delimiter that cuts most lines into the same number of cells."""
    lines = filled_lines(head)[:200]
    if lines and (stated := re.fullmatch('"?sep=(.)"?', head.partition("\n")[0].strip(" "))):
        return next((name for name, mark in DELIMITERS.items() if mark == stated[1]), None)
    raw = [line for line in head.split("\n") if line.strip()][:200]
    for name, mark in DELIMITERS.items():
        try:
            rows = list(
                csv.reader(lines if mark == " " else raw, delimiter=mark, skipinitialspace=True)
            )
        except csv.Error:
            continue
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if len(rows) < 2 or not widths or (mark == ";" and is_inside_cells(mark, lines)):
            continue
        width, times = widths.most_common(1)[0]
        full = [row for row in rows if len(row) == width]
        if times < max(2, 0.6 * len(rows)):
            continue
        if mark == " ":  # only a column of days or row numbers tells this from wrapped text
            keys = [row[0] for row in full[1:]]
            by_chance = (
                width > 5
                and all(len(key) < 4 for key in keys)
                and keys != sorted(keys, key=lambda key: key.zfill(3))
            )
            are_keys = len(set(keys)) == len(keys) > 4 and all(key[:1].isdecimal() for key in keys)
            is_labelled = width < 5 and not any(row[-1][:1].isdecimal() for row in full)
            if (are_keys and not by_chance) or (is_labelled and rises(keys)):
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
    in_sentences = has_sentences(" ".join(cell for row in rows for cell in row))
    opens_as_prose = re.search(r"[a-z]{3}[.!?]$", rows[0][-1]) or len(rows[0][0].split()) > 3
    return in_sentences and bool(opens_as_prose or (len(rows) < 20 and fmean(words) > 2))


def is_one_column(lines: list[str]) -> bool:
    if len(lines) < 2:
        return False
    words = [len(line.replace(",", " ").split()) for line in lines]
    if len(lines) < 5 and min(words[:2]) > 2 and has_sentences(" ".join(lines)):
        return False
    if sum(count > 1 for count in words[2:]) == 0 and (len(lines) > 2 or max(words) == 1):
        return True
    return len(set(lines)) <= 0.7 * len(lines) and fmean(words) <= 3


def has_sentences(text: str) -> bool:
    words = text.split()
    stops = len(re.findall(r"[^\W\d]{2}[.!?。][\"'”’)]*(\s|$)", text))
    return len(_SMALL_WORDS & {word.lower() for word in words}) > 1 or stops > len(words) / 200


def _is_quotation(lines: list[str]) -> bool:
    """Mail and Markdown start lines with > too."""
    start = next(i for i, line in enumerate(lines) if line[0] == ">")
    body = "\n".join(line for line in lines[start:] if line[0] not in ">;#")
    if not body:
        return start > 3 or any(line[0] not in ";#" for line in lines[:start])
    return " fcm-lab/" not in lines[0] and not is_run_of_letters(body) and has_sentences(body)
