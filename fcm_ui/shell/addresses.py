"""The declared pages as Streamlit's navigation knows them. A page's address is its name."""

from collections import defaultdict
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

import streamlit as st

from fcm_ui.data import session, settings
from fcm_ui.live import drag
from fcm_ui.live.setting import as_query
from fcm_ui.views.catalogue import HOME, PAGES

_PACKAGE = Path(__file__).parent.parent
_SCRIPTS = next(p for p in (_PACKAGE / "dashboard/pages", _PACKAGE.parent / "pages") if p.is_dir())


def menus() -> dict[str, list[Any]]:
    found = defaultdict(list)
    for name, page in PAGES.items():
        found[page.menu].append(target(name))
    return dict(found)


def target(name: str) -> Any:
    """Return Streamlit's page of this name, or with "" the first."""
    page = PAGES[name] if name else HOME
    return st.Page(_SCRIPTS / f"{page.name}.py", title=page.title, default=page is HOME)


def follow(address: str) -> None:
    """From a callback, follow a link in a text. Loading it anew would lose an upload.

    One that names only a page keeps the user's settings.
    """
    path, _, query = address.partition("?")
    if (page := path.strip("/") or HOME.name) not in PAGES:
        return
    if query:
        present = as_query({settings.PRESENT.name: session.get(settings.PRESENT)})
        drag.open_link("./" if page == HOME.name else page, dict(parse_qsl(query)) | present)
    else:
        st.session_state["destination"] = page


def switch_to(name: str) -> None:
    """End this run, and open another page with the same settings."""
    st.switch_page(target(name), query_params=session.link())
