"""The widgets for a table of one's own: its presets in the sidebar, and its editor."""

import csv
import json
import re
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from fcm_core import InputError
from fcm_core.models.base import process_of
from fcm_core.models.chain_tables import VERSION, from_rows
from fcm_core.models.chains import reading_notes
from fcm_core.reading.chain_files import read_table
from fcm_core.reading.tables.cells import values
from fcm_core.sequences.symbol_names import column_names, default_alphabet
from fcm_plot.text.escaping import in_markdown, to_csv
from fcm_ui.controls.sliders import ORDER_HELP
from fcm_ui.controls.widgets import Handlers
from fcm_ui.data import session, settings
from fcm_ui.data.own_table import LARGEST_ORDER, MOST_SYMBOLS, PRESETS, OwnTable, check_size
from fcm_ui.data.scene import Scene
from fcm_ui.live import drag
from fcm_ui.live.mounting import mount

_ROW_HEIGHT, _MOST_ROWS = 28, 6  # in sight at once
_MOST_PASTED = 20_000  # characters


def _preset(label: str, scene: Scene) -> None:
    def choose() -> None:
        if name := st.session_state["table_preset"]:
            _change(lambda: PRESETS[name])

    fitting = (name for name, preset in PRESETS.items() if preset == scene[settings.TABLE])
    st.session_state["table_preset"] = next(fitting, None)
    help = "Each makes one point. Choosing one replaces your table; Back brings that back."
    more: dict[str, Any] = {"key": "table_preset", "on_change": choose, "help": help}
    st.selectbox(label, PRESETS, None, placeholder="Edited", **more)


def _switch(label: str, scene: Scene) -> None:
    bound = session.bound(settings.EDITOR, shown="on".__eq__, taken=("off", "on").__getitem__)
    st.toggle(label, help="Show the table and its diagram above the page.", **bound)


def _head(label: str, scene: Scene) -> None:
    table = scene[settings.TABLE]
    _names(table, keeps_typed="table_error" in scene.own)
    _order(table)
    _paste_and_save(table)


def _notes(label: str, scene: Scene) -> None:
    of_table, notes = st.session_state.get("table_notes", (None, ()))
    if notes and of_table == scene[settings.TABLE]:
        st.info(in_markdown(" ".join(notes)))


def as_csv(table: OwnTable) -> bytes:
    cells = dict(zip(column_names(table.names), zip(*table.rows, strict=True), strict=True))
    versions = [VERSION] * len(table.rows)
    return to_csv({"context": table.contexts, **cells, "format_version": versions})


def _change(make: Callable[[], OwnTable]) -> None:
    try:
        session.put(settings.TABLE, make())
    except InputError as error:
        said = f"{error} The charts keep the last table that worked."
        session.own()["table_error"] = in_markdown(said)


def _names(table: OwnTable, keeps_typed: bool) -> None:
    def rename() -> None:
        text = st.session_state["table_names"]
        mark = "," if "," in text else " "
        cells = next(csv.reader([text.strip()], delimiter=mark, skipinitialspace=True), [])
        names = tuple(cell if cell in table.names else cell.strip() for cell in cells if cell)
        _change(lambda: table.with_names(names))

    if not keeps_typed or "table_names" not in st.session_state:
        st.session_state["table_names"] = ", ".join(map(_quoted, table.names))
    help = f"2 to {MOST_SYMBOLS} names, with commas between them."
    st.text_input("Symbols", key="table_names", on_change=rename, help=help, max_chars=600)


def _quoted(name: str) -> str:
    is_plain = name == name.strip() and not {*name} & {",", '"'}
    return name if is_plain else '"' + name.replace('"', '""') + '"'


def _order(table: OwnTable) -> None:
    def change() -> None:
        _change(lambda: table.at_order(st.session_state["table_order"]))

    st.session_state["table_order"] = table.chain.k
    more: dict[str, Any] = {"key": "table_order", "on_change": change, "help": ORDER_HELP}
    st.segmented_control("Order", range(LARGEST_ORDER + 1), required=True, **more)


def _pasted(text: object, table: OwnTable) -> OwnTable:
    """Read a pasted table. With no names, it takes those of `table`, if they are as many."""
    if not isinstance(text, str) or len(text) > _MOST_PASTED:
        raise InputError(f"A pasted table may have up to {_MOST_PASTED:,} characters.")
    chain = read_table(text)
    names = chain.alphabet
    if names == default_alphabet(len(table.names)) and not re.search(r"\bA\b", text):
        names = table.names
    check_size(names, chain.k)
    pasted = OwnTable.of(names, process_of(chain).probabilities, 6)
    st.session_state["table_notes"] = pasted, reading_notes(chain)
    return pasted


def _paste_and_save(table: OwnTable) -> None:
    def pasted() -> OwnTable:
        return _pasted(st.session_state["table_pasted"], table)

    with st.popover("Paste", help="Take a whole table from a spreadsheet, a program or a paper."):
        hint = "context\tsun\train\nsun\t9\t1\nrain\t5\t5"
        help = "Cells from a spreadsheet, CSV, a list of from, to and p, or a matrix as Python, "
        help += "R, MATLAB, LaTeX or Markdown shows it. Names and totals are optional."
        label = "A whole table"
        st.text_area(label, key="table_pasted", placeholder=hint, help=help, max_chars=_MOST_PASTED)
        help = "Replace the table. Like every setting, it then goes in the link."
        st.button("Use this table", help=help, on_click=_change, args=(pasted,), type="primary")
    help = "Save the table. fcm-lab simulate --table reads it."
    st.download_button("CSV", partial(as_csv, table), "table.csv", help=help, on_click="ignore")


def _cells(label: str, scene: Scene) -> None:
    """Draw the grid. It keeps its key, and so its focus, until the table changes another way."""
    import pandas as pd

    table, page = scene[settings.TABLE], drag.state().page
    number, shown = st.session_state.get("table_grid", (0, None))
    if shown != (table, page):
        number += 1
    st.session_state["table_grid"] = number, (table, page)

    def edited() -> OwnTable:
        """Apply the edits to the latest table, since the grid may forget its earlier ones."""
        cells = _written(session.get(settings.TABLE))
        for row, changes in st.session_state[f"table_cells_{number}"]["edited_rows"].items():
            for column, text in changes.items():
                cells[int(row)][int(column)] = str(text or "")
        rows = values(cells, [])
        from_rows(table.names, None, rows)  # which refuses by name a cell that is no number
        return OwnTable.of(table.names, np.array(rows))

    def edit() -> None:
        if st.session_state["table_grid"] != (number, (session.get(settings.TABLE), page)):
            return  # the table was replaced while this edit was on its way
        _change(edited)
        st.session_state["table_grid"] = number, (session.get(settings.TABLE), page)

    # As text, since the grid's own numbers take 0,9 for 9 and drop 1/3.
    columns: dict[str, Any] = {"context": st.column_config.TextColumn("After", pinned=True)}
    for place, name in enumerate(table.names):
        columns[str(place)] = st.column_config.TextColumn(f"→ {name}", alignment="right")
    grid = pd.DataFrame(_written(table), columns=list(columns)[1:])
    grid.insert(0, "context", [context or "anything" for context in table.contexts])
    st.data_editor(
        grid,
        key=f"table_cells_{number}",
        on_change=edit,
        column_config=columns,
        disabled=["context"],
        hide_index=True,
        row_height=_ROW_HEIGHT,
        height="content" if len(table.rows) <= _MOST_ROWS else _ROW_HEIGHT * _MOST_ROWS + 50,
    )


def _take_pasted_tables(label: str, scene: Scene) -> None:
    """Send a whole table that is pasted into the cells to the table reader instead."""
    table = scene[settings.TABLE]

    def paste() -> None:
        if text := st.session_state["table_paste"].get("pasted"):
            _change(lambda: _pasted(text, table))

    shape = json.dumps({"rows": len(table.rows), "columns": len(table.names), "most": _MOST_PASTED})
    mount("table_paste", "table_paste", shape.encode(), on_pasted_change=paste, height=0)


def _written(table: OwnTable) -> list[list[str]]:
    return [[f"{cell:.10g}" for cell in row] for row in table.rows]


HANDLERS: Handlers = {
    "table_preset": _preset,
    "table_switch": _switch,
    "table_head": _head,
    "table_cells": _cells,
    "table_notes": _notes,
    "table_paste": _take_pasted_tables,
}
