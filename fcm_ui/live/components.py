"""The browser's parts as Streamlit mounts them. Each has a script of its name in static/."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from fcm_plot.charts.base import toolbar
from fcm_ui.data import session, settings
from fcm_ui.live import drag
from fcm_ui.live.mounting import mount
from fcm_ui.live.parts import encoded


def delivery(parts: bytes, number: int) -> None:
    """Send a whole frame.

    Parameters
    ----------
    parts : bytes
        As `encoded_parts` makes them.
    number : int
        Another for each frame of a run, since a key is used once.
    """
    own = drag.state()
    data = b'{"heard":%d,"page":%b,"parts":%b}' % (own.heard, encoded(own.page), parts)
    mount("delivery", f"frame-{number}", data)


def place(name: str, height: int | None, on_click: Callable[[Any], None] | None) -> None:
    """Mark where a chart, a text or a table of the frame stands.

    Parameters
    ----------
    name : str
    height : int or None
        The pixels to keep for it.
    on_click : callable or None
        It gets a clicked point's customdata.
    """
    key = f"part-{name}"
    drag.state().placed.append(name)

    def clicked() -> None:
        if on_click and (click := st.session_state[key].get("click")):
            on_click(click["customdata"])

    data = {"name": name, "config": toolbar(session.is_on_phone()), "clickable": bool(on_click)}
    mount("place", key, encoded(data), on_click_change=clicked, height=height or "content")


def slider(data: dict[str, Any], width: Any) -> None:
    """Mount a slider that the charts follow while it is held.

    Parameters
    ----------
    data : dict
        What static/slider.js lists.
    width : int or str
        As Streamlit takes it.
    """
    height = 36 if data.get("inline") else 48  # so that the page does not shift as it loads
    drag.state().sliders.add(data["name"])
    # A report gives each simulation's own k and α, of which these may be none.
    if session.get(settings.SOURCE) != "simulated" or data["name"] not in ("k", "alpha"):
        drag.state().readings[data["label"]] = reading(data)
    sent = encoded({**data, "heard": drag.state().heard})
    mount("slider", f"slider-{data['name']}", sent, width=width, height=height)


def reading(data: dict[str, Any]) -> str:
    """What a slider says beside its label.

    Examples
    --------
    >>> reading({"value": 10_000}), reading({"value": 0.5, "stops": [0.5], "labels": ["50%"]})
    ('10,000', '50%')
    """
    value = data["value"]
    if "labels" in data:
        value = data["labels"][data["stops"].index(value)]
    ends = value if isinstance(value, tuple | list) else [value]
    return " to ".join(end if isinstance(end, str) else f"{end:,.12g}" for end in ends)


def stepper(data: dict[str, Any], on_move: Callable[[int], None] | None = None) -> None:
    """Mount the player of the frame's part named "stepper".

    Parameters
    ----------
    data : dict
        Its first position, and its look.
    on_move : callable, optional
        It gets the position at which the reader rests.
    """

    def moved() -> None:
        if on_move:
            on_move(st.session_state["stepper"].get("position"))

    drag.state().placed.append("stepper")
    mount("stepper", "stepper", encoded(data), on_position_change=moved)


def picture_buttons(chart: str, title: str) -> None:
    """Mount the buttons that save a chart as a picture.

    Parameters
    ----------
    chart : str
        Its name in the frame.
    title : str
        Plain text, for their tooltips.
    """
    data = encoded({"chart": chart, "title": title})
    mount("pictures", f"pictures-{chart}", data, width="content")
