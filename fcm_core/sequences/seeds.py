"""Seeds, and the random numbers that follow from one."""

import hashlib
import secrets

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
