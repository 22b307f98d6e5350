"""How often a method would choose a sweep's true k if the sequences had no pattern at all.

pami has a false peak near the lag where r^h reaches T. Where that lag is the true k, the two-step
rule is right on pure noise too, so its success there shows nothing. The noise is independent,
equally likely symbols, with each point's length and alphabet.
"""

import math
from typing import Any

import numpy as np

from fcm_core.display import json_number
from fcm_core.study.curves import Rows, curve, methods_in
from fcm_core.study.designs import ROW_OVERHEAD
from fcm_core.study.sweeps import Sweep

_MOST_DRAWS, _SYMBOLS = 50, 12_000_000  # noise varies less when it is long, and gets fewer draws
_AS_OFTEN = 0.8  # of the share that finds k
_WORTH_SAYING = 0.1  # below this share, nobody would say that a method finds k


def noise_design(rows: Rows, max_order: int) -> Sweep:
    """The sweep of noise for these rows' `length` and `alphabet_size`, whatever their k and α."""
    lengths, sizes = (np.unique(rows[name]).tolist() for name in ("length", "alphabet_size"))
    work = (sum(lengths) + ROW_OVERHEAD * len(lengths)) * len(sizes)
    draws = min(max(_SYMBOLS // work, 1), _MOST_DRAWS)
    sizes = [max(size, 2) for size in sizes]
    varied: dict[str, Any] = {"vary": "length", "values": lengths}
    varied |= {"by": "alphabet_size", "by_values": sizes}
    return Sweep(k=0, alpha=math.inf, max_order=max_order, replicates=draws, **varied)


def shares_on_noise(rows: Rows, noise: Rows, vary: str, method: str) -> np.ndarray:
    """At each value, the share of the noise for which the method chooses that value's true k.

    It is NaN for the cutoff and a rule of one's own, and where the noise has not been drawn yet.
    """
    _, firsts = np.unique(rows[vary], return_index=True)
    shares = np.full(firsts.size, np.nan)
    if f"{method}_k" not in noise:
        return shares
    chosen, lengths, sizes = (
        np.asarray(noise[name]) for name in (f"{method}_k", "length", "alphabet_size")
    )
    points = (np.asarray(rows[name])[firsts] for name in ("k", "length", "alphabet_size"))
    for place, (k, length, size) in enumerate(zip(*points, strict=True)):
        if (alike := (lengths == length) & (sizes == size)).any():
            shares[place] = (chosen[alike] == k).mean()
    return shares


def could_be_luck(rows: Rows, noise: Rows, vary: str, method: str) -> np.ndarray:
    """At each value, whether the method finds k and would do so about as often on noise.

    A true k of 0 is never luck, since it is the right answer for noise too.
    """
    found = curve(rows, vary, method, "found").middle
    orders = np.asarray(rows["k"])[np.unique(rows[vary], return_index=True)[1]]
    as_often = shares_on_noise(rows, noise, vary, method) >= _AS_OFTEN * found
    return as_often & (found >= _WORTH_SAYING) & (orders > 0)


def records(rows: Rows, noise: Rows, vary: str) -> list[dict[str, Any]]:
    """Both of those for each method and value, as strict JSON holds them."""
    return [
        {"method": method, "at": json_number(at), "value": json_number(share), "as_often": is_luck}
        for method in methods_in(noise)
        for at, share, is_luck in zip(
            np.unique(rows[vary]).tolist(),
            shares_on_noise(rows, noise, vary, method).tolist(),
            could_be_luck(rows, noise, vary, method).tolist(),
            strict=True,
        )
    ]
