"""First-order chains that are unlike the paper's simulations: sticky, absorbing and skewed."""

import numpy as np

import fcm_core

STICKY = np.full((4, 4), 0.01) + 0.96 * np.eye(4)
ABSORBING = np.array([[0.33, 0.33, 0.33, 0.01]] * 3 + [[0, 0, 0, 1]])
SKEWED = np.array(
    [
        [0.95, 0.04, 0.008, 0.002],
        [0.7, 0.25, 0.04, 0.01],
        [0.6, 0.1, 0.25, 0.05],
        [0.5, 0.1, 0.1, 0.3],
    ]
)


def panel(table, count, length, seed):
    """Series of one length from a table of transitions. Each starts in state 0."""
    random, steps = np.random.default_rng(seed), np.cumsum(table, axis=1)[:, :-1]
    symbols = np.zeros((length, count), np.uint8)
    for t, draws in enumerate(random.random((length - 1, count, 1))):
        symbols[t + 1] = (draws > steps[symbols[t]]).sum(axis=1)
    alphabet = tuple("abcdefghijklmnopqrstuvwxyz"[: len(table)])
    return fcm_core.Sequence(symbols.T.ravel(), alphabet, np.arange(count + 1) * length)


def visits(seed=0, pages=12):
    """3,000 visits of five steps, each of which depends on the one before and on nothing else."""
    return panel(np.random.default_rng(seed).dirichlet([0.1] * pages, pages), 3_000, 5, seed)
