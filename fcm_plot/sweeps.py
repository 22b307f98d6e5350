"""The figure of a sweep's rows."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from fcm_core.errors import InputError, is_several, listed
from fcm_core.study import curves
from fcm_plot.charts.sweeps import sweep_chart
from fcm_plot.finishing import finished

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure


def sweep(rows: pd.DataFrame, watch: str = "found", methods: Iterable[str] | None = None) -> Figure:
    """Draw how each method fares as one setting varies.

    Parameters
    ----------
    rows : pandas.DataFrame
        From `fcm_core.sweep`, or a table of `fcm-lab study sweep` as `pandas.read_csv` reads it.
    watch : {"found", "k", "alpha_error", "bits_lost"}
        The share of sequences whose k is found, with its 95% interval. Or the median, with the
        middle 80% of the draws, of the k chosen, of |α* − α|, or of the bits per symbol above the
        optimum's. An α* that is not identified counts as an infinite error.
    methods : iterable of str, optional
        Whose curves to draw. By default the two-step's, the grid's, the evidence's and each rule's.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> import fcm_core
    >>> rows = fcm_core.sweep("length", [300, 1_000, 5_000], replicates=10, k=6)
    >>> [trace.name for trace in sweep(rows).data if trace.name]
    ['Two-step', 'Grid', 'Evidence']
    """
    vary, known = curves.varied(rows), curves.methods_in(rows)
    if watch not in curves.WATCHED:
        raise InputError(f"watch must be one of {listed(curves.WATCHED)}, not {watch!r}.")
    if methods is None:
        methods = (*curves.MAIN_METHODS, *curves.rules_in(rows))
    names = list(methods) if is_several(methods) else [str(methods)]
    if not names or not set(names) <= set(known):
        raise InputError(f"methods must be some of {listed(known)}, not {names!r}.")
    return finished(sweep_chart(rows, vary, watch, names))
