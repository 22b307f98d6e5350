"""Run a study's tasks, into memory or into a table that survives being killed."""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from fcm_core.errors import check_whole
from fcm_core.kernels.workers import on_dask, on_threads
from fcm_core.study.designs import Design, Features, Recovery, Row, shared_fields
from fcm_core.study.table import open_table, read_table

if TYPE_CHECKING:
    import pandas as pd

# Small tasks give the first rows at once; a cluster needs larger ones to repay its messages.
_THREAD_TASK, _CLUSTER_TASK = 250_000, 2_000_000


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
        progress(table.done)
        with closing(batches(design, table.done, threads, scheduler)) as results:
            for batch in results:
                table.append(batch)
                progress(table.done)
        table.file.seek(0)
        return read_table(table.file)[1]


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
) -> pd.DataFrame:
    """The paper's second experiment: one row a sequence, with the truth and every method's choice.

    `cutoff` adds the last lag whose pami is beyond chance as one more method.

    >>> rows = recovery_study(lengths=(10_000,), sequences=5, k_range=(1, 3))
    >>> float((rows.evidence_k == rows.k).mean())
    1.0
    """
    shared = shared_fields(k_range, alpha_range, alpha_step, alphabet_size, seed)
    return run(Recovery(lengths=lengths, sequences=sequences, cutoff=cutoff, **shared))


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
) -> pd.DataFrame:
    """The paper's first experiment: one row a sequence, with pami, ν and κ at every lag.

    The lags go up to `max_lag`: by default 10, or the largest k where that is more.

    >>> rows = features_study(10_000, 1, max_lag=4, k_range=(2, 3), alpha_range=(0.5, 0.5))
    >>> rows.filter(like="pami").idxmax(axis=1).tolist()
    ['pami_2', 'pami_3']
    """
    shared = shared_fields(k_range, alpha_range, alpha_step, alphabet_size, seed)
    return run(Features(length=length, replicates=replicates, max_lag=max_lag, **shared))
