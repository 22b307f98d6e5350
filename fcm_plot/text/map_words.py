"""A map of two settings as tables and as a sentence."""

import numpy as np

from fcm_core.study.curves import MAIN_METHODS, OF_THE_ORDER, Rows
from fcm_core.study.maps import Map
from fcm_plot.text import sweep_words
from fcm_plot.text.notation import counted, number, percent


def settings_of(found: Map) -> list[sweep_words.Varied]:
    """The setting across and the setting up, as a reader knows them."""
    return [sweep_words.varied(found.rows, along.name) for along in (found.x, found.y)]


def found_rows(found: Map, method: str, noise: Rows) -> list[dict[str, str]]:
    """How often a method finds k, with a row for each value of x and a column for each of y.

    A share that could be luck has a question mark.
    """
    across, up = settings_of(found)
    heads = [f"{up.name} = {up.show(y)}" for y in found.y.values]
    shares, is_luck = found.cells(method, "found").middle, found.could_be_luck(method, noise)
    return [
        {across.title: across.show(x)}
        | {
            head: ("? " if is_luck[row, column] else "") + percent(shares[row, column])
            for row, head in enumerate(heads)
        }
        for column, x in enumerate(found.x.values)
    ]


def sentence(found: Map, watch: str, noise: Rows) -> str:
    """What the two-step's map and the evidence's say, in Markdown, and where that may be luck."""
    rule, ours = (found.cells(name, watch).middle for name in ("two_step", "evidence"))
    if watch not in OF_THE_ORDER:
        what = "error of α\\*" if watch == "alpha_error" else "loss, in bits per symbol,"
        return (
            f"The two-step rule's usual {what} {_largest(found, rule)}; "
            f"the evidence's {_largest(found, ours)}."
        )
    is_drawn = ~np.isnan(rule)
    if watch == "found":
        opening = "The two-step rule finds k nine times in ten"
        rule, ours = rule >= sweep_words.RELIABLE, ours >= sweep_words.RELIABLE
    else:
        opening = "The two-step rule usually chooses the true k"
        rule, ours = rule == found.setting("k"), ours == found.setting("k")
    said = [
        f"{opening} in **{rule.sum()} of {counted(is_drawn.sum(), 'cell')}**, "
        f"and the evidence in **{ours.sum()}**."
    ]
    if (is_sparse := found.is_sparse() & is_drawn).any():
        said.append(
            f"Of the {is_sparse.sum():,} where rᵏ is more than T, the rule has "
            f"**{(rule & is_sparse).sum()}** and the evidence **{(ours & is_sparse).sum()}**."
        )
    if any(found.could_be_luck(name, noise).any() for name in MAIN_METHODS):
        said.append("In a cell marked ?, that k comes about as often **with no pattern at all**.")
    return " ".join(said)


def _largest(found: Map, medians: np.ndarray) -> str:
    low, high = (number(float(end(medians)), 2) for end in (np.nanmin, np.nanmax))
    if low == high:
        return f"is **{high}** everywhere"
    row, column = np.unravel_index(np.nanargmax(medians), medians.shape)
    across, up = settings_of(found)
    x, y = across.show(found.x.values[column]), up.show(found.y.values[row])
    return f"reaches **{high}**, at {across.name} = {x} and {up.name} = {y}"
