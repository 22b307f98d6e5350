"""A fitted model's counts as a plain sorted list of windows, which is how a file holds them.

A window is the k + 1 symbols from a position on, or fewer where its segment ends first. The file
thus says nothing of how `window_table` packs them, which is free to change.
"""

import numpy as np

from fcm_core.kernels import window_table
from fcm_core.kernels.window_table import Band, WindowTable
from fcm_core.models.model_files import require


def listed(table: WindowTable) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each distinct window's symbols, with zeros after its end; its length; and its count."""
    last, base = table.bands[-1], table.size + 1
    keys = last.keys[:-1]
    columns, lengths = np.empty((table.order + 1, keys.size), np.uint8), np.zeros(keys.size, "u1")
    for band in reversed(table.bands):
        keys = keys if band is last else band.keys[keys]
        for place in reversed(range(band.offset, band.offset + band.width)):
            keys, digits = np.divmod(keys, base)
            columns[place] = np.maximum(digits - 1, 0)
            lengths += digits > 0
    return columns.T, lengths, np.diff(last.before)


def table_of(
    windows: np.ndarray, lengths: np.ndarray, counts: np.ndarray, size: int
) -> WindowTable:
    """The reverse of `listed`."""
    base, depth, bands = size + 1, windows.shape[1], list[Band]()
    keys, before = np.zeros(len(windows), np.int64), np.append(0, counts).cumsum(dtype=np.int32)
    offset, rows = 0, 1
    while offset < depth:
        width = window_table.band_width(rows, base, depth - offset)
        for place in range(offset, offset + width):
            keys = keys * base + (windows[:, place] + np.int64(1)) * (lengths > place)
        rises = np.diff(keys, prepend=-1)
        require(rises.min() >= (offset + width == depth), "its windows are out of order")
        firsts = np.flatnonzero(rises)
        distinct = np.append(keys[firsts], window_table.END)
        bands.append(Band(offset, width, distinct, np.append(before[firsts], before[-1])))
        keys, offset, rows = (rises > 0).cumsum() - 1, offset + width, distinct.size
    return window_table.of_bands(bands, size)
