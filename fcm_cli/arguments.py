"""Every command and flag."""

import argparse
import runpy
from pathlib import Path
from typing import Any, NoReturn

from fcm_cli import reader_flags


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a later flag shares its start.
        super().__init__(allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {' '.join(message.split())}. See --help.\n")


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="fcm-lab",
        description="Explore finite-context models. With no command, opens the dashboard.",
    )
    top.add_argument("--version", action="version", version=_version())
    commands = top.add_subparsers(dest="command", required=True)
    _app(commands.add_parser("app", help="open the dashboard"))
    _course(commands.add_parser("course", help="start or check a course of your own"))
    _publish(commands.add_parser("publish", help="write a course as a site that needs no server"))
    _simulate(commands.add_parser("simulate", help="print a simulated sequence"))
    _analyze(commands.add_parser("analyze", help="measure a sequence and choose k and α"))
    _model(commands.add_parser("model", help="fit a model: its table, a prediction or scores"))
    _identify(commands.add_parser("identify", help="tell which source each file is most like"))
    studies = commands.add_parser("study", help="rerun the paper's experiments, or sweep a setting")
    kinds = studies.add_subparsers(dest="study", required=True)
    _recovery(kinds.add_parser("recovery", help="how often each method finds the true k"))
    _features(kinds.add_parser("features", help="where pami, ν and κ peak, over all (k, α)"))
    _sweep(kinds.add_parser("sweep", help="vary one setting or two, and hold the rest"))
    return top


def _app(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("files", nargs="*", type=Path, metavar="FILE", help="open on these; every user sees them")
    add("--course", type=Path, metavar="FOLDER", help="serve this course, not the built-in one")
    add("--port", type=int, help="default: 8501, or the next that is free")
    add("--address", default="localhost", help="0.0.0.0 serves a class (default: localhost)")
    add("--headless", action="store_true", help="do not open a browser")
    add("--max-symbols", type=int, metavar="N", help="the longest upload (default: 10 million)")


def _course(command: argparse.ArgumentParser) -> None:
    actions = command.add_subparsers(dest="action", required=True)
    for name, help in (("new", "write a small course"), ("check", "list its faults or its links")):
        actions.add_parser(name, help=help).add_argument("folder", type=Path, metavar="FOLDER")


def _publish(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("out", type=Path, metavar="OUT", help="a folder or a NAME.zip: new, or published to before")
    add("--course", type=Path, metavar="FOLDER", help="your own course (default: the built-in one)")
    add("--no-overview", action="store_true", help="leave out Overview, most of a small site")


def _simulate(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("-k", type=int, help="the order (default: 3)")
    add("--alpha", type=float, help="the smoothing (default: 0.1)")
    add("--length", type=int, default=1000, help="the number of symbols (default: 1000)")
    add("--alphabet-size", type=int, metavar="R", help="2 to 256 (default: 4)")
    add("--seed", type=int, help="default: a new one each time")
    twists = "changes, period, lag, groups, dwell or hidden"
    add("--twist", metavar="NAME", help=f"a cause that looks like memory: {twists}")
    add("--amount", type=float, metavar="X", help="how much of the twist (default: a telling one)")
    add("--table", metavar="FILE", help="draw from this CSV table instead; - reads standard input")


def _analyze(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("file", nargs="?", default="-", help="a sequence; - or nothing reads standard input")
    add("--max-order", type=int, default=10, metavar="K", help="the largest k tried (default: 10)")
    add("--json", action="store_true", help="print strict JSON")
    add("--beyond", action="store_true", help="also fit a context tree and a mixture of orders")
    add("--report", type=Path, metavar="OUT.html", help="also write a report that opens offline")
    _rivals(command)
    reader_flags.add_to(command)


def _model(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("file", nargs="?", default="-", help="a sequence or a saved model; - is standard input")
    known = command.add_mutually_exclusive_group().add_argument
    known("--table", metavar="FILE", help="use this table of transitions, and fit nothing")
    known("--load", metavar="FILE", help="use this saved model, and fit nothing")
    add("--by", choices=("rows", "columns"), help="with --table: which of them are the contexts")
    add("--save", type=Path, metavar="OUT.fcm", help="also write the model to this file")
    add("--reach", metavar="SYMBOL", help="whether and when it comes, from --after or each symbol")
    add("-k", type=int, help="the order (default: the evidence's)")
    add("--alpha", type=float, help="the smoothing (default: the most likely at that k)")
    ask = command.add_mutually_exclusive_group().add_argument
    ask("--after", metavar="CONTEXT", help="what follows these symbols, such as ACG or sun,rain")
    ask("--score", nargs="+", action="extend", metavar="FILE", help="rank files by their bits")
    add(
        "--steps", type=int, metavar="N", help="with --after: the symbol N steps ahead (default: 1)"
    )
    add("--write", type=int, metavar="N", help="print N new symbols; --after gives a prompt")
    add("--seed", type=int, help="with --write (default: a new one each time)")
    add("--conventions", action="store_true", help="the bitrate as other programs may count it")
    form = command.add_mutually_exclusive_group().add_argument
    form("--csv", action="store_true", help="print CSV")
    form("--json", action="store_true", help="print strict JSON")
    _rivals(command)
    reader_flags.add_to(command)


def _identify(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("file", metavar="TARGET", help="a file to identify, or a folder; - is standard input")
    sample = "a sample of each source, or its saved model; a folder's files are pooled"
    add("--references", required=True, nargs="+", action="extend", metavar="FILE", help=sample)
    add("-k", type=int, help="the order (default: the one that suits the references best)")
    add("--alpha", type=float, help="the smoothing (default: each reference's most likely)")
    add("--each", action="store_true", help="make each record or series a target of its own")
    add("--locate", action="store_true", help="also find where a target changes source")
    form = command.add_mutually_exclusive_group().add_argument
    form("--csv", action="store_true", help="print every score as CSV, or --locate's stretches")
    form("--json", action="store_true", help="print strict JSON")
    reader_flags.add_to(command, "more targets")


def _rivals(command: argparse.ArgumentParser) -> None:
    help = "do not ask whether changes, a period or the like explain it better; that saves time"
    command.add_argument("--no-rivals", action="store_true", help=help)


def _recovery(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--length",
        dest="lengths",
        type=int,
        nargs="+",
        action="extend",
        metavar="T",
        help="one or more lengths (default: 1000 10000 100000)",
    )
    command.add_argument(
        "--sequences", type=int, metavar="N", help="at each length (default: 1000)"
    )
    command.add_argument(
        "--cutoff", action="store_true", help="also try the last lag whose pami is beyond chance"
    )
    _study(command)


def _features(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--length", type=int, metavar="T", help="default: 100000")
    add("--replicates", type=int, metavar="N", help="of each (k, α) (default: 100)")
    add("--max-lag", type=int, metavar="H", help="default: 10, or --k-max where that is more")
    _study(command)


def _study(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--k-min", type=int, help="default: 1")
    add("--k-max", type=int, help="default: 10")
    add("--alpha-min", type=float, help="default: 0")
    add("--alpha-max", type=float, help="default: 1")
    add("--alpha-step", type=float, help="default: 0.005")
    add("--alphabet-size", type=int, metavar="R", help="default: 4")
    add("--seed", type=int, help="default: 1")
    _long_run(command)


def _sweep(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    varied = ("length", "k", "alpha", "alphabet_size", "amount")
    setting: dict[str, Any] = {"choices": varied, "type": lambda name: name.replace("-", "_")}
    add("--vary", required=True, **setting)
    add("--values", required=True, type=float, nargs="+", action="extend", metavar="X")
    add("--by", help="a second setting, to cross with the first", **setting)
    add("--by-values", type=float, nargs="+", action="extend", metavar="Y")
    add("--replicates", type=int, metavar="N", help="at each value (default: 100)")
    add("--length", type=int, metavar="T", help="default: 10000")
    add("-k", type=int, help="default: 3")
    add("--alpha", type=float, help="default: 0.3")
    add("--alphabet-size", type=int, metavar="R", help="default: 4")
    add("--twist", metavar="NAME", help="a cause that looks like memory, as for simulate")
    add("--amount", type=float, metavar="X", help="how much of the twist")
    source = command.add_mutually_exclusive_group().add_argument
    source("--table", metavar="FILE", help="draw from this table of transitions instead")
    source("--load", metavar="FILE", help="draw from this saved model instead")
    add("--max-order", type=int, metavar="K", help="default: 10, or the largest k if more")
    add("--cutoff", action="store_true", help="also try the cutoff; five times as long")
    add("--seed", type=int, help="default: 0")
    _long_run(command)


def _long_run(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--out", type=Path, metavar="PATH", help="a CSV table of rows; the same command resumes it")
    add("--json", action="store_true", help="print the summary as strict JSON")
    where = command.add_mutually_exclusive_group().add_argument
    where("--threads", type=int, metavar="N", help="default: one for each core")
    where("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")


def _version() -> str:
    source = Path(__file__).parent.parent / "fcm_core" / "version.py"  # an import would load numba
    return f"fcm-lab {runpy.run_path(str(source))['__version__']}"
