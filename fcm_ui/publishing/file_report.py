"""The report of `fcm-lab analyze`: the dashboard's pages on one sequence, one after another."""

import uuid
from itertools import islice
from typing import Any

from fcm_core import Analysis, Sequence
from fcm_core.rivalry.results import Rivals
from fcm_plot.charts.base import Chart
from fcm_plot.text import notation
from fcm_ui.data import computed, contests
from fcm_ui.data.computed import Subject
from fcm_ui.data.scene import Scene
from fcm_ui.export import report
from fcm_ui.live.parts import Parts, PartsFunction, Table, Text, whole
from fcm_ui.views.compare import parts as compare
from fcm_ui.views.dependence import parts as dependence
from fcm_ui.views.likelihood import parts as likelihood
from fcm_ui.views.memory import parts as memory
from fcm_ui.views.model import parts as model
from fcm_ui.views.simulate import parts as simulate

# A title, the page's frames and settings, and whether its later frames wait for the rivals.
_PAGES: tuple[tuple[str, PartsFunction, dict[str, Any], bool], ...] = (
    ("The choice of k and α", compare.parts, {}, True),
    ("Is it really memory?", memory.parts, {}, True),
    ("The sequence", simulate.reading, {}, False),
    ("Dependence", dependence.parts, {"replicates": 0, "excess": "on"}, False),
    ("The likelihood of α", likelihood.parts, {}, False),
    ("The fitted model", model.parts, {}, True),
    ("Its surprises", model.parts, {"model": "surprise", "surprise": "position"}, True),
)


def report_html(
    name: str, sequence: Sequence, analysis: Analysis, rivals: Rivals | None = None
) -> str:
    """The report for a file, read by the model that the evidence chooses.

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
    for title, frames, values, has_rivals in _PAGES:
        scene = Scene(shared | values, {"on_show": subject})
        if rivals:
            contests.remember(scene.view, rivals)
        frame = whole(islice(frames(scene), 1 if has_rivals and not rivals else None))
        if frame := _readable(frame, said):
            sections.append(report.Section(title, frame, {} if sections else about))
    return report.report_html([subject], sections)


def _readable(frame: Parts, said: list[Text]) -> Parts:
    """The sentence first, and no words that an earlier page has said."""
    kept: Parts = {}
    for name, part in sorted(frame.items(), key=lambda item: item[0] not in ("sentence", "rivals")):
        if isinstance(part, Chart | Table):
            kept[name] = part
        elif isinstance(part, Text) and part.text and part not in said:
            said.append(part)
            kept[name] = part
    return kept
