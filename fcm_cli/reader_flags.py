"""The flags that override how a file is read, for every command that reads one."""

from __future__ import annotations

import argparse
import sys
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fcm_core import Sequence


def add_to(command: argparse.ArgumentParser) -> None:
    command.add_argument("more", nargs="*", metavar="…", help="more files, each a series")
    add = command.add_argument_group("overriding how the file is read").add_argument
    add(
        "--format",
        help="fasta, fastq, genbank, embl, clustal, stockholm, phylip, text, csv, xlsx, "
        "npy, parquet or stata",
    )
    add("--kind", help="what a symbol is: dna, protein, letters, prose or tokens")
    add("--alphabet", help="such as ACGT or sun,rain,fog")
    add("--record", help="one record or series, by name or number")
    add("--column", help="the column of states, by name or number")
    add("--series", help="the column that names a row's series, or several: subject,trial")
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
    add(
        "--time", metavar="COLUMN", help="the column that puts rows in order; none keeps the file's"
    )
    add("--dates", help="dmy, mdy or ymd: the order of day, month and year")
    add("--gaps", help="end or join: what missing steps in a regular clock do to a segment")
    add(
        "--count",
        metavar="COLUMN",
        help="how many times each series occurred; or last, if it ends the line",
    )
    add("--group", metavar="COLUMN", help="the column that labels each series")
    add = command.add_argument_group("changing the series").add_argument
    add(
        "--bins",
        help="for measurements: a number of equally filled bins, edges as in 0,5, or updown",
    )
    add("--top", type=int, metavar="N", help="keep the N commonest states, and pool the others")
    add("--collapse", action="store_true", help="make each run of repeats one symbol")
    add("--ends", action="store_true", help="put <s> and </s> around each series")


def read(file: str, arguments: argparse.Namespace) -> tuple[str, Sequence]:
    """A file's name and its sequence. The file `-` is standard input."""
    from fcm_core import InputError  # only now, so that --help does not wait
    from fcm_core.reading import reader
    from fcm_core.reading.options import Options
    from fcm_core.sequences.origin import Reading

    given = {f.name: getattr(arguments, f.name) for f in fields(Options) if f.name in arguments}
    if file == "-" and sys.stdin.isatty():
        raise InputError("Name a file to analyze, or pipe a sequence in.")
    source: Any
    name, source = ("standard input", sys.stdin.buffer) if file == "-" else (Path(file).name, file)
    if file is arguments.file and (more := arguments.more):  # and not one of those to score
        report = getattr(arguments, "report", None)
        if report and report.resolve() in (Path(one).resolve() for one in more):
            raise InputError("The report would overwrite a file that it is about.")
        name, source = f"{name} and {len(more):,} more", [source, *more]
    return name, reader.read(source, Options.of(**given), Reading())
