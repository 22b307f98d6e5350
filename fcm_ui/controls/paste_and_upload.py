"""A user's pasted or uploaded sequence. It is kept in their session's memory, and never saved.

While an upload of over 1 MB arrives, the web server holds it in a temporary file with no name.
"""

import uuid
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from fcm_core import InputError
from fcm_core.origin import FORMATS, KINDS, Reading
from fcm_core.reading import reader
from fcm_core.reading.options import DELIMITERS, EMPTY, LINES, ChoiceNeededError, Options
from fcm_core.sequence import TooLongError
from fcm_ui.results import cache, limits, preloading
from fcm_ui.results.computed import Subject
from fcm_ui.text.sequence_facts import without_flags

_GUESS = "Let FCM Lab tell"


@dataclass
class Given:
    """What was handed in, how to read it, and what came of the last try."""

    name: str
    data: bytes
    token: str = field(default_factory=lambda: uuid.uuid4().hex)
    options: dict[str, Any] = field(default_factory=dict)
    found: Reading = field(default_factory=Reading)
    subject: Subject | None = None
    error: InputError | None = None
    is_read: bool = False

    def read(self) -> None:
        """Read it if it is new or its options changed. A refusal keeps the last good reading."""
        if self.is_read:
            return
        preloading.load_readers()
        found = Reading()
        try:
            limits.check_upload(self.data)
            options = Options.of(max_symbols=limits.SYMBOLS, **self.options)
            sequence = cache.in_turn(lambda: reader.read(self.data, options, found))
            if sequence.longest_segment < 2:
                raise InputError("The sequence is too short: it needs two symbols in a row.")
        except InputError as error:
            self.error = error.with_traceback(None)
            for name in ("columns", "sheets", "records", "_first_rows"):  # to choose from again
                setattr(found, name, getattr(found, name) or getattr(self.found, name))
        else:
            arguments = ", ".join(
                [repr(self.name), *(f"{k}={v!r}" for k, v in self.options.items())]
            )
            code = f"fcm_core.read_sequence({arguments})"
            self.subject, self.error = Subject(uuid.uuid4(), self.name, sequence, code), None
        self.found, self.is_read = found, True

    def explain(self) -> str:
        text = f"{self.name} was not read. {without_flags(str(self.error))}"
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
        help="DNA, protein, prose, a list of states, one series a line, or a spreadsheet's cells.",
    )
    st.button("Read it", help="Clicking anywhere outside the box does the same.")


def upload_box(source: str = "upload", label: str = "Upload a sequence", **more: Any) -> None:
    """What is uploaded becomes `given(source)`."""

    def take() -> None:
        if file := st.session_state[f"{source}_file"]:
            st.session_state[f"given_{source}"] = Given(file.name, file.getvalue())

    st.file_uploader(
        label,
        key=f"{source}_file",
        on_change=take,
        max_upload_size=limits.accepted_megabytes(limits.UPLOAD_MEGABYTES),
        help=(
            "FASTA, FASTQ, GenBank, EMBL, an alignment, plain text, CSV, TSV or xlsx, zipped or "
            f"not, with up to {limits.SYMBOLS:,} symbols. For more, run `fcm-lab analyze FILE`. "
            "It is not saved, and only you see it; a large file passes through a temporary file "
            "on the server as it arrives."
        ),
        **more,
    )


def overrides(one: Given) -> None:
    """A control for each guess that the reader made about this input, or may have to."""
    found, columns, form = one.found, one.found.columns, _Form(one)
    in_lines = found.format in ("text", "csv", "xlsx")
    in_rows = found.lines == "series"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if form.offers("lines", in_lines and (found.lines or len(columns) > 2)):
            label = "The lines are" if found.format == "text" else "The rows are"
            form.menu(label, "lines", LINES, "Whether each is a series, or all are one sequence.")
        form.menu("Column", "column", columns, "The column that holds the states.")
        if len(columns) > 1:
            help = "The column that says which series a row belongs to. Each series is a segment."
            form.menu(
                "Series column", "series", columns, help, _GUESS if in_rows else "None: one series"
            )
        if form.offers("wide", len(columns) > 2):
            help = "Where each row is a series: its first and last column, with a colon between."
            form.box("Time columns", "wide", help, found.wide or "first:last")
        if form.offers("duration", len(columns) > 1 and not in_rows):
            help = "The column that says how long each row's state lasts."
            form.menu("Duration column", "duration", columns, help, "None: a step a row")
        if form.offers("step", found.step):
            help = "How long one symbol lasts, in the unit of the durations."
            shown = f"{found.step:g}" if found.step else _GUESS
            st.number_input(
                "Step",
                0.0,
                None,
                None,
                1.0,
                "%g",
                help=help,
                placeholder=shown,
                **form.bound("step"),
            )
        if form.offers(
            "separator",
            in_lines
            and found.kind in ("tokens", "letters")
            and not found.wide
            and not found.duration,
        ):
            help = "What parts the states inside one line or cell, such as - or >. Or type none."
            form.box("Separator", "separator", help, found.separator or _GUESS)
        if form.offers("missing", in_lines and found.kind in ("tokens", "letters")):
            help = "Codes that mean a missing value, and end a segment. NA always does."
            form.box("Missing codes", "missing", help, "such as -1,-2")
        if form.offers(
            "empty",
            {"empty or NA cells", "blank rows"} & found.left_out.keys() and found.kind == "tokens",
        ):
            form.menu("Empty cells", "empty", EMPTY, "What empty cells and blank rows do.")
        if len(found.records) > 1 or "record" in one.options:
            help = "One record or series alone. The first thousand are listed."
            form.menu("Record", "record", found.records, help, "All of them")
        form.menu("Sheet", "sheet", found.sheets, "The workbook's sheet to read.")
        form.menu("Format", "format", FORMATS, "What kind of file this is.")
        help = "What one symbol is. In DNA, N and gaps end a segment."
        form.menu("Symbols are", "kind", KINDS, help)
        if form.offers("header", columns or found.format == "csv" or found.separator):
            rows = {True: "A header", False: "Data"}
            form.menu("The first row is", "header", rows, "Whether the table names its columns.")
        if form.offers("delimiter", found.format == "csv"):
            form.menu("Delimiter", "delimiter", list(DELIMITERS), "What parts the cells of a row.")
        help = "Such as ACGT or sun,rain,fog. It may hold symbols that never occur."
        form.box("Alphabet", "alphabet", help, "The symbols seen")
        if form.offers("encoding", found.format != "xlsx"):
            form.box("Encoding", "encoding", "Such as utf-8, cp1251 or shift_jis.", _GUESS)
        st.toggle("Fold case", help="Take Rain and rain as one symbol.", **form.bound("fold_case"))


@dataclass(frozen=True)
class _Form:
    """Controls that are bound to the options of one input."""

    one: Given

    def offers(self, option: str, applies: object) -> bool:
        """A control stays while it is set, and appears when a refusal asks for it."""
        asked = getattr(self.one.error, "option", None) == option
        return bool(applies) or asked or option in self.one.options

    def bound(self, option: str) -> dict[str, Any]:
        one, key = self.one, f"read_{option}_{self.one.token}"
        if option in one.options:
            st.session_state[key] = one.options[option]

        def change() -> None:
            value = st.session_state[key]
            unset = value is None or (option != "header" and not value)
            one.options = {name: v for name, v in one.options.items() if name != option}
            one.options |= {} if unset else {option: value}
            one.is_read = False

        return {"key": key, "on_change": change, "width": 210}

    def menu(self, label: str, option: str, names: Any, help: str, empty: str = _GUESS) -> None:
        labels = names if isinstance(names, dict) else {name: name for name in names}
        if (chosen := self.one.options.get(option)) is not None and chosen not in labels:
            labels = {chosen: str(chosen)} | labels
        if labels:
            show, bound = labels.__getitem__, self.bound(option)
            st.selectbox(label, labels, None, show, help=help, placeholder=empty, **bound)

    def box(self, label: str, option: str, help: str, empty: str) -> None:
        st.text_input(label, help=help, placeholder=empty, **self.bound(option))
