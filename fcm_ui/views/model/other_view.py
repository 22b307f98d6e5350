"""The layout, the Python and the downloads of Model on other data."""

from fcm_plot.text.escaping import in_markdown
from fcm_ui.data import computed, model_pairs, model_race, named, settings
from fcm_ui.data.computed import Files
from fcm_ui.data.fitted import Fit
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import Choice, Columns, Control, Layout, Place, Row, Slider, Words
from fcm_ui.views import saved_models
from fcm_ui.views.model import model_snippets, model_words, other_parts
from fcm_ui.views.pieces import formula, optional, sentence_and_rivals

QUESTION = "How well does the model fit other data?"
_HELD_OUT = Slider(
    "Held out, %",
    settings.HELD_OUT,
    "The percentage at the sequence's end that is kept from the model.",
    between=(5, 95, 5),
    called="the part held out",
)


def sliders(scene: Scene) -> list[Slider]:
    return [_HELD_OUT] if scene[settings.AGAINST] == "rest" else []


def layout(scene: Scene, fit: Fit) -> Layout:
    pair, race = model_pairs.pair_for(scene), model_race.race(scene, fit)
    is_upload = scene[settings.AGAINST] == "upload"
    upload = Control("second_upload", "A second sequence") if is_upload else None
    refusal = f"{in_markdown(pair.refusal)} The charts show a held-out part instead."
    left: Layout = [
        Row([_against(), sliders(scene), upload], gap="medium"),
        Control("second_reading") if is_upload else None,
        Words(refusal, "error") if pair.refusal else None,
        Place("held-out", on_click="choose_k"),
        sentence_and_rivals(scene),
        "notes",
    ]
    right: Layout = [
        Control("snippet", "Which model fits this snippet better?"),
        Row([Control(f"write_{n}", f"Let model {n} write") for n in (1, 2)], align="top"),
        Words(model_words.unknown(race.error, pair.alphabet), "error") if race.error else None,
        optional("odds", "snippet", "whose"),
    ]
    return [
        Columns([left, right], widths=[11, 9]),
        formula("Scores, and the odds that bits stand for", model_words.SCORE_FORMULA),
    ]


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
    race, count = model_race.race(scene, fit), len(other_parts.orders(scene, fit))
    whole = scene.view.subject if model_pairs.pair_for(scene).is_held_out else None
    return model_snippets.other(whole, race.fits[0], race.fits[1], count, race.names)


def files(scene: Scene, fit: Fit) -> Files:
    pair, first = model_pairs.pair_for(scene), model_race.race(scene, fit).fits[0]
    model = saved_models.saved(lambda: first.model)
    return model | computed.opened_files([pair.training, pair.other])
