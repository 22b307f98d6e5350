"""What the web server answers beside Streamlit: a drag's frames, charts' tables, and files."""

import asyncio
import functools
import gzip
import hashlib
import json
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata
from pathlib import Path

from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from fcm_ui.live import drag_state, scripts
from fcm_ui.live.parts import Chart, content_of, encoded, encoded_parts
from fcm_ui.live.scheduler import Superseded

PREFIX = "fcm-lab"
_TYPES = {".js": "text/javascript", ".css": "text/css", ".html": "text/plain"}
_TYPES |= {".woff2": "font/woff2", ".svg": "image/svg+xml", ".jpg": "image/jpeg"}
_TYPES |= {f".{kind}": f"image/{kind}" for kind in ("png", "gif", "webp")}
_FOR_GOOD = "public, max-age=31536000, immutable"
_MOST_BYTES = 4_000  # of a drag's request
# Most of them only wait for a turn, and must not use up the threads that serve files.
_threads = ThreadPoolExecutor(100, thread_name_prefix="fcm-drag")


def routes(base_path: str) -> list[Route]:
    root = "/".join(filter(None, (base_path.strip("/"), PREFIX)))
    return [
        Route(f"/{root}/frame", functools.partial(_posted, answer), methods=["POST"]),
        Route(f"/{root}/table", functools.partial(_posted, table), methods=["POST"]),
        Route(f"/{root}/{{version}}/live/static/pictures/{{name}}", _picture),
        Route(f"/{root}/{{version}}/{{name:path}}", _file),
    ]


async def _posted(respond: Callable[[bytes], Response], request: Request) -> Response:
    body = b""
    try:
        async for chunk in request.stream():
            if len(body := body + chunk) > _MOST_BYTES:
                return PlainTextResponse("The request is too long.", 413)
    except ClientDisconnect:
        return Response(status_code=400)
    return await asyncio.get_running_loop().run_in_executor(_threads, respond, body)


def answer(body: bytes) -> Response:
    """Answer a request of static/drag.js with the frame for the values that it holds."""
    try:
        match json.loads(body):
            case {"ticket": str(ticket), "number": int(number), "values": dict(values)}:
                if not (own := drag_state.find(ticket)):
                    return PlainTextResponse("No page has this ticket.", 404)
                frame = encoded_parts(own.drag(number, values), with_tables=False)
                return Response(frame, 200, {"Cache-Control": "no-store"}, "application/json")
        raise ValueError("It needs a ticket, a number and values.")
    except (ValueError, RecursionError) as error:
        return PlainTextResponse(str(error), 400)
    except Superseded:
        return Response(status_code=204)


def table(body: bytes) -> Response:
    """Answer with a chart's numbers, or with nothing if the page has other content by that name."""
    try:
        match json.loads(body):
            case {"ticket": str(ticket), "name": str(name), "content": str(content)}:
                if not (own := drag_state.find(ticket)):
                    return PlainTextResponse("No page has this ticket.", 404)
                part = own.shown.parts.get(name) if own.shown else None
                if not isinstance(part, Chart) or content_of(part) != content:
                    return Response(status_code=204)
                numbers = encoded(part.table())
                return Response(numbers, 200, {"Cache-Control": "no-store"}, "application/json")
        raise ValueError("It needs a ticket, a name and a content.")
    except (ValueError, RecursionError) as error:
        return PlainTextResponse(str(error), 400)


@functools.cache
def version() -> str:
    """Return a digest of all files. It is in their addresses, so a browser may keep them."""
    digest = hashlib.sha256(metadata.version("plotly").encode())
    for path in scripts.files().values():
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


def address(path: Path) -> str:
    """Return a file's address after the version. It follows the folders, so that imports do too."""
    return path.relative_to(scripts.PACKAGE).as_posix()


async def _picture(request: Request) -> Response:
    name = request.path_params["name"]
    if (content := scripts.pictures.get(name)) is None:
        return PlainTextResponse("There is no such picture.", 404)
    policy = "sandbox; default-src data:; style-src 'unsafe-inline'"  # if it is opened by itself
    headers = {"Cache-Control": _FOR_GOOD, "Content-Security-Policy": policy}
    return Response(content, 200, headers, _TYPES[Path(name).suffix])


async def _file(request: Request) -> Response:
    name = request.path_params["name"]
    if name not in _files():
        return PlainTextResponse("There is no such file.", 404)
    # A tab that has outlived an upgrade gets today's file, but must not keep it by the old name.
    is_current = request.path_params["version"] == version()
    headers = {"Cache-Control": _FOR_GOOD if is_current else "no-store"}
    if is_packed := "gzip" in request.headers.get("Accept-Encoding", ""):
        headers |= {"Content-Encoding": "gzip", "Vary": "Accept-Encoding"}
    content = await run_in_threadpool(_packed if is_packed else _content, name)
    return Response(content, 200, headers, _TYPES[Path(name).suffix])


@functools.cache
def _files() -> dict[str, list[Path]]:
    """Return the files that make up each address. A page gets all its sheets as one."""
    own = {address(path): [path] for path in scripts.files().values()}
    return own | {
        "live/static/plotly.min.js": [scripts.plotly()],
        "live/static/page.css": scripts.page_sheets(),
    }


def _content(name: str) -> bytes:
    return b"".join(path.read_bytes() for path in _files()[name])


@functools.cache
def _packed(name: str) -> bytes:
    return gzip.compress(_content(name), 5)
