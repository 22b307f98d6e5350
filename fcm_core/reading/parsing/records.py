"""The records of FASTA, FASTQ, GenBank, EMBL and alignment files, through Biopython's parsers."""

import re
import warnings
from collections.abc import Iterable, Iterator
from typing import IO, Any

from fcm_core.errors import ChoiceNeededError, InputError, listed
from fcm_core.reading.interrupting import checkpoint
from fcm_core.reading.opening.source import HEAD, OpenedFile
from fcm_core.reading.options import Options
from fcm_core.reading.parsing import alignments
from fcm_core.sequences.origin import FORMATS, MOST_NAMES, Reading, Titled

Record = tuple[str, str]
Joined = tuple[str, list[str]]  # the wanted records' letters, one record a line, and their names
_MOST_EMPTY = 100_000


def read_records(source: OpenedFile, head: str, options: Options, reading: Reading) -> Joined:
    if reading.format in alignments.NAMES:
        with source.text() as handle:
            return join(alignments.rows(handle.read(), reading.format), options, reading)
    if reading.format != "fasta":
        parse = _fastq if reading.format == "fastq" else _annotated
        with source.text() as handle:
            return join(parse(_FilledLines(handle), reading), options, reading)
    from Bio.SeqIO.FastaIO import SimpleFastaParser

    if head.startswith(">"):  # the usual, clean file needs no look at each line
        with source.text() as handle:
            if not options.record:
                letters, names = join(SimpleFastaParser(handle), options, reading)
                if not any(mark in letters for mark in ">;#"):
                    return letters, names
    reading.left_out.clear()
    if _is_under_at_signs(source, head):
        with source.text() as handle:
            marked = (
                re.sub(r"^[\s\ufeff]*@", ">", line) if "@" in line else line for line in handle
            )
            return join(SimpleFastaParser(_fasta_lines(marked, ";#", reading)), options, reading)
    in_sequence = re.search(r"^[^>;#\s]+#\S*$", head, re.MULTILINE)
    with source.text() as handle:
        lines = _fasta_lines(handle, ";" if in_sequence else ";#", reading)
        return join(SimpleFastaParser(lines), options, reading)


def has_qualities(source: OpenedFile) -> bool:
    """Whether any line starts with FASTQ's +. One long read can put that beyond the sample."""
    with source.text() as handle:
        while lines := handle.readlines(HEAD):
            checkpoint()
            if any(line.lstrip().startswith("+") for line in lines):
                return True
    return False


def _is_under_at_signs(source: OpenedFile, head: str) -> bool:
    """Coursework marks the titles of FASTA with @ in place of >."""
    has_marks = head.lstrip().startswith("@") and not re.search(r"^[ \t]*>", head, re.MULTILINE)
    return has_marks and not has_qualities(source)


def join(records: Iterable[Record], options: Options, reading: Reading) -> Joined:
    parts, kept, titles, names, number, empty = [], [], [], [], 0, 0
    by_number = None
    for number, (title, letters) in enumerate(records, 1):
        name = title.split(None, 1)[0] if title.strip() else str(number)
        if number % 1024 == 0:
            checkpoint()
        if number <= MOST_NAMES:
            names.append(name)
        if not letters and (empty := empty + 1) > _MOST_EMPTY:
            raise InputError(f"The file has more than {_MOST_EMPTY:,} records with no sequence.")
        if options.record is None or options.record in (name, title):
            parts.append(letters)
            kept.append(name)
            titles.append(title)
        elif options.record == str(number):
            by_number = name, title, letters
    if number == 0:
        raise InputError(f"The file has no {FORMATS[reading.format]} record.")
    reading.records, reading.record_count, reading.record = names, number, options.record
    if options.record is None:
        reading._leave_out("empty records", empty)
        return "\n".join(parts), _titled(kept, titles, reading)
    if not parts and by_number:
        kept, titles, parts = ([one] for one in by_number)
        reading.record = kept[0]
    if not parts:
        message = f"No record is named {options.record!r}. There are: {listed(names)}."
        raise ChoiceNeededError(message, "record", names)
    reading._leave_out("other records", number - len(parts))
    return "\n".join(parts), _titled(kept, titles, reading)


def _titled(names: list[str], titles: list[str], reading: Reading) -> list[str]:
    """Only FASTA and FASTQ have title lines. The tag in our own first one is no part of it."""
    if reading.format not in ("fasta", "fastq"):
        return names
    titles[0] = titles[0].partition(" fcm-lab/")[0]
    return Titled(names, list(map(str.strip, titles)))


def _fasta_lines(handle: Iterable[str], comments: str, reading: Reading) -> Iterator[str]:
    started = False
    for raw in handle:
        if not (line := raw.replace("\ufeff", "").strip()):
            continue
        started = started or line[0] == ">"
        if line[0] != ">" and ">" in line and started:  # files joined without a last line end
            letters, _, title = line.partition(">")
            yield from (letters, ">" + title) if letters[0] not in comments else ()
        elif started and line[0] not in comments:
            yield line
        elif re.fullmatch("[A-Za-z]{30,}|[ACGTUNacgtun]{8,}", line):
            raise InputError("A sequence stands above the first > line. Give it a > line too.")
        else:
            reading._leave_out("title and comment lines")


class _FilledLines:
    """A text handle without its blank lines, which Biopython's stricter parsers refuse."""

    def __init__(self, handle: IO[str]) -> None:
        self._lines = filter(str.strip, handle)

    def __iter__(self) -> Iterator[str]:
        return self._lines

    def __next__(self) -> str:
        return next(self._lines)

    def readline(self) -> str:
        return next(self._lines, "")

    def read(self, size: int) -> str:
        """Biopython reads nothing once, to see that the handle gives text."""
        return ""


def _fastq(handle: Any, reading: Reading) -> Iterator[Record]:
    from Bio.SeqIO.QualityIO import FastqGeneralIterator

    done = 0
    try:
        for title, letters, _ in FastqGeneralIterator(handle):
            done += 1
            yield title, letters
    except InputError:
        raise
    except ValueError as error:
        raise _broken(reading, done, error, at_end=not handle.readline()) from None


def _annotated(handle: Any, reading: Reading) -> Iterator[Record]:
    from Bio import BiopythonParserWarning

    # Whatever it warns of and matters here, the checks below refuse.
    warnings.filterwarnings("ignore", category=BiopythonParserWarning, module="Bio.GenBank")
    done = 0
    try:
        for record in _scanned(handle, reading.format):
            done += 1
            yield record
    except InputError:
        raise
    except (ValueError, AssertionError) as error:
        raise _broken(reading, done, error, at_end=not handle.readline()) from None


def _scanned(handle: Any, format: str) -> Iterator[Record]:
    """Biopython's private scanner can skip the features, which are slow to build."""
    try:
        from Bio.GenBank.Scanner import EmblScanner, GenBankScanner

        scanner = GenBankScanner() if format == "genbank" else EmblScanner()
        start, header = scanner.find_start, scanner.parse_header
        features, footer = scanner.parse_features, scanner.parse_footer
        scanner.set_handle(handle)
    except (ImportError, AttributeError):
        yield from _parsed(handle, format)
        return
    while first := start():
        header()
        features(skip=True)
        letters = footer()[1]
        stated = re.search(r"(?<!\d)(\d{1,18}) (bp|aa)\b", first, re.IGNORECASE)
        if stated and letters and int(stated[1]) != len(letters):
            raise ValueError(f"it has {len(letters):,} letters, and says {int(stated[1]):,}")
        yield " ".join(first.split()[1:]).replace(";", " "), letters


def _parsed(handle: Any, format: str) -> Iterator[Record]:
    from Bio import BiopythonParserWarning, SeqIO

    records = SeqIO.parse(handle, format)
    while True:
        with warnings.catch_warnings():  # here a warning is the only sign of a record cut short
            warnings.filterwarnings("error", "Premature end|Expected sequence length")
            try:
                record = next(records, None)
            except BiopythonParserWarning as warning:
                raise ValueError(str(warning)) from None
        if record is None:
            return
        yield record.name, str(record.seq) if record.seq.defined else ""


def _broken(reading: Reading, done: int, error: Exception, at_end: bool) -> InputError:
    state = "cut short (truncated)" if at_end else "damaged"
    reason = " ".join(str(error).split())[:200].rstrip(".")
    return InputError(
        f"The {FORMATS[reading.format]} file is {state} in record {done + 1:,}: {reason}."
    )
