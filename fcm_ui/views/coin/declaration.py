"""Is it random? The reader's own coin flips, beside the digits of π."""

from fcm_ui.data import settings
from fcm_ui.data.scene import Scene
from fcm_ui.data.warm_up import USUAL
from fcm_ui.live.layout import Columns, Control, Layout, Words
from fcm_ui.views.coin import flips
from fcm_ui.views.coin.parts import parts, refusal
from fcm_ui.views.page import Page
from fcm_ui.views.pieces import Sentence


def layout(scene: Scene) -> Layout:
    box = Control("flips", "Type a hundred coin flips or more, without a coin, and press Enter")
    if why := refusal(scene):
        return [box, Words(f"{why} Type H and T, or any two keys.", "info")]
    own: Layout = ["flips", "flips-posterior", Sentence()]
    pi = ["pi", "pi-posterior", "pi-sentence"]
    return [box, Columns([own, pi], gap="large")]


PAGE = Page(
    name="coin",
    title="Is it random?",
    menu="Learn",
    question="Is it random?",
    cases={
        "Too even": "flips="
        "HTHTHHTHTTHTHTHHTHTHTTHHTHTHTHTTHTHHTHTHTHHTTHTHTHTTHTHTHHTHTTHTHTHHTHTHTTHTHHTH",
        "A fair coin": "flips="
        "HHTHTTTTHHTHTTHTTHHTHHHHTHTHHTTHTHHTTHTHHTHTTHTTTTHTHTTHTTHTHHTTTHTHTTHHHHHHTTTT",
    },
    layout=layout,
    parts=parts,
    kernels=(*USUAL, "chance"),
    python=lambda scene: flips.snippet(flips.flips(scene[settings.FLIPS])),
    has_result=lambda scene: not refusal(scene),
    main_charts=("flips",),
    main_controls=("flips",),
    lesson_charts=("flips", "flips-posterior", "pi", "pi-posterior"),
)
