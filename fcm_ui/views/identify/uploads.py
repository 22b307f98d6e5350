"""The sources and the targets that a user uploads. One set of reading options serves them all."""

import uuid
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from fcm_core import InputError
from fcm_core.identification import alike
from fcm_core.reading.messages import in_words
from fcm_plot.text.escaping import in_markdown, visible
from fcm_ui.controls import paste_and_upload, reading_advice, reading_controls
from fcm_ui.controls.given_input import File, Given
from fcm_ui.data import identifying, limits, session
from fcm_ui.data.computed import Subject
from fcm_ui.data.scene import Scene

_MOST_FILES = {"references": identifying.MOST_NAMED, "targets": 200}
_CALLED = {"references": "sources", "targets": "targets"}
_MOST_NOTED = 3  # files whose refusal or question is shown
_HELP = {
    "references": "A sample of each source, one file each. A source is named for its file.",
    "targets": "The files to identify. With none, type a text on the page.",
}


@dataclass
class _Uploads:
    """By its side and content, each file has a reading, and the options that it was last `told`."""

    options: dict[str, Any] = field(default_factory=dict)
    files: dict[tuple[str, File], Given] = field(default_factory=dict)
    told: dict[tuple[str, File], dict[str, Any]] = field(default_factory=dict)
    refusal: str = ""


def _uploads() -> _Uploads:
    return st.session_state.setdefault("identify_uploads", _Uploads())


def read() -> None:
    """Read any new file. Call this before the page is shown, since its scene holds them."""
    if session.get(identifying.FILES) != "upload":
        return
    own, sides = _uploads(), {side: _files_of(side) for side in _MOST_FILES}
    if refusal := _too_much(sides):
        sides = {side: [] for side in sides}
    own.refusal = refusal
    _share_changes(own)
    wanted = [(side, file) for side, files in sides.items() for file in files]
    own.files = {key: own.files.get(key) or Given(key[1][0], [key[1]]) for key in wanted}
    own.told = {key: own.told[key] for key in wanted if key in own.told}
    references = _read_side(own, "references", own.options)
    kind = alike.shared_kind(subject.sequence for subject in references.values())
    targets = _read_side(own, "targets", ({"kind": kind} if kind else {}) | own.options)
    session.own().update(references=references, targets=targets)


def box(side: str, label: str, scene: Scene) -> None:
    paste_and_upload.upload_box(side, label, each_is=_HELP[side])


def how_they_were_read(label: str, scene: Scene) -> None:
    own = _uploads()
    if own.refusal:
        st.error(in_markdown(own.refusal), icon=":material/error:")
    files = list(own.files.values())
    doubted = [given for given in files if given.error or given.found.question or given.answers]
    for given in doubted[:_MOST_NOTED]:
        if given.error:
            reading_advice.refusal(given, "It is left out.")
        else:
            st.caption(f"**{in_markdown(visible(given.name, 80))}**")
            reading_advice.notes(given)
    if more := [given for given in doubted[_MOST_NOTED:] if given.error]:
        st.caption(f"{len(more):,} more files were not read, and are left out.")
    if not files:
        return
    is_open = any(given.needs_controls for given in files)
    with st.expander("Change how the files are read", is_open, type="compact"):
        for given in files[: identifying.MOST_NAMED]:
            if given.subject and not given.error:
                said = f"{given.found}. {' '.join(map(in_words, given.found.notes))}"
                st.caption(f"**{in_markdown(visible(given.name, 80))}:** {in_markdown(said[:400])}")
        reading_controls.overrides(files[0])


def _files_of(side: str) -> list[File]:
    given = paste_and_upload.given(side)
    return list(dict.fromkeys(given.files)) if given else []


def _too_much(sides: dict[str, list[File]]) -> str:
    for side, files in sides.items():
        if len(files) > _MOST_FILES[side]:
            return (
                f"There are {len(files):,} files of {_CALLED[side]}, and this server's limit is "
                f"{_MOST_FILES[side]}. Offline, “fcm-lab identify” takes any number."
            )
    try:
        limits.check_upload(*(data for files in sides.values() for _, data in files))
    except InputError:
        return (
            f"Together, the files are past this server's limit of {limits.UPLOAD_MEGABYTES:,} MB. "
            "Offline, “fcm-lab identify” takes larger ones."
        )
    return ""


def _share_changes(own: _Uploads) -> None:
    """Take an option that a control or a button changed for one file as meant for them all."""
    for key, told in own.told.items():
        now = own.files[key].options
        changes = {name: now.get(name) for name in {*told, *now} if now.get(name) != told.get(name)}
        own.options = {k: v for k, v in (own.options | changes).items() if v is not None}


def _read_side(own: _Uploads, side: str, options: dict[str, Any]) -> dict[str, Subject]:
    names, subjects = [], []
    for key, given in own.files.items():
        if key[0] != side:
            continue
        if given.options != options:
            given.change(dict.fromkeys(given.options) | options)
            given.token = uuid.uuid4().hex  # new controls, since the old ones show other options
        own.told[key] = dict(options)
        given.read()
        if given.subject and not given.error:
            names.append(alike.source_name(given.name) if side == "references" else given.name)
            subjects.append(given.subject)
        if sum(len(subject.sequence) for subject in subjects) > limits.SYMBOLS:
            own.refusal = (
                f"Together, the {_CALLED[side]} are past this server's limit of "
                f"{limits.SYMBOLS:,} symbols. Offline, “fcm-lab identify” takes longer ones."
            )
            return {}
    return identifying.distinct(names, subjects)
