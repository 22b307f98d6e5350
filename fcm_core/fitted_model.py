"""The model with a whole sequence's counts, frozen."""

from typing import Any

from fcm_core.reading.values import SequenceLike


def fit(sequence: SequenceLike, k: int | None = None, alpha: float | None = None) -> Any:
    raise NotImplementedError
