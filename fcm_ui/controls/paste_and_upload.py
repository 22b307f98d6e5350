"""A user's pasted or uploaded sequence. It lives in their session's memory and nowhere else."""

import uuid
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from fcm_core import InputError, read_sequence
from fcm_core.origin import FORMATS, KINDS
from fcm_core.reading.options import DELIMITERS, ChoiceNeededError
from fcm_core.sequence import TooLongError
from fcm_ui.results import cache, limits, preloading
from fcm_ui.results.computed import Subject

_GUESS = "Let FCM Lab tell"


@dataclass
class Given:
    """What was handed in, how to read it, and what came of the last try."""

    name: str
    data: bytes
    token: str = field(default_factory=lambda: uuid.uuid4().hex)
    options: dict[str, Any] = field(default_factory=dict)
    choices: dict[str, list[str]] = field(default_factory=dict)
    subject: Subject | None = None
    error: InputError | None = None
    is_read: bool = False

    def read(self) -> None:
        """Read it if it is new or its options changed. A refusal keeps the last good reading."""
        if self.is_read:
            return
        preloading.load_readers()
        try:
            sequence = cache.in_turn(
                lambda: read_sequence(self.data, max_symbols=limits.SYMBOLS, **self.options)
            )
            if sequence.longest_segment < 2:
                raise InputError("The sequence is too short: it needs two symbols in a row.")
        except InputError as error:
            self.error = error.with_traceback(None)
            if isinstance(error, ChoiceNeededError) and error.choices:
                name = "column" if error.option == "series" else error.option
                self.choices[name] = list(error.choices)
        else:
            assert sequence.reading
            found = sequence.reading
            self.choices = {"column": found.columns, "sheet": found.sheets, "record": found.records}
            arguments = ", ".join(
                [repr(self.name), *(f"{k}={v!r}" for k, v in self.options.items())]
            )
            code = f"fcm_core.read_sequence({arguments})"
            self.subject, self.error = Subject(uuid.uuid4(), self.name, sequence, code), None
        self.is_read = True

    def explain(self) -> str:
        text = f"{self.name} was not read. {self.error}"
        if isinstance(self.error, TooLongError):
            return f"{text} Offline, “fcm-lab analyze FILE” takes up to 100 million."
        if isinstance(self.error, ChoiceNeededError):
            return f"{text} You can settle that below."
        return text


def given(source: str) -> Given | None:
    return st.session_state.get(f"given_{source}")


def paste_box() -> None:
    def take() -> None:
        text = st.session_state["pasted"]
        st.session_state["given_paste"] = (
            Given("pasted.txt", text.encode("utf-8", "replace")) if text else None
        )

    st.text_area(
        "Paste a sequence",
        key="pasted",
        on_change=take,
        persist_state="session",
        placeholder="ACGTTGCA…\nor: sun rain rain sun\nor any text",
        help="DNA, protein, prose, a list of states or cells copied from a spreadsheet.",
    )
    st.button("Read it", help="Clicking anywhere outside the box does the same.")


def upload_box() -> None:
    def take() -> None:
        if file := st.session_state["uploaded"]:
            st.session_state["given_upload"] = Given(file.name, file.getvalue())

    st.file_uploader(
        "Upload a sequence",
        key="uploaded",
        on_change=take,
        max_upload_size=limits.UPLOAD_MEGABYTES,
        help=(
            "FASTA, FASTQ, GenBank, EMBL, plain text, CSV, TSV or xlsx, gzipped or not, with up to "
            f"{limits.SYMBOLS:,} symbols. It stays in memory, and only you see it. For more, run "
            "`fcm-lab analyze FILE`."
        ),
    )


def overrides(one: Given) -> None:
    """A control for every guess that the reader makes."""

    def bound(option: str) -> dict[str, Any]:
        key = f"read_{option}_{one.token}"
        if option in one.options:
            st.session_state[key] = one.options[option]

        def change() -> None:
            value = st.session_state[key]
            unset = value is None or value == "" or (option == "fold_case" and not value)
            one.options = {name: v for name, v in one.options.items() if name != option}
            one.options |= {} if unset else {option: value}
            one.is_read = False

        return {"key": key, "on_change": change, "width": 210}

    def menu(label: str, option: str, names: Any, help: str, empty: str = _GUESS) -> None:
        labels = names if isinstance(names, dict) else {name: name for name in names}
        if option in one.options:
            labels = {one.options[option]: str(one.options[option])} | labels
        if labels:
            show = labels.__getitem__
            st.selectbox(label, labels, None, show, help=help, placeholder=empty, **bound(option))

    columns, records = one.choices.get("column", []), one.choices.get("record", [])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        menu("Column", "column", columns, "The column that holds the states.")
        help = "The column that says which series a row belongs to. Each series is a segment."
        menu(
            "Series column", "series", columns if len(columns) > 1 else [], help, "None: one series"
        )
        help = "One record or series alone. The first thousand are listed."
        menu("Record", "record", records if len(records) > 1 else [], help, "All of them")
        menu("Sheet", "sheet", one.choices.get("sheet", []), "The workbook's sheet to read.")
        menu("Format", "format", FORMATS, "What kind of file this is.")
        menu("Symbols are", "kind", KINDS, "What one symbol is. In DNA, N and gaps end a segment.")
        if (
            columns
            or one.options.keys() & {"header", "delimiter"}
            or one.options.get("format") == "csv"
        ):
            rows = {True: "A header", False: "Data"}
            menu("The first row is", "header", rows, "Whether the table names its columns.")
            menu("Delimiter", "delimiter", list(DELIMITERS), "What parts the cells of a row.")
        help = "Such as ACGT or sun,rain,fog. It may hold symbols that never occur."
        st.text_input("Alphabet", help=help, placeholder="The symbols seen", **bound("alphabet"))
        help = "The text encoding, such as utf-8, cp1251 or shift_jis."
        st.text_input("Encoding", help=help, placeholder=_GUESS, **bound("encoding"))
        st.toggle("Fold case", help="Take Rain and rain as one symbol.", **bound("fold_case"))
