"""How often a rival wins on plain data, which has no cause for it to find."""

from collections.abc import Iterable, Iterator

import fcm_core
from benchmarks.causes import MISSING
from benchmarks.measuring import Row
from fcm_core import Sequence
from tests.plain_data import PLAIN_KINDS, panel, plain, with_holes

_DRAWS = 150
_PANELS = ((3_000, 12), (3_000, 5), (30_000, 5), (100_000, 5), (300_000, 3))  # series, and length


def rows() -> Iterator[Row]:
    for missing in (0, MISSING):
        holes = f", with {missing:.0%} missing" if missing else ""
        for kind in PLAIN_KINDS:
            drawn = (with_holes(plain(kind, seed), missing, seed) for seed in range(_DRAWS))
            yield _alarms(f"A rival wins on plain data: {kind}{holes}", drawn)
        drawn = (
            with_holes(panel(kind, *shape, seed), missing, seed)
            for kind in PLAIN_KINDS[1:]
            for seed, shape in enumerate(_PANELS)
        )
        yield _alarms(f"A rival wins on 3,000 to 300,000 short plain series{holes}", drawn)


def _alarms(work: str, sequences: Iterable[Sequence]) -> Row:
    alarms = [bool(fcm_core.rivals(sequence).best) for sequence in sequences]
    met = sum(alarms) <= 0.01 * len(alarms)
    return Row(work, f"{sum(alarms)} of {len(alarms)}", target="≤ 1%", met=met)
