"""Seeds, and the random numbers that follow from one."""

import hashlib
import secrets
from collections.abc import Iterator

import numpy as np

from fcm_core.errors import check_seed
from fcm_core.kernels import urn_walk


def given_or_new(seed: int | None) -> int:
    return secrets.randbits(32) if seed is None else check_seed(seed)


def derive_seed(*parts: int | str) -> int:
    """A seed for one piece of work, which depends on what the piece is and not on who runs it."""
    digest = hashlib.blake2b("/".join(map(str, parts)).encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little") >> 11  # exact as a float, so any CSV reader keeps it


def uniforms(seed: int, count: int) -> np.ndarray:
    """Numbers in [0, 1) that no release of numpy changes."""
    out = np.empty(count)
    urn_walk.uniforms(np.uint64(seed), out)
    return out


def pcg_uniforms(seed: int, count: int) -> Iterator[np.ndarray]:
    """Batch after batch of numbers in [0, 1), from the raw words of PCG64.

    numpy promises those words for ever, and not what a `Generator` makes of them.
    """
    words = np.random.PCG64(seed)
    while True:
        yield (words.random_raw(count) >> np.uint64(11)) * 2.0**-53


def pcg_integers(seed: int, bound: int, count: int) -> Iterator[np.ndarray]:
    """The same for whole numbers below a bound of up to 2³², by Lemire's method on half words."""
    words, ready = np.random.PCG64(seed), np.empty(0, np.int64)
    while True:
        while ready.size < count:
            halves = words.random_raw(count // 2 + 1).astype("<u8").view("<u4")
            scaled = halves.astype(np.uint64) * np.uint64(bound)
            fair = scaled[scaled & np.uint64(2**32 - 1) >= 2**32 % bound]
            ready = np.append(ready, (fair >> np.uint64(32)).astype(np.int64))
        yield ready[:count]
        ready = ready[count:]


def frozen_stream(seed: int) -> np.random.RandomState:
    """For draws of any other kind. numpy has frozen what `RandomState` draws from a seed."""
    return np.random.RandomState(np.random.PCG64(seed))
