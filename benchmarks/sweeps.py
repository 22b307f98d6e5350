"""A whole sweep against a plain loop, and the page's rough curve against Overview's first boxes."""

import itertools
from collections.abc import Callable, Iterator
from typing import Any

import fcm_core
from benchmarks.measuring import Row, as_long, medians
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import Parts, encoded_parts
from fcm_ui.views.overview import parts as overview
from fcm_ui.views.sweep import parts as sweep

_HELD = {"k": 6, "alpha": 0.3, "length": 10_000}
_SWEEPS = (
    ("T from 300 to 5,000", "length", (300, 1_000, 2_000, 3_000, 5_000), 100),
    ("T from 100 to 100,000", "length", (100, 1_000, 10_000, 100_000), 50),
    ("k from 1 to 10", "k", range(1, 11), 30),
)
_VIEWS: tuple[dict[str, Any], ...] = (
    {"sweep": "length"},
    {"sweep": "length", "length": 1_000},
    {"sweep": "k"},
    {"sweep": "alpha", "length": 1_000},
    {"sweep": "alphabet_size"},
    {"sweep": "k", "length": 1_000_000},
    {"sweep": "length", "sweep_by": "k"},
)
_seeds = itertools.count()  # a new one for every frame, so that nothing is cached


def rows() -> Iterator[Row]:
    for case in _SWEEPS:
        yield _whole(*case)
    yield _map()
    for view in _VIEWS:
        yield _rough(view)


def _whole(name: str, vary: str, values: Any, replicates: int) -> Row:
    held: dict[str, Any] = {key: value for key, value in _HELD.items() if key != vary}

    def loop() -> None:
        for seed, value in itertools.product(range(replicates), values):
            fcm_core.analyze(fcm_core.simulate(**held, **{vary: value}, seed=seed))

    times = medians(lambda: fcm_core.sweep(vary, values, replicates, **held), loop, rounds=7)
    return as_long(f"`sweep` of {name}, against a plain loop", times[0], times[1], 0.75)


def _map() -> Row:
    lengths, orders, replicates = (300, 1_000, 3_000, 10_000, 30_000), (2, 4, 6, 8), 20

    def loop() -> None:
        for seed, k, length in itertools.product(range(replicates), orders, lengths):
            fcm_core.analyze(fcm_core.simulate(k, _HELD["alpha"], length, seed=seed))

    def whole() -> None:
        fcm_core.sweep("length", lengths, replicates, by={"k": orders}, alpha=_HELD["alpha"])

    times = medians(whole, loop, rounds=7)
    return as_long(
        "`sweep` of 5 lengths by 4 orders, against a plain loop", times[0], times[1], 0.75
    )


def _rough(view: dict[str, Any]) -> Row:
    """On the server, from the settings to the bytes that are sent."""

    def first(make: Callable[[Scene], Iterator[Parts]]) -> None:
        encoded_parts(next(make(Scene(view | {"seed": next(_seeds)}))), with_tables=False)

    times = medians(lambda: first(sweep.parts), lambda: first(overview.parts), rounds=9)
    varied = " and ".join(view[name] for name in ("sweep", "sweep_by") if name in view)
    where = f"varying {varied} at T = {view.get('length', 100_000):,}"
    return as_long(f"Sweep's first frame against Overview's, {where}", times[0], times[1], 2)
