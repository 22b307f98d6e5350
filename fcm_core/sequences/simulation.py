"""Drawing sequences: from scratch, as a continuation, and by shuffling."""

from functools import partial

import numpy as np

from fcm_core.errors import (
    MAX_ALPHABET,
    MAX_SYMBOLS,
    check_alpha,
    check_order,
    check_whole,
)
from fcm_core.kernels import urn_walk
from fcm_core.sequences import odd_symbols, prompts, twists
from fcm_core.sequences.origin import Truth
from fcm_core.sequences.seeds import derive_seed, given_or_new
from fcm_core.sequences.sequence import Sequence, frequencies
from fcm_core.sequences.symbol_names import default_alphabet
from fcm_core.sequences.values import SequenceLike, as_sequence


def simulate(
    k: int,
    alpha: float,
    length: int,
    alphabet_size: int = 4,
    seed: int | None = None,
    twist: str | None = None,
    amount: float | None = None,
) -> Sequence:
    """Draw a sequence from an order-k model that learns from its own output.

    The first k symbols are uniform. Each later one is drawn with probability
    (n(c,s) + α) / (N(c) + rα) and added to the counts: a Pólya urn for each context. A seed always
    gives the same sequence, and a longer one starts with the shorter. The symbols are A, B, C, …,
    or the numbers from 0 where there are more than 26.

    Parameters
    ----------
    k : int
        The order, from 0 to 20.
    alpha : float
        The smoothing α, 0 or more. A smaller one gives stronger habits.
    length : int
        The number of symbols.
    alphabet_size : int, default 4
        From 2 to 256.
    seed : int, optional
        By default a new one, which `truth.seed` keeps.
    twist : str, optional
        A cause that looks like memory. The usual amount is in brackets.

        - "changes": the urns start afresh that many times, evenly spaced (3).
        - "period": each phase of a period that long has its own urns (7); there are 16 at most.
        - "lag": the symbol that far back chooses the urns (8, or k + 2 where that is more).
        - "groups": series of 100 symbols come in turn from that many sets of urns (4).
        - "dwell": repeats are collapsed, then each symbol stays that long on average (4).
        - "hidden": that share of the symbols is replaced by uniform draws (0.2).
    amount : float, optional
        How much of the twist.

    Returns
    -------
    Sequence
        With these settings as its `truth`.

    Examples
    --------
    >>> len(simulate(k=2, alpha=0.1, length=1000, seed=1))
    1000
    >>> simulate(k=1, alpha=0.3, length=1000, twist="groups").segment_count
    10
    """
    order = check_order(k)
    amount = twists.checked_amount(twist, amount, order)
    truth = Truth(order, check_alpha(alpha), given_or_new(seed), twist, amount)
    length = check_whole(length, "The length", 1, MAX_SYMBOLS)
    size = check_whole(alphabet_size, "The alphabet size", 2, MAX_ALPHABET)
    symbols, bounds = twists.draw(truth, length, size)
    return Sequence(symbols, default_alphabet(size), bounds, truth=truth)


def continue_sequence(
    sequence: SequenceLike,
    k: int,
    alpha: float,
    length: int,
    seed: int | None = None,
    after: prompts.Prompt | None = None,
) -> Sequence:
    """Train the model on a sequence, then let it draw `length` more symbols.

    Parameters
    ----------
    sequence : Sequence, or what `as_sequence` takes
        The symbols to learn from. With no prompt, the draw goes on from their end.
    k : int
        The order.
    alpha : float
        The smoothing α.
    length : int
        How many symbols to draw. The model goes on learning from them.
    seed : int, optional
        By default a new one.
    after : str or iterable, optional
        A prompt to go on from, as for `Model.simulate`. The model does not learn from it.

    Returns
    -------
    Sequence
        Only the new symbols.

    Warns
    -----
    UserWarning
        If the prompt's last k symbols never occurred with a symbol after them. The model then
        starts from the longest ending that did, with the counts of that shorter context.

    Examples
    --------
    >>> str(continue_sequence("ABCABCA", k=1, alpha=0, length=4))
    'BCAB'
    >>> str(continue_sequence("ABCABCA", k=1, alpha=0, length=4, after="AB"))
    'CABC'
    """
    sequence, order, alpha = as_sequence(sequence), check_order(k), check_alpha(alpha)
    length = check_whole(length, "The length", 1, MAX_SYMBOLS)
    written, note = continued(sequence, order, alpha, length, given_or_new(seed), after)
    if note:
        odd_symbols.warn(note)
    return written


def continued(
    sequence: Sequence,
    order: int,
    alpha: float,
    length: int,
    seed: int,
    after: prompts.Prompt | None,
) -> tuple[Sequence, str]:
    """What `continue_sequence` gives, and the words of its warning, or ""."""
    nothing, starts = np.empty(0, np.uint8), sequence.bounds[:-1]
    start = prompts.Opening(nothing, nothing, "")
    if prompt := prompts.symbols_of(after, sequence.alphabet):
        outlook = partial(_outlook, sequence, alpha)
        start = prompts.opening(prompt, sequence.alphabet, order, outlook, seed)
        starts = sequence.bounds  # the context opens a new segment, so it is not counted
    rest = np.zeros(max(length - start.lead.size, 0), np.uint8)
    symbols = np.concatenate((sequence.symbols, start.context, rest))
    bounds, known = np.append(starts, symbols.size), symbols.size - rest.size
    size = len(sequence.alphabet)
    urn_walk.walk(symbols, bounds, size, order, known=known, alpha=alpha, seed=seed)
    written = np.concatenate((start.lead[:length], symbols[known:]))
    return Sequence(written, sequence.alphabet, np.array([0, length])), start.note


def _outlook(sequence: Sequence, alpha: float, context: np.ndarray) -> tuple[int, np.ndarray]:
    """A `prompts.Outlook`, by a search. The few that a prompt needs cost less than a table."""
    symbols, size = sequence.symbols, len(sequence.alphabet)
    goes_on = np.ones(len(sequence), bool)
    goes_on[sequence.bounds[1:] - 1] = False
    used, followers, places = 0, symbols, np.empty(0, np.intp)
    for older in context[::-1]:
        if used:
            places = places[places > 0] - 1
            places = places[(symbols[places] == older) & goes_on[places]]
        else:
            places = np.flatnonzero((symbols == older) & goes_on)
        if not places.size:
            break
        used += 1
        followers = symbols[places + used]
    return used, frequencies(followers, size) + min(alpha, 1e100)


def shuffle(sequence: SequenceLike, seed: int | None = None) -> Sequence:
    """The same symbols and segment lengths in random order: what chance alone looks like.

    Parameters
    ----------
    sequence : Sequence, or what `as_sequence` takes
        The symbols. They move freely between segments.
    seed : int, optional
        By default a new one.

    Returns
    -------
    Sequence
        With the same series and holes.

    Examples
    --------
    >>> sorted(str(shuffle("AABC", seed=1)))
    ['A', 'A', 'B', 'C']
    """
    sequence = as_sequence(sequence)
    symbols = sequence.symbols.copy()
    urn_walk.shuffle(symbols, np.uint64(derive_seed(given_or_new(seed), "shuffle")))
    return sequence.with_symbols(symbols, sequence.alphabet)
