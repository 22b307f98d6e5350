"""The verbs of every model, written once. A kind of model fills in the private methods."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np

from fcm_core.display import MOST_ROWS, html_table
from fcm_core.errors import MAX_SYMBOLS, InputError, check_order, check_whole, listed
from fcm_core.models import model_files
from fcm_core.models.markov_process import (
    MOST_CONTEXTS,
    MarkovProcess,
    all_contexts,
    check_contexts,
    check_steps,
)
from fcm_core.models.prediction import Prediction, Reach
from fcm_core.sequences import odd_symbols, prompts
from fcm_core.sequences.origin import Truth
from fcm_core.sequences.seeds import derive_seed, given_or_new, uniforms
from fcm_core.sequences.sequence import Sequence, label_of
from fcm_core.sequences.symbol_names import column_names, in_alphabet, last_context
from fcm_core.sequences.values import SequenceLike

if TYPE_CHECKING:
    import pandas as pd

_DRAWN_AT_ONCE = 1 << 16  # a change to this changes what a seed draws
_MOST_FUTURES = 1 << 16


class Scoring(ABC):
    """Whatever can price a sequence: every `Model`, and a mixture."""

    alphabet: tuple[str, ...]

    def symbol_costs(self, sequence: SequenceLike) -> np.ndarray:
        """The cost −log2 P of each symbol of a sequence. The model's counts do not change.

        Parameters
        ----------
        sequence : Sequence, str or iterable
            Its symbols are matched to the model's by name.

        Returns
        -------
        ndarray of shape (len(sequence),)
            In bits. Their mean is the `score`.

        Examples
        --------
        >>> from fcm_core import chain
        >>> chain([3, 1]).symbol_costs("BAB").round(3).tolist()
        [2.0, 0.415, 2.0]
        """
        return self._costs(self._matched(sequence))

    def score(self, sequence: SequenceLike) -> float:
        """The bits per symbol of a sequence, lower for a better fit. The counts do not change.

        Parameters
        ----------
        sequence : Sequence, str or iterable
            Its symbols are matched to the model's by name.

        Returns
        -------
        float
            Infinite if the sequence does what the model rules out, as α = 0 or a table's 0 can.

        Examples
        --------
        >>> from fcm_core import fit
        >>> round(fit("ABABAA", k=1, alpha=1).score("BAB"), 6)  # ⅜ · ¾ · ⅗
        0.85568
        """
        return self._mean_cost(self._matched(sequence))

    @abstractmethod
    def _costs(self, sequence: Sequence) -> np.ndarray:
        """The sequence has the model's alphabet."""

    def _mean_cost(self, sequence: Sequence) -> float:
        return float(self._costs(sequence).mean())

    def _matched(self, sequence: SequenceLike) -> Sequence:
        with self._own_symbols():
            return in_alphabet(sequence, self.alphabet)

    def _own_symbols(self) -> AbstractContextManager[None]:
        """A chance to reword the refusal of an unknown symbol."""
        return nullcontext()


class Model(Scoring):
    """What a fitted order, a known table and a context tree have in common.

    `predict`, `score`, `symbol_costs`, `simulate`, `to_frame` and `save` work at any order.
    `reach`, `long_run`, `entropy_rate` and the exact curves need at most 4,096 possible contexts.

    Attributes
    ----------
    k : int
        How many symbols back the model looks.
    alphabet : tuple of str
        Its symbols.

    See Also
    --------
    fit, chain, context_tree, load : Each gives one.
    """

    if TYPE_CHECKING:

        @property
        def k(self) -> int: ...

    def predict(self, context: str | Iterable[Any] = (), steps: int = 1) -> Prediction:
        """The probability of each symbol, some steps after a context.

        Parameters
        ----------
        context : str or iterable
            The symbols so far, the latest last. The last k count, and fewer are taken as the start
            of a segment. Give words as a list, or with spaces or commas between them.
        steps : int
            1 is the next symbol. Up to a million; but a model of over 4,096 possible contexts looks
            only as far as r^steps stays within 65,536.

        Returns
        -------
        Prediction
            A dict from each symbol to its probability.

        Examples
        --------
        >>> from fcm_core import fit
        >>> model = fit("ABABAA", k=2, alpha=1)
        >>> model.predict("BBAB")
        {'A': 0.75, 'B': 0.25}
        >>> model.predict("BB")
        {'A': 0.5, 'B': 0.5}  # this context was never seen
        """
        symbols, steps = self._context(context), check_steps(steps)
        if steps == 1:
            shares = self._rows_after(symbols[None])[0]
        elif len(self.alphabet) ** self.k <= MOST_CONTEXTS:
            shares = self._process.ahead(symbols, steps)
        else:
            shares = self._over_all_futures(symbols, steps)
        return Prediction.of(shares, self.alphabet, symbols, *self._times_seen(symbols))

    def reach(self, symbol: Any, context: str | Iterable[Any] = ()) -> Reach:
        """The chance of ever coming to a symbol after a context, and how long that takes.

        Parameters
        ----------
        symbol : str
            The symbol to wait for. If the context ends with it, the wait is for its return.
        context : str or iterable
            As for `predict`.

        Returns
        -------
        Reach
            Its `probability`, and the mean number of `steps` given that the symbol comes.

        Examples
        --------
        >>> from fcm_core import chain
        >>> weather = chain({"sun": {"sun": 9, "rain": 1}, "rain": {"sun": 5, "rain": 5}})
        >>> rain = weather.reach("rain", "sun")
        >>> rain.probability, round(rain.steps, 6)
        (1.0, 10.0)
        """
        if (name := label_of(symbol)) not in self.alphabet:
            raise InputError(
                f"The symbol to reach must be one of {listed(self.alphabet, 30)}, "
                f"not {listed([name])}."
            )
        symbols = self._context(context)
        found = self._process.reach(self.alphabet.index(name), symbols)
        return Reach(name, tuple(self.alphabet[code] for code in symbols), *found)

    def simulate(
        self, length: int, seed: int | None = None, after: prompts.Prompt | None = None
    ) -> Sequence:
        """Draw a sequence from the model, which learns nothing from it.

        With no prompt, a table or a fitted order starts in its long run, or in any context if it
        has none. One of over 4,096 possible contexts starts in one that it has seen. A tree starts
        as segments do.

        Parameters
        ----------
        length : int
            The number of symbols.
        seed : int, optional
            A seed always gives the same sequence, and a longer one starts with the shorter.
        after : str or iterable, optional
            A prompt to go on from, of which the last k symbols count. Give words as a list, or
            with spaces or commas between them. A symbol that the model has only in the other case
            is taken as that. An empty prompt is the same as none.

        Returns
        -------
        Sequence
            Only the new symbols. Its `truth.table` is what drew it.

        Warns
        -----
        UserWarning
            If the prompt's last k symbols never occurred with a symbol after them. The model then
            starts from the longest ending that did, with the counts of that shorter context.

        Examples
        --------
        >>> from fcm_core import chain
        >>> str(chain([[0, 1], [1, 0]]).simulate(6, seed=1)) in ("ABABAB", "BABABA")
        True
        >>> str(chain([[0, 1], [1, 0]]).simulate(5, after="BBA"))
        'BABAB'
        """
        sequence, note = written(self, length, seed, after)
        if note:
            odd_symbols.warn(note)
        return sequence

    def to_frame(self) -> pd.DataFrame:
        """The model as a table, with a row for each context.

        Returns
        -------
        DataFrame
            `context`, the latest symbol last, and `P(s)` for each next symbol s. A fitted order
            lists the contexts seen, with their `count`. A tree lists the leaves of its most
            probable tree, with their `depth` and `count`; `^` is the start of a segment.

        Examples
        --------
        >>> from fcm_core import fit
        >>> fit("ABABAA", k=1, alpha=1).to_frame()
          context  count  P(A)  P(B)
        0       A      3  0.40  0.60
        1       B      2  0.75  0.25
        """
        return self._frame(None)[0]

    def save(self, path: str | os.PathLike[str] | BinaryIO) -> None:
        """Write the model to a file that `load` reads, in this release and in every later one.

        Parameters
        ----------
        path : str, path or binary file
            By custom it ends in `.fcm`. The file holds numbers and names, and never code.

        Raises
        ------
        InputError
            If the path holds a file that is no saved model.
        OSError
            If it cannot be written. A model that was there stays whole.

        Examples
        --------
        >>> import io
        >>> from fcm_core import fit, load
        >>> model, file = fit("ABABAA", k=1, alpha=1), io.BytesIO()
        >>> model.save(file)
        >>> load(file.getvalue()).score("BAB") == model.score("BAB")
        True
        """
        model_files.write(path, self._stored())

    @property
    def long_run(self) -> dict[str, float]:
        """Each symbol's share of an endless sequence. A split chain has none, and says so."""
        return dict(zip(self.alphabet, self._process.shares.tolist(), strict=True))

    @property
    def entropy_rate(self) -> float:
        """The bits per symbol that no model can beat: each row's entropy, over the long run."""
        return self._process.entropy_rate

    @property
    def notes(self) -> list[str]:
        """Sentences on what is unusual: an absorbing, periodic or split chain, or a doubt."""
        return self._process.notes

    def pami(self, max_lag: int = 10) -> np.ndarray:
        """The pami that an endless sequence from the model has. It is 0 past k.

        Parameters
        ----------
        max_lag : int
            The last lag, from 1 to 20.

        Returns
        -------
        ndarray of shape (max_lag,)
            In bits, from lag 1.

        Examples
        --------
        >>> from fcm_core import chain
        >>> chain([[9, 1], [5, 5]]).pami(2).round(4).tolist()
        [0.0925, 0.0]
        """
        return self._process.pami(_check_lag(max_lag))

    def cramer_v(self, max_lag: int = 10) -> np.ndarray:
        """The Cramér's ν that an endless sequence from the model has.

        Parameters
        ----------
        max_lag : int
            The last lag, from 1 to 20.

        Returns
        -------
        ndarray of shape (max_lag,)
            From lag 1.

        Examples
        --------
        >>> from fcm_core import chain
        >>> chain([[9, 1], [5, 5]]).cramer_v(2).round(4).tolist()
        [0.4, 0.16]
        """
        return self._process.cramer_v(_check_lag(max_lag))

    def cohen_kappa(self, max_lag: int = 10) -> np.ndarray:
        """The Cohen's κ that an endless sequence from the model has.

        Parameters
        ----------
        max_lag : int
            The last lag, from 1 to 20.

        Returns
        -------
        ndarray of shape (max_lag,)
            From lag 1.

        Examples
        --------
        >>> from fcm_core import chain
        >>> chain([[1, 3], [3, 1]]).cohen_kappa(2).round(4).tolist()
        [-0.5, 0.25]
        """
        return self._process.cohen_kappa(_check_lag(max_lag))

    # What each kind of model supplies.

    @abstractmethod
    def _rows_after(self, contexts: np.ndarray) -> np.ndarray:
        """A row of probabilities for each row of up to k symbols."""

    @abstractmethod
    def _redraw(self, symbols: np.ndarray, bounds: np.ndarray, draws: np.ndarray) -> None:
        """Overwrite all but the first k symbols of each segment, with a uniform draw for each."""

    def _open(self, symbols: np.ndarray, bounds: np.ndarray, draws: np.ndarray) -> None:
        """Overwrite the first k symbols of each segment, if the model has learned how they go."""

    @abstractmethod
    def _listed(self, most: int | None) -> tuple[dict[str, Any], np.ndarray, int]:
        """Of the frame's first rows: the leading columns and the probabilities. Then all rows."""

    @abstractmethod
    def _stored(self) -> model_files.Stored: ...

    @abstractmethod
    def _title(self) -> str: ...

    def _times_seen(self, context: np.ndarray) -> tuple[int | None, int]:
        """With a symbol after it, and at the end of a segment."""
        return None, 0

    def _was_followed(self, context: np.ndarray) -> bool:
        """Whether the model knows what comes after these symbols, of which there are up to k."""
        return self._times_seen(context)[0] != 0

    def _odds_anywhere(self, context: np.ndarray) -> np.ndarray:
        """After up to k symbols that were followed, whatever may have come before them."""
        return self._rows_after(context[None])[0]

    def _truth(self, seed: int) -> Truth:
        return Truth(self.k, None, seed, table=self)

    def _context(self, history: str | Iterable[Any]) -> np.ndarray:
        with self._own_symbols():
            return last_context(history, self.alphabet, self.k)

    # What follows from those.

    @cached_property
    def _process(self) -> MarkovProcess:
        size = len(self.alphabet)
        check_contexts(size, self.k)
        *shorter, table = (self._rows_after(all_contexts(size, j)) for j in range(self.k + 1))
        return MarkovProcess(self.k, self.alphabet, table, tuple(shorter), self._unseen_contexts())

    def _unseen_contexts(self) -> np.ndarray | None:
        return None

    def _over_all_futures(self, context: np.ndarray, steps: int) -> np.ndarray:
        size = len(self.alphabet)
        if steps > (most := max(n for n in range(17) if size**n <= _MOST_FUTURES)):
            raise InputError(
                f"With {size} symbols, k = {self.k} has {size**self.k:,} contexts. Past "
                f"{MOST_CONTEXTS:,} of them, a model looks up to {most} steps ahead."
            )
        weights = np.ones(1)
        for done in range(steps):
            futures = all_contexts(size, done)
            pasts = np.hstack((np.tile(context, (len(futures), 1)), futures))
            weights = (weights[:, None] * self._rows_after(pasts[:, -self.k :])).ravel()
        return weights.reshape(-1, size).sum(axis=0)

    def _simulated(self, length: int, seed: int) -> Sequence:
        context = self._first_context(derive_seed(seed, "start"))
        return self._drawn_on(context, context, length, seed)

    def _drawn_on(self, lead: np.ndarray, context: np.ndarray, length: int, seed: int) -> Sequence:
        """`lead`, and then what follows a context of k symbols, up to that length in all."""
        k, rest = self.k, max(length - lead.size, 0)
        symbols = np.concatenate((context, np.empty(rest, np.uint8)))
        # In pieces, since the draws take eight times the room of the symbols.
        for first in range(0, rest, _DRAWN_AT_ONCE):
            part = symbols[first : first + k + _DRAWN_AT_ONCE]
            draws = uniforms(derive_seed(seed, first), part.size)
            self._redraw(part, _read_only(np.array([0, part.size])), draws)
        symbols = np.concatenate((lead[:length], symbols[k:]))
        return Sequence(symbols, self.alphabet, np.array([0, length]), truth=self._truth(seed))

    def _outlook(self, context: np.ndarray) -> tuple[int, np.ndarray]:
        while context.size and not self._was_followed(context):
            context = context[1:]
        return context.size, self._odds_anywhere(context)

    def _first_context(self, seed: int) -> np.ndarray:
        symbols = np.zeros(self.k, np.uint8)
        self._open(symbols, _read_only(np.array([0, self.k])), uniforms(seed, self.k))
        return symbols

    def _redrawing(self, sequence: Sequence) -> Callable[[np.ndarray], Sequence]:
        """A way to turn uniform draws, one a symbol, into a sequence of this one's shape."""
        shape = self._matched(sequence)

        def redrawn(draws: np.ndarray) -> Sequence:
            symbols = shape.symbols.copy()
            self._open(symbols, shape.bounds, draws)
            self._redraw(symbols, shape.bounds, draws)
            return shape.with_symbols(symbols, self.alphabet)

        return redrawn

    def _frame(self, most: int | None) -> tuple[pd.DataFrame, int]:
        import pandas as pd

        about, shares, rows = self._listed(most)
        frame = pd.DataFrame(shares, columns=column_names(self.alphabet), copy=False)
        for place, (name, column) in enumerate(about.items()):
            frame.insert(place, name, column)
        return frame, rows

    def _repr_html_(self) -> str:
        head, rows = self._frame(MOST_ROWS)
        return html_table(self._title(), head, rows=rows)


def written(
    model: Model, length: int, seed: int | None, after: prompts.Prompt | None
) -> tuple[Sequence, str]:
    """What `simulate` gives, and the words of its warning, or ""."""
    seed, length = given_or_new(seed), check_whole(length, "The length", 1, MAX_SYMBOLS)
    if not (prompt := prompts.symbols_of(after, model.alphabet)):
        return model._simulated(length, seed), ""
    start = prompts.opening(prompt, model.alphabet, model.k, model._outlook, seed)
    return model._drawn_on(start.lead, start.context, length, seed), start.note


def process_of(model: Model) -> MarkovProcess:
    """The model as a Markov chain on its contexts. Raises InputError if they are too many."""
    return model._process


def _check_lag(max_lag: object) -> int:
    return check_order(max_lag, "The largest lag", 1)


def _read_only(array: np.ndarray) -> np.ndarray:
    """As a sequence's bounds are, so that no kernel is compiled twice."""
    array.flags.writeable = False
    return array
