"""How often the rivals name a twist: on whole sequences, with holes, and under noise."""

from collections.abc import Iterator

import numpy as np

import fcm_core
from benchmarks.measuring import Row
from fcm_core.sequences.twists import TWISTS, change_points
from tests.plain_data import with_holes

_SEEDS, _LENGTH = 20, 20_000
MISSING = 0.03


def rows() -> Iterator[Row]:
    for missing in (0, MISSING):
        yield from _twists(missing)
    yield from _misread()
    best = fcm_core.rivals(fcm_core.example("lambda")).best
    saving = best.saving if best and best.name == "changes" else 0
    work = "`changes` on `lambda` saves"
    yield Row(work, f"{saving:.0f} bits", target="≥ 700", met=saving >= 700)


def _twists(missing: float) -> Iterator[Row]:
    errors: list[int] = []
    holes = f", with {missing:.0%} missing" if missing else ""
    for twist in (name for name in TWISTS if name != "hidden"):
        named = []
        for k, seed in ((k, 1000 * k + seed) for k in (0, 1, 2) for seed in range(_SEEDS)):
            drawn = fcm_core.simulate(k, 0.3, _LENGTH, seed=seed, twist=twist)
            best = fcm_core.rivals(with_holes(drawn, missing, seed)).best
            named.append(bool(best and best.name == twist and (twist == "dwell" or best.k == k)))
            if best and best.name == twist == "changes":
                errors += [
                    min(abs(np.subtract(best.found, at))) for at in change_points(3, _LENGTH)
                ]
        yield _at_least_90(f"`rivals` names the twist `{twist}`{holes}", named)
    yield Row(
        f"Steps between a change and its point{holes}",
        f"median {np.median(errors):g}, 90% within {np.quantile(errors, 0.9):.0f}",
    )


def _misread() -> Iterator[Row]:
    for share in (0.1, 0.2):
        for k in (1, 2, 3):
            named = []
            for seed in range(1000 * k, 1000 * k + _SEEDS):
                drawn = fcm_core.simulate(k, 0.3, 100_000, seed=seed, twist="hidden", amount=share)
                best = fcm_core.rivals(drawn).best
                is_right = best and (best.name, best.k) == ("misread", k)
                named.append(bool(best and is_right and abs(best.found - share) <= 0.03))
            yield _at_least_90(f"`misread` finds k = {k} and a share of {share:.0%}", named)


def _at_least_90(work: str, outcomes: list[bool]) -> Row:
    count = sum(outcomes)
    return Row(
        work, f"{count} of {len(outcomes)}", target="≥ 90%", met=count >= 0.9 * len(outcomes)
    )
