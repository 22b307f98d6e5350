"""Mount a script in the browser. Its files are fetched once, and each run sends its data."""

import functools
from collections.abc import Callable
from typing import Any

import streamlit as st

from fcm_ui.live import route, scripts

# Relative to the address that the browser first opened, which holds under any sub-path.
_LOADER = """const [{ name: home }] = performance.getEntriesByType("navigation");
const files = new URL("%s/%s/", home);
const part = import(`${files}live/static/mount.js`).then((m) => m.load(`${files}%s`, %d));
const sorry = ({ parentElement }) =>
  parentElement.replaceChildren("This part did not load. Please reload the page.");
export default async (mounted) => (await part.catch(() => sorry))(mounted);
"""


def mount(name: str, key: str, data: bytes, **more: Any) -> None:
    """Call the script NAME.js with this data. `more` goes to Streamlit's component.

    `data` is JSON as bytes, which Streamlit passes on without searching them for tables.
    """
    _component(name)(key=key, data=data, **more)


@functools.cache
def _component(name: str) -> Callable[..., Any]:
    if not (path := scripts.files().get(f"{name}.js")):
        raise ValueError(f"No folder named “static” has a script {name}.js.")
    has_body, stem = scripts.has_body(name), route.address(path.with_suffix(""))
    loader = _LOADER % (route.PREFIX, route.version(), stem, has_body)
    return st.components.v2.component(f"fcm_{name}", js=loader, isolate_styles=has_body)
