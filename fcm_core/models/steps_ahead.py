"""Where a table of P(s | c) leads in a number of steps. `long_run` says how a table is laid out."""

import numpy as np

from fcm_core.models.long_run import reachable, square_matrix

_FEW_CONTEXTS = 256  # with so few, squaring is always quick
_FIRST_LOOK, _FIRST_BASIS, _LARGEST_BASIS = 512, 32, 512
_TOLERANCE = 1e-9


def step(weights: np.ndarray, table: np.ndarray) -> np.ndarray:
    """The weights one symbol later. There may be a stack of them, one a row."""
    size = table.shape[1]
    # Contexts that differ only in their oldest symbol lead to the same ones.
    moved = weights.reshape(-1, size, len(table) // size).transpose(2, 0, 1)
    moved = moved @ table.reshape(size, -1, size).swapaxes(0, 1)
    return moved.swapaxes(0, 1).reshape(weights.shape)


def ahead(weights: np.ndarray, table: np.ndarray, steps: int) -> np.ndarray:
    """The weights that many symbols later.

    It goes step by step until they settle, or until so few slow modes are left that it can leap
    to the end. It turns to squaring once that would have been faster.
    """
    members = np.arange(len(table))
    if len(table) > _FEW_CONTEXTS and steps > _FIRST_LOOK:
        members = reachable(table, np.flatnonzero(weights))
    budget = members.size**3 * steps.bit_length() // (10 * table.size + 100_000)
    look, basis = _FIRST_LOOK, _FIRST_BASIS
    for done in range(1, min(steps, budget) + 1):
        weights, before = step(weights, table), weights
        is_settled = done % 16 == 1 and np.allclose(weights, before, rtol=1e-14, atol=1e-100)
        if is_settled or done == steps:
            return weights / weights.sum()
        if done == look and members.size > _FEW_CONTEXTS and steps > 4 * done:
            if (leapt := _leap(weights, table, steps - done, basis)) is not None:
                return leapt
            look, basis = 2 * look, min(2 * basis, _LARGEST_BASIS)
    later = np.zeros(len(table))
    later[members] = _by_squaring(weights[members], square_matrix(table, members), steps - budget)
    return later


def _by_squaring(weights: np.ndarray, power: np.ndarray, steps: int) -> np.ndarray:
    while steps:
        if steps & 1:
            weights = weights @ power
        if steps := steps >> 1:
            power = power @ power
            power /= power.sum(axis=1, keepdims=True)  # or the rounding would double each time
    return weights


def _leap(weights: np.ndarray, table: np.ndarray, steps: int, most: int) -> np.ndarray | None:
    """Arnoldi's method: square a small matrix that acts on these weights as the table does.

    None if a basis of `most` vectors leaves too much out.
    """
    basis, small = np.zeros((most + 1, weights.size)), np.zeros((most, most + 1))
    basis[0] = weights / (scale := np.linalg.norm(weights))
    for used in range(1, most + 1):
        rest = step(basis[used - 1], table)
        for _ in range(2):  # once leaves too much rounding
            along = basis[:used] @ rest
            rest -= along @ basis[:used]
            small[used - 1, :used] += along
        if (length := np.linalg.norm(rest)) < 1e-16:
            break
        small[used - 1, used], basis[used] = length, rest / length

    # Each step loses `rest` times the last coordinate, which is sampled at the powers of 2.
    power, place, lost = small[:used, :used], np.eye(used)[0], 0.0
    with np.errstate(all="ignore"):
        for bit in range(steps.bit_length()):
            if steps >> bit & 1:
                place = place @ power
            lost += 2**bit * (abs(power[0, -1]) + abs(place[-1]))
            power = power @ power
        later = scale * place @ basis[:used]
        error = scale * lost * np.abs(rest).sum() + abs(later.sum() - weights.sum())
    if not error < _TOLERANCE:
        return None
    later[later < 1e-15] = 0
    return later / later.sum()
