"""What a text's lines are: rows of states or runs of letters, wrapped or not."""

import re
from itertools import pairwise
from statistics import fmean

from fcm_core.reading.guessing import row_evidence, separators, text_formats, wrapping
from fcm_core.reading.opening.sample import LONG_LINE, Sample
from fcm_core.reading.options import DELIMITERS, NO_SEPARATOR, Options
from fcm_core.reading.plans import Layout, Rows
from fcm_core.reading.spelling import MISSING
from fcm_core.reading.suggestions import suggest
from fcm_core.sequences.origin import Diagnostic

_SAVETXT = re.compile(r"-?\d\.\d{18}e[+-]\d\d")
_MARK = re.compile(r"</?\w{1,5}>|\[[A-Z]{3,5}\]|[BES]OS|START|END|STOP")
_AS_SERIES = suggest("If each is a series of its own, say so", lines="series")
_AS_ONE = suggest("If they are one sequence, say so", lines="joined")


def text_kind(sample: Sample, options: Options) -> str:
    if options.kind:
        return options.kind
    if not options.alphabet:
        return text_formats.guess_text_kind(sample.text)
    if " " in options.alphabet:
        return "prose"
    in_words = any(len(name) > 1 for name in options.alphabet)
    separated = re.search("[,;]", sample.text) and not {",", ";"} & set(options.alphabet)
    return "tokens" if in_words or separated else "letters"


def may_be_states(options: Options) -> bool:
    """False if the user has said that each character is a symbol."""
    marks = {" ", ",", "[", "(", "-", ">", "|"} & set(options.alphabet or ())
    return options.kind == "tokens" or (not options.kind and not marks)


def joined(sample: Sample) -> str | None:
    return "joined" if len(sample.lines) > 1 else None


def delimiter(sample: Sample, options: Options) -> str | None:
    if name := options.delimiter or text_formats.guess_delimiter(sample.text):
        return DELIMITERS[name]
    if (mark := sample.common_mark) and (
        options.wide or row_evidence.are_series(sample.rows(mark))
    ):
        return mark
    return " " if options.wide or _are_spaced_series(sample, options) else None


def is_header_alone(sample: Sample, options: Options) -> bool:
    mark = sample.common_mark
    if not mark or len(sample.lines) > 1 or options.alphabet or options.kind:
        return False
    is_prose = mark != "\t" and text_kind(sample, options) == "prose"
    return not is_prose and any(map(text_formats.is_header_alone, sample.rows(mark)))


def as_delimited(sample: Sample, options: Options) -> Layout | None:
    if not (mark := sample.common_mark):
        return None
    if len(sample.lines) < 2:
        return _as_one_row(sample.lines[0], mark, options)
    rows = sample.rows(mark)
    if not (rows and (options.lines == "series" or row_evidence.are_series(rows))):
        return None
    if mark == "|" and options.separator == NO_SEPARATOR:
        return None
    table = Layout(options.format or "csv", "table", "series", delimiter=mark)
    listed = Layout("text", "tokens", "joined")
    if options.lines == "series" or mark == "|" or _has_names_or_padding(rows, options):
        return table
    if options.lines == "joined":
        return listed
    ends = [line.endswith(mark) for line in sample.lines]
    carried = fmean(ends[:-1]) >= 0.5 and not any(line.endswith(2 * mark) for line in sample.lines)
    if carried and sample.is_whole and not ends[-1]:
        return listed
    if carried or options.format == "text":
        lines, diagnostic = _wrapped_or_not(
            sample, [row_evidence.filled(row) for row in rows], by_width=True
        )
        return table if lines == "series" else Layout("text", "tokens", lines, diagnostic)
    if wrapping.are_even(rows) or not wrapping.are_even(rows[:-1]) or len(rows[-1]) > len(rows[0]):
        return table
    lines, diagnostic = _wrapped_or_not(sample, rows, by_width=False)
    return table if lines == "series" else Layout("text", "tokens", lines, diagnostic)


def _as_one_row(line: str, mark: str, options: Options) -> Layout | None:
    """A sentence has commas too, but more spaces."""
    if not options.wants_lines_of_tokens or line.count(mark) < line.count(" "):
        return None
    is_kept = mark == "|" and options.separator == NO_SEPARATOR
    return None if is_kept else Layout("text", "table", "series", delimiter=mark)


def as_spaced(sample: Sample, options: Options) -> Layout | None:
    is_told = options.lines == "series" and text_kind(sample, options) != "prose"
    if not (is_told and sample.lines) and not _are_spaced_series(sample, options):
        return None
    rows = sample.rows(" ")
    plain = _has_names_or_padding(rows, options) or bool(_SAVETXT.match(sample.lines[0]))
    plain = plain or _are_marked_off(rows)
    if options.lines or plain:
        lines, diagnostic = options.lines or "series", None
    else:
        lines, diagnostic = _wrapped_or_not(sample, rows, by_width=True)
    if lines == "joined" and not (plain and options.lines):
        return Layout("text", "tokens", lines, diagnostic)
    return Layout("text", "table", lines, diagnostic, delimiter=" ")


def are_letters(sample: Sample, options: Options) -> bool:
    found = text_formats.guess_delimiter(sample.text)
    if options.kind:
        in_table = found not in (None, "space", "tab") and not options.format
        is_column = in_table and (options.kind == "dna" or options.lines == "series")
        is_column = is_column or (options.lines == "series" and _are_quoted(sample.lines[1:]))
        return options.kind not in ("prose", "tokens") and not is_column
    if found == "tab" and _holds_paths(sample.rows("\t")):
        return False
    is_plain = text_formats.is_run_of_letters(sample.text) or text_formats.has_title(sample.text)
    if text_kind(sample, options) == "letters":
        is_table = found or text_formats.is_one_column(sample.lines)
        if is_plain or options.format or not is_table:
            return not _are_quoted(sample.lines)
    # One word a line, where the words are series and not states.
    if text_kind(sample, options) == "tokens" and options.alphabet:
        return False
    if any(re.search(r'[\s,;"]', line) for line in sample.lines):
        return False
    return options.lines == "series" or (
        len(sample.lines) > 2 and separators.are_runs(sample.lines)
    )


def _are_quoted(lines: list[str]) -> bool:
    return bool(lines) and all(line[0] == line[-1] == '"' for line in lines)


def _holds_paths(rows: Rows) -> bool:
    columns = (row_evidence.column(rows, i) for i in range(3))
    return any(map(separators.plain_mark, columns))


def as_letters(sample: Sample, options: Options) -> Layout:
    if options.lines or len(sample.lines) < 2:
        return Layout("text", "letters", options.lines)
    lines = [line.strip() for line in sample.all_lines]
    if text_formats.has_title(sample.text):
        lines = lines[lines.index(next(filter(None, lines))) + 1 :]
    rows = ["".join(line.split()) for line in lines if line]
    has_positions = re.search(r"^[ \t]*\d+\s+[^\W\d]|[^\W\d]\s+\d+\s*$", sample.text, re.MULTILINE)
    if len(rows) < 2 or has_positions or max(map(len, rows)) < 3:
        return Layout("text", "letters", "joined" if len(rows) > 1 else None)
    in_words = any(" " in line for line in lines)
    return Layout("text", "letters", *_wrapped_or_not(sample, rows, in_words, lines))


def _wrapped_or_not(
    sample: Sample, rows: wrapping.Rows, by_width: bool, lines: list[str] | None = None
) -> tuple[str, Diagnostic | None]:
    """Whether the lines are "series" or to be "joined", with a diagnostic if it could be either."""
    in_letters, lines = lines is not None, lines or sample.all_lines
    counts, widest = list(map(len, rows)), max(map(len, lines))
    is_usual = in_letters and wrapping.is_usual(counts[0])
    is_even = wrapping.are_even(rows)
    if widest >= LONG_LINE and not (in_letters and len(rows) > 2 and wrapping.are_even(rows[:-1])):
        return "series", None
    by_count = wrapping.are_cut_by_count(lines, counts, sample.is_whole)
    if not (by_count or (by_width and wrapping.are_cut_by_width(lines))):
        if in_letters and wrapping.are_roughly_cut_bases(rows):
            return "joined", _joined("The lines are about equally long, and were joined.")
        return "series", None
    if wrapping.start_afresh(rows, by_count):
        text = (
            "The lines look wrapped, but none carries on from the one before, so each was taken "
            "as a series."
        )
        return "series", Diagnostic("lines", text, (_AS_ONE,))
    if is_even and (sample.is_whole or not is_usual):
        return "joined", _joined(f"The lines hold {counts[0]:,} symbols each, and were joined.")
    is_sure = len(rows) > 2 and (wrapping.are_even(rows[:-1]) or not by_count)
    return "joined", None if is_sure or is_usual else _joined("The lines were joined.")


def _joined(text: str) -> Diagnostic:
    return Diagnostic("lines", text, (_AS_SERIES,))


def _are_marked_off(rows: Rows) -> bool:
    """Sentences between marks such as <s> and </s>, as courses on language models write them."""
    marks = {(row[0], row[-1]) for row in rows}
    return len(marks) == 1 and len(rows[0]) > 2 and all(map(_MARK.fullmatch, *marks))


def _are_spaced_series(sample: Sample, options: Options) -> bool:
    if len(sample.lines) < 2 or sample.common_mark or not (rows := sample.rows(" ")):
        return False
    if _are_marked_off(rows):
        return True
    if not row_evidence.are_series(rows):
        return False
    if text_formats.is_one_column(sample.lines) and not separators.are_varied(rows, 2):
        return False
    if len(set(sample.lines)) > 2 * len({cell for row in rows for cell in row}):
        return True  # no prose has so few words, even if they are "in" and "on"
    if text_formats.has_sentences(sample.text):
        return False
    if text_kind(sample, options) != "prose":
        return True
    unnamed = "\n".join(" ".join(row[1:]) for row in rows)
    return row_evidence.starts_with_names(rows) and text_formats.guess_text_kind(unnamed) != "prose"


def _has_names_or_padding(rows: Rows, options: Options) -> bool:
    """Wrapping leaves neither a header, nor names in front, nor missing values only at the ends."""
    above = row_evidence.rows_above(rows)
    if (above and len(rows[above - 1]) > 2 and len(rows[above - 1]) >= len(rows[above]) - 1) or (
        len(rows) > 2 and row_evidence.starts_with_names(rows[above:])
    ):
        return True
    absent = (MISSING - {""}) | set(options.missing)
    padded = sum(row[-1] in absent for row in rows if row)
    inside = sum(a in absent and b not in absent for row in rows for a, b in pairwise(row))
    return padded > max(1, inside)
