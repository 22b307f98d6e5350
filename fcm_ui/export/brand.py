"""The lab's mark and its logo, as SVG. Each serves the light theme and the dark."""

from pathlib import Path
from urllib.parse import quote

MARK = Path(__file__).with_name("mark.svg").read_text("utf-8")
_NAME = Path(__file__).with_name("name.svg").read_text("utf-8")
LOGO = _NAME.replace("</svg>", f"{MARK}</svg>")


def address(picture: str) -> str:
    """Return an address that holds the picture itself, so that a page needs no file for it.

    Examples
    --------
    >>> address("<svg/>")
    'data:image/svg+xml,%3Csvg/%3E'
    """
    return f"data:image/svg+xml,{quote(picture)}"
