"""Run a study's tasks, into memory or into a table that survives being killed."""

from __future__ import annotations

import os
from collections.abc import Callable, Generator, Iterable, Mapping
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from fcm_core.errors import InputError, check_whole
from fcm_core.kernels.workers import on_dask, on_threads
from fcm_core.study.designs import Design, Features, Recovery, Row, shared_fields
from fcm_core.study.rules import Rule
from fcm_core.study.sweeps import SETTINGS, Sweep, by_fields
from fcm_core.study.table import TableWriter, open_table, read_table

if TYPE_CHECKING:
    import pandas as pd

# Small tasks give the first rows at once; a cluster needs larger ones to repay its messages.
_THREAD_TASK, _CLUSTER_TASK = 250_000, 2_000_000
_ROWS_TRIED_AGAIN = 20


def batches(
    design: Design, done: int = 0, threads: int | None = None, scheduler: str | None = None
) -> Generator[list[Row], None, None]:
    """The rows after the first `done`, in order."""
    if scheduler:
        return on_dask(design.rows, design.tasks(done, _CLUSTER_TASK), scheduler)
    if threads is not None:
        threads = check_whole(threads, "The number of threads", 1, 1024)
    return on_threads(design.rows, design.tasks(done, _THREAD_TASK), threads)


def to_frame(design: Design, rows: list[Row]) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(rows, columns=design.columns)


def run(
    design: Design,
    out: Path | None = None,
    threads: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int], object] = lambda done: None,
) -> pd.DataFrame:
    """All rows of a study. `progress` hears how many are done, first before any work."""
    if out is None:
        rows: list[Row] = []
        progress(0)
        with closing(batches(design, 0, threads, scheduler)) as results:
            for batch in results:
                rows += batch
                progress(len(rows))
        return to_frame(design, rows)
    with open_table(out, design) as table:
        if table.done and design.rules:
            _check_rules(table, out)
        progress(table.done)
        with closing(batches(design, table.done, threads, scheduler)) as results:
            for batch in results:
                table.append(batch)
                progress(table.done)
        table.file.seek(0)
        return read_table(table.file)[1]


def _check_rules(table: TableWriter, path: Path) -> None:
    """Refuse rows that a rule no longer gives, or an edited rule would get its old results."""
    design = table.design
    table.file.seek(0)
    stored = read_table(table.file)[1]
    for index in np.unique(np.linspace(0, table.done - 1, _ROWS_TRIED_AGAIN).round()).astype(int):
        now = dict(zip(design.columns, design.row(int(index)), strict=True))
        for name in design.rule_names:
            if (before := stored[f"{name}_k"][index]) != now[f"{name}_k"]:
                raise InputError(
                    f"{path} was left as it is. The rule {name!r} has changed: in row {index} it "
                    f"chose k = {before}, and now {now[f'{name}_k']}. Choose another file."
                )


def recovery_study(
    lengths: tuple[int, ...] = (1_000, 10_000, 100_000),
    sequences: int = 1_000,
    *,
    k_range: tuple[int, int] = (1, 10),
    alpha_range: tuple[float, float] = (0.0, 1.0),
    alpha_step: float = 0.005,
    alphabet_size: int = 4,
    seed: int = 1,
    cutoff: bool = False,
    rules: Mapping[str, Rule] | None = None,
    out: str | os.PathLike[str] | None = None,
) -> pd.DataFrame:
    """The paper's second experiment: draw (k, α) at random, and see which method finds them again.

    Parameters
    ----------
    lengths : tuple of int
        The lengths T of the sequences.
    sequences : int
        How many sequences to draw at each length.
    k_range : (int, int)
        The smallest and the largest true k, drawn evenly. The methods try 1 up to the largest.
    alpha_range : (float, float)
        The smallest and the largest true α.
    alpha_step : float
        The true α is drawn evenly from the multiples of this step above the smallest.
    alphabet_size : int
        The number of symbols, r.
    seed : int
        The same seed gives the same rows, on any number of cores.
    cutoff : bool
        Also try the last lag whose pami is beyond chance. That takes about five times as long.
    rules : dict of str to callable, optional
        Your own ways to choose k, as in `sweep`.
    out : str or path, optional
        A table to write and to resume, as in `sweep`.

    Returns
    -------
    pandas.DataFrame
        A row for each sequence: its `length`, `seed`, true `k` and `alpha`, and their `bps`; α* at
        the true k, `alpha_given_k`; the posterior of the evidence's k, `confidence`; and
        `METHOD_k`, `METHOD_alpha` and `METHOD_bps` for each method and rule.

    See Also
    --------
    sweep : Vary one setting and hold the rest.

    Examples
    --------
    >>> rows = recovery_study(lengths=(10_000,), sequences=5, k_range=(1, 3))
    >>> float((rows.evidence_k == rows.k).mean())
    1.0
    """
    shared = shared_fields(k_range, alpha_range, alpha_step, alphabet_size, seed)
    design = Recovery(lengths=lengths, sequences=sequences, cutoff=cutoff, rules=rules, **shared)
    return _called(design, out)


def features_study(
    length: int = 100_000,
    replicates: int = 100,
    *,
    max_lag: int | None = None,
    k_range: tuple[int, int] = (1, 10),
    alpha_range: tuple[float, float] = (0.0, 1.0),
    alpha_step: float = 0.005,
    alphabet_size: int = 4,
    seed: int = 1,
    out: str | os.PathLike[str] | None = None,
) -> pd.DataFrame:
    """The paper's first experiment: pami, ν and κ at every lag, over replicates of every (k, α).

    Parameters
    ----------
    length : int
        The length T of each sequence.
    replicates : int
        How many sequences to draw at each (k, α).
    max_lag : int, optional
        The last lag measured: by default 10, or the largest k where that is more.
    k_range : (int, int)
        The smallest and the largest true k. Every k between them is used.
    alpha_range : (float, float)
        The smallest and the largest true α.
    alpha_step : float
        The step from one α to the next. The defaults make 201,000 sequences.
    alphabet_size : int
        The number of symbols, r.
    seed : int
        The same seed gives the same rows, on any number of cores.
    out : str or path, optional
        A table to write and to resume, as in `sweep`.

    Returns
    -------
    pandas.DataFrame
        A row for each sequence: its `replicate`, `seed`, `k` and `alpha`, and `pami_H`,
        `cramer_v_H` and `cohen_kappa_H` for each lag H.

    Examples
    --------
    >>> rows = features_study(10_000, 1, max_lag=4, k_range=(2, 3), alpha_range=(0.5, 0.5))
    >>> rows.filter(like="pami").idxmax(axis=1).tolist()
    ['pami_2', 'pami_3']
    """
    shared = shared_fields(k_range, alpha_range, alpha_step, alphabet_size, seed)
    return _called(Features(length=length, replicates=replicates, max_lag=max_lag, **shared), out)


def sweep(
    vary: str,
    values: Iterable[float],
    replicates: int = 100,
    seed: int = 0,
    source: Any = None,
    rules: Mapping[str, Rule] | None = None,
    *,
    by: Mapping[str, Iterable[float]] | None = None,
    cutoff: bool = False,
    out: str | os.PathLike[str] | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """Vary one setting of a simulation, hold the rest, and let each method choose k and α.

    Parameters
    ----------
    vary : {"length", "k", "alpha", "alphabet_size", "amount"}
        The setting to vary. "amount" is a twist's, and needs `twist`.
    values : iterable of numbers
        Its values. They are sorted, and a repeated one counts once.
    replicates : int
        How many sequences to draw at each value.
    seed : int
        The same seed gives the same rows, on any number of cores. A replicate keeps its own seed
        from one value to the next, so the values are paired and not independent.
    source : Chain or FittedModel, optional
        Draw from this model, whose order is then the true k. Only the length can vary.
    rules : dict of str to callable, optional
        Your own ways to choose k. Each takes a `Sequence` and returns a k from 0 to 20, and gets
        α* and the bitrate at that k. They are called one at a time, in the rows' order.
    by : dict, optional
        A second setting with its values, such as `{"k": [2, 4, 6]}`. Every pair of values is tried,
        and `fcm_plot.sweep` then draws a map for each method.
    cutoff : bool
        Also try the last lag whose pami is beyond chance. That takes about five times as long.
    out : str or path, optional
        Write the rows to this CSV file as they come, as a table that the Study page opens. The same
        call takes up an unfinished table where it stopped. Any other file is refused, and kept.
    **settings
        What is held, as in `simulate`: `length` (10,000), `k` (3), `alpha` (0.3),
        `alphabet_size` (4), `twist` and `amount`. And `max_order`, the largest k that the methods
        try: 10, or the largest true k where that is more.

    Returns
    -------
    pandas.DataFrame
        A row for each sequence: its `replicate`, `seed` and settings; the `bps` at the true
        (k, α); α* at the true k, `alpha_given_k`; and `METHOD_k`, `METHOD_alpha` and `METHOD_bps`
        for `two_step`, `grid`, `bic`, `aic`, `evidence`, `optimum`, each rule and any `cutoff`. The
        methods choose as in `analyze`, so the evidence may answer k = 0.

    See Also
    --------
    fcm_plot.sweep : Draw these rows.
    recovery_study : Draw k and α at random instead.

    Examples
    --------
    >>> rows = sweep("length", [2_000, 5_000], replicates=5, k=6, alpha=0.3)
    >>> (rows.two_step_k == rows.k).groupby(rows.length).mean().to_dict()
    {2000: 0.0, 5000: 1.0}
    """
    if unknown := [name for name in settings if name not in SETTINGS]:
        raise InputError(f"A sweep has no setting {unknown[0]!r}. It holds {', '.join(SETTINGS)}.")
    given: dict[str, Any] = {"values": values, "source": source, "rules": rules, **settings}
    given |= by_fields(by)
    design = Sweep(vary=vary, replicates=replicates, seed=seed, cutoff=cutoff, **given)
    rows = _called(design, out)
    rows.attrs["max_order"] = design.max_order  # which `fcm_plot.sweep` needs, and no column holds
    return rows


def _called(design: Design, out: Any) -> pd.DataFrame:
    if not isinstance(out, str | os.PathLike | None):
        raise InputError(f"out must be the path of a file, not {type(out).__name__}.")
    # A rule may keep state, or wait for the shared threads, so it gets one thread of its own.
    return run(design, None if out is None else Path(out), threads=1 if design.rules else None)
