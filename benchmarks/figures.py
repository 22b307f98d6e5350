"""Record the figures that a page sends, and serve the very same ones from the bare page."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from benchmarks.driving import Server, serve, streamlit_run


class Recorder:
    """Listens to a tab. Frames are only read afterwards, so that nothing is slowed."""

    def __init__(self, tab: Any) -> None:
        self._frames: list[bytes] = []
        self._specs: dict[str, str] = {}
        tab.on("websocket", lambda s: s.on("framereceived", lambda f: self._frames.append(f)))

    def take(self) -> tuple[list[Any], int]:
        """The figures that stand on the page now, and the bytes received since the last call."""
        frames, self._frames, shown = self._frames, [], {}
        for message in map(ForwardMsg.FromString, frames):
            if spec := message.delta.new_element.plotly_chart.spec:
                self._specs[message.hash] = spec
            if known := spec or self._specs.get(message.ref_hash):
                shown[tuple(message.metadata.delta_path)] = json.loads(known)
        return [shown[place] for place in sorted(shown)], sum(map(len, frames))


@contextmanager
def serve_bare(figures: list[list[Any]]) -> Iterator[Server]:
    """With the project's own Streamlit settings, since it runs in the project's folder."""
    command = streamlit_run(Path(__file__).with_name("bare_page.py"))
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "figures.json").write_text(json.dumps(figures))
        with serve((*command, "--server.fileWatcherType=none"), FIGURES=str(path)) as server:
            yield server
