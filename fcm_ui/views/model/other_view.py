"""The layout, the Python and the downloads of Model on other data."""

from dataclasses import replace

from fcm_plot.text.escaping import in_markdown
from fcm_ui.data import computed, linked_snippet, model_pairs, named, settings
from fcm_ui.data.computed import Files
from fcm_ui.data.fitted import Fit
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import Choice, Columns, Control, Layout, Link, Place, Row, Slider, Words
from fcm_ui.views import saved_models, source_parts
from fcm_ui.views.model import model_snippets, model_words, other_parts
from fcm_ui.views.pieces import formula, optional, sentence_and_rivals

QUESTION = "How well does the model fit other data?"
_HELD_OUT = Slider(
    "Part held out (%)",
    settings.HELD_OUT,
    "The percentage at the sequence's end that is kept from the model.",
    between=(5, 95, 5),
    called="the part held out",
    width=220,
)


def sliders(scene: Scene) -> list[Slider]:
    return [_HELD_OUT] if scene[settings.AGAINST] == "rest" else []


def layout(scene: Scene, fit: Fit) -> Layout:
    pair = model_pairs.pair_for(scene)
    is_upload = scene[settings.AGAINST] == "upload"
    upload = Control("second_upload", "A second sequence") if is_upload else None
    refusal = f"{in_markdown(pair.refusal)} The charts show a held-out part instead."
    left: Layout = [
        Row([_against(), sliders(scene), upload], gap="medium", align="top"),
        Control("second_reading") if is_upload else None,
        Words(refusal, "error") if pair.refusal else None,
        Place("held-out", on_click="choose_k"),
        sentence_and_rivals(scene),
        "notes",
    ]
    body = left
    if linked_snippet.is_asked_for(scene):
        text = linked_snippet.on_show(scene).text
        box = source_parts.box(settings.SNIPPET, text, "Type a snippet")
        body = [Columns([left, [box, "verdict", "whose", optional("along")]], widths=[11, 9])]
    onward = Link("Which source wrote a text?", "identify", ":material/arrow_forward:")
    return [body, onward, formula("Scores, and overfitting", model_words.SCORE_FORMULA)]


def _against() -> Choice:
    first = {"rest": "A held-out part", "simulated": "Another simulation"}
    return Choice(
        "Try it on",
        settings.AGAINST,
        first | named.titles() | {"upload": "A second upload"},
        "Data that the model has not learned from. Another simulation has the next seed.",
        is_menu=True,
        width=230,
    )


def python(scene: Scene, fit: Fit) -> str:
    fits, count = linked_snippet.fits(scene, fit), len(other_parts.orders(scene, fit))
    pair = model_pairs.pair_for(scene)
    whole = scene.view.subject if pair.is_held_out else None
    is_shown = linked_snippet.is_asked_for(scene)
    snippet = linked_snippet.on_show(scene).target(pair.alphabet) if is_shown else None
    return model_snippets.other(whole, fits, count, snippet)


def files(scene: Scene, fit: Fit) -> Files:
    pair = model_pairs.pair_for(scene)
    model = saved_models.saved(lambda: replace(fit, subject=pair.training).model)
    return model | computed.opened_files([pair.training, pair.other])
