"""`fcm-lab analyze`."""

import json
import sys
from argparse import Namespace
from dataclasses import fields
from pathlib import Path

from fcm_cli.main import printable
from fcm_cli.tables import aligned
from fcm_core import Analysis, InputError, Sequence, analyze, read_sequence
from fcm_core.errors import check_order
from fcm_core.reading.options import Options
from fcm_ui import words


def run(arguments: Namespace) -> None:
    check_order(arguments.max_order, "--max-order", 1)
    piped = arguments.file == "-"
    if piped and sys.stdin.isatty():
        raise InputError("Name a file to analyze, or pipe a sequence in.")
    report = arguments.report
    if report and not piped and report.exists() and report.samefile(arguments.file):
        raise InputError("The report would overwrite the file that it is about.")
    given = {f.name: getattr(arguments, f.name) for f in fields(Options) if f.name in arguments}
    sequence = read_sequence(sys.stdin.buffer if piped else arguments.file, **given)
    analysis = analyze(sequence, arguments.max_order)
    name = "standard input" if piped else Path(arguments.file).name
    if report:
        from fcm_ui.report import report_html  # plotly is slow to import

        report.write_text(report_html(name, sequence, analysis), "utf-8", "replace")
    if arguments.json:
        about = {
            "segments": sequence.segment_count,
            "counts": sequence.symbol_counts(),
            "reading": sequence.reading and sequence.reading.to_dict(),
        }
        print(json.dumps(analysis.to_dict() | about, indent=2, allow_nan=False))
    else:
        print("\n".join(map(printable, _report(name, sequence, analysis))))


def _report(name: str, sequence: Sequence, analysis: Analysis) -> list[str]:
    facts = [f"{label + ':':<10} {text}" for label, text in words.facts(sequence)]
    return [
        name,
        *facts,
        "",
        *aligned(words.measure_rows(analysis)),
        "",
        *aligned(words.choice_rows(analysis)),
        "",
        words.verdict(analysis).replace("**", ""),
        *analysis.notes,
    ]
