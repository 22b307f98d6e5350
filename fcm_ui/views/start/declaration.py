"""Start: what a finite-context model is, in one picture that plays by itself, and the lessons."""

from collections.abc import Iterator

from fcm_plot.text.escaping import in_markdown
from fcm_ui.controls import lesson_links
from fcm_ui.data import computed, course, settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import (
    Columns,
    Heading,
    Layout,
    Link,
    Script,
    Stack,
)
from fcm_ui.live.parts import Data, Parts, Text
from fcm_ui.views.page import Page
from fcm_ui.views.stepper import stepper_data

_QUESTION = "FCM Lab: predict the next symbol from the last few"
_STORY = (
    "A **finite-context model** is a **Markov chain of order k** that learns as it reads. It looks "
    "at the last k symbols, counts what has followed them before, and bets on what comes next.\n\n"
    "A count of 0 means “not yet”, not “never”. So every count gets a small head start, **α**, and "
    "no symbol is ruled out.\n\n"
    "Bets are paid in **bits**. One bit is one yes-or-no answer: a symbol that was given ½ costs "
    "one, and ¼ costs two. To predict well is to compress well."
)


def parts(scene: Scene) -> Iterator[Parts]:
    subject = computed.typed("ABCABCABACABCABCABC")
    steps = computed.steps(subject, 1, 0.5, settings.MOST_STEPS)
    yield {"story": Text(_STORY), "stepper": Data(stepper_data(subject.sequence, 1, 0.5, steps))}


def layout(scene: Scene) -> Layout:
    ways_on = [
        lesson_links.next_link(scene),
        Link("See how k and α are chosen", "overview", ":material/dashboard:", sets={}),
        Link("Bring your own sequence", "compare", ":material/upload_file:", {"source": "upload"}),
    ]
    stepper = Script("stepper", {"position": 6, "compact": True})
    return [Columns([["story", Stack(ways_on)], stepper], [2, 3], gap="large"), _offered(scene)]


def _offered(scene: Scene) -> Layout:
    """List the course's lessons, or its files if it has none."""
    if course.served.lessons:
        chapters = lesson_links.menu(scene, lesson_links.upcoming(scene))
        return [Heading("Short lessons", level=2), Stack(chapters)]
    files = [
        Link(in_markdown(file.title), "overview", ":material/dataset:", {"source": name})
        for name, file in course.served.files.items()
    ]
    return [Heading("Sequences on this server", level=2), files]


PAGE = Page(
    name="start",
    title="Start",
    question=lambda scene: in_markdown(course.served.title) or _QUESTION,
    layout=layout,
    parts=parts,
    kernels=(),
    on_every_site={},
)
