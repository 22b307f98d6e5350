"""What the rivals found, and what each saves."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

NAMING_BITS = 3
ENOUGH_BITS = 10  # a smaller saving could be luck
GIVEN = "given groups"
NAMES = ("changes", "period", "lag", "individuals", "groups", GIVEN, "dwell", "hidden")


@dataclass(frozen=True)
class Finding:
    """A search's best model. `detail` is whatever else it takes to draw it."""

    k: int
    cost: float
    price: float
    found: Any = None
    detail: Any = None

    @property
    def bits(self) -> float:
        return self.cost + self.price


@dataclass(frozen=True)
class Rival:
    """A model that knows of one cause besides the last k symbols.

    It codes the sequence in `cost` bits, and pays `price` bits to say what it `found` and 3 for
    its own name. `bps` is all of that, a symbol. `saving` is how many bits fewer it takes than the
    baseline does.
    """

    name: str
    k: int
    bps: float
    saving: float
    found: Any
    cost: float = field(repr=False)
    price: float = field(repr=False)
    _detail: Any = field(default=None, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        values = {name: value for name, value in vars(self).items() if name[0] != "_"}
        return values | {"found": list(self.found) if isinstance(self.found, tuple) else self.found}


@dataclass(frozen=True)
class Rivals:
    """The cheapest single order, as `baseline`, and each rival that applies, in `tried`.

    `never_repeats` is true where no symbol ever follows itself, though chance would have it so.
    """

    baseline: Rival
    tried: tuple[Rival, ...]
    never_repeats: bool
    length: int

    @property
    def best(self) -> Rival | None:
        """The rival that saves most, or None if none saves over 10 bits."""
        winners = [rival for rival in self.tried if rival.saving > ENOUGH_BITS]
        return max(winners, key=lambda rival: rival.saving, default=None)

    @property
    def _may_be_sticky(self) -> bool:
        """Whether a first-order chain, coded as stays and moves, does about as well as the best.

        The baseline has to learn of each symbol that it stays, which is dear in a short sequence.
        """
        sticky = next((rival._detail for rival in self.tried if rival.name == "dwell"), None)
        best = self.best
        return bool(best and sticky and sticky - best.bps * self.length <= ENOUGH_BITS)

    def _winning(self, name: str) -> Rival | None:
        """The rival of that name if it saves enough, though another may save more."""
        return next((r for r in self.tried if r.name == name and r.saving > ENOUGH_BITS), None)

    def to_dict(self) -> dict[str, Any]:
        return {
            "best": self.best and self.best.to_dict(),
            "baseline": self.baseline.to_dict(),
            "tried": [rival.to_dict() for rival in self.tried],
            "never_repeats": self.never_repeats,
        }

    def to_frame(self) -> pd.DataFrame:
        """A row for the baseline, and one for each rival that was tried."""
        import pandas as pd

        rows = (self.baseline, *self.tried)
        frame = pd.DataFrame([rival.to_dict() for rival in rows])
        frame["found"] = pd.Series([rival.found for rival in rows], dtype=object)
        return frame.set_axis([rival.name for rival in rows])
