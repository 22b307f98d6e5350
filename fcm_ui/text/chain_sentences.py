"""A table's long run in plain words, for a page and a terminal alike."""

from typing import NamedTuple

import numpy as np

from fcm_core.errors import InputError
from fcm_core.models.base import Model, process_of
from fcm_core.models.chains import Chain
from fcm_core.models.markov_process import context_names
from fcm_plot.text.escaping import visible
from fcm_plot.text.model_table import share
from fcm_plot.text.notation import fixed, number


class Outlook(NamedTuple):
    """Where there is no long run, or the table is too large, the notes say so."""

    long_run: dict[str, float] | None
    entropy_rate: float | None
    notes: list[str]

    @property
    def words(self) -> str:
        """These do hold the user's symbols."""
        if self.long_run is None or self.entropy_rate is None:
            return " ".join(self.notes)
        rate = f"The table's entropy rate is {fixed(self.entropy_rate)} bits a symbol."
        return " ".join([f"In the long run: {ranked(self.long_run)}.", rate, *self.notes])


def outlook(source: Model) -> Outlook:
    try:
        return Outlook(source.long_run, source.entropy_rate, source.notes)
    except InputError as error:
        return Outlook(None, None, [str(error)])


def ranked(shares: dict[str, float], most: int = 8) -> str:
    likeliest = sorted(shares, key=lambda symbol: -shares[symbol])[:most]
    named = ", ".join(f"{visible(symbol)} ({_percent(shares[symbol])})" for symbol in likeliest)
    return named + (f" and {len(shares) - most} more" if len(shares) > most else "")


def recovered(fitted: Model, known: Chain) -> str:
    """How near a model of the same order has come to the table that drew its sequence."""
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
