"""The public plots. Each computes what it needs, and draws through the dashboard's own charts."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

import fcm_core
from fcm_core import InputError
from fcm_core.errors import check_alpha, check_order, check_whole
from fcm_core.measures.middles import worked_middle
from fcm_core.models.base import Scoring
from fcm_core.models.fitted_model import FittedModel, transitions_of
from fcm_core.models.prediction import running_bitrate
from fcm_core.sequences.values import SequenceLike
from fcm_plot.charts import comparison, curves, dependence_by_name
from fcm_plot.charts import likelihood as likelihood_charts
from fcm_plot.charts import overview as overview_charts
from fcm_plot.charts import rivals as rival_charts
from fcm_plot.charts import sequence as sequence_charts
from fcm_plot.charts.dependence import DRAWN
from fcm_plot.charts.inside_lag import inside_lag
from fcm_plot.charts.named import looks, shared_alpha
from fcm_plot.charts.panels import arranged
from fcm_plot.charts.surface import surface
from fcm_plot.charts.transitions import heat_map
from fcm_plot.finishing import finished
from fcm_plot.inputs import Data, analysed, by_name, listed, with_boxes
from fcm_plot.text import notation, truths

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_LEFT, _RIGHT = (0, 0.44, 0, 1), (0.56, 1, 0, 1)


def overview(data: Data, max_order: int = 10, *, replicates: int = 100) -> Figure:
    """The paper's two steps and their cost: k* from pami, α* from the likelihood, and the bits.

    Parameters
    ----------
    data : Sequence, anything that `fcm_core.as_sequence` takes, or a dict of those
        A dict's keys name the curves.
    max_order : int
        The largest order and lag to try, from 1 to 20. It is never below a simulation's true k.
    replicates : int
        How many fresh draws of a simulation, or shuffles of any other sequence, make the boxes.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> sequence = fcm_core.simulate(k=3, alpha=0.3, length=10_000, seed=1)
    >>> [trace.name for trace in overview(sequence, replicates=5).data[:3]]
    ['5 replicates', 'This sequence', 'k* = 3']
    """
    sequences = [with_boxes(one, replicates) for one in analysed(data, max_order)]
    pami, *small = overview_charts.step_one(sequences)
    width = 0.44 / len(small)
    placed = [
        (pami, (0, 0.39, 0.48, 1)),
        *(
            (chart, (at * width, (at + 1) * width - 0.05, 0, 0.25))
            for at, chart in enumerate(small)
        ),
        (overview_charts.step_two(sequences), (0.48, 0.72, 0, 1)),
        (overview_charts.costs(sequences), (0.76, 1, 0, 1)),
    ]
    return finished(arranged("", 520, placed))


def dependence(
    data: Data,
    max_lag: int = 10,
    *,
    measure: str = "pami",
    replicates: int = 100,
    from_model: bool = False,
    columns: int | None = None,
    lag: int | None = None,
) -> Figure:
    """A measure of dependence at each lag, over boxes of replicates and the limits of chance.

    Parameters
    ----------
    data : Sequence, anything that `fcm_core.as_sequence` takes, or a dict of those
        A dict's keys name the curves.
    max_lag : int
        The largest lag, from 1 to 20. It is never below a simulation's true k.
    measure : {"pami", "excess", "cramer_v", "cohen_kappa"}
        "excess" is pami less what chance alone gives.
    replicates : int
        How many fresh draws of a simulation, or shuffles of any other sequence, make the boxes.
    from_model : bool
        Draw a real sequence's boxes from its fitted model, and not from shuffles.
    columns : int, optional
        Give each sequence a panel, with this many in a row and a scale for each row. By default
        they share one chart.
    lag : int, optional
        Show pami worked out at this lag of the first sequence, beside the chart: what follows one
        middle, with and without the symbol before it. It does not go with `columns`.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> figure = dependence({"short": "AAB" * 50, "long": "AAAB" * 50}, 4, replicates=0)
    >>> [trace.name for trace in figure.data]
    ['short', 'k* = 2', 'long', 'k* = 3']
    """
    if not isinstance(measure, str) or measure not in DRAWN:
        raise InputError(f"The measure must be one of {', '.join(DRAWN)}, not {measure!r}.")
    if columns is not None and lag is not None:
        raise InputError("Give `columns` or `lag`, not both: a lag is shown beside a single chart.")
    columns = None if columns is None else check_whole(columns, "The number of columns", 1, 20)
    found = analysed(data, max_lag, "The largest lag")
    lag = None if lag is None else check_whole(lag, "The lag", 1, found[0].analysis.max_order)
    chances = [fcm_core.chance(one.sequence, one.analysis.max_order) for one in found]
    sequences = [
        replace(with_boxes(one, replicates, measure == "excess", from_model), chance=chance)
        for one, chance in zip(found, chances, strict=True)
    ]
    if columns:
        return finished(dependence_by_name.in_panels(measure, sequences, columns))
    first, shuffled = sequences[0], None
    if len(sequences) == 1 and measure == "pami":
        mixed, deepest = fcm_core.shuffle(first.sequence, seed=0), first.analysis.max_order
        shuffled = dependence_by_name.telling_shuffle(
            first, lambda: fcm_core.analyze(mixed, deepest)
        )
    chart = dependence_by_name.overlaid(measure, sequences, shuffled)
    if lag:
        middle = worked_middle(first.sequence, lag, chances[0])
        inside = first.titled(inside_lag(middle, first.sequence.alphabet))
        return finished(arranged("", 0, [(chart, _LEFT), (inside, (0.62, 1, 0, 1))]))
    for trace in chart.traces:  # on a page, pami's legend serves the other measures
        if len(sequences) == 1 and trace["name"] in (first.name, *(b.name for b in first.boxes)):
            trace["showlegend"] = True
    return finished(chart)


def likelihood(
    data: Data, max_order: int = 10, *, orders: Iterable[int] = (), mirror: bool = False
) -> Figure:
    """The likelihood of α, with its peak α* and the peak's 95% interval.

    A simulation is drawn at the two-step rule's order k*, and any other sequence at the order
    that the evidence chooses.

    Parameters
    ----------
    data : Sequence, anything that `fcm_core.as_sequence` takes, or a dict of those
        A dict's keys name the curves.
    max_order : int
        The largest order to try, from 1 to 20. It is never below a simulation's true k.
    orders : iterable of int
        More orders, at which the first sequence is drawn too.
    mirror : bool
        Show the log-likelihood itself beside the bitrate, which is its mirror image. By default
        each curve's peak is put at 0.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> likelihood(fcm_core.simulate(2, 0.5, 5_000, seed=1), orders=[1]).data[-2].name
    'k = 1'
    """
    more = [check_order(order, "Each order") for order in listed(orders)]
    sequences = analysed(data, max_order)
    named, truth = likelihood_charts.named_curves(sequences, more), shared_alpha(sequences)
    if not mirror:
        return finished(likelihood_charts.levelled(named, truth))
    passes = curves.real_passes(sequences[0].sequence, named[0].curve.fit.k)
    left = likelihood_charts.absolute(named, truth)
    right = likelihood_charts.mirrored(named, truth, passes)
    return finished(arranged("", 0, [(left, _LEFT), (right, _RIGHT)]))


def bitrates(data: Data, max_order: int = 10) -> Figure:
    """Each order's bitrate at its best α, beside the whole surface with each method's choice.

    Parameters
    ----------
    data : Sequence, anything that `fcm_core.as_sequence` takes, or a dict of those
        A dict's keys name the curves. The surface is the first one's.
    max_order : int
        The largest order to try, from 1 to 20. It is never below a simulation's true k.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> bitrates("ABRACADABRA" * 20, max_order=4).data[0].x
    (0, 1, 2, 3, 4)
    """
    first, *_ = sequences = analysed(data, max_order)
    left = comparison.by_order(first.analysis, first.truth, sequences)
    right = first.titled(surface(first.analysis, first.truth, sequences[1:]))
    whole = arranged("", 460, [(left, (0, 0.36, 0, 1)), (right, (0.45, 1, 0, 1))])
    # The empirical entropy goes last, so that programs find the other traces where they were.
    whole.traces.append(whole.traces.pop(len(left.traces) - 1))
    return finished(whole)


def learning(
    data: Data,
    k: int | Iterable[int] | None = None,
    alpha: float | Iterable[float] | None = None,
) -> Figure:
    """The bitrate so far, as a model reads the sequence and learns from it.

    Parameters
    ----------
    data : Sequence, anything that `fcm_core.as_sequence` takes, or a dict of those
        A dict's keys name the curves.
    k : int or list of int, optional
        The model's order. A list gives one for each curve. By default it is a simulation's true
        order, or else the evidence's.
    alpha : float or list of float, optional
        The model's smoothing. A list gives one for each curve. By default it is a simulation's
        true α, or else the most likely one.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> [trace.name for trace in learning("ABC" * 50, k=[0, 1], alpha=0.5).data]
    ['k = 0, α = 0.5', 'k = 1, α = 0.5']
    """
    given = by_name(data), listed(k), listed(alpha)
    count = max(map(len, given))
    if any(len(values) not in (1, count) for values in given):
        sizes = "{} sequences, {} of k and {} of α".format(*map(len, given))
        raise InputError(f"Give one k and one α, or one for each curve, and not {sizes}.")
    sequences, orders, alphas = (list(values) * (count // len(values)) for values in given)
    lines: list[sequence_charts.Line] = []
    for (name, one), order, smoothing, look in zip(
        sequences, orders, alphas, looks(), strict=False
    ):
        model = _model(one, order, smoothing)
        run = running_bitrate(one, *model)
        line = sequence_charts.model_line(one, *model, run, name)
        lines.append((line[0], *look, run) if name or lines else line)
    floor = truths.entropy_rate(sequences[0][1].truth) if len(given[0]) == 1 else None
    return finished(sequence_charts.running(lines, (len(s.alphabet) for _, s in sequences), floor))


def transitions(model: FittedModel | SequenceLike, rows: int = 16) -> Figure:
    """A fitted model's table: after each context, the probability of each next symbol.

    Parameters
    ----------
    model : a model from `fcm_core.fit`, or a sequence
        A sequence is fitted first, at the evidence's order.
    rows : int
        The most contexts to show, from 1 to 256. Of a larger table, these are the commonest.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> transitions(fcm_core.fit("ABAB" * 10, k=1, alpha=0)).data[0].z
    ([0.0, 1.0], [1.0, 0.0])
    """
    most = check_whole(rows, "The number of rows", 1, 256)
    if not isinstance(model, FittedModel):
        if isinstance(model, Scoring):
            raise InputError("Only a model from `fit` has one table. Try this one's to_frame().")
        model = fcm_core.fit(model)
    table = transitions_of(model)
    if not len(table):
        raise InputError(f"There is no context to show: no segment is longer than k = {model.k}.")
    shown, title = np.arange(len(table)), "The transition table"
    if len(table) > most:
        shown = np.argsort(-table.totals, stable=True)[:most]
        title = f"The {most} commonest of {len(table):,} contexts"
    title += f" ({notation.model(model.k, model.alpha)})"
    alpha = 1.0 if model.alpha is None else model.alpha
    return finished(heat_map(table, shown, model.alphabet, alpha, title), 0)


def rivals(sequence: SequenceLike, max_order: int = 10, *, rival: str | None = None) -> Figure:
    """The bits that each rival explanation saves over a plain order, beside one rival's picture.

    Parameters
    ----------
    sequence : Sequence, or anything that `fcm_core.as_sequence` takes
    max_order : int
        The largest order to try, from 1 to 20.
    rival : str, optional
        The name of the rival to picture, as `fcm_core.rivals` lists it. By default it is the
        winner, or else the one that saves most.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> seasons = fcm_core.simulate(1, 0.3, 2_000, seed=1, twist="period", amount=5)
    >>> rivals(seasons, max_order=2).data[0].customdata[0]
    'period'
    """
    sequence = fcm_core.as_sequence(sequence)
    result = fcm_core.rivals(sequence, max_order)
    tried = {one.name: one for one in result.tried}
    if not tried:
        raise InputError("No rival can be tried on this sequence, so there is nothing to draw.")
    if rival is not None and rival not in list(tried):
        raise InputError(f"The rival must be one of {', '.join(tried)}, not {rival!r}.")
    chosen = tried[rival] if rival else result.leading
    assert chosen
    left = rival_charts.savings(result, chosen)
    right = rival_charts.picture(sequence.head(result.length), chosen)
    return finished(arranged("", 440, [(left, (0, 0.33, 0, 1)), (right, (0.47, 1, 0, 1))]))


def _model(sequence: fcm_core.Sequence, k: Any, alpha: Any) -> tuple[int, float]:
    truth = sequence.truth
    if k is None:
        k = truth.k if truth else fcm_core.analyze(sequence).evidence.k
    k = check_order(k, "k")
    if alpha is None and truth:
        alpha = truth.alpha
    if alpha is None:
        alpha = fcm_core.fit_alpha(sequence, k).alpha
    return k, 1.0 if alpha is None else check_alpha(alpha)
