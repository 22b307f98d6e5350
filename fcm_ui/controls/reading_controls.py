"""The folded controls that override how a pasted or uploaded sequence is read."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import streamlit as st

from fcm_core.errors import MAX_ALPHABET, InputError
from fcm_core.reading.opening import data_files
from fcm_core.reading.options import (
    DATES,
    DELIMITERS,
    EMPTY,
    GAPS,
    LAST,
    LINES,
    NO_TIME,
    pick_several,
)
from fcm_core.sequences.origin import FORMATS, GUESSED_FORMATS, KINDS
from fcm_ui.controls.paste_and_upload import Given

_GUESS = "Let FCM Lab tell"


def overrides(one: Given) -> None:
    """A control for each guess that the reader made about this input, or may have to."""
    form = _Form(one)
    for row in (_columns, _symbols, _recoding):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            row(form)


def _columns(form: "_Form") -> None:
    found, columns = form.one.found, form.one.found.columns
    named, in_rows = {name: name for name in columns}, found.lines == "series"
    if form.offers("lines", found.format in GUESSED_FORMATS and (found.lines or len(columns) > 2)):
        label = "The lines are" if found.format == "text" else "The rows are"
        form.menu(label, "lines", LINES, "Whether each is a series, or all are one sequence.")
    form.menu("Column", "column", columns, "The column that holds the states.")
    if len(columns) > 1:
        help = "The column or columns that say which series a row belongs to. Each is a segment."
        form.several("Series column", "series", help, found.series or "Choose any")
    if form.offers("time", len(columns) > 1 and (found.wide or not in_rows)):
        times = {NO_TIME: "Keep the file's order"} | ({} if found.wide else named)
        form.menu("Time", "time", times, "What puts the steps in order.", found.time or _GUESS)
    if form.offers("dates", False):
        form.menu("Dates have the", "dates", DATES, "The order of day, month and year.")
    if form.offers("gaps", found.time or found.wide):
        form.menu("Gaps in time", "gaps", GAPS, "What missing steps do.", GAPS["join"])
    if form.offers("wide", len(columns) > 2):
        help = "Where each row is a series: its first and last column, with a colon between."
        form.box("Time columns", "wide", help, found.wide or "first:last")
    if form.offers("duration", len(columns) > 1 and not in_rows):
        help = "The column that says how long each row's state lasts."
        form.menu("Duration column", "duration", columns, help, "A step a row")
    if form.offers("step", found.step):
        help = "How long one symbol lasts, in the unit of the durations."
        shown, bound = f"{found.step:g}" if found.step else _GUESS, form.bound("step")
        st.number_input("Step", 0.0, None, None, 1.0, "%g", help=help, placeholder=shown, **bound)
    if form.offers("count", (in_rows and found.kind == "tokens") or (columns and found.series)):
        help, counts = "How many times each series occurred.", {LAST: "The last number"} | named
        form.menu("Count column", "count", counts, help, "Each once")
    if form.offers("group", len(columns) > 1):
        help = "The column that labels each series, such as a treatment, to compare the groups."
        form.menu("Group column", "group", columns, help, "No groups")
    if len(found.records) > 1 or "record" in form.one.options:
        help = "One record or series alone. The first thousand are listed."
        form.menu("Record", "record", found.records, help, "All of them")
    form.menu("Sheet", "sheet", found.sheets, "The workbook's sheet to read.")


def _symbols(form: "_Form") -> None:
    found = form.one.found
    in_states = found.format in GUESSED_FORMATS and found.kind in ("tokens", "letters")
    form.menu("Format", "format", FORMATS, "What kind of file this is.")
    form.menu("Symbols are", "kind", KINDS, "What one symbol is. In DNA, N and gaps end a segment.")
    if form.offers("separator", in_states and not found.wide and not found.duration):
        help = "What parts the states inside one line or cell, such as - or >. Or type none."
        form.box("Separator", "separator", help, found.separator or _GUESS)
    if form.offers("missing", in_states):
        help = "Codes that mean a missing value, and end a segment. NA always does."
        form.box("Missing codes", "missing", help, "such as -1,-2")
    has_empty = {"empty or NA cells", "blank rows"} & found.left_out.keys()
    if form.offers("empty", has_empty and found.kind == "tokens"):
        form.menu("Empty cells", "empty", EMPTY, "What empty cells and blank rows do.")
    in_text = found.format not in data_files.NAMES
    may_have_header = found.columns or found.format == "csv" or found.separator
    if form.offers("header", may_have_header and (in_text or found.format == "xlsx")):
        rows = {True: "A header", False: "Data"}
        form.menu("The first row is", "header", rows, "Whether the table names its columns.")
    if form.offers("delimiter", found.format == "csv"):
        form.menu("Delimiter", "delimiter", list(DELIMITERS), "What parts the cells of a row.")
    help = "Such as ACGT or sun,rain,fog. It may hold symbols that never occur."
    form.box("Alphabet", "alphabet", help, "The symbols seen")
    if form.offers("encoding", in_text):
        form.box("Encoding", "encoding", "Such as utf-8, cp1251 or shift_jis.", _GUESS)


def _recoding(form: "_Form") -> None:
    if form.offers("bins", form.one.found.format in GUESSED_FORMATS):
        help = "For measurements: a number of equally filled bins, edges such as 0,5, or updown."
        form.box("Bins", "bins", help, "such as 3 or updown")
    help, bound = "Keep this many of the commonest states, and pool the others.", form.bound("top")
    st.number_input(
        "States to keep", 1, MAX_ALPHABET - 1, None, help=help, placeholder="All", **bound
    )
    for label, option, help in (
        ("Fold case", "fold_case", "Take Rain and rain as one symbol."),
        ("Collapse repeats", "collapse", "Make each run of repeats one symbol."),
        ("Mark the ends", "ends", "Put a start mark and an end mark around each series."),
    ):
        bound = form.bound(option)
        bound["width"] = "content"
        st.toggle(label, help=help, **bound)


@dataclass(frozen=True)
class _Form:
    """Controls that are bound to the options of one input."""

    one: Given

    def offers(self, option: str, applies: object) -> bool:
        """A control stays while it is set, and appears when a refusal asks for it."""
        asked = getattr(self.one.error, "option", None) == option
        return bool(applies) or asked or option in self.one.options

    def bound(self, option: str, shown: Any = None) -> dict[str, Any]:
        one, key = self.one, f"read_{option}_{self.one.token}"
        if option in one.options:
            st.session_state[key] = one.options[option] if shown is None else shown

        def change() -> None:
            value = st.session_state[key]
            one.change({option: value if value or option == "header" else None})
            one.is_adjusted = True

        return {"key": key, "on_change": change, "width": 210}

    def several(self, label: str, option: str, help: str, empty: str) -> None:
        names, chosen = self.one.found.columns, self.one.options.get(option, [])
        if isinstance(chosen, str):  # as a button gave it
            wanted, chosen = chosen, []
            with suppress(InputError):
                chosen = [names[i] for i in pick_several(wanted, names, option)]
        every = list(dict.fromkeys([*names, *chosen]))
        st.multiselect(label, every, help=help, placeholder=empty, **self.bound(option, chosen))

    def menu(self, label: str, option: str, names: Any, help: str, empty: str = _GUESS) -> None:
        labels = names if isinstance(names, dict) else {name: name for name in names}
        if (chosen := self.one.options.get(option)) is not None and chosen not in labels:
            labels = {chosen: str(chosen)} | labels
        if labels:
            show, bound = labels.__getitem__, self.bound(option)
            st.selectbox(label, labels, None, show, help=help, placeholder=empty, **bound)

    def box(self, label: str, option: str, help: str, empty: str) -> None:
        shown = str(self.one.options.get(option, ""))
        st.text_input(label, help=help, placeholder=empty, **self.bound(option, shown))
