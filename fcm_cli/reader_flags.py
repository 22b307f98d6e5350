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
    add(
        "--format",
        help="fasta, fastq, genbank, embl, clustal, stockholm, phylip, text, csv or xlsx",
    )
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
    add("--lines", help="series: one series a line or row; joined: all one sequence")
    add("--separator", help="what parts the states in a line or cell, such as - or '>'; or none")
    add("--wide", metavar="FIRST:LAST", help="the time columns, where each row is a series")
    add("--duration", metavar="COLUMN", help="the column that says how long each row lasts")
    add("--step", type=float, help="how long one symbol lasts (default: the longest that fits)")
    add("--missing", metavar="CODES", help="codes that end a segment, as in --missing=-1,-2")
    add("--empty", help="end or skip: what empty cells and blank rows do to a segment")


def read(file: str, arguments: argparse.Namespace) -> tuple[str, Sequence]:
    """A file's name and its sequence. The file `-` is standard input."""
    from fcm_core import InputError  # only now, so that --help does not wait
    from fcm_core.origin import Reading
    from fcm_core.reading import reader
    from fcm_core.reading.options import Options

    given = {f.name: getattr(arguments, f.name) for f in fields(Options) if f.name in arguments}
    if file == "-" and sys.stdin.isatty():
        raise InputError("Name a file to analyze, or pipe a sequence in.")
    name, source = ("standard input", sys.stdin.buffer) if file == "-" else (Path(file).name, file)
    return name, reader.read(source, Options.of(**given), Reading())
