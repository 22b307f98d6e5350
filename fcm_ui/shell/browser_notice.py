"""Add the notice for an old browser to Streamlit's page, whose scripts would not start there."""

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from fcm_ui.export.documents import OLD_BROWSER
from fcm_ui.views.catalogue import PAGES

_NOTICE = OLD_BROWSER.encode()
# With any of these, the answer could be packed, partial, or a pointer to the browser's own copy.
_NOT_PASSED_ON = {b"accept-encoding", b"range", b"if-none-match", b"if-modified-since"}


class BrowserNotice:
    """Middleware. Any request but one for a page goes through untouched."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "GET" or not _is_page(scope["path"]):
            await self._app(scope, receive, send)
            return
        is_html = False

        async def send_with_notice(message: Message) -> None:
            nonlocal is_html
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                if is_html := headers.get("content-type", "").startswith("text/html"):
                    del headers["content-length"]
            elif is_html and not message.get("more_body"):
                message["body"] = message.get("body", b"") + _NOTICE
            await send(message)

        asked = [(name, value) for name, value in scope["headers"] if name not in _NOT_PASSED_ON]
        await self._app({**scope, "headers": asked}, receive, send_with_notice)


def _is_page(path: str) -> bool:
    base = st.get_option("server.baseUrlPath").strip("/")
    name = path.strip("/").removeprefix(base).strip("/")
    return not name or name in PAGES
