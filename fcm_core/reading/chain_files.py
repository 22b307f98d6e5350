"""A table of transitions from a file or a paste: opened as a sequence's is, then made a `Chain`."""

import io
from collections.abc import Iterable
from contextlib import closing

from fcm_core.errors import InputError
from fcm_core.models import model_files
from fcm_core.models.chain_tables import check_direction, check_version, from_columns, is_wrapped
from fcm_core.models.chains import Chain
from fcm_core.reading.opening import data_files, workbooks
from fcm_core.reading.opening.foreign import NotTextError
from fcm_core.reading.opening.source import OpenedFile
from fcm_core.reading.options import Options
from fcm_core.reading.plans import Rows
from fcm_core.reading.spelling import clean
from fcm_core.reading.tables import finding
from fcm_core.sequences.origin import Reading

MOST_BYTES = 16_000_000  # twice the largest table, with every digit
_MOST_CELLS = 1_000_000


def read_table(
    content: bytes | str,
    by: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Chain:
    """Whatever was left out, turned or added on the way is in the chain's `notes`.

    `by` says whether a context has a row or a column. Without it, the sums or the titles do.

    >>> read_table("T = [0.9 0.1; 0.5 0.5];").predict("A")
    {'A': 0.9, 'B': 0.1}
    """
    by = None if by is None else check_direction(by)
    if isinstance(content, str):
        content, encoding = content.encode("utf-8", "replace"), "utf-8"
    reading = Reading()
    opened, notes = _opened(content, encoding, sheet, reading), reading.notes
    if isinstance(opened, str):
        matrix = finding.in_text(opened, notes)
    else:
        matrix = finding.in_rows(opened, notes)
    heads = [] if matrix.is_listed else matrix.heads or []
    if by != "columns" and any(map(is_wrapped, heads)) and _is_ours(heads):
        return from_columns(heads, matrix.rows, matrix.labels, notes)
    if "format_version" in heads:
        check_version([row.pop(heads.index("format_version")) for row in matrix.rows])
        heads.remove("format_version")
    if heads and all(map(is_wrapped, heads)):
        matrix.heads = [head[2:-1] for head in heads]
    return matrix.chain(by)


def _is_ours(heads: list[str]) -> bool:
    """A model's frame or the dashboard's download, in which nothing is left to guess."""
    return bool({"count", "depth", "format_version"} & {*heads})


def _opened(
    content: bytes, encoding: str | None, sheet: str | None, reading: Reading
) -> str | Rows:
    too_large = InputError(f"A table's file may have up to {MOST_BYTES // 10**6} MB.")
    if len(content) > MOST_BYTES:
        raise too_large
    if model_files.is_model(content):
        raise InputError("This is a saved model, not a table. “fcm-lab model FILE” opens it.")
    source = OpenedFile(io.BytesIO(content), encoding, reading)
    if (inner := source.unfenced()) is not None:
        source = OpenedFile(io.BytesIO(inner), encoding, reading)
    if (format := data_files.format_of(source.start)) == "npy":
        return _filled(data_files.array_rows(data_files.array(source, _MOST_CELLS)))
    if format:
        options = Options.of(sheet=sheet, max_symbols=_MOST_CELLS)
        rows = (
            workbooks.sheet_rows(source, options, reading)
            if format == "xlsx"
            else data_files.table_rows(source, format, options)
        )
        with closing(rows):
            return _filled(rows)
    try:
        source.head()
        return clean(source.whole_text(MOST_BYTES, too_large))
    except NotTextError as error:
        raise InputError(f"This is no table: it is {error.what}. Save the table as CSV.") from None


def _filled(rows: Iterable[list[str]]) -> Rows:
    """A sheet's rows stop at their last value, and are made as wide as the widest."""
    kept, count = [], 0
    for row in rows:
        if (count := count + len(row)) > _MOST_CELLS:
            raise InputError(f"A table's file may have up to {_MOST_CELLS:,} cells.")
        if any(row):
            kept.append(row)
    width = max(map(len, kept), default=0)
    return [row + [""] * (min(width, 1_000) - len(row)) for row in kept]
