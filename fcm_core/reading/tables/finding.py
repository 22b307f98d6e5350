"""From a text or from rows of cells to a `Matrix`, whichever form the table has."""

import re

from fcm_core.reading.plans import Rows
from fcm_core.reading.tables import cells, edges, grids, printed, splitting
from fcm_core.reading.tables.meaning import Matrix


def in_text(text: str, notes: list[str]) -> Matrix:
    """Find the table in a text. `notes` gets what was left out. Raises InputError for none."""
    if re.match(r',?"?context"?[,;\t]', text):  # its contexts may hold any character
        rows, mark = splitting.rows_of(text)
    elif printed.is_latex(text):
        rows, mark = printed.latex_rows(text), "&"
    elif listed := printed.edges_in_code(text):
        rows, mark = listed, ","
    elif grid := printed.from_code(text):
        return _of_grid(grid, notes)
    else:
        rows, mark = splitting.rows_of(printed.without_rules(text))
    return in_rows(rows, notes, mark == splitting.SPACE)


def in_rows(rows: Rows, notes: list[str], by_spaces: bool = False) -> Matrix:
    """The same for rows of cells. If spaces parted them, a title is a row of several cells."""
    return edges.table_of(rows, notes) or _of_grid(grids.grid_of(rows, by_spaces, notes), notes)


def _of_grid(grid: grids.Grid, notes: list[str]) -> Matrix:
    return Matrix(grid.heads, grid.labels, cells.values(grid.cells, notes), notes, grid.titles)
