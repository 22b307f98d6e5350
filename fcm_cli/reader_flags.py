"""The flags that override how a file is read, for every command that reads one."""

from __future__ import annotations

import argparse
import sys
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fcm_core import Sequence


def add_to(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("overriding how the file is read").add_argument
    add("--format", help="fasta, fastq, genbank, embl, text, csv or xlsx")
    add("--kind", help="what a symbol is: dna, protein, letters, prose or tokens")
    add("--alphabet", help="such as ACGT or sun,rain,fog")
    add("--record", help="one record or series, by name or number")
    add("--column", help="the column of states, by name or number")
    add("--series", help="the column that says which series a row belongs to")
    add("--sheet", help="a workbook's sheet, by name or number")
    add("--header", action=argparse.BooleanOptionalAction, help="whether a table has a header")
    add("--delimiter", help="comma, semicolon, tab, bar or space")
    add("--encoding", help="such as cp1251")
    add("--fold-case", action="store_true", help="take Rain and rain as one symbol")


def read(file: str, arguments: argparse.Namespace) -> tuple[str, Sequence]:
    """A file's name and its sequence. The file `-` is standard input."""
    from fcm_core import InputError, read_sequence  # only now, so that --help does not wait
    from fcm_core.reading.options import Options

    given = {f.name: getattr(arguments, f.name) for f in fields(Options) if f.name in arguments}
    if file != "-":
        return Path(file).name, read_sequence(file, **given)
    if sys.stdin.isatty():
        raise InputError("Name a file to analyze, or pipe a sequence in.")
    return "standard input", read_sequence(sys.stdin.buffer, **given)
