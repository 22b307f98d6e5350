"""How a model starts to write after a prompt: from the prompt's longest ending that it knows."""

from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass
from typing import Any

import numpy as np

from fcm_core.errors import ChoiceNeededError, InputError
from fcm_core.sequences.seeds import derive_seed, uniforms
from fcm_core.sequences.sequence import Sequence, label_of
from fcm_core.sequences.symbol_names import joined, typed

Prompt = str | Sequence | Iterable[Any]
# Of up to k symbols: the length of their longest ending that a symbol has followed, and a weight
# for each symbol after that ending.
Outlook = Callable[[np.ndarray], tuple[int, np.ndarray]]

_LONGEST_LEAD = 100  # at a large α, k symbols that the source had may never come


@dataclass(frozen=True, eq=False)
class Opening:
    """`lead` is the first symbols written, and `context` the k from which the model goes on.

    `note` says why the prompt was cut short, and is empty if it was not.
    """

    lead: np.ndarray
    context: np.ndarray
    note: str


def symbols_of(prompt: Prompt | None, alphabet: tuple[str, ...]) -> list[str]:
    """The names in a prompt's last segment. Those that the alphabet lacks stay as they are."""
    if prompt is None:
        return []
    if isinstance(prompt, str | bytes):
        return _typed(label_of(prompt), alphabet)
    if isinstance(prompt, Sequence):
        names = [prompt.alphabet[code] for code in prompt.symbols[prompt.bounds[-2] :].tolist()]
    elif np.iterable(prompt) and not isinstance(prompt, Mapping | Set):
        names = _after_the_last_hole(list(prompt))
    else:
        kind = type(prompt).__name__
        raise InputError(f"The prompt (after) must be a string or a list of symbols, not {kind}.")
    spellings = {name.casefold(): name for name in alphabet}
    return [name if name in alphabet else spellings.get(name.casefold(), name) for name in names]


def opening(
    prompt: list[str], alphabet: tuple[str, ...], order: int, outlook: Outlook, seed: int
) -> Opening:
    """Draw with shorter contexts, until the last k symbols are a context that the source had."""
    ending = prompt[max(len(prompt) - order, 0) :]
    history: list[int] = []
    for name in ending:
        history = [*history, alphabet.index(name)] if name in alphabet else []
    used, odds = outlook(np.array(history, np.uint8))
    note = _note(ending, used, alphabet) if used < len(ending) else ""
    history, known = history[len(history) - used :], used
    for draw in uniforms(derive_seed(seed, "prompt"), _LONGEST_LEAD):
        if known == order:
            break
        sums = odds.cumsum()
        history.append(int((sums / sums[-1]).searchsorted(draw, "right")))
        known, odds = outlook(np.array(history[-known - 1 :], np.uint8))
    symbols = np.array(history, np.uint8)
    return Opening(symbols[used:], symbols[symbols.size - order :], note)


def _typed(text: str, alphabet: tuple[str, ...]) -> list[str]:
    try:
        return typed(text, alphabet)
    except ChoiceNeededError as error:
        return list(filter(None, typed(text, (*alphabet, *error.choices))))


def _after_the_last_hole(items: list[Any]) -> list[str]:
    import pandas as pd

    holes = [place for place, item in enumerate(items) if pd.isna(item) is True]
    return list(map(label_of, items[max(holes, default=-1) + 1 :]))


def _note(ending: list[str], used: int, alphabet: tuple[str, ...]) -> str:
    def quoted(names: list[str]) -> str:
        short = (name if len(name) <= 40 else name[:39] + "…" for name in names)
        return f"“{joined(short, alphabet)}”"

    why = f"{quoted(ending)} never occurred with a symbol after it"
    if (last_lost := ending[-used - 1]) not in alphabet:
        why = f"{quoted([last_lost])} never occurred in the source"
    if not used:
        return f"{why}, so no ending of the prompt helps, and the writing starts with no context."
    kept = quoted(ending[-used:])
    return f"{why}, so the writing starts from the prompt's longest ending that did: {kept}."
