"""The sentences that read out the tree and the mixture, their formulas, and the page's Python."""

import math

import numpy as np

from fcm_core.models.context_trees import ContextTree, start_mark
from fcm_core.models.mixtures import Mixture
from fcm_plot.text.escaping import in_markdown
from fcm_plot.text.notation import counted, fixed, number, percent
from fcm_ui.data.computed import View
from fcm_ui.data.fitted import learned_starts
from fcm_ui.text.ladder import against_one_order, is_patternless
from fcm_ui.text.sentences import if_random, if_weak
from fcm_ui.views.beyond.tree_outline import leaf_depths

_SHALLOW = 8
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")

FORMULAS = r"""
**The tree.** A node is a context, and its children go one symbol further back. With $P_e(c)$ the
probability that the usual predictor gives all that followed $c$, the average over all trees is

$$P_w(c) = \beta \, P_e(c) + (1 - \beta) \prod_{\text{children}} P_w(\text{child})$$

with $P_w = P_e$ at the largest order tried, and $\text{bps} = -\log_2 P_w(\text{root}) / T$. The
slider is $1 - \beta$, and $\alpha$ makes $P_w(\text{root})$ largest. A maximum in place of the sum
gives the most probable tree, which is the one drawn.

**The mixture.** Every order predicts each symbol from the past alone, and their log-odds are added
with weights. After the symbol, each weight moves a little in the direction that would have made it
cheaper. The deepest orders do not count: they find an earlier copy of their context, and follow it
through a few changes. On DNA, every order also learns from the other strand. The chart shows each
order's share in moving the prediction.
"""


def _no_pattern(view: View) -> str:
    if len(view.sequence.alphabet) == 1:
        return "**Only one symbol occurs**, so there is nothing to predict. "
    known = if_random(view.analysis, view.sequence.truth) or if_weak(view.analysis)
    return known or "**No context helps here.** "


def _cost(bps: float, view: View) -> str:
    return against_one_order(bps, view.analysis, learned_starts(view.subject, view.max_order))


def tree(found: ContextTree, view: View) -> str:
    analysis = view.analysis
    size, k = len(found.alphabet), analysis.evidence.k
    if is_patternless(analysis, found.bps):
        luck = f"These {found.leaf_count:,} leaves may come from luck and the slider."
        return _no_pattern(view) + (luck if found.leaf_count > 1 else "The tree is a single leaf.")
    leaves, _, starts = leaf_depths(found)
    used = np.flatnonzero(leaves)
    shape = "is **a single leaf**, with no context"
    if found.leaf_count > 1:
        shape = f"has **{found.leaf_count:,} leaves**"
        if starts:
            shape += f" ({starts:,} for the start)"
        if used.size:
            span = "all" if used.size == 1 else f"{used[0]} to"
            shape += f", {span} {counted(int(used[-1]), 'symbol')} deep"
    cost = _cost(found.bps, view)
    contexts = f"{size}{str(k).translate(_RAISED)}"
    if size**k < 1e15:
        contexts += f" = {size**k:,}"
    return (
        f"The most probable tree {shape}. One order, the evidence's k = {k}, has {contexts} "
        f"context{'s' if k > 0 else ''}. The average of all trees pays {cost}."
    )


def tree_key(found: ContextTree) -> str:
    """Say how to read the tree's chart, and how probable the tree is."""
    assert found.log_posterior is not None and found.posterior is not None
    chance = percent(found.posterior)
    if found.posterior < 0.001:
        chance = f"about 10{str(round(found.log_posterior / math.log(10))).translate(_RAISED)}"
    return (
        "A square is a leaf. A pale bar pools the leaves of a folded branch: click it to "
        f"walk in. {in_markdown(start_mark(found.alphabet))} is the start of a segment. With "
        f"{'any α' if found.alpha is None else f'α = {number(found.alpha)} fitted'}, this "
        f"tree's probability is {chance}."
    )


def mixture(found: Mixture, view: View, copy_from: int | None) -> str:
    """Say what the mixture pays and which order leads. An added repeat starts at `copy_from`."""
    analysis, could_repeat = view.analysis, copy_from is None and len(view.sequence.alphabet) > 1
    hint = " Add a repeat, and the deep orders have something to find." if could_repeat else ""
    if is_patternless(analysis, found.bps):
        return f"{_no_pattern(view)}Mixing the orders saves nothing.{hint}"
    cost = _cost(found.bps, view)
    if found.single:
        text = f"Blending does not pay here, so order {found.single.k} is used alone, at {cost}."
        if found.single.k > analysis.max_order:
            text = f"{text[:-1]} up to {analysis.max_order}, the largest tried."
        return text + hint
    text = f"The mixture pays {cost}."
    if copy_from is None:
        repeat = _repeat(found, view)
        return f"{text} Order {_leader(found, slice(None))} has the most say.{repeat}"
    first = int(np.searchsorted(found.positions, copy_from)) + 1
    if first >= found.positions.size:  # too short to tell the copy from the rest
        return text
    before, copy = slice(first), slice(first, None)
    return (
        f"{text} Order {_leader(found, before)} leads before the copy, where a symbol costs "
        f"{fixed(found.window_bps[before].mean(), 2)} bits. **Order {_leader(found, copy)} leads "
        f"in the copy**, where it costs {fixed(found.window_bps[copy].mean(), 2)}."
    )


def _repeat(found: Mixture, view: View) -> str:
    """Point to the cheapest stretch, if the deep orders take over there and hardly elsewhere."""
    deep = found.weights[:, np.greater(found.orders, _SHALLOW)].sum(axis=1)
    at = int(found.window_bps.argmin())
    if deep[at] < 0.5 or np.median(deep) > 0.25:
        return ""
    position = view.sequence.positions(found.positions[at] - 1)
    return (
        f" Just before position {position:,}, **the orders above {_SHALLOW} take over**, "
        f"as they do in a repeat, and the cost falls to {fixed(found.window_bps[at], 2)}."
    )


def _leader(found: Mixture, windows: slice) -> int:
    return found.orders[found.weights[windows].mean(axis=0).argmax()]


_TREE_PLOT = (
    'leaves = tree.to_frame().nlargest(40, "count")\n'
    'px.bar(leaves, x="context", y="depth", hover_data="count").update_xaxes(type="category")'
)
_MIXTURE_PLOT = 'px.area(mixture.to_frame().drop(columns="bps").set_index("position"))'


def snippet(view: View, beta: float, orders: tuple[int, ...] | None, is_tree: bool) -> str:
    plot = _TREE_PLOT if is_tree else _MIXTURE_PLOT
    chosen = "" if orders is None else f", orders={list(orders)}"
    return (
        f"import fcm_core\nimport plotly.express as px\n\nseq = {view.subject.code}\n"
        f"single = fcm_core.analyze(seq, max_order={view.max_order}).evidence\n"
        f"tree = fcm_core.context_tree(seq, max_depth={view.max_order}, {beta=})\n"
        f"mixture = fcm_core.mixture(seq{chosen})\n"
        "print(single.bps, tree.bps, mixture.bps)\n"
        f"print(tree.to_frame(), mixture.to_frame())\n{plot}.show()"
    )
