"""Which source wrote this? A model of each source prices a text, and the cheapest fits best."""

from dataclasses import replace

from fcm_core.errors import MAX_ORDER
from fcm_core.identification.results import Scores
from fcm_plot.text.escaping import in_markdown, visible
from fcm_ui.controls import sliders
from fcm_ui.data import identifying, named
from fcm_ui.data.identifying import Question
from fcm_ui.data.scene import Scene
from fcm_ui.data.warm_up import USUAL
from fcm_ui.live.layout import (
    Choice,
    Columns,
    Control,
    Divider,
    Fold,
    Layout,
    Place,
    Row,
    Sidebar,
    Slider,
    Stack,
    Words,
)
from fcm_ui.views import source_parts
from fcm_ui.views.identify import take_away
from fcm_ui.views.identify.parts import answer, parts, row_on_show
from fcm_ui.views.page import Page
from fcm_ui.views.pieces import Sentence, formula, optional

_MOST_IN_A_MENU = 500
_K = Slider(
    "Order k",
    identifying.K,
    f"{sliders.ORDER_HELP} Until you move it, it is the one that suits the sources best.",
    between=(0, MAX_ORDER, 1),
    called="the order k",
    width=220,
)
_ALPHA = sliders.fitted_alpha(
    "Smoothing α",
    identifying.ALPHA,
    "Until you move it, each source has its own most likely α.",
    called="the smoothing α",
    width=220,
)
_FILES = Choice(
    "Use",
    identifying.FILES,
    {"listed": "The lab's files", "upload": "My own files"},
    "The lab has six languages, its examples and any files of the course.",
    also_sets=lambda files: {one: one.default for one in identifying.OF_THE_FILES},
    hides_label=True,
)
_EACH = Choice(
    "One target is",
    identifying.EACH,
    {"on": "Each record", "off": "Each file"},
    "A file can hold many records or series, such as the genomes of a FASTA file.",
    also_sets=lambda each: {identifying.TARGET: identifying.TARGET.default},
)
_FORMULA = r"""
A model of order $k$ counts each source, and then stops learning. It gives a symbol $s$ after the
context $c$ the probability

$$P(s \mid c) = \frac{n(c,s) + \alpha}{N(c) + r\alpha}$$

and pays $-\log_2 P$ bits for it. $r$ is the number of symbols that the text and the sources have
together, so a symbol that a source lacks is only one with a count of 0.

**Perplexity** is 2 to the power of the bits per symbol. **NRC**, the normalised relative
compression, is the bits per symbol over $\log_2 r$: at 1, a source does no better than a blind
guess. A source's **probability** is its share of the sum of $2^{-\text{bits}}$. That assumes that
one of them wrote it all.

The **colours** are the cheapest way to share the text out among $m$ sources, where each switch
costs $11 + \log_2\big((T-1)(m-1)\big)$ bits. So a few foreign words make no stretch of their own,
and symbols that no source has take their neighbours' colour.
A stretch is grey if its source pays as much for it as a blind guess would.
"""


def layout(scene: Scene) -> Layout:
    asked = identifying.question(scene)
    beside = Sidebar([_FILES, _files(scene), _EACH if asked.has_series else None, _credits(scene)])
    reading = Stack([Control("reading")] if scene[identifying.FILES] == "upload" else [])
    if not asked.references:
        how = "Upload" if scene[identifying.FILES] == "upload" else "Choose"
        start = f"{how} a sample of each source in the sidebar, such as a text in each language."
        return [beside, reading, Words(start, "info")]
    if refusal := identifying.past_a_limit(asked):
        return [beside, reading, Words(refusal, "error")]
    both = [replace(_K, value=asked.k), replace(_ALPHA, value=asked.thumb_alpha)]
    fitted = "fitted" if asked.is_fitted else Control("refit", "Back to the fitted k and α")
    return [
        beside,
        reading,
        Row([both, fitted], gap="medium"),
        _from_files(scene, identifying.scores(asked)) if asked.targets else _typed(scene, asked),
        formula("How a source is scored", _FORMULA),
    ]


def _files(scene: Scene) -> Layout:
    if scene[identifying.FILES] == "upload":
        return [
            Control("upload_references", "Sources: a sample of each"),
            Control("upload_targets", "Targets: what to identify"),
        ]
    return [
        Control("references", "Sources: a sample of each", setting=identifying.REFERENCES),
        Control("targets", "Targets: what to identify", setting=identifying.TARGETS),
    ]


def _credits(scene: Scene) -> Layout:
    if scene[identifying.FILES] == "upload":
        return []
    chosen = (*scene[identifying.REFERENCES], *scene[identifying.TARGETS])
    credits = dict.fromkeys(filter(None, map(named.credit, chosen)))
    return [Words("\n\n".join(map(in_markdown, credits)), "caption")] if credits else []


def _typed(scene: Scene, asked: Question) -> Layout:
    box = source_parts.box(identifying.typed_in(scene), asked.text, "Type or paste a text")
    return [
        Columns([[box, Sentence()], optional("ranking")], [3, 2]),
        _details("along"),
    ]


def _from_files(scene: Scene, scores: Scores) -> Layout:
    row, names = row_on_show(scene, scores), scores.targets.names
    if row is None:
        return [optional("unlike"), Sentence(), "closest", _details()]
    text = Stack(["about", source_parts.box()], gap="xxsmall")
    if len(names) == 1:
        return [
            optional("unlike"),
            Columns([[text, Sentence()], "ranking"], [3, 2]),
            optional("along"),
            _details(),
        ]
    listed = {one + 1: visible(str(names[one]), 60) for one in range(len(names))[:_MOST_IN_A_MENU]}
    choice = Choice(
        "Look at one target",
        identifying.TARGET,
        listed | {row + 1: visible(str(names[row]), 60)},
        "Or click its bar above.",
        is_menu=True,
        width=360,
        value=row + 1,
    )
    return [
        optional("unlike"),
        Sentence(),
        Place("closest", on_click="choose_target"),
        Divider(),
        choice,
        Columns([[text, "verdict"], "ranking"], [3, 2]),
        _details("along"),
    ]


def _details(*more: str) -> Fold:
    title = "The numbers: bits, perplexity and NRC"
    return Fold(
        title, optional("numbers", *more), is_lazy=True, key="numbers", icon=":material/table:"
    )


PAGE = Page(
    name="identify",
    title="Which source?",
    menu="Use a model",
    question="Which source wrote this?",
    cases={
        "One word": "files=listed&passage=liberdade",
        "Close cousins": "passage=Los niños juegan en la calle todas las tardes de verano. "
        "As crianças não querem voltar para casa antes do jantar.",
    },
    layout=layout,
    parts=parts,
    sliders=[_K, _ALPHA],
    kernels=(*USUAL, "model", "sources"),
    python=take_away.python,
    files=take_away.files,
    has_result=lambda scene: answer(identifying.question(scene)) is not None,
    main_charts=("closest", "passage", "ranking"),
    main_controls=("identify_k", "identify_alpha"),
)
