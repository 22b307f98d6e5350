"""Summaries of the first experiment's rows: does each measure point at the order?"""

from typing import Any

import numpy as np
import pandas as pd

from fcm_core.display import json_number
from fcm_core.measures.dependence import MEASURES, PAIR_MEASURES, ROUNDING
from fcm_core.study.designs import Features
from fcm_core.study.recovery import records


def by_order(rows: pd.DataFrame, design: Features) -> pd.DataFrame:
    """By true k: how often each measure peaks there, and the median size of ν and κ around it.

    A share is NaN for an order that is not among the lags, since nothing could have peaked there.
    """
    table = _found(rows, design).groupby(rows["k"]).mean().add_suffix("_finds_k")
    peaks = _peaks(rows, design)["pami"].groupby(rows["k"])
    table["commonest_pami_peak"] = peaks.agg(lambda lags: lags.mode()[0])
    for name in PAIR_MEASURES:
        medians = rows[design.curve_columns(name)].abs().groupby(rows["k"]).median()
        for label, offset in (("at_k", 0), ("after_k", 1)):
            table[f"{name}_{label}"] = [
                curve.get(f"{name}_{order + offset}", np.nan) for order, curve in medians.iterrows()
            ]
    return table.reset_index()


def pami_by_setting(rows: pd.DataFrame, design: Features) -> pd.DataFrame:
    """The share of replicates whose pami peaks at k, by k (rows) and α (columns)."""
    return _found(rows, design)["pami"].groupby([rows["k"], rows["alpha"]]).mean().unstack()


def summary(rows: pd.DataFrame, design: Features) -> dict[str, Any]:
    found = _found(rows, design).mean()
    return {
        "settings": design.settings(),
        "rows": len(rows),
        "accuracy": {name: json_number(found[name]) for name in MEASURES},
        "by_order": records(by_order(rows, design)),
    }


def left_out(design: Features) -> str:
    """A sentence on the orders that have no share, if there are any."""
    orders = [str(order) for order in design.orders if not 1 <= order <= design.max_lag]
    if not orders:
        return ""
    return (
        f"The lags are 1 to {design.max_lag}, so nothing can peak at k = {', '.join(orders)}: "
        "the shares leave those sequences out."
    )


def _found(rows: pd.DataFrame, design: Features) -> pd.DataFrame:
    """1 where a measure peaks at the true k, 0 where it does not, and NaN where it could not."""
    found = _peaks(rows, design).eq(rows["k"], axis=0).astype(float)
    return found.where(rows["k"].between(1, design.max_lag), axis=0)


def _peaks(rows: pd.DataFrame, design: Features) -> pd.DataFrame:
    """The lag at which each measure is largest in size; −1 where it is undefined."""
    peaks = {}
    for name in MEASURES:
        curves = np.abs(rows[design.curve_columns(name)].to_numpy())
        highest = curves >= curves.max(axis=1, keepdims=True) - ROUNDING
        peaks[name] = np.where(highest.any(axis=1), highest.argmax(axis=1) + 1, -1)
    return pd.DataFrame(peaks, index=rows.index)
