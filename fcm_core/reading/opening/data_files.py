"""numpy's arrays, and Parquet and Stata tables. Nothing in them is ever unpickled."""

import io
import math
import re
import warnings
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from fcm_core.errors import EmptyError, InputError
from fcm_core.reading.interrupting import checkpoint
from fcm_core.reading.opening.files import most_bytes
from fcm_core.reading.opening.source import OpenedFile, too_large
from fcm_core.reading.options import Options
from fcm_core.sequences.origin import FORMATS
from fcm_core.sequences.sequence import TooLongError, check_length

Rows = Iterator[list[str]]
_SIGNS = {
    "xlsx": rb"PK\x03\x04",
    "npy": rb"\x93NUMPY",
    "parquet": rb"PAR1[\x15\x19]",
    "stata": rb"<stata_dta>|[\x66-\x73][\0-\x02]\x01\0",
}
NAMES = tuple(_SIGNS)
_CELLS, _BYTES = 200_000, 32_000_000  # turned into text at a time


def format_of(start: bytes) -> str | None:
    return next((name for name, sign in _SIGNS.items() if re.match(sign, start)), None)


@contextmanager
def _explained(format: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except ImportError as error:
        raise InputError(f"To read {FORMATS[format]}, install {error.name}.") from None
    except Exception as error:  # each library fails in many ways on a damaged file
        reason = " ".join(str(error).split())[:120].rstrip(".") or type(error).__name__
        raise InputError(
            f"This is {FORMATS[format]} that is cut short or damaged: {reason}."
        ) from None


def array(source: OpenedFile, limit: int) -> np.ndarray:
    """The header is checked before any room is set aside for what it promises."""
    with (
        source.whole(most_bytes(limit), limit) as file,
        _explained("npy"),
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("ignore")  # of a header that Python 2 wrote
        is_first = np.lib.format.read_magic(file) == (1, 0)
        header = (
            np.lib.format.read_array_header_1_0 if is_first else np.lib.format.read_array_header_2_0
        )
        shape, in_columns, kind = header(file)
        if kind.hasobject:
            raise InputError(
                "The array holds Python objects, which are never unpickled, since that can run "
                "code. Save it with astype(str), or as numbers."
            )
        if len(sizes := [size for size in shape if size != 1]) > (1 if kind.names else 2):
            raise InputError(f"An array must have one or two dimensions, not {len(sizes)}.")
        check_length(count := math.prod(shape), limit)
        size, place = count * kind.itemsize, file.tell()
        if size <= 0:
            raise EmptyError("The sequence is empty: it holds no symbols.")
        if (left := file.seek(0, 2) - place) != size:
            raise ValueError(f"it has {left:,} bytes of values, and should have {size:,}")
        file.seek(place)
        values = np.frombuffer(file.read(size), kind)
        return values.reshape(sizes or [1], order="F" if in_columns else "C")


def array_rows(values: np.ndarray) -> Rows:
    """The names of a structured array's fields come first."""
    names = values.dtype.names
    if names:
        yield list(names)
    values = values if names else values.reshape(len(values), -1)
    step = max(1, _CELLS // (len(names) if names else values.shape[1]))
    for start in range(0, len(values), step):
        part = values[start : start + step]
        yield from _rows(texts(part[name]) for name in names) if names else map(texts, part)


def texts(values: np.ndarray) -> list[str]:
    with _explained("npy"):
        if values.dtype.kind in "fM" and values.ndim == 1:  # as short as their precision allows
            return ["NA" if text == "NaT" else text for text in values.astype(str).tolist()]
        return list(map(_text, values.tolist()))


def table_rows(
    source: OpenedFile, format: str, options: Options
) -> Generator[list[str], None, None]:
    """The header, and then the rows."""
    parts, limit = {"parquet": _parquet, "stata": _stata}[format], options.max_symbols
    with source.whole(most := most_bytes(limit), limit) as file, _explained(format):
        size = 0
        for columns in parts(file, options):
            checkpoint()
            size += sum(len(column) + sum(map(len, column)) for column in columns)
            if size > most:
                raise too_large(f"{most / 1e6:,.0f} MB of text", limit)
            source.unpacked_size = size
            yield from _rows(columns)


def _rows(columns: Iterable[list[str]]) -> Rows:
    return map(list, zip(*columns, strict=True))


def _text(value: Any) -> str:
    if isinstance(value, bytes):
        return value.decode("utf-8", "replace").replace("\0", "")
    return "NA" if value is None else str(value)


def _parquet(file: Any, options: Options) -> Iterator[list[list[str]]]:
    import pyarrow as pa
    from pyarrow import parquet

    about, limit = parquet.read_metadata(file), options.max_symbols
    most, batches = most_bytes(limit), _parquet_batches(about, limit)
    # As a dictionary, a long text that fills a million rows is held only once.
    leaves = [about.schema.column(i) for i in range(about.num_columns)]
    worded = {leaf.path for leaf in leaves if leaf.physical_type == "BYTE_ARRAY"}
    worded -= {chunk.path_in_schema for chunk in _chunks(about) if _is_delta(chunk)}
    table = parquet.ParquetFile(file, read_dictionary=sorted(worded))
    names = table.schema_arrow.names
    yield [[re.sub(r"^__index_level_\d+__$", "", name)] for name in names]

    def as_text(column: Any) -> list[str]:
        if pa.types.is_dictionary(column.type):
            used = column.indices.unique().drop_null()
            labels = dict(zip(used.to_pylist(), as_text(column.dictionary.take(used)), strict=True))
            return [labels.get(code, "NA") for code in column.indices.to_pylist()]
        if pa.types.is_list(column.type) or pa.types.is_large_list(column.type):
            return _lists(column, as_text, most, limit)
        if pa.types.is_nested(column.type):
            return ["NA"] * len(column)
        if pa.types.is_timestamp(column.type) or pa.types.is_floating(column.type):
            return texts(column.to_numpy(zero_copy_only=False))
        return list(map(_text, column.to_pylist()))

    for group, size in enumerate(batches):  # a list's dictionary cannot span two row groups
        for batch in table.iter_batches(size, [group], use_threads=False):
            if batch.nbytes > most:
                raise too_large(f"{most / 1e6:,.0f} MB once unpacked", limit)
            yield list(map(as_text, batch.columns))


def _chunks(about: Any) -> Iterator[Any]:
    for group in map(about.row_group, range(about.num_row_groups)):
        yield from map(group.column, range(group.num_columns))


def _is_delta(chunk: Any) -> bool:
    return bool({"DELTA_BYTE_ARRAY", "DELTA_LENGTH_BYTE_ARRAY"} & set(chunk.encodings))


def _parquet_batches(about: Any, limit: int) -> list[int]:
    """How many rows of each row group to unpack at a time, unless the metadata shows too much."""
    groups, total, sizes = list(map(about.row_group, range(about.num_row_groups))), 0, []
    check_length(max(about.num_rows, sum(group.num_rows for group in groups)) // 2, limit)
    for group in groups:
        rows, values, row_bytes = max(group.num_rows, 1), 0, 1
        for place in range(group.num_columns):
            chunk, leaf = group.column(place), about.schema.column(place)
            width = leaf.length if leaf.physical_type == "FIXED_LEN_BYTE_ARRAY" else 1
            total += max(chunk.total_uncompressed_size, chunk.num_values * width)
            held = chunk.num_values * max(width, 8)
            # One list is unpacked whole, and the metadata does not say how long the longest is.
            is_bulky = leaf.max_repetition_level or width > 64
            if is_bulky and held > max(
                _BYTES, min(1_000 * chunk.total_compressed_size, _BYTES * rows)
            ):
                raise TooLongError(
                    f"The column {leaf.path.split('.')[0][:40]!r} would take {held / 1e6:,.0f} MB "
                    f"once unpacked, in {rows:,} cell(s): too much. Save it with one state a row."
                )
            values, row_bytes = values + chunk.num_values, row_bytes + held // rows
            if "DELTA_BYTE_ARRAY" in chunk.encodings:  # each text may repeat all the one before
                row_bytes += chunk.total_uncompressed_size // 8
        sizes.append(max(1, min(_CELLS * rows // max(values, 1), _BYTES // row_bytes)))
    if total > (most := most_bytes(limit)):
        raise too_large(f"{most / 1e6:,.0f} MB once unpacked", limit)
    return sizes


def _lists(column: Any, as_text: Callable[[Any], list[str]], most: int, limit: int) -> list[str]:
    """Each cell as Python prints a list, which is one of the ways to write a series."""
    items = as_text(column.flatten())
    if sum(map(len, items)) > most:
        raise too_large(f"{most / 1e6:,.0f} MB of text", limit)
    ends = np.cumsum(column.value_lengths().fill_null(0).to_numpy()).tolist()
    return [str(items[start:stop]) for start, stop in zip([0, *ends], ends, strict=False)]


def _stata(file: Any, options: Options) -> Iterator[list[list[str]]]:
    import pandas as pd

    data = file.read()  # from memory, a header that promises too many rows sets no room aside
    with warnings.catch_warnings(), pd.read_stata(io.BytesIO(data), iterator=True) as stata:
        warnings.simplefilter("ignore")  # of encodings and of labels that are missing
        for labels in stata.value_labels().values():  # the very ones that pandas goes on to use
            uses = Counter(labels.values())
            for code, label in labels.items():
                if str(code) in options.missing:
                    labels[code] = str(code)
                elif uses[label] > 1:  # which pandas would refuse
                    labels[code] = f"{label} ({code})"
        frame = stata.read()
    yield [[str(name)] for name in frame.columns]
    step = max(1, _CELLS // max(frame.shape[1], 1))
    for start in range(0, len(frame), step):
        yield [_pandas_texts(column) for _, column in frame[start : start + step].items()]


def _pandas_texts(column: Any) -> list[str]:
    if column.dtype.kind in "fM":
        return texts(column.to_numpy())
    return list(map(_text, column.astype(object).where(column.notna(), None)))
