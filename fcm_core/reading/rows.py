"""The rows of a delimited text or of an Excel sheet, as lists of text."""

import csv
import io
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from fcm_core.errors import InputError
from fcm_core.origin import Reading
from fcm_core.reading.limits import too_large
from fcm_core.reading.options import DELIMITERS, Options, pick
from fcm_core.reading.sniffing import guess_delimiter
from fcm_core.reading.source import Source

_MOST_XML = 200_000_000  # a full sheet of a million rows and a few columns
_MOST_XML_KEPT = 30_000_000  # what openpyxl holds in memory: all but the sheets
_MOST_SHEET_ROWS = 1_048_576
_LONGEST_XML_ROW = 1 << 20


def text_rows(source: Source, head: str, options: Options) -> Iterator[list[str]]:
    name = options.delimiter or guess_delimiter(head)
    with source.text() as handle:
        filled = filter(str.strip, handle)
        first = next(filled, "")
        lines = filled if first.lstrip('"').startswith("sep=") else chain([first], filled)
        rows = csv.reader(
            map(str.strip, lines) if name == "space" else lines,
            delimiter=DELIMITERS[name] if name else "\x1f",
            skipinitialspace=True,
        )
        try:
            for row in rows:
                # In a table of one column, pandas writes a missing value as "".
                yield row if row != [""] else ["NA"]
        except csv.Error as error:
            raise InputError(
                f"The table cannot be read at row {rows.line_num:,} ({error}). "
                "A quotation mark may be left open."
            ) from None


def sheet_rows(source: Source, options: Options, reading: Reading) -> Iterator[list[str]]:
    from openpyxl import load_workbook

    warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions, not of values
    with source.binary() as stream:
        file = io.BytesIO(stream.read(_MOST_XML_KEPT)) if reading.gzipped else stream
        try:
            _check_unpacked_size(file, options.max_symbols)
            book = load_workbook(file, read_only=True, data_only=True, keep_links=False)
            rows = _choose_sheet(book, options, reading).iter_rows(values_only=True)
            for row in islice(rows, _MOST_SHEET_ROWS):
                yield ["" if value is None else str(value) for value in row]
        except InputError:
            raise
        except (zipfile.BadZipFile, zlib.error, EOFError):
            raise InputError("The workbook is cut short or damaged, or is no xlsx file.") from None
        except (KeyError, ValueError, TypeError, IndexError, OSError, SyntaxError, RuntimeError):
            raise InputError("The workbook is damaged: its sheets cannot be read.") from None


def _check_unpacked_size(file: Any, limit: int) -> None:
    """zipfile never unpacks more than an entry declares, so the declared sizes can be trusted."""
    with zipfile.ZipFile(file) as archive:
        parts = [part for part in archive.infolist() if not part.filename.startswith("xl/media/")]
        if not any(part.filename.endswith("workbook.xml") for part in parts):
            raise InputError(
                "This is a zip archive or a document, not an xlsx workbook. "
                "Unpack it, or save it as xlsx, CSV or plain text."
            )
        sheets = [part for part in parts if part.filename.startswith("xl/worksheets/sheet")]
        total = sum(part.file_size for part in parts)
        if total > _MOST_XML:
            raise too_large(f"{_MOST_XML // 10**6} MB once unpacked (save it as CSV)", limit)
        if total - sum(part.file_size for part in sheets) > _MOST_XML_KEPT:
            raise too_large(f"{_MOST_XML_KEPT // 10**6} MB of text and styles", limit)
        for sheet in sheets:  # a row is parsed whole
            with archive.open(sheet) as xml:
                while len(chunk := xml.read(_LONGEST_XML_ROW)) == _LONGEST_XML_ROW:
                    if b"row" not in chunk:
                        raise too_large("1 MB in one row", limit)


def _choose_sheet(book: Any, options: Options, reading: Reading) -> Any:
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs write wrong ones, which would cut rows off
    filled = [
        sheet
        for sheet in book.worksheets
        if any(any(v is not None for v in row) for row in islice(sheet.values, 1000))
    ]
    if not filled:
        raise InputError("The workbook is empty.")
    reading.sheets = [sheet.title for sheet in filled]
    if options.sheet is not None:
        sheet = filled[pick(options.sheet, reading.sheets, "sheet")]
    else:
        sheet = next((one for one in filled if one.sheet_state == "visible"), filled[0])
        if len(filled) > 1:
            reading.notes.append(f"Of {len(filled)} sheets, only {sheet.title!r} was read.")
    reading.sheet = sheet.title
    return sheet
