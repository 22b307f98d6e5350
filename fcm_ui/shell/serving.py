"""What app.py makes the web server of."""

import asyncio
import os
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

import streamlit as st
from starlette.middleware import Middleware
from starlette.routing import Route

from fcm_core.kernels.workers import CORES
from fcm_ui.data import preloading
from fcm_ui.lessons import active
from fcm_ui.live import route, scheduler
from fcm_ui.shell.browser_notice import BrowserNotice

SCRIPT = Path(__file__).with_name("script.py")
MIDDLEWARE = [Middleware(BrowserNotice)]


def routes() -> list[Route]:
    return route.routes(st.get_option("server.baseUrlPath"))


@asynccontextmanager
async def lifespan(_: Any) -> AsyncIterator[None]:
    address = f"{own_address().rstrip('/')}/{active.course().first_link}"
    scheduler.use_cores(CORES)
    preloading.load_behind_the_scenes()
    # Streamlit opens a browser for a plain script, but not for an app with routes of its own.
    if not st.get_option("server.headless") and _has_screen():
        opening = threading.Thread(target=webbrowser.open, args=[address], daemon=True)
        asyncio.get_running_loop().call_soon(opening.start)
    yield


def own_address() -> str:
    host = st.get_option("server.address")
    host = st.get_option("browser.serverAddress") if host in (None, "0.0.0.0", "::") else host
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    path = st.get_option("server.baseUrlPath").strip("/")
    return (
        f"{scheme}://{f'[{host}]' if ':' in host else host}:{st.get_option('server.port')}/{path}"
    )


def _has_screen() -> bool:
    """Tell whether there is a screen. With none, Linux would start a browser in the terminal."""
    return sys.platform != "linux" or bool(
        {"DISPLAY", "WAYLAND_DISPLAY", "BROWSER"} & {*os.environ}
    )
