"""The figure of a sweep's rows."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from fcm_core.errors import InputError, is_several, listed
from fcm_core.study import curves, maps, no_pattern, running
from fcm_core.study.designs import PAPER_LAGS
from fcm_plot.charts.maps import map_chart
from fcm_plot.charts.sweeps import sweep_chart
from fcm_plot.finishing import finished

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure


def sweep(rows: pd.DataFrame, watch: str = "found", methods: Iterable[str] | None = None) -> Figure:
    """Draw how each method fares as one setting varies, or a map for each method if two do.

    A point is ringed, and a cell has a question mark, where the method would choose that k about as
    often with no pattern at all. Finding those draws some sequences of noise.

    Parameters
    ----------
    rows : pandas.DataFrame
        From `fcm_core.sweep`, or a table of `fcm-lab study sweep` as `pandas.read_csv` reads it.
    watch : {"found", "k", "alpha_error", "bits_lost"}
        The share of sequences whose k is found, with its 95% interval. Or the median, with the
        middle 80% of the draws, of the k chosen, of |α* − α|, or of the bits per symbol above the
        optimum's. An α* that is not identified counts as an infinite error.
    methods : iterable of str, optional
        Whose curves to draw. By default those of the two-step, the grid, the evidence, any cutoff
        and each rule.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> import fcm_core
    >>> rows = fcm_core.sweep("length", [300, 1_000, 5_000], replicates=10, k=6)
    >>> [trace.name for trace in sweep(rows).data if trace.name]
    ['Two-step', 'Grid', 'Evidence', 'Chosen about as often with no pattern']
    """
    varied, known = curves.varied(rows), curves.methods_in(rows)
    if watch not in curves.WATCHED:
        raise InputError(f"watch must be one of {listed(curves.WATCHED)}, not {watch!r}.")
    if methods is None:
        methods = curves.usually_shown(rows)
    names = list(dict.fromkeys(methods)) if is_several(methods) else [str(methods)]
    if not names or not set(names) <= set(known):
        raise InputError(f"methods must be some of {listed(known)}, not {names!r}.")
    noise: curves.Rows = {}
    if watch in curves.OF_THE_ORDER:
        noise = running.run(no_pattern.noise_design(rows, _max_order(rows)))
    if len(varied) == 2:
        return finished(map_chart(maps.map_of(rows, *varied), watch, names, noise))
    return finished(sweep_chart(rows, varied[0], watch, names, noise))


def _max_order(rows: pd.DataFrame) -> int:
    """The largest order that the sweep tried. A plain CSV has lost it, and gets the default."""
    if "settings" in rows and (found := re.search(r"max_order=(\d+)", rows["settings"].iloc[0])):
        return int(found[1])
    default = max(PAPER_LAGS, int(np.max(rows["k"])), int(np.max(rows["grid_k"])))
    return getattr(rows, "attrs", {}).get("max_order", default)
