"""The folded controls that override how a pasted or uploaded sequence is read."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import streamlit as st

from fcm_core.errors import MAX_ALPHABET, InputError
from fcm_core.reading.opening import data_files
from fcm_core.reading.option_help import OPTIONS
from fcm_core.reading.options import (
    ALL_SHEETS,
    DATES,
    DELIMITERS,
    EMPTY,
    GAPS,
    LAST,
    LINES,
    NO_TIME,
    pick_several,
)
from fcm_core.sequences.origin import FORMATS, GUESSED_FORMATS, KINDS, VERBATIM_KINDS
from fcm_ui.controls.given_input import Given

_GUESS = "Let FCM Lab tell"


def overrides(one: Given) -> None:
    """Show a control for each guess that the reader made about this input, or may have to make."""
    form = _Form(one)
    for row in (_columns, _symbols, _recoding):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            row(form)


def _columns(form: "_Form") -> None:
    found, columns = form.one.found, form.one.found.columns
    named, in_rows = {name: name for name in columns}, found.lines == "series"
    if form.offers("lines", found.format in GUESSED_FORMATS and (found.lines or len(columns) > 2)):
        form.menu("lines", LINES, label="The lines are" if found.format == "text" else None)
    form.menu("column", columns)
    if len(columns) > 1:
        form.several("series", found.series or "Choose any")
    if form.offers("time", len(columns) > 1 and (found.wide or not in_rows)):
        times = {NO_TIME: "Keep the file's order"} | ({} if found.wide else named)
        form.menu("time", times, found.time or _GUESS)
    if form.offers("dates", False):
        form.menu("dates", DATES)
    if form.offers("gaps", found.time or found.wide):
        form.menu("gaps", GAPS, GAPS["join"])
    if form.offers("wide", len(columns) > 2):
        form.box("wide", found.wide or "first:last")
    if form.offers("duration", len(columns) > 1 and not in_rows):
        form.menu("duration", columns, "A step a row")
    if form.offers("step", found.step):
        shown, bound = f"{found.step:g}" if found.step else _GUESS, form.bound("step")
        st.number_input(
            min_value=0.0, value=None, step=1.0, format="%g", placeholder=shown, **bound
        )
    if form.offers("count", (in_rows and found.kind == "tokens") or (columns and found.series)):
        form.menu("count", {LAST: "The last number"} | named, "Each once")
    if form.offers("group", len(columns) > 1):
        form.menu("group", columns, "No groups")
    if len(found.records) > 1 or "record" in form.one.options:
        form.menu("record", found.records, "All of them")
    every = {ALL_SHEETS: "All, a series each"} if len(found.sheets) > 1 else {}
    form.menu("sheet", every | {name: name for name in found.sheets})


def _symbols(form: "_Form") -> None:
    found = form.one.found
    in_states = found.format in GUESSED_FORMATS and found.kind in ("tokens", "letters")
    if form.offers("format", not form.is_verbatim):
        form.menu("format", FORMATS)
    form.menu("kind", KINDS)
    if form.offers("separator", in_states and not found.wide and not found.duration):
        form.box("separator", found.separator or _GUESS)
    if form.offers("missing", in_states):
        form.box("missing", "such as -1,-2")
    has_empty = {"empty or NA cells", "blank rows"} & found.left_out.keys()
    if form.offers("empty", has_empty and found.kind == "tokens"):
        form.menu("empty", EMPTY)
    in_text = found.format not in data_files.NAMES
    may_have_header = found.columns or found.format == "csv" or found.separator
    if form.offers("header", may_have_header and (in_text or found.format == "xlsx")):
        form.menu("header", {True: "A header", False: "Data"})
    if form.offers("delimiter", found.format == "csv"):
        form.menu("delimiter", list(DELIMITERS))
    form.box("alphabet", "The symbols seen")
    if form.offers("encoding", in_text and form.one.options.get("kind") != "bytes"):
        form.box("encoding", "utf-8" if form.is_verbatim else _GUESS)


def _recoding(form: "_Form") -> None:
    if form.offers("bins", form.one.found.format in GUESSED_FORMATS and not form.is_verbatim):
        form.box("bins", "such as 3 or updown")
    most = MAX_ALPHABET - 1
    st.number_input(min_value=1, max_value=most, value=None, placeholder="All", **form.bound("top"))
    for option in ("fold_case", "collapse", "ends"):
        if form.offers(option, option != "fold_case" or not form.is_verbatim):
            bound = form.bound(option)
            bound["width"] = "content"
            st.toggle(**bound)


@dataclass(frozen=True)
class _Form:
    """Controls that are bound to the options of one input."""

    one: Given

    @property
    def is_verbatim(self) -> bool:
        """Whether every byte or character is a symbol, which leaves most options nothing to do."""
        return self.one.options.get("kind") in VERBATIM_KINDS

    def offers(self, option: str, applies: object) -> bool:
        """Return whether to show an option's control: it applies, is set, or a refusal names it."""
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

        label, help, _ = OPTIONS[option]
        return {"label": label, "help": help, "key": key, "on_change": change, "width": 210}

    def several(self, option: str, empty: str) -> None:
        names, chosen = self.one.found.columns, self.one.options.get(option, [])
        if isinstance(chosen, str):  # a suggestion's button sets it as text
            wanted, chosen = chosen, []
            with suppress(InputError):
                chosen = [names[i] for i in pick_several(wanted, names, option)]
        every = list(dict.fromkeys([*names, *chosen]))
        st.multiselect(options=every, placeholder=empty, **self.bound(option, chosen))

    def menu(self, option: str, names: Any, empty: str = _GUESS, label: str | None = None) -> None:
        labels = names if isinstance(names, dict) else {name: name for name in names}
        if (chosen := self.one.options.get(option)) is not None and chosen not in labels:
            labels = {chosen: str(chosen)} | labels
        if labels:
            show, bound = labels.__getitem__, self.bound(option)
            bound["label"] = label or bound["label"]
            st.selectbox(options=labels, index=None, format_func=show, placeholder=empty, **bound)

    def box(self, option: str, empty: str) -> None:
        shown = str(self.one.options.get(option, ""))
        st.text_input(placeholder=empty, **self.bound(option, shown))
