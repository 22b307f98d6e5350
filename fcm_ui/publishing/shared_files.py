"""The folder `lab` of a site: all that its pages share, so that no page repeats it.

Each script, style and picture is a file of its own, which is all that a strict host allows.
"""

import base64
import hashlib
import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import unquote_to_bytes

from fcm_plot.charts.base import toolbar
from fcm_ui.controls import lesson_links
from fcm_ui.data import course
from fcm_ui.data.scene import Scene
from fcm_ui.export import brand, bundling, documents
from fcm_ui.live import scripts
from fcm_ui.live.parts import encoded
from fcm_ui.live.setting import IN_LINKS
from fcm_ui.publishing import licensing
from fcm_ui.publishing.layout import Writer
from fcm_ui.publishing.plan import SitePage
from fcm_ui.shell.screen_data import screen_data
from fcm_ui.views.catalogue import HOME, PAGES

STYLE, LOGO, ICON = "lab/site.css", "lab/logo.svg", "lab/icon.svg"
SCRIPTS = ("lab/old-browser.js", "lab/course.js", "lab/site.js")  # in the order that they run

_DATA_ADDRESS = re.compile(r'url\("data:\w+/(\w+)[^,;"]*(;base64)?,([^"]*)"\)')
# Plotly's own <style>, and by its digest that of each sheet which it bundles.
_PLOTLY_STYLE, _BUNDLED_STYLE = "plotly.js-style-global", r'getElementById\("([0-9a-f]{64})"\)'


def files(site: list[SitePage]) -> dict[str, bytes]:
    """Make the shared files for these pages of the active course, by their paths in the site.

    Examples
    --------
    >>> b"data:" in files([])[STYLE]
    False
    """
    plotly = scripts.plotly().read_bytes()
    styles = [_PLOTLY_STYLE, *re.findall(_BUNDLED_STYLE, plotly.decode())]
    facts = encoded(_course(site) | {"plotlyStyles": styles})
    code = (
        documents.old_browser("js").encode(),
        b"window.fcmCourse = %b;\n" % facts,
        bundling.script("site").encode(),
    )
    return {
        **_style(),
        **dict(zip(SCRIPTS, code, strict=True)),
        "lab/plotly.min.js": plotly,
        "lab/math.woff2": scripts.files()["math.woff2"].read_bytes(),
        **{f"lab/pictures/{name}": picture for name, picture in course.served.pictures.items()},
        LOGO: brand.LOGO.encode(),
        ICON: brand.MARK.encode(),
        # With the mark that says UTF-8, which a host seldom says of plain text.
        licensing.FILE: licensing.text(course.served).encode("utf-8-sig", "replace"),
    }


def digest(contents: Mapping[str, bytes]) -> str:
    """Sum some files up. In their address, this keeps a browser from using older ones."""
    return hashlib.sha256(b"".join(contents[name] for name in sorted(contents))).hexdigest()[:10]


def _style() -> dict[str, bytes]:
    """Return the sheet, and as files the font and the pictures that stood in it."""
    found = {}

    def moved_out(match: re.Match[str]) -> str:
        kind, is_base64, data = match.groups()
        content = base64.b64decode(data) if is_base64 else unquote_to_bytes(data)
        name = f"{digest({'': content})}.{kind}"
        found[f"lab/{name}"] = content
        return f'url("{name}")'

    sheet = _DATA_ADDRESS.sub(moved_out, documents.style("site") + documents.old_browser("css"))
    return found | {STYLE: sheet.encode()}


def _course(site: list[SitePage]) -> dict[str, Any]:
    """Gather what the scripts know of the whole site: where links lead, the terms, and more."""
    lessons = {
        one.name: {"stem": page.stem, "views": one.pages, "variants": one.variants}
        for page in site
        if (one := page.lesson) and page.is_question and one.variant == 1
    }
    return {
        "pages": {page.page: [page.file, list(page.sliders)] for page in site if page.is_in_menu},
        "lessons": lessons,
        "settings": list(IN_LINKS),
        "terms": _terms(),
        "toolbar": toolbar(),
        "chapters": Writer(Scene(), {}, {}, {}).html(lesson_links.menu(Scene(), None)),
    }


def _terms() -> list[dict[str, Any]]:
    """A term leads to its lesson, or else to the glossary: its page would need the full lab."""
    glossary = next(f"/{name}" for name, page in PAGES.items() if page.lists_terms)
    return [
        term if "lesson=" in term["link"][1] else term | {"link": ["All the words", glossary]}
        for term in screen_data(HOME, Scene())["terms"]
    ]
