"""What Study shows: views of the rows so far, one question each."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd

from fcm_core.study import curves, features, maps, recovery
from fcm_core.study.designs import Features, Recovery
from fcm_core.study.sweeps import Sweep
from fcm_plot.charts.base import Chart
from fcm_plot.charts.maps import map_chart
from fcm_plot.charts.sweeps import sweep_chart
from fcm_plot.text import map_words, study_tables, sweep_words
from fcm_plot.text.escaping import visible
from fcm_ui.data import settings, sweep_draws
from fcm_ui.data.scene import Scene
from fcm_ui.live.cache import cached
from fcm_ui.live.parts import Part, Parts, Table, Text, charts
from fcm_ui.text import study_snippets
from fcm_ui.views import captions
from fcm_ui.views.study import study_charts, study_run, study_words
from fcm_ui.views.study.study_run import Rows

TABS = {
    "accuracy": "Who finds k",
    "map": "How much data",
    "confusion": "Confusion",
    "alpha": "Estimates of α",
    "bitrate": "Bitrates",
    "calibration": "Calibration",
}
_MOST_LENGTHS = 6
_COVERED = tuple(setting.name for setting in study_run.DESIGN)

RowsOfParts = list[Parts]  # the parts of each row of the page


def parts(scene: Scene) -> Iterator[Parts]:
    if rows := study_run.on_show(scene):
        found = {name: part for row in rows_of_parts(scene, rows) for name, part in row.items()}
        found["sentence"] = _with_progress(found["sentence"], rows)
        said = (visible(rows.name, 100), study_words.caption(rows.design, len(rows.table)))
        yield found | captions.own(" · ".join(filter(None, said)), _COVERED)


def _with_progress(sentence: Part, rows: Rows) -> Part:
    """Say in the sentence that a run is unfinished, since Present and a site show no bar."""
    share, count = study_run.progress(rows.design, len(rows.table))
    if share == 1 or not isinstance(sentence, Text):
        return sentence
    return Text(f"**Unfinished: {count} are in.** {sentence.text}")


def rows_of_parts(scene: Scene, rows: Rows) -> RowsOfParts:
    return _rows_of_parts(rows, *_view(scene, rows), scene.own.get("pinned_study"))


def snippet(scene: Scene, rows: Rows) -> str:
    return study_snippets.snippet(rows.design, len(rows.table), *_view(scene, rows))


def methods_shown(rows: Rows, everyone: str) -> tuple[str, ...]:
    return tuple((curves.methods_in if everyone == "on" else curves.usually_shown)(rows.table))


def _view(scene: Scene, rows: Rows) -> tuple[str, str, tuple[str, ...]]:
    methods = methods_shown(rows, scene[settings.STUDY_ALL])
    return scene[settings.STUDY_TAB], study_run.method(scene, rows), methods


@cached
def _accuracy(rows: Rows) -> pd.DataFrame:
    return recovery.accuracy(rows.table)


@cached
def _rows_of_parts(
    rows: Rows, tab: str, method: str, methods: tuple[str, ...], pinned: Rows | None
) -> RowsOfParts:
    design = rows.design
    if isinstance(design, Features):
        return _first_experiment(rows.table, design)
    if isinstance(design, Sweep):
        return _sweep(rows.table, design, methods)
    assert isinstance(design, Recovery)
    views: dict[str, Callable[[], RowsOfParts]] = {
        "accuracy": lambda: _who_finds_k(rows, design, methods, pinned),
        "map": lambda: _how_much_data(rows.table, design, methods),
        "confusion": lambda: _confusion(rows.table, design, method),
        "alpha": lambda: _alpha(rows.table, design),
        "bitrate": lambda: _bitrate(rows.table),
        "calibration": lambda: _calibration(rows.table),
    }
    return views[tab]()


def _sweep(table: pd.DataFrame, design: Sweep, methods: tuple[str, ...]) -> RowsOfParts:
    of_noise, caveat = sweep_draws.noise_for(design), ""
    if study_run.refusal(of_noise):
        noise, caveat = {}, " Whether noise would do as well is past this server's limit to try."
    else:
        noise = sweep_draws.whole(of_noise).rows
    if design.by:
        found = maps.map_of_sweep(table, design)
        chart, said = (
            map_chart(found, "found", methods, noise),
            map_words.sentence(found, "found", noise),
        )
    else:
        chart = sweep_chart(table, design.vary, "found", methods, noise)
        said = sweep_words.sentence(table, design.vary, "found", noise)
    return [charts(chart), _said(said + caveat)]


def _who_finds_k(
    rows: Rows, design: Recovery, methods: tuple[str, ...], pinned: Rows | None
) -> RowsOfParts:
    shares = _accuracy(rows)
    shares = shares[shares["method"].isin(methods)]
    key = "Brackets hold 95% intervals. The excess is the mean bits per symbol over the optimum."
    if "ceiling" in methods:
        key += " The Bayes ceiling is told how k and α are drawn, so on average no method beats it."
    return [
        charts(study_charts.accuracy(shares, design, _accuracy(pinned) if pinned else None)),
        _said(study_words.recovery(shares)),
        _table(study_tables.accuracy_rows(shares, design), "Accuracy and excess bitrate by method"),
        {"key": Text(key, "caption")},
    ]


def _how_much_data(table: pd.DataFrame, design: Recovery, methods: tuple[str, ...]) -> RowsOfParts:
    axes = maps.Axis("k", np.array(design.orders)), maps.Axis("length", np.array(design.lengths))
    found = maps.Map(table.assign(alphabet_size=design.alphabet_size), *axes)
    return [charts(map_chart(found, "found", methods, {})), _said(study_words.data_needed(found))]


def _confusion(table: pd.DataFrame, design: Recovery, method: str) -> RowsOfParts:
    first, *rules = (
        _by_length(table, partial(study_charts.confusion, design=design, method=name))
        for name in (method, *design.rule_names)
    )
    return [first, _said(study_words.confusion(table, method)), *rules]


def _alpha(table: pd.DataFrame, design: Recovery) -> RowsOfParts:
    statistics = recovery.alpha_statistics(table, design)
    first, *others = (
        _by_length(
            table, partial(study_charts.alpha_estimates, design=design, given=given, column=name)
        )
        for given, name in recovery.ALPHA_COLUMNS.items()
    )
    return [
        first,
        _said(study_words.alpha(statistics)),
        *others,
        _table(study_tables.alpha_rows(statistics), "Estimates of α beside the paper's"),
        {"key": Text(study_tables.TREATMENT.replace("*", "\\*"), "caption")},
    ]


def _bitrate(table: pd.DataFrame) -> RowsOfParts:
    return [
        _by_length(table, partial(study_charts.bitrates, method="two_step")),
        _said(study_words.bitrate(table)),
        _by_length(table, partial(study_charts.bitrates, method="grid")),
    ]


def _calibration(table: pd.DataFrame) -> RowsOfParts:
    bins = recovery.calibration(table)
    return [charts(study_charts.calibration(bins)), _said(study_words.calibration(bins))]


def _first_experiment(table: pd.DataFrame, design: Features) -> RowsOfParts:
    by_order = features.by_order(table, design)
    has_shares = by_order["pami_finds_k"].notna().any()
    return [
        charts(
            study_charts.peaks(by_order),
            study_charts.pami_map(features.pami_by_setting(table, design)),
        ),
        _said(study_words.features(by_order) if has_shares else ""),
        {"key": Text(features.left_out(design) or "", "caption")},
        _table(study_tables.feature_rows(by_order), "Where each measure peaks, by true order"),
    ]


def _by_length(table: pd.DataFrame, chart: Callable[[pd.DataFrame], Chart]) -> Parts:
    return _in_a_row(*(chart(part) for _, part in list(table.groupby("length"))[-_MOST_LENGTHS:]))


def _in_a_row(*some: Chart) -> Parts:
    row = charts(*some)
    spare: Part = Text("")  # one alone must not fill the page's width
    return row if len(row) > 1 else row | {f"beside-{next(iter(row))}": spare}


def _said(sentence: str) -> Parts:
    return {"sentence": Text(sentence)}


def _table(rows: list[dict[str, str]], alt: str) -> Parts:
    return {"table": Table(rows, alt)}
