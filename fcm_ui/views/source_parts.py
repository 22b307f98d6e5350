"""One target's parts: its text coloured by source, the ranking, and a sentence on both."""

import math
from collections.abc import Callable
from itertools import groupby

import numpy as np

from fcm_core import InputError
from fcm_core.identification.results import Scores
from fcm_core.identification.targets import START_CODE
from fcm_plot.charts import sources
from fcm_plot.charts.base import CHANCE
from fcm_plot.text.escaping import in_markdown, visible
from fcm_ui.data import settings
from fcm_ui.data.passages import Passage
from fcm_ui.live.layout import Script
from fcm_ui.live.parts import Marked, Parts, Text, charts
from fcm_ui.live.setting import Setting
from fcm_ui.text import source_sentences

EXCERPT = 1_000  # characters of a file that are shown
_NONE = "like none"


def box(setting: Setting[str] | None = None, text: str = "", label: str = "") -> Script:
    """Return the box that shows the part "passage". With a `setting`, a user can type in it."""
    data = {"text": text, "label": label, "placeholder": f"{label}…", "most": settings.MOST_TYPED}
    return Script("passage", data, moves=setting)


def typed(text: Passage, score: Callable[[], Scores]) -> Parts:
    """Make the parts of `one_target` for a typed text, or else say why it has none."""
    if not text.names:
        return {"passage": Marked([]), "verdict": Text("Type a text, to see which source fits it.")}
    try:
        return one_target(score(), 0, text)
    except InputError as error:
        return {"passage": Marked([]), "verdict": Text(in_markdown(str(error)), "warning")}


def one_target(scores: Scores, row: int, shown: Passage) -> Parts:
    """Make "passage", "ranking" and "verdict", and with several sources also "along".

    `shown` is the target as text. It may stop before the target's end.
    """
    stretches = scores.stretches(row)
    columns = _better_than_blind(scores, row, stretches)
    marks = []
    # Neighbours that are both like no source become one.
    for column, run in groupby(zip(columns, stretches, strict=True), key=lambda pair: pair[0]):
        own = [stretch for _, stretch in run]
        if own[0][0] < len(shown.names):
            marks.append((shown.between(own[0][0], own[-1][1]), *_look(scores, column)))
    found = charts(sources.ranking(scores, row))
    if len(scores.references) > 1:
        found |= charts(sources.along(scores, row, stretches))
    verdict = source_sentences.one_target(scores, row, columns)
    return found | {"passage": Marked(marks), "verdict": Text(verdict)}


def excerpt(scores: Scores, row: int) -> Passage:
    """Write out the start of a target that came from a file."""
    names = [scores.targets.alphabet[code] for code in scores.codes(row)[:EXCERPT]]
    glue = "" if all(len(name) == 1 for name in names) else " "
    texts = [name if name == " " else visible(name) + glue for name in names]
    places = np.cumsum([0, *map(len, texts)])
    count = max(int(places.searchsorted(EXCERPT, "right")) - 1, 1)
    return Passage("".join(texts[:count]), tuple(names[:count]), tuple(places[:count].tolist()))


def _better_than_blind(
    scores: Scores, row: int, stretches: list[tuple[int, int, int]]
) -> list[int | None]:
    """Return each stretch's column, or None where its source pays as much as a blind guess."""
    if len(stretches) == 1:
        return [None if scores.is_blind[row] else int(scores.best[row])]
    cuts = np.array([0, *(end for _, end, _ in stretches)])
    bits, is_predicted = scores.bits_between(row, cuts), scores.codes(row) != START_CODE
    blind = math.log2(scores.targets.sizes[row]) * np.add.reduceat(is_predicted, cuts[:-1], 0, int)
    return [
        column if bits[column, place] < blind[place] - 1e-6 else None
        for place, (_, _, column) in enumerate(stretches)
    ]


def _look(scores: Scores, column: int | None) -> tuple[str, str]:
    if column is None:
        return _NONE if len(scores.references) > 1 else "", CHANCE
    return visible(str(scores.references[column])), sources.source_colour(column)
