"""A table's long run in plain words, for a page and a terminal alike."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fcm_core.errors import InputError
from fcm_core.models.base import Model, process_of
from fcm_core.models.chains import Chain, reading_notes
from fcm_core.models.markov_process import context_names
from fcm_core.models.prediction import Reach
from fcm_core.sequences.symbol_names import joined
from fcm_plot.text.labels import symbol_labels
from fcm_plot.text.model_table import share
from fcm_plot.text.notation import fixed, number


class Outlook(NamedTuple):
    """A table's long-run shares and entropy rate.

    Both are None where there is no long run or the table is too large, and the notes say which.
    """

    long_run: dict[str, float] | None
    entropy_rate: float | None
    notes: list[str]

    @property
    def words(self) -> str:
        """The outlook as plain text. It holds the user's symbols, so escape it for Markdown."""
        if self.long_run is None or self.entropy_rate is None:
            return " ".join(self.notes)
        rate = f"The table's entropy rate is {fixed(self.entropy_rate)} bits a symbol."
        return " ".join([f"In the long run: {ranked(self.long_run)}.", rate, *self.notes])


def outlook(source: Model) -> Outlook:
    try:
        return Outlook(source.long_run, source.entropy_rate, source.notes)
    except InputError as error:
        read = reading_notes(source) if isinstance(source, Chain) else ()
        return Outlook(None, None, [*read, str(error)])


def reach(wait: Reach, alphabet: tuple[str, ...], shown: Callable[[str], str] = str) -> str:
    """Say whether a symbol will come, and after how many steps. `shown` escapes user symbols."""
    labels = dict(zip(alphabet, symbol_labels(alphabet), strict=True))
    context = shown(joined((labels[name] for name in wait.context), alphabet))
    start = f"After “{context}”" if wait.context else "From the start"
    symbol = f"“{shown(labels[wait.symbol])}”"
    again = " again" if wait.context[-1:] == (wait.symbol,) else ""
    if not wait.probability:
        return f"{start}, {symbol} never comes{again}."
    mean = mean_steps(wait.steps)
    steps = f"{mean} {'step' if mean == '1' else 'steps'} on average"
    if wait.probability == 1:
        return f"{start}, {symbol} is sure to come{again}, in {steps}."
    chance = f"the chance that {symbol} ever comes{again} is {_percent(wait.probability)}"
    return f"{start}, {chance}. If it does, it takes {steps}."


def mean_steps(steps: float) -> str:
    return f"{steps:,.0f}" if 999 < steps < 1e12 else number(steps, 3)


def ranked(shares: dict[str, float], most: int = 8) -> str:
    """List the `most` likeliest symbols with their percentages. The symbols are not escaped."""
    likeliest = sorted(shares, key=lambda symbol: -shares[symbol])[:most]
    labels = dict(zip(shares, symbol_labels(tuple(shares)), strict=True))
    named = ", ".join(f"{labels[symbol]} ({_percent(shares[symbol])})" for symbol in likeliest)
    return named + (f" and {len(shares) - most} more" if len(shares) > most else "")


def recovered(fitted: Model, known: Chain) -> str:
    """Say how near a fitted model of the same order is to the table that made its sequence."""
    truth = process_of(known)
    gaps = np.abs(process_of(fitted).table - truth.table)[truth.opening > 0]
    points = number(100 * gaps.max(), 2)
    return f"The fitted table is at most **{points} percentage points** from yours."


def rows(chain: Chain) -> list[dict[str, str]]:
    contexts = context_names(chain.alphabet, chain.k)
    return [
        {"After": context or "anything"}
        | {f"P({name})": number(odds, 6) for name, odds in zip(chain.alphabet, row, strict=True)}
        for context, row in zip(contexts, process_of(chain).probabilities.tolist(), strict=True)
    ]


def _percent(part: float) -> str:
    return f"{part:.1%}" if 0.001 <= part <= 0.999 else share(part)
