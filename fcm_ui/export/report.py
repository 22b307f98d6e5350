"""One HTML file with the charts, the choices and the settings, which opens with no network."""

import json
import uuid
from collections.abc import Iterator
from html import escape

from plotly.offline import get_plotlyjs

from fcm_core import Analysis, Sequence
from fcm_core.models.chains import Chain
from fcm_core.rivalry.results import Rivals
from fcm_plot.charts import comparison, dependence, likelihood, surprise, transitions
from fcm_plot.charts import sequence as sequence_charts
from fcm_plot.charts.base import Chart, toolbar
from fcm_plot.charts.rivals import picture
from fcm_plot.charts.surface import surface
from fcm_plot.text import notation, truths
from fcm_ui.results import computed, contests, fitted
from fcm_ui.results.computed import Subject, View
from fcm_ui.text import chain_sentences, model_sentences, rival_sentences, sentences, tables
from fcm_ui.text.markup import as_html

_MOST_CONTEXTS = 64
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1B1F27; max-width: 60rem; margin: 2rem auto;
       padding: 0 1rem; overflow-wrap: anywhere }
table { border-collapse: collapse; margin: 1rem 0 }
th, td { padding: .2rem .9rem .2rem 0; text-align: left; vertical-align: top;
         border-bottom: 1px solid #ddd }
th { white-space: nowrap }
h2 { margin-top: 2.5rem }
.chart { margin: 1.5rem 0 }
"""


def report_html(
    name: str, sequence: Sequence, analysis: Analysis, rivals: Rivals | None = None
) -> str:
    """The report for a file, read by the model that the evidence chooses."""
    best = analysis.evidence
    alpha = computed.usable(best.alpha)
    return view_report(
        View(Subject(uuid.uuid4(), name, sequence), best.k, alpha, analysis.max_order), rivals
    )


def view_report(view: View, rivals: Rivals | None, boxes: tuple[dependence.Boxes, ...] = ()) -> str:
    subject, sequence, analysis = view.subject, view.sequence, view.analysis
    truth, size = sequence.truth, len(sequence.alphabet)
    settings = [
        *computed.facts(subject),
        ("Orders tried", f"0 to {analysis.max_order}"),
        ("Model shown", notation.model(view.k, view.alpha)),
    ]
    run = computed.running_bitrate(subject, view.k, view.alpha)
    bps = float(run[1][-1])
    shuffled = computed.shuffled(subject, view.max_order)
    by_lag = {"truth": truth, "shuffled": shuffled, "chance": view.chance, "boxes": boxes}
    measures = ("pami", "excess", "cramer_v", "cohen_kappa")
    curves = likelihood.named_curves(view, (analysis.evidence.k,), None)
    parts = [
        f"<h1>FCM Lab report: {escape(subject.name)}</h1><table>",
        *(f"<tr><th>{label}<td>{escape(text)}" for label, text in settings),
        "</table><h2>The choice of k and α</h2>",
        as_html(sentences.verdict(analysis, truth)),
        as_html(contests.verdict(view, rivals)) if rivals else "",
        _table(tables.choice_rows(analysis, truth)),
        *map(as_html, analysis.notes),
        *(
            _chart(draw(analysis, truth))
            for draw in (surface, comparison.by_order, comparison.posterior)
        ),
        *(_rivals(sequence.head(rivals.length), rivals) if rivals and rivals.tried else ()),
        *(_known_table(truth.table) if truth and truth.table else ()),
        "<h2>The sequence</h2>",
        _chart(sequence_charts.strip(sequence)),
        _chart(sequence_charts.contexts(computed.contexts(subject, view.k), sequence, view.alpha)),
        _chart(
            sequence_charts.running(
                [sequence_charts.model_line(sequence, view.k, view.alpha, run)],
                size,
                truths.entropy_rate(truth),
            )
        ),
        as_html(sentences.learning(view.k, view.alpha, bps, size) + sentences.floor(truth, bps)),
        "<h2>Dependence</h2>",
        *(_chart(dependence.by_lag(name, analysis, **by_lag)) for name in measures),  # type: ignore[arg-type]
        as_html(sentences.dependence(analysis, view.chance, truth)),
        _table(tables.measure_rows(analysis, view.chance)),
        as_html(sentences.P_VALUES),
        "<h2>The likelihood of α</h2>",
        _chart(likelihood.levelled(curves, truth)),
        as_html(sentences.likelihood(analysis, curves[0].curve.fit, truth)),
        *_fitted_model(view, rivals),
    ]
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        '<meta name="generator" content="fcm-lab report/1">'
        f"<title>FCM Lab report: {escape(subject.name)}</title><style>{_STYLE}</style>"
        f"<script>{get_plotlyjs()}</script><body>\n" + "\n".join(parts) + "\n</html>\n"
    )


def _known_table(chain: Chain) -> Iterator[str]:
    yield "<h2>The table that drew it</h2>"
    yield _table(chain_sentences.rows(chain))
    yield f"<p>{escape(chain_sentences.outlook(chain).words)}</p>"


def _rivals(sequence: Sequence, rivals: Rivals) -> Iterator[str]:
    yield "<h2>Is it really memory?</h2>"
    yield _table(rival_sentences.rows(rivals))
    if rivals.best:
        yield _chart(picture(sequence, rivals.best))


def _fitted_model(view: View, rivals: Rivals | None) -> Iterator[str]:
    fit = fitted.fit(view)
    table, profile, length = fit.table, fit.profile, len(fit.sequence)
    yield f"<h2>The fitted model: {notation.model(fit.k, fit.likeliest)}</h2>"
    notes = (
        sentences.if_random(view.analysis, view.sequence.truth).strip(),
        sentences.if_weak(view.analysis).strip(),
        f"It has the counts of the first {length:,} symbols." * (fit.subject != view.subject),
        model_sentences.coverage(len(table), fit.k, table.size),
        model_sentences.smoothing_note(fit.likeliest),
    )
    yield as_html(" ".join(filter(None, notes)))
    if is_cut := len(table) > _MOST_CONTEXTS:
        rows = fitted.sorted_rows(fit, "commonest")[:_MOST_CONTEXTS]
    else:
        rows = fitted.sorted_rows(fit, "alphabet")
    title = f"The {rows.size} commonest contexts" if is_cut else "The transition table"
    if rows.size:
        yield _chart(transitions.heat_map(table, rows, fit.sequence.alphabet, fit.alpha, title))
    points = contests.change_points(fit.sequence, rivals)
    yield _chart(surprise.along(profile, table.size, range(length), points))
    yield as_html(model_sentences.profile(profile.mean, fit.sequence, rivals))


def _table(rows: list[dict[str, str]]) -> str:
    head = "".join(f"<th>{escape(name)}" for name in rows[0])
    body = ("".join(f"<td>{escape(cell)}" for cell in row.values()) for row in rows)
    return f"<table><tr>{head}<tr>{'<tr>'.join(body)}</table>"


def _chart(chart: Chart) -> str:
    figure = chart.figure() | {"config": toolbar() | {"responsive": True}}
    spec = json.dumps(figure, allow_nan=False).replace("<", "\\u003c")
    return (
        f'<div class="chart" id="{chart.name}"></div>'
        f'<script>Plotly.newPlot("{chart.name}", {spec})</script>'
    )
