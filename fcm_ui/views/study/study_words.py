"""A study's summaries as sentences."""

import pandas as pd

from fcm_core.measures.dependence import MEASURES, PAIR_MEASURES
from fcm_core.study.designs import Design, Features, OverRanges
from fcm_core.study.maps import Map
from fcm_core.study.sweeps import Sweep
from fcm_plot.text import sweep_words
from fcm_plot.text.notation import fixed, percent
from fcm_plot.text.study_tables import short


def caption(design: Design, done: int) -> str:
    """Return the line that describes the study on an exported picture."""
    if isinstance(design, Sweep):
        return f"{done:,} sequences · {sweep_words.held(design)}"
    assert isinstance(design, OverRanges)
    length = f"T = {design.mean_length:,} · " if isinstance(design, Features) else ""
    return (
        f"{done:,} sequences · k from {design.k_min} to {design.k_max} · α from "
        f"{design.alpha_min:g} to {design.alpha_max:g} · "
        f"{length}alphabet of {design.alphabet_size} · seed {design.seed}"
    )


def recovery(accuracy: pd.DataFrame) -> str:
    longest = accuracy[accuracy["length"] == accuracy["length"].max()].set_index("method")
    found = {method: percent(share) for method, share in longest["accuracy"].items()}
    most = (
        f"; knowing the design's range of α gives {found['ceiling']}" if "ceiling" in found else ""
    )
    return (
        f"At T = {accuracy['length'].max():,}, the two-step rule finds k in "
        f"**{found['two_step']}** of the sequences "
        f"and the evidence in **{found['evidence']}**{most}."
    )


def data_needed(found: Map) -> str:
    """Read out the longest sequences of a map of k and T."""
    length = found.rows["length"].max()

    def reach(method: str) -> str:
        shares = found.cells(method, "found").middle[found.y.values == length][0]
        orders = found.x.values[shares > 0.5]
        return f"**k = {orders.max()}**" if orders.size else "**none**"

    return (
        f"With {length:,} symbols, the deepest order found more often than not is "
        f"{reach('two_step')} for the two-step rule, and {reach('evidence')} for the evidence."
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
    chosen, true = (short(value) for value in ranks["value"])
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
    shares = {name: percent(by_order[f"{name}_finds_k"].mean()) for name in MEASURES}
    others = " and ".join(f"{MEASURES[name].symbol} in {shares[name]}" for name in PAIR_MEASURES)
    return f"pami peaks at the true k in **{shares['pami']}** of the sequences, {others}."


def calibration(table: pd.DataFrame) -> str:
    row = table.loc[(table["said"] - 0.9).abs().idxmin()]
    text = (
        f"Where the posterior said about {percent(row['said'], 0)}, it was right in "
        f"**{percent(row['right'], 0)}** of {int(row['sequences']):,} sequences "
        f"(95% interval {percent(row['low'], 0)} to {percent(row['high'], 0)})."
    )
    if row["sequences"] < 30:
        text += " That is too few to judge by: ask for more sequences."
    return text
