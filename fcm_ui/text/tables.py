"""Results as rows of text, for a page, a terminal and the report alike."""

from fcm_core import AlphaFit, Analysis
from fcm_core.measures.significance import SMALLEST_P, Chance
from fcm_core.sequences.origin import Truth
from fcm_plot.charts.named import Sequences
from fcm_plot.text import truths
from fcm_plot.text.notation import (
    MEASURE_NAMES,
    METHOD_NAMES,
    NO_VALUE,
    alpha,
    fixed,
    interval,
    number,
)


def by_name(sequences: Sequences, each: list[list[dict[str, str]]]) -> list[dict[str, str]]:
    """Join the rows of several sequences into one table, with each name on its first row."""
    return [
        {"Sequence": "" if place else one.name, **row} if one.name else row
        for one, rows in zip(sequences, each, strict=True)
        for place, row in enumerate(rows)
    ]


def measure_rows(analysis: Analysis, chance: Chance) -> list[dict[str, str]]:
    curves = {label: getattr(analysis, name) for name, label in MEASURE_NAMES.items()}
    curves |= {"Excess pami": chance.excess, "Its limit": chance.excess_limit}
    return [
        {"Lag": str(lag + 1)}
        | {name: NO_VALUE if c is None else fixed(c[lag], 6) for name, c in curves.items()}
        | {"p of pami": p}
        for lag, p in enumerate(p_values(chance))
    ]


def p_values(chance: Chance) -> list[str]:
    """Format the p-value of each lag. `sentences.P_VALUES` explains them."""
    return [
        (f"≤ {SMALLEST_P}" if p <= SMALLEST_P else fixed(p, 2 + (p < 0.1) + (p < 0.01)))
        + (" approx." if method == "gamma" else "")
        for p, method in zip(chance.p_value.tolist(), chance.p_method, strict=True)
    ]


def choice_rows(analysis: Analysis, truth: Truth | None = None) -> list[dict[str, str]]:
    rows = [(METHOD_NAMES[name], c.k, c.alpha, c.bps) for name, c in analysis.choices().items()]
    rows += filter(None, [truths.row(analysis, truth)])
    found = [
        {
            "Method": name,
            "k": str(k),
            "α": alpha(smoothing),
            "bps": fixed(bps),
            "Excess": fixed(max(bps - analysis.optimum.bps, 0)),
        }
        for name, k, smoothing, bps in rows
    ]
    if truths.entropy_rate(truth) is not None:  # the last row is then that rate, not a model
        found[-1] |= {"α": NO_VALUE, "Excess": NO_VALUE}
    return found


def fit_rows(fits: list[tuple[str, AlphaFit]]) -> list[dict[str, str]]:
    return [
        {
            "Curve": name,
            "α*": "not identified" if fit.alpha is None else number(fit.alpha),
            "95% interval": interval(fit),
        }
        for name, fit in fits
    ]
