"""The rows of an Excel sheet, as lists of text."""

import io
import shutil
import warnings
import zipfile
import zlib
from collections.abc import Generator
from itertools import islice
from typing import Any

from fcm_core.errors import InputError
from fcm_core.origin import Reading
from fcm_core.reading import packing
from fcm_core.reading.limits import too_large
from fcm_core.reading.options import Options, listed, pick
from fcm_core.reading.source import CHUNK, Source

_MOST_XML = 200_000_000  # a full sheet of a million rows and a few columns
_MOST_XML_KEPT = 30_000_000  # what openpyxl holds in memory: all but the sheets
_MOST_SHEET_ROWS = 1_048_576
_LONGEST_XML_ROW = 1 << 20
_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL = b"http://schemas.openxmlformats.org/"


def sheet_rows(
    source: Source, options: Options, reading: Reading
) -> Generator[list[str], None, None]:
    from openpyxl import load_workbook

    warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions, not of values
    with source.binary() as stream:
        file = io.BytesIO(stream.read(_MOST_XML_KEPT)) if source.packing else stream
        try:
            _check_unpacked_size(file, options.max_symbols)
            book = load_workbook(
                _transitional(file), read_only=True, data_only=True, keep_links=False
            )
            rows = _choose_sheet(book, options, reading).iter_rows(values_only=True)
            for row in islice(rows, _MOST_SHEET_ROWS):
                cells = ["" if value is None else str(value) for value in row]
                yield cells if any(cells) else []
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
        if not packing.is_workbook(archive):
            raise InputError(
                "This is a zip archive or a document, not an xlsx workbook. "
                "Unpack it, or save it as xlsx, CSV or plain text."
            )
        for part in parts:
            packing.check_method(part)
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


def _transitional(file: Any) -> Any:
    """A Strict Open XML workbook has the same cells under other namespaces, unknown to openpyxl."""
    with zipfile.ZipFile(file) as archive:
        name = next(name for name in archive.namelist() if name.endswith("workbook.xml"))
        if _STRICT not in archive.read(name):
            return file
        with zipfile.ZipFile(
            copy := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as new:
            for name in set(archive.namelist()):
                if name.endswith((".xml", ".rels")) and not name.startswith("xl/media/"):
                    with archive.open(name) as old, new.open(name, "w") as part:
                        start = old.read(CHUNK)  # namespaces are declared at the start
                        for area in (b"spreadsheetml/", b"officeDocument/", b"drawingml/"):
                            start = start.replace(_STRICT + area, _USUAL + area + b"2006/")
                        part.write(start)
                        shutil.copyfileobj(old, part)
    return copy


def _choose_sheet(book: Any, options: Options, reading: Reading) -> Any:
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs write wrong ones, which would cut rows off
    values = {sheet: _first_values(sheet) for sheet in book.worksheets}
    if not (filled := [sheet for sheet in book.worksheets if values[sheet]]):
        raise InputError("The workbook is empty.")
    reading.sheets = [sheet.title for sheet in filled]
    if options.sheet is not None:
        sheet = filled[pick(options.sheet, reading.sheets, "sheet")]
    else:
        sheet = min(filled, key=lambda one: (one.sheet_state != "visible", _is_note(values[one])))
        if others := [title for title in reading.sheets if title != sheet.title]:
            reading.notes.append(
                f"Of {len(filled)} sheets, only {sheet.title!r} was read, and not "
                f"{listed(others, 3)} (--sheet)."
            )
    reading.sheet = sheet.title
    return sheet


def _first_values(sheet: Any) -> list[Any]:
    cells = (value for row in islice(sheet.values, 1000) for value in row if value is not None)
    return list(islice(cells, 1000))


def _is_note(values: list[Any]) -> bool:
    """A remark or a list of codes: words, and hardly a value twice."""
    in_words = sum(isinstance(value, str) and " " in value for value in values) >= len(values) / 4
    return len(set(values)) > 0.9 * len(values) and (
        len(values) < 20 or (in_words and len(values) < 100)
    )
