"""A Plotly chart that keeps its node in the browser, and redraws only what has changed."""

import time
from collections.abc import Callable
from typing import Any

import streamlit as st

from fcm_ui.charts.base import Chart, toolbar
from fcm_ui.state import session
from fcm_ui.web.mounting import PLOTLY_SCRIPT, encoded, mount


def show(chart: Chart, stale: bool, on_click: Callable[[Any], None] | None) -> None:
    key = f"chart-{chart.name}"

    def clicked() -> None:
        if on_click and (click := st.session_state[key].get("click")):
            on_click(click["customdata"])

    place = {
        "plotly": PLOTLY_SCRIPT,
        "config": toolbar(session.is_on_phone()),
        "clickable": bool(on_click),
        "hasWaited": stale or chart.partly_stale,
    }
    data = _data(chart, stale, place)
    mount("chart", key, data, on_click_change=clicked, height=chart.height)


def update(chart: Chart, stale: bool, number: int) -> None:
    """A key is used once a run, so a chart's later figures travel in an unseen part."""
    mount("chart", f"unseen-{chart.name}-{number}", _data(chart, stale))


def _data(chart: Chart, stale: bool, place: dict[str, Any] | None = None) -> bytes:
    figure = encoded(chart.figure())
    # By the clock, so that revisions still rise when a tab outlives its server.
    revision = max(st.session_state.get("revision", 0) + 1, time.time_ns() // 1000)
    st.session_state["revision"] = revision
    about = {
        "name": chart.name,
        "content": hash(figure),
        "revision": revision,
        "stale": stale,
        "held": session.held_move(),
        "place": place,
    }
    return b'{"figure":%b,%b' % (figure, encoded(about)[1:])
