"""The report of `fcm-lab analyze`: the dashboard's pages on one sequence, one after another."""

import uuid
from itertools import islice

from fcm_core import Analysis, Sequence
from fcm_core.rivalry.results import Rivals
from fcm_plot.charts.base import Chart
from fcm_plot.text import notation
from fcm_ui.data import computed, contests
from fcm_ui.data.computed import Subject
from fcm_ui.data.scene import Scene
from fcm_ui.export import report
from fcm_ui.live.parts import Parts, Table, Text, merged
from fcm_ui.views.catalogue import PAGES


def report_html(
    name: str, sequence: Sequence, analysis: Analysis, rivals: Rivals | None = None
) -> str:
    """Write the report for a file, read by the model that the evidence chooses.

    Parameters
    ----------
    name : str
    sequence : Sequence
    analysis : Analysis
        Of that sequence.
    rivals : Rivals, optional
        Without them, none is tried.

    Returns
    -------
    str
        The HTML file.

    Examples
    --------
    >>> import fcm_core
    >>> rain = fcm_core.example("rain")
    >>> "<h2>Dependence</h2>" in report_html("rain", rain, fcm_core.analyze(rain))
    True
    """
    subject = Subject(uuid.uuid4(), name, sequence)
    k, alpha = analysis.evidence.k, computed.usable(analysis.evidence.alpha)
    shared = {"source": "upload", "k": k, "alpha": alpha, "max_order": analysis.max_order}
    about = {"Orders tried": f"0 to {analysis.max_order}", "Model shown": notation.model(k, alpha)}
    sections: list[report.Section] = []
    said: list[Text] = []
    wanted = [(section, page) for page in PAGES.values() for section in page.report]
    for section, page in sorted(wanted, key=lambda pair: pair[0].rank):
        scene = Scene({**shared, **section.settings}, {"on_show": subject})
        if rivals:
            contests.remember(scene.view, rivals)
        yielded = islice(page.parts(scene), 1 if section.waits_for_rivals and not rivals else None)
        if parts := _readable(merged(yielded), said):
            sections.append(report.Section(section.title, parts, {} if sections else about))
    return report.report_html([subject], sections)


def _readable(parts: Parts, said: list[Text]) -> Parts:
    """Put the sentence first, and leave out the words that an earlier page has said."""
    kept: Parts = {}
    for name, part in sorted(parts.items(), key=lambda item: item[0] not in ("sentence", "rivals")):
        if isinstance(part, Chart | Table):
            kept[name] = part
        elif isinstance(part, Text) and part.text and part not in said:
            said.append(part)
            kept[name] = part
    return kept
