"""The licences of all that a site bundles, and the credits of the data that it shows."""

import re
import textwrap
from pathlib import Path

import fcm_core
from fcm_core.examples import BUNDLED
from fcm_ui.data.course import Course
from fcm_ui.live import scripts
from fcm_ui.publishing import other_views

FILE = "licences.txt"
_OWN = "Copyright (c) 2026 The FCM Lab authors"
_SOURCE_SANS = "© 2023 Adobe (http://www.adobe.com/), with Reserved Font Name 'Source'"
_MATH_LICENCE = "math-font-licence.txt"
_COMMENT = re.compile(r"^/\*[*!].*?\*/", re.MULTILINE | re.DOTALL)


def text(course: Course) -> str:
    """Write the file that each page's footer links to.

    Examples
    --------
    >>> "SIL OPEN FONT LICENSE" in text(Course())
    True
    """
    mit, ofl = (_read(Path(__file__).with_name("licences") / n) for n in ("mit.txt", "ofl.txt"))
    plotly, *within = _COMMENT.findall(_read(scripts.plotly()))
    sections = {
        "The data": "\n\n".join(_credits(course)),
        f"FCM Lab {fcm_core.__version__}: the scripts, the glossary and the built-in course": (
            f"MIT License\n\n{_OWN}\n\n{mit}"
        ),
        "plotly.js: the charts": f"{plotly}\n\n{mit}",
        "The libraries within plotly.js, as it names them": "\n\n".join(within),
        "Source Sans: the font of the text": f"{_SOURCE_SANS}\n\n{ofl}",
        "The font of the formulas": _read(scripts.files()["math.woff2"].with_name(_MATH_LICENCE)),
    }
    head = "Licences and credits\n\nA teacher's own lessons, pictures and data remain theirs."
    written = (f"{title}\n{'=' * len(title)}\n\n{body}" for title, body in sections.items() if body)
    return "\n\n\n".join([head, *written]) + "\n"


def _credits(course: Course) -> list[str]:
    """Write a paragraph for each credit, after the titles of the sequences that share it."""
    titles: dict[str, list[str]] = {}
    shown = (other_views.sources(lesson, course.files) for lesson in course.lessons.values())
    for name in dict.fromkeys(name for names in shown for name in names):
        if (data := course.files.get(name) or BUNDLED.get(name)) and data.credit:
            titles.setdefault(data.credit, []).append(data.title)
    return [textwrap.fill(f"{', '.join(some)}: {credit}", 80) for credit, some in titles.items()]


def _read(path: Path) -> str:
    return path.read_text("utf-8").strip()
