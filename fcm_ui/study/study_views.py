"""The Study page's views of the rows, one question each."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from fcm_core.study import features, recovery
from fcm_core.study.designs import Features, Recovery
from fcm_ui.charts.base import Chart
from fcm_ui.controls import widgets
from fcm_ui.results.cache import cached
from fcm_ui.shell.page_frame import Page, say, table
from fcm_ui.state import session, settings
from fcm_ui.study import study_charts as charts
from fcm_ui.study import study_words
from fcm_ui.study.study_run import Rows
from fcm_ui.text import notation

TABS = {
    "accuracy": "Who finds k",
    "map": "How much data",
    "confusion": "Confusion",
    "alpha": "Estimates of α",
    "bitrate": "Bitrates",
    "calibration": "Calibration",
}
_MOST_LENGTHS = 6


@cached
def _accuracy(rows: Rows) -> pd.DataFrame:
    return recovery.accuracy(rows.frame)


@cached
def _alpha_statistics(rows: Rows) -> pd.DataFrame:
    assert isinstance(rows.design, Recovery)
    return recovery.alpha_statistics(rows.frame, rows.design)


def show(page: Page, rows: Rows) -> None:
    if isinstance(rows.design, Features):
        _first_experiment(page, rows.frame, rows.design)
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        help = "Each view answers one question about the same sequences."
        tab = widgets.switch("View", settings.STUDY_TAB, TABS, help, label_visibility="collapsed")
        if tab == "accuracy":
            pin = partial(st.session_state.__setitem__, "pinned_study")
            is_pinned = st.session_state.get("pinned_study") is not None
            widgets.pin(is_pinned, partial(pin, _accuracy(rows)), partial(pin, None))
    with st.container(key=f"study-{tab}"):
        _VIEWS[tab](page, rows, rows.design)


def _who_finds_k(page: Page, rows: Rows, design: Recovery) -> None:
    page.draw(charts.accuracy(_accuracy(rows), design, st.session_state.get("pinned_study")))
    say(study_words.recovery(_accuracy(rows)))
    table(
        study_words.accuracy_rows(_accuracy(rows), design), "Accuracy and excess bitrate by method"
    )
    st.caption(
        "Brackets hold 95% intervals. The excess is the mean over the optimum. The Bayes ceiling "
        "is told how the design draws k and α, so on average no method can beat it."
    )


def _how_much_data(page: Page, rows: Rows, design: Recovery) -> None:
    methods = ("two_step", "evidence", "bic", "aic", "optimum", "ceiling")
    shares = {name: recovery.accuracy_by_order(rows.frame, design, name) for name in methods}
    for pair in zip(methods[::2], methods[1::2], strict=True):
        for column, name in zip(st.columns(2), pair, strict=True):
            with column:
                page.draw(charts.found_map(shares[name], name))
        if pair[0] == "two_step":
            say(study_words.data_needed(shares["two_step"], shares["evidence"]))


def _confusion(page: Page, rows: Rows, design: Recovery) -> None:
    help = "Whose choice to set against the true k. The paper shows the two-step's."
    names = {name: notation.METHOD_NAMES[name] for name in design.methods}
    if session.get(settings.STUDY_METHOD) not in names:  # a link to the cutoff, in a study without
        session.put(settings.STUDY_METHOD, settings.STUDY_METHOD.default)
    method = widgets.switch("Method", settings.STUDY_METHOD, names, help)
    _by_length(page, rows, partial(charts.confusion, design=design, method=method))
    say(study_words.confusion(rows.frame, method))


def _alpha(page: Page, rows: Rows, design: Recovery) -> None:
    for given, column in recovery.ALPHA_COLUMNS.items():
        _by_length(
            page, rows, partial(charts.alpha_estimates, design=design, given=given, column=column)
        )
        if given == "k*":
            say(study_words.alpha(_alpha_statistics(rows)))
    table(study_words.alpha_rows(_alpha_statistics(rows)), "Estimates of α beside the paper's")
    st.caption(study_words.TREATMENT.replace("*", "\\*"))


def _bitrate(page: Page, rows: Rows, design: Recovery) -> None:
    _by_length(page, rows, partial(charts.bitrates, method="two_step"))
    say(study_words.bitrate(rows.frame))
    _by_length(page, rows, partial(charts.bitrates, method="grid"))


def _calibration(page: Page, rows: Rows, design: Recovery) -> None:
    bins = recovery.calibration(rows.frame)
    page.draw(charts.calibration(bins))
    say(study_words.calibration(bins))


def _first_experiment(page: Page, frame: pd.DataFrame, design: Features) -> None:
    by_order = features.by_order(frame, design)
    left, right = st.columns(2)
    with left:
        page.draw(charts.peaks(by_order))
    with right:
        page.draw(charts.pami_map(features.pami_by_setting(frame, design)))
    if by_order["pami_finds_k"].notna().any():
        say(study_words.features(by_order))
    if note := features.left_out(design):
        st.caption(note)
    table(study_words.feature_rows(by_order), "Where each measure peaks, by true order")


def _by_length(page: Page, rows: Rows, chart: Callable[[pd.DataFrame], Chart]) -> None:
    parts: list[Any] = list(rows.frame.groupby("length"))[-_MOST_LENGTHS:]
    for column, (_, part) in zip(st.columns(max(len(parts), 2)), parts, strict=False):
        with column:
            page.draw(chart(part))


_VIEWS: dict[str, Callable[[Page, Rows, Any], None]] = {
    "accuracy": _who_finds_k,
    "map": _how_much_data,
    "confusion": _confusion,
    "alpha": _alpha,
    "bitrate": _bitrate,
    "calibration": _calibration,
}
