"""The rows of a text, as lists of cells. A blank line is an empty list."""

import csv
import re
from collections.abc import Generator, Iterator
from itertools import chain, dropwhile

from fcm_core.errors import InputError
from fcm_core.origin import Reading
from fcm_core.reading.opening.sample import Sample
from fcm_core.reading.parsing.paths import named
from fcm_core.reading.plans import Layout


def text_rows(sample: Sample, layout: Layout, reading: Reading) -> Generator[list[str], None, None]:
    with sample.body(reading) as body:
        lines: Iterator[str] = dropwhile(str.isspace, body)
        if layout.mark is not None:  # a line may be longer than the csv module allows a cell to be
            yield from (named(line, layout.name_end) for line in lines)
            return
        if not re.match('"?sep=', first := next(lines, "")):
            lines = chain([first], lines)
        if layout.delimiter == " ":
            lines = (" ".join(line.split()) for line in lines)
        rows = csv.reader(
            (line if line.strip() else "\n" for line in lines),
            delimiter=layout.delimiter or "\x1f",
            skipinitialspace=True,
        )
        try:
            yield from rows
        except csv.Error as error:
            raise InputError(
                f"The table cannot be read at row {rows.line_num:,} ({error}). "
                "A quotation mark may be left open."
            ) from None
