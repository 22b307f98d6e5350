"""The diagram beside the table's editor, which joins the frames of whatever page is open."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from fcm_plot.charts import state_diagram
from fcm_plot.charts.base import Chart
from fcm_ui.data import settings
from fcm_ui.data.own_table import OwnTable
from fcm_ui.data.scene import Scene
from fcm_ui.live.cache import cached
from fcm_ui.live.parts import Parts, PartsFunction

DIAGRAM = "own-diagram"


@dataclass(frozen=True)
class WithTable:
    frames: PartsFunction

    def __call__(self, scene: Scene) -> Iterator[Parts]:
        frames = self.frames(scene)
        if (first := next(frames, None)) is not None:
            yield first | {DIAGRAM: _diagram(scene[settings.TABLE])}
            yield from frames


@cached
def _diagram(table: OwnTable) -> Chart:
    return replace(state_diagram.of_chain(table.chain), name=DIAGRAM)
