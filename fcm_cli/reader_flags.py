"""The flags that override how a file is read, for every command that reads one."""

from __future__ import annotations

import argparse
import runpy
import sys
from dataclasses import fields
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fcm_core import Sequence


def add_to(command: argparse.ArgumentParser, more: str = "more files, each a series") -> None:
    command.add_argument("more", nargs="*", metavar="…", help=more)
    for title, options in _described().items():
        add = command.add_argument_group(title).add_argument
        for name, (_, text, value) in options.items():
            flag, help = f"--{name.replace('_', '-')}", text[0].lower() + text[1:].rstrip(".")
            if name == "missing":  # argparse takes a bare -1,-2 for a flag
                help += ". Write it as --missing=-1,-2"
            if value is bool:
                action: Any = argparse.BooleanOptionalAction if name == "header" else "store_true"
                add(flag, action=action, help=help)
            elif isinstance(value, str):
                add(flag, metavar=value, help=help)
            else:
                add(flag, type=value, help=help)


@cache
def _described() -> dict[str, dict[str, Any]]:
    """The file is run, since an import would load numba."""
    found = runpy.run_path(str(Path(__file__).parents[1] / "fcm_core/reading/option_help.py"))
    return {
        "overriding how the file is read": found["OVERRIDES"],
        "changing the series": found["CHANGES"],
    }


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
