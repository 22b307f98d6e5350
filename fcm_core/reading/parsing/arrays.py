"""A plain numpy array: one series, or one a row. Only its distinct values become text."""

import numpy as np

from fcm_core.reading.interrupting import checkpoint
from fcm_core.reading.opening.data_files import texts
from fcm_core.reading.options import Options
from fcm_core.reading.parsing.coded import Parsed
from fcm_core.reading.parsing.gathering import Gathered
from fcm_core.sequences.origin import Reading

_STEP = 1 << 18


def read(values: np.ndarray, options: Options, reading: Reading) -> Parsed:
    found, flat = Gathered(options, "The array"), values.ravel()
    reading.first_rows = [" ".join(texts(row[:60]))[:200] for row in np.atleast_2d(values)[:5]]
    for start in range(0, flat.size, _STEP):
        checkpoint()
        distinct, places = np.unique(flat[start : start + _STEP], return_inverse=True)
        codes = np.fromiter(map(found.states.__getitem__, texts(distinct)), found.codes.typecode)
        found.codes.frombytes(codes[places].tobytes())
    if values.ndim == 2:
        found.starts.frombytes(np.arange(0, flat.size, values.shape[1], dtype="q").tobytes())
        found.names, reading.lines = [""] * len(values), options.lines or "series"
    return found.sequence(reading)
