"""Keep what a user has pasted or uploaded, and read it again whenever its options change."""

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
from fcm_core.reading.messages import in_words
from fcm_core.reading.options import Options
from fcm_core.sequences.origin import Reading
from fcm_core.sequences.sequence import TooLongError
from fcm_plot.text.escaping import in_markdown
from fcm_ui.data import computed, limits, preloading
from fcm_ui.data.computed import Subject
from fcm_ui.live import scheduler

File = tuple[str, bytes]  # its name and its content


@dataclass
class Given:
    """A `Given` holds a paste or an upload, its options, and the result of the last `read`."""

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
        """The controls stay open once one was used, or if a refusal needs one and has no button."""
        return self.is_adjusted or (isinstance(self.error, ChoiceNeededError) and not self.offers)

    def change(self, options: dict[str, Any]) -> None:
        """Set these options for the next `read`. A value of None lets the reader guess again."""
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
            subject = computed.read(self.name, self.files, self.options, sequence)
            self.subject, self.error = subject, None
            self.previous = None
        self.found, self.is_read = found, True

    def explain(self) -> str:
        reason = self.offers[0].about if self.offers else in_words(self.error or "")
        text = f"{self.name} was not read. {reason}"
        if isinstance(self.error, TooLongError):
            return f"{text} Offline, “fcm-lab analyze FILE” takes up to 100 million."
        return text


class _Named(io.BytesIO):
    def __init__(self, name: str, data: bytes) -> None:
        super().__init__(data)
        self.name = name


def _stop_if_the_tab_is_gone() -> None:
    """Streamlit ends a run that no one waits for when it next touches the session's state."""
    st.session_state.get("values")
