"""Which source wrote this? A text or some files, priced by a model of each source."""

from functools import partial
from typing import Any

import streamlit as st

from fcm_ui.data import identifying, session
from fcm_ui.data.scene import Scene
from fcm_ui.live.setting import Setting
from fcm_ui.shell.page import show
from fcm_ui.views.identify import uploads
from fcm_ui.views.identify.declaration import PAGE


def choose(setting: Setting[Any], empty: str, help: str, label: str, scene: Scene) -> None:
    titles = identifying.titles()
    st.multiselect(
        label,
        list(titles),
        format_func=titles.__getitem__,
        max_selections=identifying.MOST_NAMED,
        placeholder=empty,
        help=help,
        **session.bound(setting, shown=list),
    )


def refit(label: str, scene: Scene) -> None:
    help = "The order that suits the sources best, and each one's most likely α there."
    both = identifying.K, identifying.ALPHA
    st.button(label, "refit", help, session.reset, both, icon=":material/undo:")


def choose_target(row: Any) -> None:
    if isinstance(row, int):
        session.take(identifying.TARGET, row + 1)


uploads.read()

show(
    PAGE,
    references=partial(
        choose, identifying.REFERENCES, "Choose some", "A model learns from each of these samples."
    ),
    targets=partial(
        choose, identifying.TARGETS, "The text that you type", "What the sources compete for."
    ),
    upload_references=partial(uploads.box, "references"),
    upload_targets=partial(uploads.box, "targets"),
    reading=uploads.how_they_were_read,
    refit=refit,
    choose_target=choose_target,
)
