"""Let the depth vary with the context."""

from typing import Any

from fcm_core.reading.values import SequenceLike


def context_tree(
    sequence: SequenceLike, max_depth: int = 10, alpha: float | None = None, beta: float = 0.5
) -> Any:
    raise NotImplementedError
