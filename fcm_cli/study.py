"""`fcm-lab study`."""

import json
from argparse import Namespace
from dataclasses import fields, replace

import pandas as pd
from tqdm import tqdm
from tqdm.contrib.logging import logging_redirect_tqdm

from fcm_cli.tables import aligned
from fcm_core.study import features, recovery, running
from fcm_core.study.designs import PAPER_LAGS, Features, Recovery
from fcm_core.study.table import has_header
from fcm_ui.per_page.study import study_words


def run(arguments: Namespace) -> None:
    design = _design(arguments)
    bar = None
    resumed = None

    def progress(done: int) -> None:
        # The bar waits for the first rows, so that a refusal is the only line on stderr.
        nonlocal bar, resumed
        if resumed is None:
            resumed = done
            return
        if bar is None:
            bar = tqdm(total=design.row_count, initial=resumed, unit=" sequences", mininterval=0.5)
        bar.update(done - bar.n)

    try:
        with logging_redirect_tqdm():  # a cluster's warning gets a line of its own
            rows = running.run(
                design, arguments.out, arguments.threads, arguments.scheduler, progress
            )
    finally:
        if bar is not None:
            bar.close()
    print(_json(rows, design) if arguments.json else _report(rows, design))


def _design(arguments: Namespace) -> Recovery | Features:
    kind = Recovery if arguments.study == "recovery" else Features
    given = {f.name: getattr(arguments, f.name) for f in fields(kind)}
    design = kind(**{name: value for name, value in given.items() if value is not None})
    if isinstance(design, Features) and arguments.max_lag is None and arguments.out:
        # The same command once stopped at the paper's lags whatever the orders, and must resume.
        earlier = replace(design, max_lag=PAPER_LAGS)
        return earlier if has_header(arguments.out, earlier) else design
    return design


def _json(rows: pd.DataFrame, design: Recovery | Features) -> str:
    if isinstance(design, Recovery):
        return json.dumps(recovery.summary(rows, design), indent=2, allow_nan=False)
    return json.dumps(features.summary(rows, design), indent=2, allow_nan=False)


def _report(rows: pd.DataFrame, design: Recovery | Features) -> str:
    if isinstance(design, Features):
        table = aligned(study_words.feature_rows(features.by_order(rows, design)))
        return "\n".join([*table, "", features.left_out(design)]).rstrip()
    accuracy = study_words.accuracy_rows(recovery.accuracy(rows), design)
    alphas = study_words.alpha_rows(recovery.alpha_statistics(rows, design))
    return "\n".join([*aligned(accuracy), "", *aligned(alphas), "", study_words.TREATMENT])
