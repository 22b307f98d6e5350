"""The Model page's sentences and formulas. They are Markdown, with a user's text escaped."""

import math
from collections.abc import Callable

import numpy as np

from fcm_core import InputError
from fcm_core.errors import listed
from fcm_core.models.odd_series import Ranking
from fcm_core.models.prediction import probabilities
from fcm_core.models.transitions import credible_intervals
from fcm_plot.text import notation
from fcm_plot.text.escaping import in_markdown, visible
from fcm_plot.text.labels import short
from fcm_plot.text.model_table import share
from fcm_plot.text.notation import fixed
from fcm_ui.data.fitted import Fit
from fcm_ui.data.model_pairs import Pair
from fcm_ui.live.markup import unbroken
from fcm_ui.text.model_sentences import also_ends, never_followed, times

TABLE_FORMULA = r"""
$$P(s \mid c) = \frac{n(c,s) + \alpha}{N(c) + r\alpha}$$

The counts are those of the whole sequence. A context never seen gives every symbol $1/r$. One
shorter than $k$, as at the start of a segment, uses the counts of that shorter order.

The interval holds the central 95% of the probability's posterior,
$\text{Beta}\big(n + \alpha,\ N - n + (r - 1)\alpha\big)$. It takes $\alpha$ at its word: a large
one narrows the interval of a rare context too.
"""
SURPRISE_FORMULA = r"""
A symbol's surprise is $-\log_2 P$. The **fitted model** has the counts of the whole sequence, so
its curve shows which parts are harder to predict. **On first reading**, the model has only the
counts so far: that curve falls as it learns, and jumps where something new begins.

A change is marked where a table for each piece saves over 10 bits, after paying to say where the
pieces meet. The page “Is it really memory?” finds them. A plain simulation has none.
"""
SERIES_FORMULA = r"""
Each series is scored by a model with the counts of all the others, so that it cannot explain
itself. Its first $k$ symbols use the shorter contexts that they have.

A series can be costly by luck. So up to 100 panels are drawn from the evidence's model, with series
of the same lengths and openings, and ranked in the same way. **Beyond chance** means that at most
about 1% of such panels hold a series so costly for its length. That far tail is extrapolated from
the draws, and is never set below Chernoff's bound for independent costs.
"""
SCORE_FORMULA = r"""
A model's **score** is the mean of $-\log_2 P$ over a sequence, with its counts frozen. On its own
training data, a deep model only has to remember. On new data, its rare contexts mislead it. That
gap is **overfitting**. Until you move them, $k$ and $\alpha$ come from the training data alone.
"""


def follows(label: str, order: int, counts: np.ndarray, ends: int, fit: Fit) -> str:
    total, best, size = int(counts.sum()), int(counts.argmax()), counts.size
    context = f"“{in_markdown(short(label, 60))}”"
    if not total:
        return f"The context {context} {never_followed(ends)}"
    where = f"After {context}, seen {times(total)}{also_ends(ends)}" if order else "With no context"
    if 0 < order < fit.k:
        where += f" and shorter than k = {fit.k}"
    probability = float(probabilities(counts, fit.alpha)[best])
    low, high = (float(end[best]) for end in credible_intervals(counts, fit.alpha))
    if size > 1 and probability - 1 / size < 1e-4:
        return f"{where}, **all symbols are equally likely**."
    name = f"“{in_markdown(visible(fit.sequence.alphabet[best]))}”"
    text = f"{where}, the likeliest symbol is **{name}, at {share(probability)}**"
    if low < high:
        text += f" (95% interval {share(low)} to {share(high)})"
    unsure = low < 1 / size
    return text + (f", which cannot be told from a blind {share(1 / size)}." if unsure else ".")


def unknown(error: InputError, alphabet: tuple[str, ...]) -> str:
    """Say why typed symbols were refused."""
    if not (stray := getattr(error, "choices", ())):
        return in_markdown(str(error))
    return in_markdown(
        f"The model does not know {listed(stray, 4)}. Its symbols are {listed(alphabet, 30)}. For "
        "your own data, you can declare more under “Change how it is read”."
    )


def series(ranking: Ranking, name: Callable[[int], str]) -> str:
    count, odd = ranking.series.size, int((ranking.oddness > 1).sum())
    if ruled_out := int(np.isinf(ranking.bitrates).sum()):
        return (
            f"At α = 0, **{ruled_out:,} of the {count:,} series** cost infinitely many bits: each "
            "has a transition that no other has. Any α above 0 mends that."
        )
    place = int(ranking.oddness.argmax()) if odd else 0
    who = f"“{in_markdown(visible(name(place), 40))}”"
    cost = (
        f"{fixed(ranking.bitrates[place], 2)} bits a symbol, where the median is "
        f"{fixed(float(np.median(ranking.bitrates)), 2)}"
    )
    if not odd:
        return (
            f"**No series stands out** by more than chance explains. The costliest of the "
            f"{count:,} is {who}, at {cost}."
        )
    more = f" {odd - 1:,} more of the {count:,} {'is' if odd == 2 else 'are'} beyond chance."
    rank = f", at rank {place + 1:,}," if place > 0 else ""
    return f"**{who}{rank} is unlike the rest**: it costs {cost}.{more if odd > 1 else ''}"


def other_data(scores: np.ndarray, k: int, pair: Pair) -> str:
    (own, new), other = scores[k].tolist(), scores[:, 1]
    there = "the held-out part" if pair.is_held_out else "the other data"
    start = f"At k = {k}, the model pays {fixed(own, 3)} bits a symbol on its training data and"
    if math.isinf(new):
        return f"{start} **infinitely many on {there}**: α = 0 rules out whatever it has not seen."
    blind = math.log2(len(pair.alphabet))
    # Among so many orders, one is lowest by a few bits through luck alone.
    luck = 10 / len(pair.other.sequence) + 1e-4
    text = f"{start} **{fixed(new, 3)} on {there}**"
    text += f", more than the {blind:.2f} of guessing blindly." if new > blind + luck else "."
    best = int(np.argmax(other <= other.min() + luck))
    if other[best] > blind - luck:
        return f"{text} At this α, no order beats blind guessing there."
    overfits = other[-1] > other[best] + luck and scores[-1, 0] < scores[best, 0]
    return f"{text} There, k = {best} does best" + (": deeper models overfit." if overfits else ".")


def whose(fits: dict[str, Fit]) -> str:
    """Say what the two sources of a snippet are. Lessons may speak of them by their order."""
    first, second = (
        f"“{in_markdown(visible(name, 60))}” ({unbroken(notation.model(fit.k, fit.alpha))})"
        for name, fit in fits.items()
    )
    return f"The first source is {first}, and the second is {second}."
