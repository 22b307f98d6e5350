"""A fitted model in plain words, for a page, a terminal and the report alike."""

import math

from fcm_core import Sequence
from fcm_core.models.fitted_model import FittedModel, blind_symbols
from fcm_core.models.prediction import Prediction
from fcm_core.rivalry.results import Rivals
from fcm_core.sequences.symbol_names import joined
from fcm_plot.text import notation
from fcm_plot.text.escaping import visible
from fcm_plot.text.notation import counted, fixed
from fcm_ui.text import rival_sentences

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def summary(model: FittedModel) -> list[str]:
    first = (
        f"{notation.model(model.k, model.alpha)}, fitted to {counted(model.length, 'symbol')} "
        f"at {fixed(model.bps)} bits each."
    )
    return [first, *filter(None, [_blind_note(model), smoothing_note(model.alpha)])]


def _blind_note(model: FittedModel) -> str:
    """Say how much of the bitrate is the blind guesses that open segments, or "" if little is.

    Among many short series, the bitrate says more about their openings than about the model.
    """
    blind = blind_symbols(model)
    bits, rest = blind * math.log2(len(model.alphabet)), model.length - blind
    if blind <= model.k or not rest or bits <= 0.01 * model.bps * model.length:
        return ""
    return (
        f"Each segment opens with {counted(model.k, 'blind guess', 'blind guesses')}, which "
        f"{'makes' if model.k == 1 else 'make'} up {fixed(bits / model.length)} of that. The "
        f"{counted(rest, 'symbol')} with a whole context cost "
        f"{fixed((model.bps * model.length - bits) / rest)} each."
    )


def smoothing_note(alpha: float | None) -> str:
    if alpha is None:
        return "The sequence does not identify α, so the model predicts with α = 1."
    if math.isinf(alpha):
        return "At α = ∞ the model ignores its counts: all symbols are equally likely."
    if alpha == 0:
        return "At α = 0, what never followed a context is ruled out, however few the counts."
    return ""


def coverage(seen: int, k: int, size: int) -> str:
    """Say how many of the possible contexts occur. `size` is the alphabet's."""
    if not seen:
        return f"No segment is longer than k = {k}, so the table is empty."
    if not k:
        return "At k = 0 there is no context, so the table has one row."
    if seen == (possible := size**k):
        return f"All {seen:,} possible contexts occur." if seen > 1 else "There is one context."
    many = f"{possible:,}" if possible < 10**12 else f"{size}{str(k).translate(_RAISED)}"
    occur = "occur with a symbol after them" if seen > 1 else "occurs with a symbol after it"
    return f"{seen:,} of the {many} possible contexts {occur}."


def context_seen(prediction: Prediction, model: FittedModel) -> str:
    """Say how often the context was seen, in plain text that holds the user's symbols."""
    if not prediction.context:
        return f"With no context, the counts are those of all {prediction.count:,} symbols."
    name = f"“{joined(map(visible, prediction.context), model.alphabet)}”"
    if not prediction.count:
        return f"The context {name} {never_followed(prediction.ends)}".replace("**", "")
    order = len(prediction.context)
    seen = f"was seen {times(prediction.count)}{also_ends(prediction.ends)}"
    text = f"The context {name} {seen}."
    if order < model.k:
        text += f" It is shorter than k, so these are the counts of order {order}."
    return text


def never_followed(ends: int) -> str:
    """Say why a context has no counts, as the rest of a Markdown sentence about it."""
    if not ends:
        return "was **never seen**, so the model can only guess blindly."
    return (
        f"was seen {times(ends)}, but **only where a series ends** or breaks off. Nothing has "
        "ever followed it, so the model can only guess blindly."
    )


def also_ends(ends: int) -> str:
    """Return a clause on how often nothing followed a context, which the table does not count.

    It is empty for once or never, since some context always ends a single series.
    """
    return f" with a symbol after it, and {times(ends)} with none" if ends > 1 else ""


def times(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{count:,} times")


def scale(size: int, worst: float, has_alpha: bool = True) -> str:
    """Say how to read scores, of which `worst` is the highest. `size` is the alphabet's."""
    text = f"Fewer bits are a better fit. Guessing blindly costs {fixed(math.log2(size))}."
    if math.isinf(worst):
        text += " ∞ means that the model ruled out something that happened"
        text += ": give α a value above 0." if has_alpha else "."
    return text


def profile(mean: float, sequence: Sequence, rivals: Rivals | None) -> str:
    """Give the model's mean cost and any change points, in Markdown.

    Pass None for `rivals` if no change was looked for.
    """
    usual = f"The fitted model pays {fixed(mean, 3)} bits a symbol"
    if not (changes := rivals and rivals.winning("changes")):
        return f"{usual}, and **no change point pays for itself**." if rivals else f"{usual}."
    who = "The sequence" if sequence.series_count == 1 else "Each series"
    unit = "steps" if sequence.holes else "symbols"
    return f"{usual}. **{who} changes {rival_sentences.found(changes)} {unit}**."


def odds(bits: float) -> str:
    """Format 2 to the power of `bits`, for use in “odds of … to 1”."""
    return f"{float(f'{2**bits:.2g}'):,.0f}" if bits < 30 else "over a billion"
