"""Serve the very figures that a page has sent, from the bare page."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tests.driving import Server, serve, streamlit_run


@contextmanager
def serve_bare(figures: list[list[Any]]) -> Iterator[Server]:
    """With the project's own Streamlit settings, since it runs in the project's folder."""
    command = streamlit_run(Path(__file__).with_name("bare_page.py"))
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "figures.json").write_text(json.dumps(figures))
        with serve((*command, "--server.fileWatcherType=none"), FIGURES=str(path)) as server:
            yield server
