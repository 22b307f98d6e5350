"""The browser's files: those of every folder named `static` in the package around this one.

A script NAME.js may have a body, NAME.html with NAME.css. Every other sheet styles the whole page.
"""

import functools
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path

PACKAGE = Path(__file__).parent.parent
KINDS = (".js", ".css", ".html", ".woff2")

pictures: Mapping[str, bytes] = {}  # that texts can show, by names that follow from their content


@functools.cache
def files() -> dict[str, Path]:
    """Return each file by its name, which no other may have."""
    found: dict[str, Path] = {}
    for path in sorted(PACKAGE.glob("**/static/*")):
        if path.suffix in KINDS and found.setdefault(path.name, path) != path:
            raise ValueError(f"{path} and {found[path.name]} need different names.")
    return found


def has_body(script: str) -> bool:
    return f"{script}.html" in files()


def page_sheets() -> list[Path]:
    return [path for path in files().values() if path.suffix == ".css" and not has_body(path.stem)]


def plotly() -> Path:
    """Return the charting library's script, which its Python package carries."""
    path = metadata.distribution("plotly").locate_file("plotly/package_data/plotly.min.js")
    return Path(str(path))
