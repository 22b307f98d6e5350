"""Each option of the reader, described once for `read_sequence`, its flags and its controls.

This file imports nothing of the package, so that `--help` can run it without loading numba.
"""

from typing import NamedTuple


class Help(NamedTuple):
    """`label` names the control. `value` stands for the flag's value, or is its type."""

    label: str
    text: str
    value: str | type = str


OVERRIDES = {
    "format": Help(
        "Format",
        "The kind of file: fasta, fastq, genbank, embl, clustal, stockholm, phylip, text, csv, "
        "xlsx, npy, parquet or stata.",
    ),
    "kind": Help(
        "Symbols are",
        "What one symbol is: dna, protein, letters, prose or tokens. With characters or bytes, "
        "every one is a symbol as it stands, line ends included.",
    ),
    "alphabet": Help(
        "Alphabet", "The symbols, such as ACGT or sun,rain,fog. Some may never occur."
    ),
    "record": Help("Record", "One record or series alone, by its name or number."),
    "column": Help(
        "Column",
        "The column of states, by its name or number. With several, as in ann,bob or FIRST:LAST, "
        "each is a series.",
    ),
    "series": Help(
        "Series column",
        "The column that says which series a row belongs to, or several, as in subject,trial.",
    ),
    "sheet": Help("Sheet", "A workbook's sheet, by its name or number; or all, for a series each."),
    "header": Help("The first row is", "Whether a table's first row names its columns.", bool),
    "delimiter": Help(
        "Delimiter", "What parts a row's cells: comma, semicolon, tab, bar or space."
    ),
    "encoding": Help("Encoding", "How the text is encoded, such as utf-8, cp1251 or shift_jis."),
    "fold_case": Help("Fold case", "Take Rain and rain as one symbol.", bool),
    "lines": Help(
        "The rows are", "Whether lines or rows are each a series, or are joined into one sequence."
    ),
    "separator": Help(
        "Separator", "What parts the states inside one line or cell, such as - or >; or none."
    ),
    "wide": Help(
        "Time columns",
        "Where each row is a series: its first and last column, with a colon between.",
        "FIRST:LAST",
    ),
    "duration": Help("Duration column", "The column that says how long each row lasts.", "COLUMN"),
    "step": Help(
        "Step",
        "How long one symbol lasts, in the unit of the durations. By default the longest fit.",
        float,
    ),
    "missing": Help(
        "Missing codes",
        "Codes that mean a missing value and end a segment, such as -1,-2. NA always does.",
        "CODES",
    ),
    "empty": Help(
        "Empty cells", "Whether to end a segment at empty cells and blank rows, or skip."
    ),
    "time": Help(
        "Time",
        "The column that puts the rows in order, or several; or none, to keep the file's order.",
        "COLUMN",
    ),
    "dates": Help("Dates have the", "The order of day, month and year: dmy, mdy or ymd."),
    "gaps": Help(
        "Gaps in time",
        "Whether to end a segment where a regular clock skips steps, or join across.",
    ),
    "count": Help(
        "Count column",
        "The column that says how often each series occurred; or last, if that ends its line.",
        "COLUMN",
    ),
    "group": Help(
        "Group column", "The column that labels each series, such as its treatment.", "COLUMN"
    ),
}
# These change the series, in this order.
CHANGES = {
    "bins": Help(
        "Bins", "For measurements: a number of equally filled bins, edges such as 0,5, or updown."
    ),
    "top": Help(
        "States to keep", "Keep this many of the commonest states, and pool the rest.", int
    ),
    "collapse": Help("Collapse repeats", "Make each run of repeats one symbol.", bool),
    "ends": Help("Mark the ends", "Put a start mark and an end mark around each series.", bool),
}
OPTIONS = OVERRIDES | CHANGES
