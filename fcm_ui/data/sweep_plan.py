"""The sweep that the page's settings ask for, and the settings at one of its points."""

from dataclasses import dataclass
from typing import Any

from fcm_core.sequences.twists import TWISTS
from fcm_core.study.designs import ROW_OVERHEAD
from fcm_core.study.sweeps import Sweep
from fcm_ui.data import fitted, limits, settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.setting import Setting

REPLICATES = 100
NOISE = "hidden"  # the twist whose amount is swept where the sidebar has none
_LENGTHS = (*(step * 10**power for power in (2, 3, 4) for step in (1, 2, 3, 5)), 100_000)
_LONGER = (200_000, 400_000, 1_000_000)  # these take most of the time, so only where T is as long
_ALPHAS = (0, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1)
_SIZES = (2, 3, 4, 6, 8, 10, 12, 16, 20, 26)
_SHARES = (0, 0.04, 0.1, 0.16, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1)
_MOST_AMOUNTS = 11
_SETTINGS: dict[str, Setting[Any]] = {
    "length": settings.LENGTH,
    "k": settings.K,
    "alpha": settings.ALPHA,
    "alphabet_size": settings.ALPHABET_SIZE,
    "amount": settings.AMOUNT,
}


@dataclass(frozen=True)
class Plan:
    """A sweep's design. `present` is the sidebar's value of the setting that it varies.

    For a real sequence, the draws come from its `fit`. `source_code` makes that model or the table.
    """

    design: Sweep
    present: float
    source_code: str = ""
    fit: fitted.Fit | None = None

    @property
    def watchable(self) -> tuple[str, ...]:
        if self.design.source is None:
            return ("found", "k", "alpha_error", "bits_lost")
        return ("found", "k", "bits_lost")  # no α made a table or a fitted model

    def watched(self, scene: Scene) -> str:
        return scene[settings.WATCH] if scene[settings.WATCH] in self.watchable else "found"

    def settings_at(self, value: Any) -> dict[Setting[Any], Any]:
        """Return the settings that show one draw of this point, or none for a fitted model."""
        if self.fit or value not in self.design.values:
            return {}
        found = {_SETTINGS[self.design.vary]: value}
        return found | {settings.TWIST: self.design.twist} if self.design.twist else found


def plan_of(scene: Scene) -> Plan:
    if scene[settings.SOURCE] == "simulated":
        return _simulated(scene)
    view = scene.view
    truth, length = view.sequence.truth, len(view.sequence)
    if truth and truth.table:
        fit, source, key = None, truth.table, repr(scene[settings.TABLE])
        code = view.subject.model_code
    elif truth:  # a simulation stays on show while a file is awaited
        return _simulated(scene)
    else:
        fit = fitted.fit(view)
        source, key = fit.model, repr((fit.subject.key, fit.k, fit.alpha))
        alpha = repr(fit.alpha).replace("inf", 'float("inf")')
        code = f"fcm_core.fit({fit.subject.code}, k={fit.k}, alpha={alpha})"
    held = {"source": source, "source_digest": key, "max_order": view.max_order}
    return Plan(_design(scene, "length", _lengths(length), length, held), length, code, fit)


def _simulated(scene: Scene) -> Plan:
    vary, k = scene[settings.SWEEP], scene[settings.K]
    held = {name: scene[setting] for name, setting in _SETTINGS.items()}
    held["twist"], held["amount"] = scene.twist
    held["max_order"] = max(scene[settings.DEEPEST], k)
    if vary == "amount" and not held["twist"]:
        held |= {"twist": NOISE, "amount": 0}
    present = held.pop(vary)
    match vary:
        case "length":
            values: Any = _lengths(present)
        case "k":
            values = {*range(1, min(held["max_order"], settings.LARGEST_K) + 1), k}
            twist = TWISTS.get(held["twist"])
            if twist and twist.beyond_order and scene[settings.AMOUNT] == settings.AMOUNT.default:
                held["amount"] = None  # it gives way to each k, as it does in the sidebar
            elif twist:
                values = {order for order in values if twist.lowest(order) <= held["amount"]}
        case "alpha":
            values = [float(f"{alpha * max(present, 1):.6g}") for alpha in _ALPHAS]
        case "alphabet_size":
            values = _SIZES
        case _:
            values = _amounts(held["twist"], present, k)
    return Plan(_design(scene, vary, values, scene[settings.LENGTH], held), present)


def _design(scene: Scene, vary: str, values: Any, length: int, held: dict[str, Any]) -> Sweep:
    symbols = sum(values) if vary == "length" else length * len(values)
    most = limits.REPLICATE_SYMBOLS // (symbols + ROW_OVERHEAD * len(values))
    replicates, seed = min(REPLICATES, most), scene[settings.SEED]
    return Sweep(vary=vary, values=tuple(values), replicates=replicates, seed=seed, **held)


def _lengths(present: int) -> tuple[int, ...]:
    before = (_LENGTHS[-1], *_LONGER)
    return (*_LENGTHS, *(n for n, last in zip(_LONGER, before, strict=False) if present > last))


def _amounts(name: str, present: float, k: int) -> list[float]:
    """Return the slider's first stops, and a few further ones up to where it stands."""
    twist = TWISTS[name]
    if twist.is_share:
        return list(_SHARES)
    lowest = twist.lowest(k)
    stops = sorted({lowest, *(stop for stop in twist.stops if stop >= lowest)})[:_MOST_AMOUNTS]
    return sorted({*stops, *(far for far in (round(present / 2), present) if far > stops[-1])})
