"""How often long work updates its progress bar."""

import time

_SECONDS = 0.2


class Pace:
    """Each update is also where Streamlit stops the run if a control has moved."""

    def __init__(self) -> None:
        self._shown_at = time.monotonic()

    def is_due(self) -> bool:
        if due := (now := time.monotonic()) > self._shown_at + _SECONDS:
            self._shown_at = now
        return due
