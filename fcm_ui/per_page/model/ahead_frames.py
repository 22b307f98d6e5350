"""What comes later? Each symbol's odds step by step after a context, and in the long run."""

from collections.abc import Iterator

import numpy as np

from fcm_core import InputError
from fcm_core.models.base import process_of
from fcm_core.models.fitted_model import counts_after
from fcm_core.models.markov_process import check_contexts
from fcm_plot.charts.base import DASHES, Chart, axis, long_form, symbol_colour
from fcm_plot.text import model_table
from fcm_plot.text.escaping import in_chart, in_markdown, visible
from fcm_plot.text.notation import counted
from fcm_ui.frames.parts import LATER, Frame, Text, charts
from fcm_ui.frames.scene import Scene
from fcm_ui.per_page.model import asked, table_frames
from fcm_ui.results import fitted
from fcm_ui.results.cache import cached
from fcm_ui.results.computed import Subject
from fcm_ui.results.fitted import Fit, is_quick, outlook
from fcm_ui.state import settings
from fcm_ui.text import chain_sentences, sentences

_MOST_LINES = 6


def frames(scene: Scene, fit: Fit) -> Iterator[Frame]:
    alphabet, steps = fit.sequence.alphabet, scene[settings.STEPS]
    try:
        check_contexts(len(alphabet), fit.k)
    except InputError as error:
        yield {"too-deep": Text(f"{error} Lower the model's k to see them.", "note")}
        return
    context = table_frames.on_show(scene, fit).context
    label = model_table.context_labels(alphabet, context[None])[0] if context.size else ""
    course = _course(fit, tuple(context.tolist()), steps)
    random = sentences.if_random(scene.view.analysis, scene.view.sequence.truth)
    sentence = Text(random + _sentence(label, steps, course[-1], alphabet))
    if not is_quick(fit):
        first = charts(_chart(label, course, alphabet, None))
        yield first | {"sentence": sentence, "reach": LATER, "long-run": LATER}
    known = outlook(fit)
    yield charts(_chart(label, course, alphabet, known.long_run)) | {
        "sentence": sentence,
        "reach": Text(_reach(fit, awaited(scene, fit, context), tuple(context.tolist()))),
        "long-run": Text(in_markdown(known.words)),
    }


def awaited(scene: Scene, fit: Fit, context: np.ndarray) -> str:
    """The symbol to reach. Until one is chosen, it is the one least often seen next."""
    alphabet = fit.sequence.alphabet
    if (chosen := asked.typed_text(scene, settings.REACH, alphabet)) in alphabet:
        return chosen
    return alphabet[_rarest(fit.subject, fit.k, tuple(context.tolist()))]


@cached
def _rarest(subject: Subject, k: int, context: tuple[int, ...]) -> int:
    return int(counts_after(fitted.model(subject, k, 1), np.array(context, np.uint8)).argmin())


@cached
def _course(fit: Fit, context: tuple[int, ...], steps: int) -> np.ndarray:
    return process_of(fit.model).course(np.array(context, np.uint8), steps)


@cached
def _reach(fit: Fit, symbol: str, context: tuple[int, ...]) -> str:
    alphabet = fit.sequence.alphabet
    try:
        wait = fit.model.reach(symbol, [alphabet[code] for code in context])
    except InputError as error:
        return str(error)
    return chain_sentences.reach(wait, alphabet, in_markdown)


def _sentence(label: str, steps: int, odds: np.ndarray, alphabet: tuple[str, ...]) -> str:
    after = f"after “{in_markdown(model_table.short(label))}”" if label else "from the start"
    ranked = chain_sentences.ranked(dict(zip(alphabet, odds.tolist(), strict=True)), 4)
    return f"**{counted(steps, 'step')} {after}**, the model expects {in_markdown(ranked)}."


def _chart(
    label: str, course: np.ndarray, alphabet: tuple[str, ...], long_run: dict[str, float] | None
) -> Chart:
    steps, shown = range(1, len(course) + 1), np.sort(np.argsort(-course.max(axis=0))[:_MOST_LINES])
    after = f" after “{in_chart(model_table.short(label))}”" if label else ""
    cut = f" (the {_MOST_LINES} likeliest symbols)" * (len(alphabet) > _MOST_LINES)
    chart = Chart(
        "ahead",
        f"What comes later{after}{cut}",
        axis("Steps ahead", range=[0.7, len(course) + 0.3], dtick=1 if len(course) <= 20 else None),
        axis("Probability", rangemode="tozero", tickformat=".0%"),
        height=360,
        numbers=long_form(
            ("symbol", "steps", "probability"),
            [(name, steps, odds) for name, odds in zip(alphabet, course.T, strict=True)],
        ),
    )
    for symbol, dash in zip(shown.tolist(), ("solid", "solid", *DASHES), strict=False):
        name, colour = in_chart(visible(alphabet[symbol])), symbol_colour(symbol)
        marker = {"size": 9, "symbol": symbol % 6, "line": {"width": 0.5}}
        mode = "lines+markers" if len(course) <= 50 else "lines"
        look = {"mode": mode, "marker": marker, "yhoverformat": ".2%"}
        chart.line(
            name, steps, course[:, symbol], colour, "solid" if len(course) <= 50 else dash, **look
        )
        if long_run:
            chart.horizontal(long_run[alphabet[symbol]], "", colour)
    if long_run:
        chart.title += "; dotted, the long run"
    return chart
