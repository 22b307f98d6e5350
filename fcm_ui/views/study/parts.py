"""What Study shows: views of the rows so far, one question each."""

from collections.abc import Callable, Iterator
from functools import partial

import pandas as pd

from fcm_core.study import curves, features, recovery
from fcm_core.study.designs import Features, Recovery
from fcm_core.study.sweeps import Sweep
from fcm_plot.charts.base import Chart
from fcm_plot.charts.sweeps import sweep_chart
from fcm_plot.text import study_tables, sweep_words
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
_IN_THE_SENTENCE = ("two_step", "evidence")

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
    """Return the methods to show. The cutoff is always one, as a study has it only on request."""
    methods = rows.design.methods if isinstance(rows.design, Recovery) else ()
    return tuple(m for m in methods if everyone == "on" or m in (*curves.MAIN_METHODS, "cutoff"))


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
        return _sweep(rows.table, design)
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


def _sweep(table: pd.DataFrame, design: Sweep) -> RowsOfParts:
    of_noise, caveat = sweep_draws.noise_for(design), ""
    if study_run.refusal(of_noise):
        noise, caveat = {}, " Whether noise would do as well is past this server's limit to try."
    else:
        noise = sweep_draws.whole(of_noise).rows
    chart = sweep_chart(table, design.vary, "found", curves.MAIN_METHODS, noise)
    return [charts(chart), _said(sweep_words.sentence(table, design.vary, "found", noise) + caveat)]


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
    methods = tuple(sorted(methods, key=lambda name: name not in _IN_THE_SENTENCE))
    shares = {name: recovery.accuracy_by_order(table, design, name) for name in methods}
    first, *others = (
        _in_a_row(*(study_charts.found_map(shares[name], name) for name in methods[at : at + 2]))
        for at in range(0, len(methods), 2)
    )
    return [first, _said(study_words.data_needed(shares["two_step"], shares["evidence"])), *others]


def _confusion(table: pd.DataFrame, design: Recovery, method: str) -> RowsOfParts:
    return [
        _by_length(table, partial(study_charts.confusion, design=design, method=method)),
        _said(study_words.confusion(table, method)),
    ]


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
