"""Summaries of the second experiment's rows."""

import math
from typing import Any

import numpy as np
import pandas as pd

from fcm_core.display import json_number
from fcm_core.study import curves, intervals, published
from fcm_core.study.designs import STUDY_METHODS, Recovery

CONFIDENCE_BINS = (0.0, 0.3, 0.5, 0.7, 0.85, 0.95, 1.0)
ALPHA_COLUMNS = {"k*": "two_step_alpha", "k": "alpha_given_k"}


def accuracy(rows: pd.DataFrame) -> pd.DataFrame:
    """By length and method: the share that finds k, and the mean bps above the optimum's."""

    def excess(part: pd.DataFrame, name: str) -> float:
        mean = float((part[f"{name}_bps"] - part["optimum_bps"]).mean())
        # A method can be below 0 only by rounding. A rule may try orders that the optimum does not.
        return max(mean, 0.0) if name in STUDY_METHODS else mean

    table = [
        (
            length,
            name,
            *intervals.share(part[f"{name}_k"].to_numpy() == part["k"].to_numpy()),
            excess(part, name),
        )
        for length, part in rows.groupby("length")
        for name in curves.methods_in(rows)
    ]
    return pd.DataFrame(table, columns=["length", "method", "accuracy", "low", "high", "excess"])


def chosen_orders(rows: pd.DataFrame, design: Recovery, method: str) -> range:
    """The orders that the methods try, and any others that a rule has chosen."""
    chosen = rows[f"{method}_k"]
    return range(min(1, chosen.min()), max(design.k_max, chosen.max()) + 1)


def confusion(rows: pd.DataFrame, design: Recovery, method: str) -> np.ndarray:
    """Counts by true k (rows, over the design's orders) and by `chosen_orders` (columns)."""
    chosen = chosen_orders(rows, design, method)
    edges = np.arange(design.k_min, design.k_max + 2), np.arange(chosen.start, chosen.stop + 1)
    return np.histogram2d(rows["k"], rows[f"{method}_k"], edges)[0].astype(int)


def alpha_statistics(rows: pd.DataFrame, design: Recovery) -> pd.DataFrame:
    """The paper's table and more, with the published value where there is one to compare.

    The correlation and the bias use finite α* only. The rank correlation and the median error
    take in infinite α* too. Shares are of all sequences, and an infinite α* is above any bound.
    An unidentified α* has no value, and counts only in its own share.
    """
    table = []
    for length, part in rows.groupby("length"):
        truth = part["alpha"].to_numpy()
        for given, column in ALPHA_COLUMNS.items():
            found = part[column].to_numpy()
            finite, known = np.isfinite(found), ~np.isnan(found)
            estimates = {
                "correlation": intervals.correlation(found[finite], truth[finite]),
                "bias": intervals.mean((found - truth)[finite]),
                "above_1": intervals.share(found > 1),
                "above_5": intervals.share(found > 5),
                "infinite": intervals.share(np.isinf(found)),
                "unidentified": intervals.share(~known),
                "rank_correlation": intervals.rank_correlation(found[known], truth[known]),
                "median_error": intervals.median(np.abs(found - truth)[known]),
            }
            for name, estimate in estimates.items():
                paper = published.ALPHA_TABLE.get((given, name), {}).get(length, math.nan)
                paper = paper if published.comparable(design) else math.nan
                table.append((length, given, name, *estimate, paper))
    columns = ["length", "given", "statistic", "value", "low", "high", "published"]
    return pd.DataFrame(table, columns=columns)


def calibration(rows: pd.DataFrame) -> pd.DataFrame:
    """By bin of the posterior's confidence: what it said, and how often it was right."""
    right = rows["evidence_k"] == rows["k"]
    bins = pd.cut(rows["confidence"], CONFIDENCE_BINS)
    table = [
        (len(said), float(said.mean()), *intervals.share(right[said.index].to_numpy()))
        for _, said in rows["confidence"].groupby(bins, observed=True)
    ]
    return pd.DataFrame(table, columns=["sequences", "said", "right", "low", "high"])


def summary(rows: pd.DataFrame, design: Recovery) -> dict[str, Any]:
    """Everything, as strict JSON holds it. `accuracy` pools the lengths."""
    return {
        "settings": design.settings(),
        "rows": len(rows),
        "accuracy": {m: float((rows[f"{m}_k"] == rows["k"]).mean()) for m in design.methods},
        "by_length": records(accuracy(rows)),
        "alpha": records(alpha_statistics(rows, design)),
        "calibration": records(calibration(rows)),
        "confusion": {
            str(length): confusion(part, design, "two_step").tolist()
            for length, part in rows.groupby("length")
        },
    }


def records(table: pd.DataFrame) -> list[dict[Any, Any]]:
    return [
        {key: json_number(v) if isinstance(v, float) else v for key, v in record.items()}
        for record in table.to_dict("records")
    ]
