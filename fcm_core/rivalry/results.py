"""What the rivals found, and what each saves."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from fcm_core.display import html_table
from fcm_core.rivalry.findings import HiddenModel

if TYPE_CHECKING:
    import pandas as pd

NAMING_BITS = 3
ENOUGH_BITS = 10  # a smaller saving could be luck
GIVEN = "given groups"


@dataclass(frozen=True)
class Rival:
    """A model that knows of one cause besides the last k symbols. `rivals` makes them.

    Attributes
    ----------
    name : str
        The cause, such as "changes" or "period".
    k : int
        The order that suits it best.
    bps : float
        Its cost, its price and 3 bits for its name, over the number of symbols.
    saving : float
        How many bits fewer it takes than the cheapest plain model does.
    found : tuple, int, float or None
        The change points, the period, the lag, each series' group, the number of hidden states or
        the share misread.
    cost : float
        The bits in which it codes the sequence.
    price : float
        The bits that it pays to say what it found.
    phases : int or None
        How many phases a period is cut into.
    model : object or None
        What "hidden" fitted, with `transitions` and `emissions`; or what "misread" did, with
        `transitions` and `share`.
    only_after_holes : bool
        Whether it saves enough only thanks to the symbols just after holes, where an order has lost
        its context. That is no sign of a cause.

    Examples
    --------
    >>> import fcm_core
    >>> rival = fcm_core.rivals(fcm_core.simulate(0, 0.3, 2000, seed=1, twist="lag")).best
    >>> rival.name, rival.found, rival.wins
    ('lag', 8, True)
    """

    name: str
    k: int
    bps: float
    saving: float
    found: Any
    cost: float = field(repr=False)
    price: float = field(repr=False)
    phases: int | None = field(default=None, repr=False, kw_only=True)
    model: HiddenModel | None = field(default=None, repr=False, compare=False, kw_only=True)
    only_after_holes: bool = field(default=False, repr=False, kw_only=True)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        detail = vars(self).pop("_detail", None)  # release 0.3 kept a count, a cost or a model here
        if isinstance(detail, int):
            vars(self)["phases"] = detail
        elif hasattr(detail, "transitions"):
            vars(self)["model"] = detail

    @property
    def wins(self) -> bool:
        """Whether it saves over 10 bits, and not only after holes."""
        return self.saving > ENOUGH_BITS and not self.only_after_holes

    def to_dict(self) -> dict[str, Any]:
        """Its figures, as JSON can hold them."""
        names = ("name", "k", "bps", "saving", "found", "cost", "price", "wins")
        values = {name: getattr(self, name) for name in names}
        return values | {"found": list(self.found) if isinstance(self.found, tuple) else self.found}

    def _repr_html_(self) -> str:
        return html_table("A rival to the order", self.to_dict() | {"found": _brief(self.found)})


@dataclass(frozen=True)
class Rivals:
    """The best single order, set against its rivals. `rivals` makes it.

    Attributes
    ----------
    baseline : Rival
        The cheapest single order.
    tried : tuple of Rival
        Each rival that applies to the sequence.
    never_repeats : bool
        Whether no symbol ever follows itself, though chance would have it so.
    length : int
        The number of symbols.
    plain : Rival
        What the savings are counted from: the cheapest of the baseline, "no pattern" and the
        "sticky chain".
    alphabet_size : int
        The number of symbols in the alphabet, which limits the order of "misread".

    Examples
    --------
    >>> import fcm_core
    >>> result = fcm_core.rivals(fcm_core.example("rain"))
    >>> result.baseline.k, result.plain.name, result.best
    (2, 'baseline', None)
    """

    baseline: Rival
    tried: tuple[Rival, ...]
    never_repeats: bool
    length: int
    plain: Rival = field(repr=False)
    alphabet_size: int = field(default=2, repr=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"plain": state["baseline"]} | state)  # release 0.3 had no other

    @property
    def best(self) -> Rival | None:
        """Of the rivals that win, the one that saves most. None if none wins."""
        return self.leading if self.leading and self.leading.wins else None

    @property
    def leading(self) -> Rival | None:
        """The best rival, or else the one that saves most. None if none applies."""
        return max(self.tried, key=lambda rival: (rival.wins, rival.saving), default=None)

    def winning(self, name: str) -> Rival | None:
        """The rival of that name if it wins, though another may save more."""
        return next((rival for rival in self.tried if rival.name == name and rival.wins), None)

    def to_dict(self) -> dict[str, Any]:
        """Everything but the fitted models, as JSON can hold it."""
        return {
            "best": self.best and self.best.to_dict(),
            "baseline": self.baseline.to_dict(),
            "plain": self.plain.to_dict(),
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

    def _repr_html_(self) -> str:
        frame = self.to_frame()[["name", "k", "found", "bps", "saving"]]
        frame = frame.assign(found=frame["found"].map(_brief), saving=frame["saving"].round())
        outcome = f"The best rival is {self.best.name}." if self.best else "No rival wins."
        note = f"{outcome} Savings are in bits, against the plain model “{self.plain.name}”."
        return html_table("The best order against its rivals", frame, note)


def close_rivals(result: Rivals, order: int) -> list[Rival]:
    """The rivals with a smaller k that lose by under 10 bits, the smallest k first.

    With any, the data do not settle the order, and it does not stand.
    """
    fair = (rival for rival in result.tried if not rival.only_after_holes)
    close = (rival for rival in fair if rival.k < order and rival.saving > -ENOUGH_BITS)
    return sorted(close, key=lambda rival: (rival.k, -rival.saving))


def _brief(found: Any) -> str:
    if isinstance(found, tuple):
        return ", ".join(map(str, found[:6])) + (", …" if len(found) > 6 else "")
    return "" if found is None else f"{found:.3g}" if isinstance(found, float) else str(found)
