"""Mount the scripts of static/ that stand in a page: a part's place, a slider, picture buttons."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from fcm_ui.live import drag
from fcm_ui.live.mounting import mount
from fcm_ui.live.parts import encoded


def place(
    name: str, height: int | None, config: dict[str, Any], on_click: Callable[[Any], object] | None
) -> None:
    """Mark where a part stands. `config` is Plotly's, and `on_click` gets a point's customdata."""
    key = f"part-{name}"

    def clicked() -> None:
        if on_click and (click := st.session_state[key].get("click")):
            on_click(click["customdata"])

    data = {"name": name, "config": config, "clickable": bool(on_click)}
    mount("place", key, encoded(data), on_click_change=clicked, height=height or "content")


def slider(data: dict[str, Any], width: int | None, is_inline: bool) -> None:
    """Mount a slider from `Slider.data`, and let it ask for frames. An inline one has one line."""
    height = 36 if is_inline else 48  # so that the page does not shift as it loads
    drag.state().sliders.add(data["name"])
    sent = encoded({**data, "inline": is_inline, "heard": drag.state().heard})
    mount("slider", f"slider-{data['name']}", sent, width=width or "stretch", height=height)


def picture_buttons(chart: str, title: str) -> None:
    """Mount the buttons that save the chart of this name. Their tooltips give the plain `title`."""
    data = encoded({"chart": chart, "title": title})
    mount("pictures", f"pictures-{chart}", data, width="content")
