"""A row of controls of unequal heights, which still look level."""

from fcm_ui.live.layout import Control, Gap, Layout, Row


def labelled_row(labelled: Layout, *buttons: Control, gap: Gap = "medium") -> Row:
    """Put the labels of sliders, menus and boxes on one line, and the buttons beside the boxes."""
    return Row([Row(labelled, gap, align="top", is_narrow=True), buttons], gap)
