"""The pieces of layout that many pages have."""

from dataclasses import dataclass

from fcm_ui.data import contests, settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import Control, Fold, Layout, Place, Row, Stack, Words

_SIDE_BY_SIDE = ("α", "k", "α and k", "lengths", "alphabet sizes")
PIN = Control(
    "pin",
    "Pin",
    ("Unpin", *(f"Several {what}" for what in _SIDE_BY_SIDE), "The paper's Figure 3"),
)
ALL_METHODS = Control("all_methods", "All methods", setting=settings.STUDY_ALL)


@dataclass(frozen=True)
class Sentence(Stack):
    """The place of the part "sentence", which reads the page out.

    It stands under the title if it is `on_top`, or if a file's summary would push it out of sight.
    """

    items: Layout = (Place("sentence", is_optional=True),)
    on_top: bool = False


def sentence_and_rivals(scene: Scene, on_top: bool = False) -> Sentence:
    """Return the sentence's place for a page whose parts go through `with_rivals`."""
    rivals = None if contests.is_plain(scene.view.sequence) else "rivals"
    return Sentence([*Sentence.items, rivals], on_top=on_top)


def optional(*names: str, on_click: str = "") -> list[Place]:
    """Return places for parts that a page makes only at times."""
    return [Place(name, is_optional=True, on_click=on_click) for name in names]


def control_row(scene: Scene, items: Layout) -> Row | Fold:
    """Return a row for a page's own controls. A phone folds it, to keep the chart in sight."""
    return Fold("More controls", [Row(items)], key="controls") if scene.on_phone else Row(items)


def formula(title: str, body: str) -> Fold:
    """Return a folded section of Markdown and TeX, which is typeset only once it is opened."""
    return Fold(title, [Words(body)], is_lazy=True, key=title, icon=":material/function:")
