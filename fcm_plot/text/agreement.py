"""The methods that make the same choice, so that a table or a chart can show it once."""

from fcm_core import Analysis, Choice
from fcm_core.rivalry.kinds import listed
from fcm_core.selection.methods import GRID_ALPHAS
from fcm_plot.text.notation import METHOD_NAMES

SAME_BITS = 0.00005  # a symbol: the least gap that four decimals show


def agreeing(analysis: Analysis) -> dict[str, list[str]]:
    """Group the methods by their choice. Each group has a name, such as “Two-step and grid”."""
    choices = analysis.choices()
    groups: list[list[str]] = []
    for method, choice in choices.items():
        for group in groups:
            if _are_same(choices[group[0]], choice):
                group.append(method)
                break
        else:
            groups.append([method])
    if len(groups) == 1:
        return {"All four methods": groups[0]}
    return {listed([METHOD_NAMES[one] for one in group]).capitalize(): group for group in groups}


def _are_same(one: Choice, other: Choice) -> bool:
    """The grid agrees if its α is within a step, and costs no more that shows."""
    if one.k != other.k or abs(one.bps - other.bps) >= SAME_BITS:
        return False
    if one.alpha is None or other.alpha is None:
        return True
    return one.alpha == other.alpha or abs(one.alpha - other.alpha) < GRID_ALPHAS[1]
