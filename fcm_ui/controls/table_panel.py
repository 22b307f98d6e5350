"""The layout of the table's editor, and the diagram in it, which joins any page's parts."""

from dataclasses import replace

from fcm_plot.charts import state_diagram
from fcm_plot.charts.base import Chart
from fcm_ui.controls import sidebar
from fcm_ui.data import settings
from fcm_ui.data.own_table import OwnTable
from fcm_ui.data.scene import Scene
from fcm_ui.live.cache import cached
from fcm_ui.live.layout import Columns, Control, Layout, Row, Stack, Words

DIAGRAM = "own-diagram"


def is_open(scene: Scene) -> bool:
    return scene[settings.SOURCE] == "table" and scene[settings.EDITOR] == "on"


def layout(scene: Scene) -> Stack:
    error = scene.own.get("table_error")
    left: Layout = [
        Row([Control("table_head", options=("Use this table",))]),
        Control("table_cells"),
        Words(error, "error") if error else sidebar.long_run(scene),
        Control("table_notes"),
    ]
    columns = Columns([left, [DIAGRAM, Control("table_paste")]], widths=[13, 7])
    return Stack([columns], key="table_editor", has_border=True)


@cached
def diagram(table: OwnTable) -> Chart:
    return replace(state_diagram.of_chain(table.chain), name=DIAGRAM)
