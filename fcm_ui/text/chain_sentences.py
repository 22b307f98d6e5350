"""A table's long run in plain words, for a page and a terminal alike."""

from typing import NamedTuple

from fcm_core.chains import Chain, Source, context_names
from fcm_core.errors import InputError
from fcm_ui.text.escaping import visible
from fcm_ui.text.model_table import share
from fcm_ui.text.notation import fixed, number

_MOST_NAMED = 8


class Outlook(NamedTuple):
    """Where there is no long run, or the table is too large, the notes say so."""

    long_run: dict[str, float] | None
    entropy_rate: float | None
    notes: list[str]


def outlook(source: Source) -> Outlook:
    try:
        return Outlook(source.long_run, source.entropy_rate, source.notes)
    except InputError as error:
        return Outlook(None, None, [str(error)])


def long_run(source: Source) -> list[str]:
    """These do hold the user's symbols."""
    shares, entropy_rate, notes = outlook(source)
    if shares is None or entropy_rate is None:
        return notes
    ranked = sorted(shares.items(), key=lambda item: -item[1])
    named = [f"{visible(symbol)} {_percent(part)}" for symbol, part in ranked[:_MOST_NAMED]]
    rest = f", and {len(ranked) - len(named)} more" if len(ranked) > len(named) else ""
    rate = f"The table's entropy rate is {fixed(entropy_rate)} bits a symbol."
    return [f"In the long run: {', '.join(named)}{rest}. {rate}", *notes]


def rows(chain: Chain) -> list[dict[str, str]]:
    contexts = context_names(chain.alphabet, chain.k)
    return [
        {"After": context or "anything"}
        | {f"P({name})": number(odds, 6) for name, odds in zip(chain.alphabet, row, strict=True)}
        for context, row in zip(contexts, chain._probabilities.tolist(), strict=True)
    ]


def _percent(part: float) -> str:
    return f"{part:.1%}" if 0.001 <= part <= 0.999 else share(part)
