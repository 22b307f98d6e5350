"""Mix the predictions of several orders."""

from typing import Any

from fcm_core.reading.values import SequenceLike


def mixture(sequence: SequenceLike, orders: Any = None) -> Any:
    raise NotImplementedError
