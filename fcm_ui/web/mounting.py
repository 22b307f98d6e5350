"""Mount a part that runs in the browser. Its files are fetched once; a run sends its data."""

import functools
import json
from collections.abc import Callable
from importlib import resources
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from streamlit.components.v1 import declare_component

_STATIC = Path(__file__).with_name("static")
# Relative to the address that the browser first opened, which holds under any sub-path.
_LOADER = """const [{ name: home }] = performance.getEntriesByType("navigation");
const part = import(new URL("component/%s.static/mount.js", home)).then((m) => m.load("%s", %d));
export default async (mounted) => (await part)(mounted);
"""
PLOTLY_SCRIPT = f"../{__name__}.plotly/plotly.min.js?{plotly.__version__}"


def mount(name: str, key: str, data: bytes, **more: Any) -> None:
    """`name` is that of the part's files in static/, and `data` comes from `encoded`."""
    if not st.session_state.get("folders_served"):
        # Only the older kind of component can have the server hand out a folder's files.
        declare_component("static", _STATIC)
        declare_component("plotly", str(resources.files("plotly") / "package_data"))
        st.session_state["folders_served"] = True
    _component(name)(key=key, data=data, **more)


def encoded(data: Any) -> bytes:
    """As bytes, which Streamlit passes on without searching them for tables."""
    try:
        return json.dumps(data, separators=(",", ":"), allow_nan=False).encode()
    except (TypeError, ValueError):  # arrays or undefined values, which Plotly's slower way takes
        return plotly.io.json.to_json_plotly(data).encode()


@functools.cache
def _component(name: str) -> Callable[..., Any]:
    has_body = (_STATIC / f"{name}.html").exists()
    loader = _LOADER % (__name__, name, has_body)
    return st.components.v2.component(f"fcm_{name}", js=loader, isolate_styles=has_body)
