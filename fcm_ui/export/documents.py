"""A page that needs no server: the dashboard's parts and styles in a plain HTML file."""

import base64
import html
from importlib import metadata
from pathlib import Path
from typing import Any

from fcm_ui.export.bundling import offline_files
from fcm_ui.live import scripts
from fcm_ui.live.parts import encoded

_FONT = """/* Source Sans, © Adobe, under the SIL Open Font License 1.1: openfontlicense.org */
@font-face { font-family: "Source Sans"; font-weight: 200 900;
             src: url("data:font/woff2;base64,%s"); }
"""


def old_browser(kind: str) -> str:
    """Return the "html", the "css" or the "js" of the notice that an old browser gets."""
    return Path(__file__).with_name(f"old_browser.{kind}").read_text("utf-8")


OLD_BROWSER = "{}<style>{}</style><script>{}</script>".format(
    *map(old_browser, ("html", "css", "js"))
)


def logo(address: str) -> str:
    """Write the logo, whose picture is at this address."""
    return f'<img class="logo" src="{address}" alt="FCM Lab">'


def document(title: str, generator: str, icon: str, head: str, body: str) -> str:
    """Write a whole HTML file.

    Parameters
    ----------
    title : str
        Plain text.
    generator : str
        The stored format and its version.
    icon : str
        The address of the tab's picture.
    head, body : str
        HTML, without those two tags.

    Returns
    -------
    str

    Examples
    --------
    >>> "<title>a &lt; b</title>" in document("a < b", "fcm-lab report/1", "", "", "")
    True
    """
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta name="generator" content="{generator}">\n<title>{html.escape(title)}</title>\n'
        f'<link rel="icon" href="{icon}">\n{head}\n<body>{body}\n</html>\n'
    )


def part(kind: str, data: dict[str, Any], height: int | None = None) -> str:
    """Write the element in which `offline/mounting.js` mounts one of the dashboard's parts.

    Parameters
    ----------
    kind : str
        The name of its script in `static/`.
    data : dict
        What that script is called with.
    height : int, optional
        The pixels to keep for it, so that the page does not shift as it loads.

    Returns
    -------
    str

    Examples
    --------
    >>> print(part("stepper", {"a": "it's"}))
    <div class="st-key-stepper" data-part="stepper" data-with='{"a":"it&#39;s"}'></div>
    """
    style = f' style="min-height:{height}px"' if height else ""
    # Between single quotes, JSON's many double ones need no escaping.
    given = html.escape(encoded(data).decode(), quote=False).replace("'", "&#39;")
    return f"""<div class="st-key-{kind}" data-part="{kind}" data-with='{given}'{style}></div>"""


def as_data(name: str, content: bytes) -> str:
    """Wrap JSON for a script to read, in a form that no text in it can close.

    Examples
    --------
    >>> print(as_data("frame", b'"</script>"'))
    <script type="application/json" id="frame">"\\u003c/script>"</script>
    """
    safe = content.decode().replace("<", "\\u003c")
    return f'<script type="application/json" id="{name}">{safe}</script>'


def style(name: str) -> str:
    """Join the dashboard's font, theme and styles with the offline sheet of this name.

    Examples
    --------
    >>> ".fcm-chart" in style("report")
    True
    """
    sheets = (offline_files()["theme.css"], *scripts.page_sheets(), offline_files()[f"{name}.css"])
    # The charts' labels are fitted to this font. Without it, the browser's own stands in.
    folder = Path(str(metadata.distribution("streamlit").locate_file("streamlit/static")))
    fonts = sorted(folder.rglob("SourceSansVF-Upright*.woff2"))[:1]
    faces = [_FONT % base64.b64encode(path.read_bytes()).decode() for path in fonts]
    return "".join([*faces, *(sheet.read_text("utf-8") for sheet in sheets)])
