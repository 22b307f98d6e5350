"""Resets the settings that were chosen for one sequence and mean nothing for the next."""

from typing import Any, NamedTuple

import streamlit as st

from fcm_ui.controls import paste_and_upload
from fcm_ui.data import session, settings
from fcm_ui.live.setting import Setting


class _Shown(NamedTuple):
    jumps: int
    source: str
    file: str | None  # the token of the last paste or upload that could be read
    is_linked: bool  # a link chose the settings, and its file has not come yet


def forget_with_the_sequence(page: str, *chosen: Setting[Any]) -> None:
    """Reset `chosen` if the page last showed another sequence, unless a link has set them since."""
    jumps, source, key = session.jumps(), session.get(settings.SOURCE), f"{page}_sequence"
    last: _Shown | None = st.session_state.get(key)
    given = paste_and_upload.given(source)
    file = given.token if given and given.subject and not given.error else None
    if last is None or last.jumps != jumps:
        st.session_state[key] = _Shown(jumps, source, file, file is None)
        return
    if last.source == source and file in (None, last.file):
        return
    st.session_state[key] = _Shown(jumps, source, file, False)
    moved = [setting for setting in chosen if session.get(setting) != setting.default]
    if moved and not (last.is_linked and last.source == source):
        session.reset(*moved)
        st.rerun()  # so that the link follows
