"""The sweep that the page's settings ask for, and the settings at one of its points."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from fcm_core.sequences.twists import TWISTS
from fcm_core.study.sweeps import VARIED, Sweep
from fcm_ui.data import fitted, limits, settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.setting import Setting, one_of

BY = Setting("sweep_by", "none", one_of("none", *VARIED))

REPLICATES = 100
NOISE = "hidden"  # the twist whose amount is swept where the sidebar has none
_STEPS, _FINER_STEPS, _MAP_STEPS = (1, 2, 3, 5), (1, 1.5, 2, 3, 4, 5, 7), (1, 3)
_LATEST_START, _USUAL_END = 100, 100_000
_LONGER = (200_000, 400_000, 1_000_000)  # these take most of the time, so only where T is as long
_ALPHAS = (0, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1)
_SIZES = (2, 3, 4, 6, 8, 10, 12, 16, 20, 26)
_SHARES = (0, 0.04, 0.1, 0.16, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1)
_MOST_AMOUNTS = 11
_FEWEST_DRAWS = 4  # in a map's cell: it gets fewer cells rather than fewer draws than this
_SETTINGS: dict[str, Setting[Any]] = {
    "length": settings.LENGTH,
    "k": settings.K,
    "alpha": settings.ALPHA,
    "alphabet_size": settings.ALPHABET_SIZE,
    "amount": settings.AMOUNT,
}


@dataclass(frozen=True)
class Plan:
    """A sweep's design. `present` is the sidebar's value of the first setting that it varies.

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
        design = self.design
        clicked = value if design.by else [value]
        for point in () if self.fit else design.points:
            if clicked == [getattr(point, name) for name in design.varied]:
                found = {_SETTINGS[name]: getattr(point, name) for name in design.varied}
                return found | {settings.TWIST: design.twist} if design.twist else found
        return {}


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
    lengths = _lengths(length, float(len(source.alphabet)) ** source.k)
    return Plan(_design(scene, {"length": lengths}, held), length, code, fit)


def _simulated(scene: Scene) -> Plan:
    names = [name for name in dict.fromkeys((scene[settings.SWEEP], scene[BY])) if name != "none"]
    held = {name: scene[setting] for name, setting in _SETTINGS.items()}
    held["twist"], held["amount"] = scene.twist
    held["max_order"] = max(scene[settings.DEEPEST], held["k"])
    if "amount" in names and not held["twist"]:
        held |= {"twist": NOISE, "amount": 0}
    orders = range(1, held["max_order"] + 1) if "k" in names else [held["k"]]
    contexts = None if names[1:] else float(held["alphabet_size"]) ** held["k"]
    values: dict[str, Any] = {
        "length": _lengths(held["length"], contexts),
        "k": sorted({*orders, held["k"]}),
        "alpha": [float(f"{alpha * max(held['alpha'], 1):.6g}") for alpha in _ALPHAS],
        "alphabet_size": _SIZES,
    }
    twist = TWISTS.get(held["twist"])
    if "amount" in names:
        values["amount"] = _amounts(held["twist"], held["amount"], max(orders))
    elif twist and "k" in names:
        if twist.beyond_order and scene[settings.AMOUNT] == settings.AMOUNT.default:
            held["amount"] = None  # it gives way to each k, as it does in the sidebar
        else:
            values["k"] = [k for k in values["k"] if twist.lowest(k) <= held["amount"]]
    rest = {name: value for name, value in held.items() if name not in names}
    return Plan(_design(scene, {name: values[name] for name in names}, rest), held[names[0]])


def _design(scene: Scene, varied: dict[str, Any], held: dict[str, Any]) -> Sweep:
    """Return the sweep of these values, with as many draws as the server's limit allows."""
    (vary, values), *second = varied.items()
    by, by_values = second[0] if second else (None, None)
    more: dict[str, Any] = {"seed": scene[settings.SEED], **held}
    more["cutoff"] = scene[settings.STUDY_ALL] == "on"
    with_draws = partial(Sweep, vary=vary, values=values, by=by, by_values=by_values, **more)
    once = with_draws(replicates=1)
    most = limits.REPLICATE_SYMBOLS // (once.row_count * once.row_work)
    if by and most < _FEWEST_DRAWS:
        longest = max(varied, key=lambda name: len(varied[name]))
        return _design(scene, varied | {longest: varied[longest][::-2]}, held)
    return with_draws(replicates=min(REPLICATES, most))


def _lengths(present: int, contexts: float | None) -> list[int]:
    """Return lengths from where the methods fail. `contexts` is r^k, or None for a map.

    No method can do much until contexts come up twice, which takes about the root of their number.
    The two-step rule turns steeply where T reaches that number, so the lengths are closer there.
    """

    def ladder(steps: tuple[float, ...]) -> list[int]:
        return [int(step * 10**power) for power in range(1, 5) for step in steps]

    before = (_USUAL_END, *_LONGER)
    ends = [_USUAL_END, *(n for n, last in zip(_LONGER, before, strict=False) if present > last)]
    if contexts is None:
        return [*ladder(_MAP_STEPS), *ends]
    usual = ladder(_STEPS)
    start = max((n for n in usual if n <= min(contexts**0.5, _LATEST_START)), default=usual[0])
    near = [n for n in ladder(_FINER_STEPS) if contexts / 2 < n < contexts * 2]
    return sorted({*(n for n in (*usual, *near) if n >= start), *ends})


def _amounts(name: str, present: float, k: int) -> list[float]:
    """Return the slider's first stops, and a few further ones up to where it stands."""
    twist = TWISTS[name]
    if twist.is_share:
        return list(_SHARES)
    lowest = twist.lowest(k)
    stops = sorted({lowest, *(stop for stop in twist.stops if stop >= lowest)})[:_MOST_AMOUNTS]
    return sorted({*stops, *(far for far in (round(present / 2), present) if far > stops[-1])})
