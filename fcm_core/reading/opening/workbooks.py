"""The rows of an Excel sheet, as lists of text."""

import io
import re
import shutil
import warnings
import zipfile
import zlib
from collections.abc import Generator
from contextlib import closing
from itertools import islice
from typing import Any

from fcm_core.errors import EmptyError, InputError, listed
from fcm_core.reading.interrupting import checkpoint
from fcm_core.reading.messages import Hint, Message
from fcm_core.reading.opening import packing
from fcm_core.reading.opening.source import CHUNK, OpenedFile, too_large
from fcm_core.reading.options import ALL_SHEETS, Options, pick
from fcm_core.reading.suggestions import suggest
from fcm_core.sequences.origin import Diagnostic, Reading

_MOST_XML = 200_000_000  # a full sheet of a million rows and a few columns
_MOST_XML_KEPT = 30_000_000  # what openpyxl holds in memory: all but the sheets
_MOST_SHEET_ROWS = 1_048_576
_MOST_CELLS = 30_000_000  # with the empty ones, which take no room in the file
_MOST_XML_TRIED = 3_000_000  # advice to read every sheet is tried on all of them
_PASSES = 4  # a sheet is opened to be measured, to be sampled and to be read
_LONGEST_XML_ROW = 1 << 20
_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL = b"http://schemas.openxmlformats.org/"


def sheet_rows(
    source: OpenedFile, options: Options, reading: Reading
) -> Generator[list[str], None, None]:
    warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions, not of values
    limit = options.max_symbols
    with source.whole(_MOST_XML, limit) as file:
        try:
            book, source.unpacked_size = _load(file, limit)
            rows = _choose_sheet(book, source.unpacked_size, options, reading).iter_rows(
                values_only=True
            )
            count = 0
            for number, row in enumerate(rows):
                if (count := count + len(row)) > _MOST_CELLS or number == _MOST_SHEET_ROWS:
                    raise too_large(f"{_MOST_SHEET_ROWS:,} rows or {_MOST_CELLS:,} cells", limit)
                if number % 64 == 0:
                    checkpoint()
                cells = ["" if value is None else str(value) for value in row]
                yield cells if any(cells) else []
        except InputError:
            raise
        except (zipfile.BadZipFile, zlib.error, EOFError):
            raise InputError("The workbook is cut short or damaged, or is no xlsx file.") from None
        except Exception as error:  # openpyxl has no error of its own, and wraps ours
            if isinstance(error.__cause__, InputError):
                raise error.__cause__ from None
            raise InputError("The workbook is damaged: its sheets cannot be read.") from None


def data_sheets(source: OpenedFile, options: Options) -> tuple[list[str], list[str]]:
    """For `sheet="all"`: the titles of the sheets to read, and of all that are filled."""
    with closing(sheet_rows(source, options, found := Reading())) as rows:
        next(rows, None)
    return found.records or [str(found.sheet)], found.sheets


class _Metered(zipfile.ZipFile):
    """Counts each part by what is done with it, since its name and its folder prove nothing.

    zipfile never unpacks more than an entry declares, so the declared sizes can be trusted.
    """

    def __init__(self, file: Any, limit: int) -> None:
        super().__init__(file)
        self._limit, self._kept, self._streamed = limit, 0, 0
        self._checked: set[str] = set()
        if not packing.is_workbook(self):
            raise InputError(
                "This is a zip archive or a document, not an xlsx workbook. "
                "Unpack it, or save it as xlsx, CSV or plain text."
            )
        for part in self.infolist():
            packing.check_method(part)
        if sum(part.file_size for part in self.infolist()) > _MOST_XML:
            raise self._too_large()

    def keep(self, name: str) -> None:
        self._checked.add(name)
        self._kept += self.getinfo(name).file_size
        if self._kept > _MOST_XML_KEPT:
            raise too_large(f"{_MOST_XML_KEPT // 10**6} MB of text and styles", self._limit)

    def read(self, name: Any, pwd: bytes | None = None) -> bytes:
        self.keep(name)
        return super().read(name)

    def open(self, name: Any, *more: Any, **named: Any) -> Any:
        self._streamed += self.getinfo(name).file_size
        if self._streamed > _PASSES * _MOST_XML:  # many sheets can point at one part
            raise self._too_large()
        if name not in self._checked:  # a row is parsed whole
            self._checked.add(name)
            with super().open(name) as xml:
                while len(chunk := xml.read(_LONGEST_XML_ROW)) == _LONGEST_XML_ROW:
                    if not re.search(rb"[<:/]row[ >]", chunk):
                        raise too_large("1 MB in one row", self._limit)
        return super().open(name)

    def _too_large(self) -> InputError:
        return too_large(f"{_MOST_XML // 10**6} MB once unpacked (save it as CSV)", self._limit)


def _load(file: Any, limit: int) -> tuple[Any, int]:
    """The workbook, and its size once unpacked."""
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.xml.constants import SHARED_STRINGS

    file = _transitional(file, limit)
    reader = ExcelReader(file, read_only=True, data_only=True, keep_links=False)
    reader.archive = archive = _Metered(file, limit)
    reader.read_manifest()
    if strings := reader.package.find(SHARED_STRINGS):  # streamed, but kept all the same
        archive.keep(strings.PartName[1:])
    reader.read()
    return reader.wb, sum(part.file_size for part in archive.infolist())


def _transitional(file: Any, limit: int) -> Any:
    """A Strict Open XML workbook has the same cells under other namespaces, unknown to openpyxl."""
    with _Metered(file, limit) as archive:
        name = next(name for name in archive.namelist() if name.endswith("workbook.xml"))
        if _STRICT not in archive.read(name):
            return file
    copy = io.BytesIO()
    with (
        zipfile.ZipFile(file) as archive,
        zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in set(archive.namelist()):
            if name.endswith((".xml", ".rels")):
                with archive.open(name) as old, new.open(name, "w") as part:
                    start = old.read(CHUNK)  # namespaces are declared at the start
                    for area in (b"spreadsheetml/", b"officeDocument/", b"drawingml/"):
                        start = start.replace(_STRICT + area, _USUAL + area + b"2006/")
                    part.write(start)
                    shutil.copyfileobj(old, part)
    return copy


def _choose_sheet(book: Any, size: int, options: Options, reading: Reading) -> Any:
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs write wrong ones, which would cut rows off
    is_all = options.sheet == ALL_SHEETS and ALL_SHEETS not in book.sheetnames
    most = 1 if options.sheet and not is_all else 1000
    values = {sheet: _first_values(sheet, most) for sheet in book.worksheets}
    if not (filled := [sheet for sheet in book.worksheets if values[sheet]]):
        raise EmptyError("The workbook is empty.")
    reading.sheets = [sheet.title for sheet in filled]
    if options.sheet is not None and not is_all:
        sheet = filled[pick(options.sheet, reading.sheets, "sheet")]
        reading.sheet = sheet.title
        return sheet
    ranks = {one: (one.sheet_state != "visible", _is_note(values[one])) for one in filled}
    sheet, *alike = (one for one in filled if ranks[one] == min(ranks.values()))
    if is_all:
        reading.records = [one.title for one in (sheet, *alike)]
        return sheet
    if others := [title for title in reading.sheets if title != sheet.title]:
        text = (
            f"Of {len(filled)} sheets, only {sheet.title!r} was read, and not {listed(others, 3)}"
        )
        words = {value for value in values[sheet] if isinstance(value, str)} or {*values[sheet]}
        if (
            any(len(words & {*values[one]}) >= len(words) / 2 for one in alike)
            and size <= _MOST_XML_TRIED
        ):
            fix = suggest("If each is a series, read them all", sheet=ALL_SHEETS)
            reading._report(Diagnostic("sheets", f"{text}.", (fix,)))
        else:
            reading.notes.append(Message(text, Hint({"sheet": "NAME"}, {"sheet": ALL_SHEETS}), "."))
    reading.sheet = sheet.title
    return sheet


def _first_values(sheet: Any, most: int) -> list[Any]:
    checkpoint()
    cells = (value for row in islice(sheet.values, 1000) for value in row if value is not None)
    return list(islice(cells, most))


def _is_note(values: list[Any]) -> bool:
    """A remark or a list of codes: words, and hardly a value twice."""
    in_words = sum(isinstance(value, str) and " " in value for value in values) >= len(values) / 4
    return len(set(values)) > 0.9 * len(values) and (
        len(values) < 20 or (in_words and len(values) < 100)
    )
