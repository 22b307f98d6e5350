"""Simulate's second task: models of several orders write on from the sequence, or from a prompt."""

from collections.abc import Iterator
from dataclasses import replace

from fcm_core.sequences import prompts
from fcm_core.sequences.sequence import spell
from fcm_plot.text import notation
from fcm_plot.text.escaping import in_markdown
from fcm_ui.data import computed, continuations, settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import Choice, Columns, Control, Layout, Row, Slider, Stack, Words
from fcm_ui.live.parts import Parts, Text
from fcm_ui.text import sentences
from fcm_ui.views import snippets
from fcm_ui.views.pieces import Sentence, control_row

_LIVE_SYMBOLS = 1_000_000  # a longer sequence is read again only when a slider is let go
# On a log scale, since a deep model is already lost at α = 0.01.
_ALPHA = Slider(
    "Write with α",
    settings.CONTINUE_ALPHA,
    "At α = 0 the model writes only what it has seen after a context. With α above 0, one "
    "rare draw leads a deep model into contexts that it has never met, where it is lost.",
    stops=[0.0, *(float(f"{step}e{power}") for power in range(-4, 1) for step in (1, 2, 5)), 10.0],
    typed=f"Type any α up to {settings.LARGEST_ALPHA:,.0f}.",
    width=240,
    called="the α that the models write with",
)
_LENGTH = Slider(
    "Symbols to write",
    settings.CONTINUE_LENGTH,
    "How many new symbols each model writes. A longer text starts with the shorter.",
    stops=(10, 20, 50, 100, 200, 300, 500, 1_000, 2_000, settings.MOST_WRITTEN),
    width=200,
    called="the number of symbols to write",
)


def sliders(scene: Scene) -> list[Slider]:
    """No one thumb stands for the α of several orders, each at its best."""
    alpha = continuations.set_alpha(scene)
    return [_LENGTH] if alpha is None else [_LENGTH, replace(_ALPHA, value=alpha)]


def layout(scene: Scene, task: Choice) -> Layout:
    first_row: Layout = [task, Control("prompt", "Prompt"), Control("again", "Write again")]
    models: Layout = [
        Control("writers", "With k"),
        sliders(scene),
        Control("best_alphas", "Best α for each k"),
    ]
    panels = [
        Stack(
            [f"writer-{k}", f"cut-short-{k}", f"written-{k}", f"cost-{k}"],
            gap="xsmall",
            key=f"panel-{k}",
        )
        for k in scene[settings.CONTINUE_K]
    ]
    return [
        Row(first_row),
        control_row(scene, models),
        Sentence(),
        "ending",
        Columns(panels, gap="small", has_border=True)
        if panels
        else Words("Choose at least one order.", "info"),
    ]


def parts(scene: Scene) -> Iterator[Parts]:
    view, sequence = scene.view, scene.view.sequence
    if scene.rested and len(sequence) > _LIVE_SYMBOLS:
        return
    prompt = _shown_prompt(scene)
    ending = spell(sequence.alphabet, sequence.symbols[-60:])
    start = f"Your prompt: {prompt}" if prompt else f"The sequence ends: …{ending}"
    shown: Parts = {"ending": Text(start, "plain")}
    if random := sentences.if_random(view.analysis, sequence.truth):
        shown["sentence"] = Text(random + "What a model writes here repeats its luck.")
    for k in scene[settings.CONTINUE_K]:
        written, note = continuations.written(scene, k)
        bps = notation.fixed(computed.curve(view.subject, k, len(sequence)).fit.bps, 3)
        shown |= {
            f"writer-{k}": Text(f"**{notation.model(k, continuations.alpha_at(scene, k))}**"),
            f"written-{k}": Text(prompt + written, "plain"),
            f"cut-short-{k}": Text(in_markdown(note), "note"),
            f"cost-{k}": Text(f"Reads the sequence at {bps} bits a symbol, at best.", "caption"),
        }
    yield shown


def _shown_prompt(scene: Scene) -> str:
    """Return the prompt as it was typed, ready for the next symbol; or "" if it holds none."""
    text, alphabet = continuations.prompt(scene), scene.view.sequence.alphabet
    if not prompts.symbols_of(text, alphabet):
        return ""
    return text if all(len(name) == 1 for name in alphabet) else f"{text.rstrip()} "


def python(scene: Scene) -> str:
    writers = [(k, continuations.alpha_at(scene, k)) for k in scene[settings.CONTINUE_K]]
    length, seed = scene[settings.CONTINUE_LENGTH], scene[settings.CONTINUE_SEED]
    after = f", after={continuations.prompt(scene)!r}" if _shown_prompt(scene) else ""
    return snippets.about(
        scene.view,
        f"for k, alpha in {writers}:".replace("inf", 'float("inf")'),
        f"    print(fcm_core.continue_sequence(seq, k, alpha, {length=}, {seed=}{after}))",
        imports="",
    )
