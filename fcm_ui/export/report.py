"""One HTML file that holds what a page showed, and opens with no network.

It is a published page with no sliders: the same parts, drawn by the same scripts.
"""

import base64
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from html import escape

import fcm_core
from fcm_plot.charts.base import Chart, toolbar
from fcm_ui.data import computed
from fcm_ui.data.computed import Subject
from fcm_ui.export import brand, bundling, documents
from fcm_ui.live import scripts
from fcm_ui.live.parts import Data, Part, Parts, Table, Text, as_sent, encoded_parts
from fcm_ui.text import chain_sentences
from fcm_ui.views import captions

FORMAT = "fcm-lab report/1"
_METHODS = (
    "Computed with FCM Lab {}. The model, pami and the two-step rule follow Contente, Martins, "
    "Pinho and Gouveia, *A two-step sequential approach for hyperparameter selection in finite "
    "context models*."
)
# A link to another page leads nowhere from a file. One that stands alone goes, words and all.
_POINTER = re.compile(r'(?<=[.?!]) <a href="/[^"]*">[^<]*</a>(?=</p>)')
_LINK = re.compile(r'<a href="/[^"]*">(.*?)</a>')
_PICTURE = re.compile(r'<img data-picture="(\w+\.(\w+))"')
_KINDS = {"jpg": "jpeg", "svg": "svg+xml"}


@dataclass(frozen=True)
class Section:
    """What one page showed.

    Parameters
    ----------
    title : str
    parts : Parts
        Its parts, in the order of reading.
    settings : dict of str to str
        What the page was set to, as labels and plain text.
    """

    title: str
    parts: Parts
    settings: dict[str, str] = field(default_factory=dict)


def report_html(subjects: list[Subject], sections: list[Section], code: str = "") -> str:
    """Write a report.

    Parameters
    ----------
    subjects : list of Subject
        Every sequence that is shown. The first names the report.
    sections : list of Section
    code : str, optional
        The Python that gives the same numbers.

    Returns
    -------
    str
        The HTML file.

    Examples
    --------
    >>> section = Section("A note", {"sentence": Text("**Bold** words.")})
    >>> "<strong>Bold</strong>" in report_html([computed.typed("ABAB")], [section])
    True
    """
    title = f"FCM Lab report: {subjects[0].name}"
    lines = [documents.logo(brand.address(brand.LOGO)), f"<h1>{escape(title)}</h1>"]
    for subject in subjects:
        if len(subjects) > 1:
            lines.append(f"<h3>{escape(subject.name)}</h3>")
        lines += _about(subject)
    scripted: Parts = {captions.PART: captions.caption(*subjects)}
    for number, section in enumerate(sections):
        lines += [f"<h2>{escape(section.title)}</h2>", _facts(section.settings.items())]
        for name, part in section.parts.items():
            if isinstance(part, Chart | Data):
                scripted[own := f"{name}-{number}" if name in scripted else name] = part
                lines.append(_place(own, part))
            else:
                lines.append(_words(part))
    lines += ["<h2>Methods</h2>", _words(Text(_METHODS.format(fcm_core.__version__)))]
    if code:
        lines.append(f"<pre><code>{escape(code)}</code></pre>")
    body = "\n".join(filter(None, lines))
    head = f"<style>{documents.style('report')}</style>"
    head += f"<script>{scripts.plotly().read_bytes().decode()}</script>"
    data = documents.as_data("frame", encoded_parts(scripted))
    script = f"<script>{bundling.script('report')}</script>"
    body = f"{documents.OLD_BROWSER}<main>{body}</main>{data}{script}"
    return documents.document(title, FORMAT, brand.address(brand.MARK), head, body)


def _about(subject: Subject) -> Iterator[str]:
    yield _facts(computed.facts(subject))
    if (truth := subject.sequence.truth) and truth.table:
        yield "<h3>The table that drew it</h3>"
        yield _words(Table(chain_sentences.rows(truth.table), "The table that drew it"))
        yield _words(Text(chain_sentences.outlook(truth.table).words, "plain"))


def _facts(pairs: Iterable[tuple[str, str]]) -> str:
    rows = "".join(f"<dt>{escape(label)}</dt><dd>{escape(text)}</dd>" for label, text in pairs)
    return rows and f"<dl>{rows}</dl>"


def _place(name: str, part: Chart | Data) -> str:
    if name == "stepper":
        return documents.part("stepper", {"position": 1})
    data = {"name": name, "config": toolbar(), "clickable": False}
    return documents.part("place", data, part.height if isinstance(part, Chart) else None)


def _words(part: Part) -> str:
    """Write a text or a table into the file itself, where a search or a preview finds it."""
    sent = as_sent(part)
    words = _LINK.sub(r"\1", _POINTER.sub("", sent.get("html", "")))
    look = sent.get("look", "").removesuffix(" long")  # nothing scrolls on paper
    return words and f'<div class="fcm-text {look}">{_PICTURE.sub(_embedded, words)}</div>'


def _embedded(picture: re.Match[str]) -> str:
    """Put a lesson's picture into the file. It may have left the course since the page was made."""
    name, kind = picture[1], _KINDS.get(picture[2], picture[2])
    content = base64.b64encode(scripts.pictures.get(name, b"")).decode()
    return f'<img src="data:image/{kind};base64,{content}"'
