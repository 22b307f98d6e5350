"""A study's summaries as tables and sentences."""

import math
from typing import Any

import pandas as pd

from fcm_core.study import published
from fcm_core.study.designs import Recovery
from fcm_plot.text.notation import MEASURE_NAMES, METHOD_NAMES, NO_VALUE, fixed, number, percent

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
        cells = rows.setdefault(row["method"], {"Method": METHOD_NAMES[row["method"]]})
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
        show = percent if _STATISTICS[row["statistic"]].startswith("Share") else _short
        cells = rows.setdefault(name, {"Statistic": name})
        cells[f"T = {row['length']:,}"] = _estimate(row["value"], row, show)
        if row["length"] in with_paper:
            cells[f"Paper, {row['length']:,}"] = show(row["published"])
    order = list(_STATISTICS.values())
    return sorted(rows.values(), key=lambda row: order.index(row["Statistic"].rpartition(",")[0]))


def feature_rows(by_order: pd.DataFrame) -> list[dict[str, str]]:
    return [
        {
            "k": str(row["k"]),
            "pami peaks at k": percent(row["pami_finds_k"]),
            "ν does": percent(row["cramer_v_finds_k"]),
            "κ does": percent(row["cohen_kappa_finds_k"]),
            "Usual pami peak": str(row["commonest_pami_peak"]),
            "Median ν at k": fixed(row["cramer_v_at_k"]),
            "ν at k + 1": fixed(row["cramer_v_after_k"]),
            "Median |κ| at k": fixed(row["cohen_kappa_at_k"]),
            "|κ| at k + 1": fixed(row["cohen_kappa_after_k"]),
        }
        for row in by_order.to_dict("records")
    ]


def recovery(accuracy: pd.DataFrame) -> str:
    longest = accuracy[accuracy["length"] == accuracy["length"].max()].set_index("method")
    rule, ours, most = (
        percent(longest["accuracy"][m]) for m in ("two_step", "evidence", "ceiling")
    )
    return (
        f"At T = {accuracy['length'].max():,}, the two-step rule finds k in **{rule}** of the "
        f"sequences and the evidence in **{ours}**; knowing the design's range of α gives {most}."
    )


def data_needed(two_step: pd.DataFrame, evidence: pd.DataFrame) -> str:
    def reach(shares: pd.Series) -> str:
        found = shares[shares > 0.5]
        return f"**k = {found.index.max()}**" if found.size else "**none**"

    length = two_step.index.max()
    return (
        f"With {length:,} symbols, the deepest order found more often than not is "
        f"{reach(two_step.loc[length])} for the two-step rule, and {reach(evidence.loc[length])} "
        "for the evidence."
    )


def confusion(rows: pd.DataFrame, method: str) -> str:
    wrong = rows[rows[f"{method}_k"] != rows["k"]]
    if wrong.empty:
        return "Every sequence lies on the outlined diagonal: k was always found."
    usual = wrong.groupby("length")[f"{method}_k"].agg(lambda chosen: chosen.mode()[0])
    places = ", ".join(f"**{k}** at T = {length:,}" for length, k in usual.items())
    return f"The outlined diagonal is right. The commonest wrong answer is {places}."


def alpha(statistics: pd.DataFrame) -> str:
    length = statistics["length"].max()
    ranks = statistics[
        (statistics["length"] == length) & (statistics["statistic"] == "rank_correlation")
    ]
    chosen, true = (_short(value) for value in ranks["value"])
    return (
        f"At T = {length:,}, α\\* follows the true α with a rank correlation of **{chosen}** at "
        f"the two-step's k\\* (above) and **{true}** at the true k (below)."
    )


def bitrate(rows: pd.DataFrame) -> str:
    extra, found = rows["two_step_bps"] - rows["bps"], rows["two_step_k"] == rows["k"]
    cases = [
        f"**{fixed(extra[which].mean(), 3)}** where it {verb} k"
        for which, verb in ((found, "finds"), (~found, "misses"))
        if which.any()
    ]
    return (
        f"Over the true model's bitrate, the two-step rule pays a mean of {' and '.join(cases)}; "
        f"the grid pays {fixed((rows['grid_bps'] - rows['bps']).mean(), 3)}."
    )


def features(by_order: pd.DataFrame) -> str:
    pami, cramer, kappa = (percent(by_order[f"{name}_finds_k"].mean()) for name in MEASURE_NAMES)
    return (
        f"pami peaks at the true k in **{pami}** of the sequences, ν in {cramer} and κ in {kappa}."
    )


def calibration(table: pd.DataFrame) -> str:
    row = table.loc[(table["said"] - 0.9).abs().idxmin()]
    return (
        f"Where the posterior said about {percent(row['said'], 0)}, it was right in "
        f"**{percent(row['right'], 0)}** of {int(row['sequences']):,} sequences "
        f"(95% interval {percent(row['low'], 0)} to {percent(row['high'], 0)})."
    ) + " That is too few to judge by: ask for more sequences." * int(row["sequences"] < 30)


def _short(value: float) -> str:
    return fixed(value, 3) if 0.0005 <= abs(value) < 10 else number(value)


def _estimate(value: float, row: dict[Any, Any], show: Any) -> str:
    if math.isnan(value):
        return NO_VALUE
    return f"{show(value)} [{show(row['low'])}, {show(row['high'])}]".replace("%,", ",").replace(
        "%]", "]"
    )
