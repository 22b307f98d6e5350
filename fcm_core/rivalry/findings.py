"""What a rival's search gives back."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np


class HiddenModel(Protocol):
    """A fitted model whose states are not seen: `States`, or a `MisreadChain`."""

    @property
    def transitions(self) -> np.ndarray: ...

    def cost(self, symbols: np.ndarray, bounds: np.ndarray) -> float: ...


@dataclass(frozen=True)
class Finding:
    """A search's best model. The fields are those of a `Rival`."""

    k: int
    cost: float
    price: float
    found: Any = None
    phases: int | None = None
    model: HiddenModel | None = None

    @property
    def bits(self) -> float:
        return self.cost + self.price
