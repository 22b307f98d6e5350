"""`fcm-lab study`."""

import json
from argparse import Namespace
from dataclasses import fields, replace
from typing import Any

import pandas as pd
from tqdm import tqdm
from tqdm.contrib.logging import logging_redirect_tqdm

from fcm_cli import model_sources
from fcm_cli.tables import aligned
from fcm_core import load
from fcm_core.study import curves, features, maps, no_pattern, recovery, running
from fcm_core.study.designs import PAPER_LAGS, Features, Recovery
from fcm_core.study.sweeps import Sweep
from fcm_core.study.table import has_header
from fcm_plot.text import map_words, notation, study_tables, sweep_words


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
    if isinstance(design, Sweep):
        noise = no_pattern.noise_design(rows, design.max_order)
        noise_rows = running.run(noise, None, arguments.threads, arguments.scheduler)
        print(_sweep_result(rows, design, noise_rows, arguments.json))
    else:
        print(_json(rows, design) if arguments.json else _report(rows, design))


def _design(arguments: Namespace) -> Recovery | Features | Sweep:
    kind = next(one for one in (Recovery, Features, Sweep) if one.kind == arguments.study)
    given: dict[str, Any] = {f.name: getattr(arguments, f.name, None) for f in fields(kind)}
    if kind is Sweep and arguments.table is not None:
        given["source"] = model_sources.table(arguments.table)
        model_sources.warn(arguments.table, given["source"].notes)
    elif kind is Sweep and arguments.load is not None:
        given["source"] = load(arguments.load)
    design = kind(**{name: value for name, value in given.items() if value is not None})
    if isinstance(design, Features) and arguments.max_lag is None and arguments.out:
        # The same command once stopped at the paper's lags whatever the orders, and must resume.
        earlier = replace(design, max_lag=PAPER_LAGS)
        return earlier if has_header(arguments.out, earlier) else design
    return design


def _sweep_result(rows: pd.DataFrame, design: Sweep, noise: pd.DataFrame, as_json: bool) -> str:
    if design.by:
        found = maps.map_of_sweep(rows, design)
        said = map_words.sentence(found, "found", noise)
        tables = {
            f"{notation.METHOD_NAMES[name]}: how often it": map_words.found_rows(found, name, noise)
            for name in curves.usually_shown(rows)
        }
    else:
        said = sweep_words.sentence(rows, design.vary, "found", noise)
        tables = {"How often each method": sweep_words.found_rows(rows, design.vary)}
    said = said.replace("**", "")
    if as_json:
        summary = curves.summary(rows, design) | {"sentence": said}
        summary["no_pattern"] = [
            record | place
            for place, part in curves.by_second_setting(rows, design)
            for record in no_pattern.records(part, noise, design.vary)
        ]
        return json.dumps(summary, indent=2, allow_nan=False)
    lines = []
    for whose, table in tables.items():
        lines += [f"{whose} finds k, of {design.replicates:,} at each value:", *aligned(table), ""]
    return "\n".join([*lines, said])


def _json(rows: pd.DataFrame, design: Recovery | Features) -> str:
    if isinstance(design, Recovery):
        return json.dumps(recovery.summary(rows, design), indent=2, allow_nan=False)
    return json.dumps(features.summary(rows, design), indent=2, allow_nan=False)


def _report(rows: pd.DataFrame, design: Recovery | Features) -> str:
    if isinstance(design, Features):
        table = aligned(study_tables.feature_rows(features.by_order(rows, design)))
        return "\n".join([*table, "", features.left_out(design)]).rstrip()
    accuracy = study_tables.accuracy_rows(recovery.accuracy(rows), design)
    alphas = study_tables.alpha_rows(recovery.alpha_statistics(rows, design))
    return "\n".join([*aligned(accuracy), "", *aligned(alphas), "", study_tables.TREATMENT])
