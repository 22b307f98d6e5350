"""How often long work updates its progress bar."""

import time


class Pace:
    """Each update is also where Streamlit stops the run if a control has moved."""

    def __init__(self, seconds: float = 0.2) -> None:
        self._seconds = seconds
        self._shown_at = time.monotonic()

    def is_due(self) -> bool:
        if due := (now := time.monotonic()) > self._shown_at + self._seconds:
            self._shown_at = now
        return due
