"""Mount a part that runs in the browser. Its files are fetched once; a run sends its data."""

import functools
from collections.abc import Callable
from typing import Any

import streamlit as st

from fcm_ui.live import route

# Relative to the address that the browser first opened, which holds under any sub-path.
_LOADER = """const [{ name: home }] = performance.getEntriesByType("navigation");
const part = import(new URL("%s/%s/mount.js", home)).then((m) => m.load("%s", %d));
const sorry = ({ parentElement }) =>
  parentElement.replaceChildren("This part did not load. Please reload the page.");
export default async (mounted) => (await part.catch(() => sorry))(mounted);
"""


def mount(name: str, key: str, data: bytes, **more: Any) -> None:
    """`name` is that of the part's files in static/.

    `data` is JSON as bytes, which Streamlit passes on without searching them for tables.
    """
    _component(name)(key=key, data=data, **more)


@functools.cache
def _component(name: str) -> Callable[..., Any]:
    has_body = (route.STATIC / f"{name}.html").exists()
    loader = _LOADER % (route.PREFIX, route.version(), name, has_body)
    return st.components.v2.component(f"fcm_{name}", js=loader, isolate_styles=has_body)
