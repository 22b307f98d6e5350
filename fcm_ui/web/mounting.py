"""Mount a part that runs in the browser. Its script is fetched once; a run sends its data."""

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
_LOADER = """const { name: home } = performance.getEntriesByType("navigation")[0];
const part = import(new URL("component/%s.static/%s.js", home));
export default async (mounted) =>
  (await part).default({ ...mounted, data: JSON.parse(new TextDecoder().decode(mounted.data)) });
"""
PLOTLY_SCRIPT = f"../{__name__}.plotly/plotly.min.js?{plotly.__version__}"


def mount(name: str, key: str, data: bytes, isolated: bool = True, **more: Any) -> None:
    """`name` is that of the part's files in static/, and `data` comes from `encoded`."""
    if not st.session_state.get("folders_served"):
        # Only the older kind of component can have the server hand out a folder's files.
        declare_component("static", _STATIC)
        declare_component("plotly", str(resources.files("plotly") / "package_data"))
        st.session_state["folders_served"] = True
    _component(name, isolated)(key=key, data=data, **more)


def encoded(data: Any) -> bytes:
    """As bytes, which Streamlit passes on without searching them for tables."""
    try:
        return json.dumps(data, separators=(",", ":"), allow_nan=False).encode()
    except (TypeError, ValueError):  # arrays or undefined values, which Plotly's slower way takes
        return plotly.io.json.to_json_plotly(data).encode()


@functools.cache
def _component(name: str, isolated: bool) -> Callable[..., Any]:
    files = {path.suffix[1:]: path.read_text("utf-8") for path in _STATIC.glob(f"{name}.*")}
    files["js"] = _LOADER % (__name__, name)
    return st.components.v2.component(f"fcm_{name}", isolate_styles=isolated, **files)
