"""Load the kernels and the libraries once, before a page needs them.

Importing on first use is not safe where two users do so at the same moment.
"""

import gc
import importlib
import threading

import plotly.graph_objects as go

from fcm_ui.results.warm_up import warm_up

_lock = threading.Lock()
done = threading.Event()


def load() -> None:
    with _lock:
        if not done.is_set():
            warm_up()
            _import("pandas", "pyarrow", "scipy.special")
            go.Figure({"data": [{"type": "scatter"}]}, _validate=False).to_json()
            gc.freeze()  # or each full collection stalls every user to scan the libraries
            done.set()


def load_readers() -> None:
    with _lock:
        _import("Bio.SeqIO", "openpyxl")


def _import(*names: str) -> None:
    for name in names:
        importlib.import_module(name)
