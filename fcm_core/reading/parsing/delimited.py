"""The rows of a text, as lists of cells. A blank line is an empty list."""

import csv
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, dropwhile

from fcm_core.errors import InputError
from fcm_core.reading.notation.paths import named
from fcm_core.reading.opening.sample import Sample
from fcm_core.reading.plans import Layout
from fcm_core.sequences.origin import Reading


@contextmanager
def text_rows(sample: Sample, layout: Layout, reading: Reading) -> Iterator[Iterator[list[str]]]:
    with sample.body(reading) as body:
        lines: Iterator[str] = chain.from_iterable(map(_blanks_emptied, body.batches()))
        lines = dropwhile(str.isspace, lines)
        if layout.mark is not None:  # a line may be longer than the csv module allows a cell to be
            yield (named(line, layout.name_end) for line in lines)
            return
        if not re.match('"?sep=', first := next(lines, "")):
            lines = chain([first], lines)
        if layout.delimiter == " ":
            lines = (" ".join(line.split()) or "\n" for line in lines)
        rows = csv.reader(lines, delimiter=layout.delimiter or "\x1f", skipinitialspace=True)
        try:
            yield rows
        except csv.Error as error:
            raise InputError(
                f"The table cannot be read at row {rows.line_num:,} ({error}). "
                "A quotation mark may be left open."
            ) from None


def _blanks_emptied(lines: list[str]) -> list[str]:
    if any(map(str.isspace, lines)):
        return [line if line.strip() else "\n" for line in lines]
    return lines
