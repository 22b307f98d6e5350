"""A study's summaries as tables, for a page and for a terminal."""

import math
from typing import Any

import pandas as pd

from fcm_core.measures.dependence import MEASURES, PAIR_MEASURES
from fcm_core.study import published
from fcm_core.study.designs import Recovery
from fcm_plot.text.notation import METHOD_NAMES, NO_VALUE, fixed, number, percent

TREATMENT = (
    "The correlation and the bias use finite α* only. The rank correlation and the median error "
    "take in infinite α* too. An infinite α* counts as above 1 and above 5; an unidentified one "
    "counts only in its own row. Brackets hold 95% sampling intervals."
)
_STATISTICS = {
    "correlation": "Correlation with α",
    "bias": "Bias",
    "above_1": "Share above 1",
    "above_5": "Share above 5",
    "infinite": "Share infinite",
    "unidentified": "Share unidentified",
    "rank_correlation": "Rank correlation",
    "median_error": "Median absolute error",
}


def accuracy_rows(accuracy: pd.DataFrame, design: Recovery) -> list[dict[str, str]]:
    rows: dict[str, dict[str, str]] = {}
    for row in accuracy.to_dict("records"):
        cells = rows.setdefault(
            row["method"], {"Method": METHOD_NAMES.get(row["method"], row["method"])}
        )
        cells[f"Finds k, T = {row['length']:,}"] = _estimate(row["accuracy"], row, percent)
    for row in accuracy.to_dict("records"):
        rows[row["method"]][f"Excess bps, {row['length']:,}"] = fixed(row["excess"])
    table = list(rows.values())
    paper = {f"Finds k, T = {n:,}": f"about {share:.0%}" for n, share in published.ACCURACY.items()}
    if published.comparable(design) and paper.keys() & table[0].keys():
        line = {name: paper.get(name, NO_VALUE) for name in table[0]}
        table.insert(0, line | {"Method": "Two-step, published"})
    return table


def alpha_rows(statistics: pd.DataFrame) -> list[dict[str, str]]:
    rows: dict[str, dict[str, str]] = {}
    with_paper = set(statistics["length"][statistics["published"].notna()])
    for row in statistics.to_dict("records"):
        name = f"{_STATISTICS[row['statistic']]}, α*|{row['given']}"
        show = percent if _STATISTICS[row["statistic"]].startswith("Share") else short
        cells = rows.setdefault(name, {"Statistic": name})
        cells[f"T = {row['length']:,}"] = _estimate(row["value"], row, show)
        if row["length"] in with_paper:
            cells[f"Paper, {row['length']:,}"] = show(row["published"])
    order = list(_STATISTICS.values())
    return sorted(rows.values(), key=lambda row: order.index(row["Statistic"].rpartition(",")[0]))


def feature_rows(by_order: pd.DataFrame) -> list[dict[str, str]]:
    rows = []
    for row in by_order.to_dict("records"):
        cells = {"k": str(row["k"]), "pami peaks at k": percent(row["pami_finds_k"])}
        for name in PAIR_MEASURES:
            cells[f"{MEASURES[name].symbol} does"] = percent(row[f"{name}_finds_k"])
        cells["Usual pami peak"] = str(row["commonest_pami_peak"])
        for name in PAIR_MEASURES:
            cells[f"Median {MEASURES[name].size} at k"] = fixed(row[f"{name}_at_k"])
            cells[f"{MEASURES[name].size} at k + 1"] = fixed(row[f"{name}_after_k"])
        rows.append(cells)
    return rows


def short(value: float) -> str:
    return fixed(value, 3) if 0.0005 <= abs(value) < 10 else number(value)


def _estimate(value: float, row: dict[Any, Any], show: Any) -> str:
    if math.isnan(value):
        return NO_VALUE
    return f"{show(value)} [{show(row['low'])}, {show(row['high'])}]".replace("%,", ",").replace(
        "%]", "]"
    )
