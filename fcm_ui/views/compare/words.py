"""Compare's opening sentence, its table of choices, and the textbook's criteria."""

from fcm_core import Analysis
from fcm_core.selection.analysis import criteria_orders, criteria_rows, weak_signs_note
from fcm_core.selection.methods import GRID_ALPHAS, METHODS
from fcm_core.sequences.origin import Truth
from fcm_plot.text import truths
from fcm_plot.text.agreement import SAME_BITS, agreeing
from fcm_plot.text.notation import fixed, number
from fcm_ui.text import sentences, tables

_HEADS = {"bps": "Bits a symbol", "Excess": "Above the best"}
_LONGEST_WRITTEN_OUT = 1e9


def passes(analysis: Analysis) -> int:
    """Return how many times the grid search compresses the sequence."""
    return analysis.max_order * GRID_ALPHAS.size


def opening(analysis: Analysis, truth: Truth | None) -> str:
    """Lead with the paper's point, unless there is no order for any method to find."""
    if analysis.is_random or weak_signs_note(analysis):
        return sentences.verdict(analysis, truth)
    return f"{_papers_point(analysis)} {sentences.verdict(analysis, truth, rule_as='The rule')}"


def _papers_point(analysis: Analysis) -> str:
    more = analysis.two_step.bps - analysis.grid.bps
    work = f"one pass against {passes(analysis):,}"
    if abs(more) < SAME_BITS:
        return f"The two-step rule gets **the same bits as the grid search, for {work}**."
    if more < 0:
        return f"The two-step rule gets **fewer bits than the grid search, for {work}**."
    return (
        f"The two-step rule takes {work}, but here it **pays {fixed(more)} bits a symbol more "
        "than the grid search**."
    )


def choice_rows(analysis: Analysis, truth: Truth | None) -> list[dict[str, str]]:
    """Return one row for each group of methods that agree, and then the truth's, if any."""
    each = tables.choice_rows(analysis, truth)
    by_method, rows = dict(zip(METHODS, each, strict=False)), []
    for name, group in agreeing(analysis).items():
        # Only the grid's α can differ from the others' at the same k.
        row = by_method[next((one for one in group if one != "grid"), "grid")] | {"Method": name}
        if "grid" in group and by_method["grid"]["α"] != row["α"]:
            row["α"] += f" (grid: {by_method['grid']['α']})"
        rows.append(row)
    rows += each[len(METHODS) :]
    return [{_HEADS.get(head, head): cell for head, cell in row.items()} for row in rows]


def criteria(analysis: Analysis, truth: Truth | None) -> str:
    """Say which order each of the textbook's criteria would choose."""
    aic, bic = criteria_orders(analysis)
    text = f"**AIC would choose k = {aic}, and BIC k = {bic}.**"
    if aic == bic:
        text = f"**AIC and BIC would both choose k = {aic}.**"
    text += f" The evidence picks k = {analysis.evidence.k}"
    return f"{text}, and the {truths.order(truth)} is {truth.k}." if truth else f"{text}."


def criteria_table(analysis: Analysis) -> list[dict[str, str]]:
    chosen = dict(zip(("AIC", "BIC"), criteria_orders(analysis), strict=True))
    return [
        {
            "k": str(row["k"]),
            "Log likelihood L": fixed(row["log_likelihood"], 2),
            "Parameters p": _amount(row["parameters"], 0),
            "AIC": _amount(row["aic"], 2),
            "BIC": _amount(row["bic"], 2),
            "Lowest": " and ".join(name for name, k in chosen.items() if k == row["k"]),
        }
        for row in criteria_rows(analysis)
    ]


def _amount(value: float, decimals: int) -> str:
    return fixed(value, decimals) if value < _LONGEST_WRITTEN_OUT else number(value)
