"""Only a page gets the notice for an old browser. A report that is downloaded has its own."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest
import streamlit as st
from starlette.middleware.gzip import GZipMiddleware
from starlette.responses import HTMLResponse

from fcm_ui.export.documents import OLD_BROWSER
from fcm_ui.shell.browser_notice import BrowserNotice

PAGE = "<p>Streamlit's page</p>"


def sent(app, path):
    messages = []

    async def send(message):
        messages.append(message)

    headers = [(b"accept-encoding", b"gzip")]
    scope = {"type": "http", "method": "GET", "path": path, "headers": headers}
    with ThreadPoolExecutor() as pool:  # Playwright may have a loop running in this thread
        pool.submit(asyncio.run, app(scope, None, send)).result()
    return messages


@pytest.mark.parametrize("base", ["", "/my/lab"])
def test_a_page_ends_with_it_and_anything_else_is_untouched(base, monkeypatch):
    monkeypatch.setattr(st, "get_option", {"server.baseUrlPath": base}.get)
    for path in ("/", "/overview"):
        packing = GZipMiddleware(HTMLResponse(PAGE), minimum_size=1)
        start, body = sent(BrowserNotice(packing), base + path)
        assert body["body"].decode() == PAGE + OLD_BROWSER
        assert b"content-length" not in dict(start["headers"])
    for path in ("/media/report.html", "/_stcore/health"):
        assert sent(BrowserNotice(HTMLResponse(PAGE)), base + path) == sent(
            HTMLResponse(PAGE), path
        )
