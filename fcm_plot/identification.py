"""The figure of an identification."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING

from fcm_core import Identification, InputError
from fcm_core.identification.results import scores_of
from fcm_plot.charts import sources
from fcm_plot.finishing import finished

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def identify(
    result: Identification, target: Hashable | None = None, locate: bool = False
) -> Figure:
    """Draw which source fits best.

    For one target, it ranks the references by their bits per symbol. For several, it shows the 20
    targets with the lowest NRC, each under its best reference.

    Parameters
    ----------
    result : Identification
        From `fcm_core.identify`.
    target : optional
        The name of one target, to draw that alone.
    locate : bool, default False
        Draw the target's stretches instead, and each reference's lead along it.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> import fcm_core
    >>> result = fcm_core.identify("ABAB", {"pairs": "AABBAABB", "turns": "ABABABAB"}, k=1)
    >>> identify(result).layout.yaxis.ticktext
    ('turns', 'pairs')
    """
    if not isinstance(result, Identification):
        kind = type(result).__name__
        raise InputError(f"This draws what fcm_core.identify returns, not a {kind}.")
    scores = scores_of(result)
    if target is None and not locate and len(scores.targets.names) > 1:
        return finished(sources.closest(scores))
    row = scores.row(target)
    if locate:
        return finished(sources.along(scores, row, scores.stretches(row)))
    return finished(sources.ranking(scores, row), least_height=0)
