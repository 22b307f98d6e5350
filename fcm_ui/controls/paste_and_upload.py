"""A user's pasted or uploaded sequence. It is kept in their session's memory, and never saved.

While an upload of over 1 MB arrives, the web server holds it in a temporary file with no name.
"""

import io
import uuid
from dataclasses import dataclass, field
from itertools import starmap
from typing import Any

import streamlit as st

from fcm_core import InputError
from fcm_core.errors import ChoiceNeededError
from fcm_core.reading import interrupting, reader
from fcm_core.reading.checking.advice import Offer
from fcm_core.reading.options import Options
from fcm_core.sequences.origin import Reading
from fcm_core.sequences.sequence import TooLongError
from fcm_plot.text.escaping import in_markdown, visible
from fcm_ui.results import limits, preloading, scheduler
from fcm_ui.results.computed import Subject
from fcm_ui.state import session
from fcm_ui.text.sequence_facts import without_flags

File = tuple[str, bytes]  # its name and its content

_PASTED = "pasted.txt"
_SOURCES = ("paste", "upload", "second")
_MOST_LISTED = 5


@dataclass
class Given:
    """What was handed in, how to read it, and what came of the last try."""

    name: str
    files: list[File]
    token: str = field(default_factory=lambda: uuid.uuid4().hex)
    options: dict[str, Any] = field(default_factory=dict)
    found: Reading = field(default_factory=Reading)
    subject: Subject | None = None
    error: InputError | None = None
    is_read: bool = False
    is_adjusted: bool = False  # by a control, which should then stay in sight
    answers: list[tuple[str, dict[str, Any]]] = field(default_factory=list)  # and what undoes each
    previous: "Given | None" = None  # the last that could be read, until this one has been

    @property
    def offers(self) -> list[Offer]:
        return self.found.offers

    @property
    def needs_controls(self) -> bool:
        """A refusal that names an option, and has no button for it, is settled among them."""
        return self.is_adjusted or (isinstance(self.error, ChoiceNeededError) and not self.offers)

    def change(self, options: dict[str, Any]) -> None:
        """None leaves an option to the reader again."""
        self.options = {k: v for k, v in (self.options | options).items() if v is not None}
        self.is_read = False

    def answer(self, label: str, options: dict[str, Any]) -> None:
        self.answers.append((label, {name: self.options.get(name) for name in options}))
        self.change(options)

    def undo(self) -> None:
        self.change(self.answers.pop()[1])
        self.token = uuid.uuid4().hex  # new controls, since the old ones show the answer

    def read(self) -> None:
        """Read it if it is new or its options changed. A refusal keeps the last good reading."""
        if self.is_read:
            return
        preloading.load_readers()
        found = Reading()
        try:
            limits.check_upload(*(data for _, data in self.files))
            options = Options.of(max_symbols=limits.SYMBOLS, **self.options)
            with (
                st.sidebar,
                st.spinner(f"Reading {in_markdown(self.name)}", show_time=True),
                scheduler.time_slices(_stop_if_the_tab_is_gone) as give_way,
                interrupting.calling(give_way),
            ):
                sequence = reader.read(list(starmap(_Named, self.files)), options, found)
            if sequence.longest_segment < 2:
                raise InputError("The sequence is too short: it needs two symbols in a row.")
        except InputError as error:
            self.error = error.with_traceback(None)
            for name in ("columns", "sheets", "records", "first_rows"):  # to choose from again
                setattr(found, name, getattr(found, name) or getattr(self.found, name))
        else:
            names = [name for name, _ in self.files]
            arguments = ", ".join(
                [
                    repr(names if names[1:] else self.name),
                    *(f"{k}={v!r}" for k, v in self.options.items()),
                ]
            )
            code = f"fcm_core.read_sequence({arguments})"
            self.subject, self.error = Subject(uuid.uuid4(), self.name, sequence, code), None
            self.previous = None
        self.found, self.is_read = found, True

    def explain(self) -> str:
        reason = self.offers[0].about if self.offers else without_flags(str(self.error))
        text = f"{self.name} was not read. {reason}"
        if isinstance(self.error, TooLongError):
            return f"{text} Offline, “fcm-lab analyze FILE” takes up to 100 million."
        return text


class _Named(io.BytesIO):
    def __init__(self, name: str, data: bytes) -> None:
        super().__init__(data)
        self.name = name


def given(source: str) -> Given | None:
    return st.session_state.get(f"given_{source}")


def go_back(refused: Given) -> None:
    """Return to the input that stood before this one, with the choices of how it was read."""
    source = next(one for one in _SOURCES if given(one) is refused)
    st.session_state[f"given_{source}"] = previous = refused.previous
    if source == "paste" and previous:
        st.session_state["pasted"] = previous.files[0][1].decode()
    else:
        _empty_the_uploader(source)


def _stop_if_the_tab_is_gone() -> None:
    """Streamlit ends a run that no one waits for when it next touches the session's state."""
    st.session_state.get("values")


def _hand_in(source: str, files: list[File], keep_options: bool = False) -> None:
    """What was read before stays on show until these have been read. With none, it goes."""
    # The uploader replaces a file by removing it first, so one that was removed still counts.
    last = given(source) or st.session_state.pop(f"removed_{source}", None)
    if not files:
        st.session_state[f"given_{source}"], st.session_state[f"removed_{source}"] = None, last
        for name, subject in list(session.own().items()):
            if last and subject is last.subject and name in ("on_show", source):
                del session.own()[name]
        return
    name = files[0][0] + f" and {len(files) - 1:,} more" * (len(files) > 1)
    st.session_state[f"given_{source}"] = new = Given(name, files)
    if last:
        new.subject = last.subject
        new.previous = last.previous or (last if last.subject else None)
        if new.previous and new.previous.files == files:
            st.session_state[f"given_{source}"] = new.previous
        elif keep_options and any(file in last.files for file in files):
            new.options, new.answers = dict(last.options), list(last.answers)


def paste_box() -> None:
    def take() -> None:
        text = st.session_state["pasted"]
        _hand_in("paste", [(_PASTED, text.encode("utf-8", "replace"))] if text else [])

    st.text_area(
        "Paste a sequence",
        key="pasted",
        on_change=take,
        persist_state="session",
        placeholder="ACGTTGCA…\nor: sun rain rain sun\nor any text",
        help="DNA, protein, prose, a list of states, one series a line, or a spreadsheet's cells.",
    )
    st.button("Read it", help="Clicking anywhere outside the box does the same.")


def upload_box(source: str = "upload", label: str = "Upload a sequence", **more: Any) -> None:
    """What is uploaded becomes `given(source)`.

    Streamlit's uploader forgets its files on a page that lacks it. So the list is kept here: the
    uploader only adds to it and removes from it, and files that it has forgotten stand below it.
    """

    def take() -> None:
        before, now = st.session_state.get(seen, []), _in_the_uploader(key)
        st.session_state[seen] = now
        last, added = given(source), [file for file in now if file not in before]
        files = [file for file in (last.files if last else []) if file in now or file not in before]
        if added and several:  # a file that comes again under its name is a corrected one
            files = [file for file in files if file[0] not in dict(added) or file in now] + added
        elif added:
            files = added
        elif not files and last and last.previous:  # the × on a file that was refused
            files = last.previous.files
        if not last or files != last.files:
            _hand_in(source, files, keep_options=several)

    # An uploader of several adds each file to the last, where most people want it to replace that.
    several = st.session_state.get(f"{source}_several", False)
    key = f"{source}_file{'s' * several}_{st.session_state.get(f'{source}_emptied', 0)}"
    seen = f"{source}_in_the_uploader"
    st.file_uploader(
        label,
        key=key,
        accept_multiple_files=several,
        on_change=take,
        max_upload_size=limits.accepted_megabytes(limits.UPLOAD_MEGABYTES),
        help=(
            "FASTA, FASTQ, GenBank, EMBL, an alignment, plain text, CSV, TSV, xlsx, npy, Parquet "
            f"or Stata, zipped or not, with up to {limits.SYMBOLS:,} symbols. "
            "For more, run `fcm-lab analyze FILE`. "
            "It is not saved, and only you see it; a large file passes through a temporary file "
            "on the server as it arrives."
        ),
        **more,
    )
    st.session_state[seen] = now = _in_the_uploader(key)
    if last := given(source):
        _list_forgotten(source, last.files, [file for file in last.files if file not in now])
    help = "Each file is one series. A zip of them does the same."
    st.checkbox("Several files", key=f"{source}_several", help=help, persist_state="session")


def _in_the_uploader(key: str) -> list[File]:
    chosen = st.session_state.get(key) or []
    return [
        (one.name, one.getvalue()) for one in (chosen if isinstance(chosen, list) else [chosen])
    ]


def _empty_the_uploader(source: str) -> None:
    st.session_state[f"{source}_emptied"] = st.session_state.get(f"{source}_emptied", 0) + 1


def _list_forgotten(source: str, files: list[File], forgotten: list[File]) -> None:
    """Each with a button that removes it. Those of a long list go together."""
    groups = [[file] for file in forgotten[:_MOST_LISTED]]
    if forgotten[_MOST_LISTED:]:
        groups[-1] = forgotten[_MOST_LISTED - 1 :]
    for number, group in enumerate(groups):
        st.button(
            f"{len(group):,} more files" if group[1:] else in_markdown(visible(group[0][0], 28)),
            f"{source}_remove_{number}",
            "Remove this from the lab.",
            _hand_in,
            (source, [file for file in files if file not in group], True),
            type="tertiary",
            icon=":material/close:",
            icon_position="right",
        )
