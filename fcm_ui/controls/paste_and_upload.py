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
from fcm_core.reading import reader
from fcm_core.reading.checking.advice import Offer
from fcm_core.reading.options import Options
from fcm_core.sequences.origin import Reading
from fcm_core.sequences.sequence import TooLongError
from fcm_ui.results import cache, computed, limits, preloading
from fcm_ui.results.computed import PASTED, Subject
from fcm_ui.text.sequence_facts import without_flags


@dataclass
class Given:
    """What was handed in, how to read it, and what came of the last try."""

    name: str
    files: list[tuple[str, bytes]]
    token: str = field(default_factory=lambda: uuid.uuid4().hex)
    options: dict[str, Any] = field(default_factory=dict)
    found: Reading = field(default_factory=Reading)
    subject: Subject | None = None
    error: InputError | None = None
    is_read: bool = False
    is_adjusted: bool = False  # by a control, which should then stay in sight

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

    def read(self) -> None:
        """Read it if it is new or its options changed. A refusal keeps the last good reading."""
        if self.is_read:
            return
        preloading.load_readers()
        found = Reading()
        try:
            limits.check_upload(*(data for _, data in self.files))
            options = Options.of(max_symbols=limits.SYMBOLS, **self.options)
            sequence = cache.in_turn(
                lambda: reader.read(list(starmap(_Named, self.files)), options, found)
            )
            if sequence.longest_segment < 2:
                raise InputError("The sequence is too short: it needs two symbols in a row.")
        except InputError as error:
            self.error = error.with_traceback(None)
            for name in ("columns", "sheets", "records", "first_rows"):  # to choose from again
                setattr(found, name, getattr(found, name) or getattr(self.found, name))
        else:
            subject = computed.read(self.name, self.files, self.options, sequence)
            self.subject, self.error = subject, None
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


def paste_box() -> None:
    def take() -> None:
        text = st.session_state["pasted"]
        st.session_state["given_paste"] = (
            Given(PASTED, [(PASTED, text.encode("utf-8", "replace"))]) if text else None
        )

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
    """What is uploaded becomes `given(source)`."""

    def take() -> None:
        if chosen := st.session_state[key]:
            files = [(file.name, file.getvalue()) for file in (chosen if several else [chosen])]
            name = files[0][0] + f" and {len(files) - 1:,} more" * (len(files) > 1)
            st.session_state[f"given_{source}"] = Given(name, files)

    # An uploader of several adds each file to the last, where most people want it to replace that.
    several = st.session_state.get(f"{source}_several", False)
    key = f"{source}_file{'s' * several}"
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
    help = "Each file is one series. A zip of them does the same."
    st.checkbox("Several files", key=f"{source}_several", help=help, persist_state="session")
