"""The parts of “What comes later?”: each symbol's odds step by step, and in the long run."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fcm_core import Chain, InputError, Model
from fcm_core.models.base import process_of
from fcm_core.models.fitted_model import counts_after
from fcm_core.models.markov_process import check_contexts
from fcm_core.sequences.symbol_names import last_context, typed
from fcm_plot.charts.base import DASHES, Chart, axis, long_form, symbol_colour
from fcm_plot.text.escaping import in_chart, in_markdown
from fcm_plot.text.labels import context_labels, short, symbol_labels
from fcm_plot.text.notation import counted
from fcm_ui.data import model_choice, settings
from fcm_ui.data.fitted import Fit, is_quick, outlook
from fcm_ui.data.scene import Scene
from fcm_ui.live.cache import cached
from fcm_ui.live.parts import LATER, Parts, Text, charts
from fcm_ui.text import chain_sentences, sentences
from fcm_ui.views.model import table_parts

_MOST_LINES = 6
_EXACT = "This is exact. Move the model's k or α to ask a model that was fitted to its sequence."


@dataclass(frozen=True)
class Question:
    """A model, a context to start from and a symbol to wait for.

    The model is `table` if there is one, and otherwise that of `fit`.
    """

    fit: Fit
    table: Chain | None
    context: tuple[int, ...]
    symbol: str

    @property
    def model(self) -> Model:
        return self.table or self.fit.model

    @property
    def names(self) -> list[str]:
        return [self.fit.sequence.alphabet[code] for code in self.context]


def parts(scene: Scene, fit: Fit) -> Iterator[Parts]:
    alphabet, steps = fit.sequence.alphabet, scene[settings.STEPS]
    try:
        check_contexts(len(alphabet), fit.k if known_table(scene) is None else 0)
    except InputError as error:
        yield {"too-deep": Text(f"{error} Lower the model's k to see them.", "note")}
        return
    question = question_of(scene, fit)
    context, table = np.array(question.context, np.uint8), question.table
    label = context_labels(alphabet, context[None])[0] if context.size else ""
    course = _course(question, steps)
    words = _sentence(label, steps, course[-1], alphabet, "your table" if table else "the model")
    random = sentences.if_random(scene.view.analysis, scene.view.sequence.truth)
    sentence = Text(f"{words} {_EXACT}" if table else random + words)
    if not (table or is_quick(fit)):
        first = charts(_chart(label, course, alphabet, None))
        yield first | {"sentence": sentence, "reach": LATER, "long-run": LATER}
    known = chain_sentences.outlook(table) if table else outlook(fit)
    yield charts(_chart(label, course, alphabet, known.long_run)) | {
        "sentence": sentence,
        "reach": Text(_reach(question)),
        "long-run": Text(in_markdown(known.words)),
    }


def known_table(scene: Scene) -> Chain | None:
    """Return the user's own table if it is the source and neither k nor α is set, or else None.

    It is used in place of a fit because the sequence of an absorbing table says nothing of it.
    """
    is_asked = scene[settings.SOURCE] == "table" and model_choice.given(scene) == (None, None)
    return scene[settings.TABLE].chain if is_asked else None


def contexts(scene: Scene, fit: Fit) -> table_parts.Shown:
    """Return `table_parts.on_show`, with the context read at the known table's order if any."""
    shown = table_parts.on_show(scene, fit)
    if (table := known_table(scene)) is None:
        return shown
    text = "" if shown.error else model_choice.typed_text(scene, settings.CONTEXT, table.alphabet)
    usual, names = np.zeros(table.k, np.uint8), typed(text, table.alphabet)
    context = last_context(names, table.alphabet, table.k) if names else usual
    return replace(shown, usual=usual, context=context)


def question_of(scene: Scene, fit: Fit) -> Question:
    """Return the scene's question. Its symbol defaults to the rarest that can come next."""
    alphabet, table = fit.sequence.alphabet, known_table(scene)
    context = contexts(scene, fit).context
    if (symbol := model_choice.typed_text(scene, settings.REACH, alphabet)) not in alphabet:
        odds = process_of(table).ahead(context, 1) if table else counts_after(fit.model, context)
        symbol = alphabet[int(np.where(odds > 0, odds, np.inf).argmin())]
    return Question(fit, table, tuple(context.tolist()), symbol)


@cached
def _course(question: Question, steps: int) -> np.ndarray:
    return process_of(question.model).course(np.array(question.context, np.uint8), steps)


@cached
def _reach(question: Question) -> str:
    try:
        wait = question.model.reach(question.symbol, question.names)
    except InputError as error:
        return str(error)
    return chain_sentences.reach(wait, question.fit.sequence.alphabet, in_markdown)


def _sentence(label: str, steps: int, odds: np.ndarray, alphabet: tuple[str, ...], who: str) -> str:
    after = f"after “{in_markdown(short(label))}”" if label else "from the start"
    ranked = chain_sentences.ranked(dict(zip(alphabet, odds.tolist(), strict=True)), 4)
    return f"**{counted(steps, 'step')} {after}**, {who} expects {in_markdown(ranked)}."


def _chart(
    label: str, course: np.ndarray, alphabet: tuple[str, ...], long_run: dict[str, float] | None
) -> Chart:
    steps, shown = range(1, len(course) + 1), np.sort(np.argsort(-course.max(axis=0))[:_MOST_LINES])
    after = f" after “{in_chart(short(label))}”" if label else ""
    cut = f" (the {_MOST_LINES} likeliest symbols)" if len(alphabet) > _MOST_LINES else ""
    chart = Chart(
        "ahead",
        f"What comes later{after}{cut}",
        axis("Steps ahead", range=[0.7, len(course) + 0.3], dtick=1 if len(course) <= 20 else None),
        axis("Probability", rangemode="tozero", tickformat=".0%"),
        height=330,
        numbers=long_form(
            ("symbol", "steps", "probability"),
            [(name, steps, odds) for name, odds in zip(alphabet, course.T, strict=True)],
        ),
    )
    for symbol, dash in zip(shown.tolist(), ("solid", "solid", *DASHES), strict=False):
        name, colour = in_chart(symbol_labels(alphabet)[symbol]), symbol_colour(symbol)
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
