"""`fcm-lab analyze`."""

import json
from argparse import Namespace

from fcm_cli import reader_flags
from fcm_cli.main import printable
from fcm_cli.tables import aligned
from fcm_core import Analysis, InputError, Sequence, analyze, chance
from fcm_core.errors import check_order
from fcm_core.significance import Chance
from fcm_ui.text import sentences, sequence_facts, tables


def run(arguments: Namespace) -> None:
    check_order(arguments.max_order, "--max-order", 1)
    piped = arguments.file == "-"
    report = arguments.report
    if report and not piped and report.exists() and report.samefile(arguments.file):
        raise InputError("The report would overwrite the file that it is about.")
    name, sequence = reader_flags.read(arguments.file, arguments)
    analysis = analyze(sequence, arguments.max_order)
    by_chance = chance(sequence, analysis.max_order)
    if report:
        from fcm_ui.export.report import report_html  # plotly is slow to import

        report.write_text(report_html(name, sequence, analysis), "utf-8", "replace")
    if arguments.json:
        about = {
            "segments": sequence.segment_count,
            "counts": sequence.symbol_counts(),
            "reading": sequence.reading and sequence.reading.to_dict(),
            "chance": by_chance.to_dict(),
        }
        print(json.dumps(analysis.to_dict() | about, indent=2, allow_nan=False))
    else:
        print("\n".join(map(printable, _report(name, sequence, analysis, by_chance))))


def _report(name: str, sequence: Sequence, analysis: Analysis, by_chance: Chance) -> list[str]:
    facts = [f"{label + ':':<10} {text}" for label, text in sequence_facts.facts(sequence)]
    return [
        name,
        *facts,
        "",
        *aligned(tables.measure_rows(analysis, by_chance)),
        sentences.beyond_chance(by_chance).replace("**", ""),
        "",
        *aligned(tables.choice_rows(analysis)),
        "",
        sentences.verdict(analysis).replace("**", ""),
        *analysis.notes,
    ]
