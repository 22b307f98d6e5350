"""`fcm-lab analyze`."""

import json
from argparse import Namespace
from pathlib import Path
from typing import Any

from fcm_cli import reader_flags, rivals
from fcm_cli.main import printable
from fcm_cli.tables import aligned
from fcm_core import Analysis, InputError, Sequence, analyze, chance
from fcm_core.display import json_number
from fcm_core.errors import check_order
from fcm_core.measures.significance import Chance
from fcm_core.models import coding
from fcm_core.models.context_trees import ContextTree, context_tree
from fcm_core.models.mixtures import Mixture, mixture
from fcm_core.writing import write_file
from fcm_plot.text.notation import NO_VALUE, fixed
from fcm_ui.text import ladder, sentences, sequence_facts, tables

_OPEN_QUESTION = "The reading has an open question: see the notes on top. If it is read rightly:"


def run(arguments: Namespace) -> None:
    """Read the file, print its analysis, and write its report if one is asked for."""
    check_order(arguments.max_order, "--max-order", 1)
    report, inputs = arguments.report, map(Path, (arguments.file, *arguments.more))
    if report and report.exists() and any(one.exists() and one.samefile(report) for one in inputs):
        raise InputError("The report would overwrite the file that it is about.")
    name, sequence = reader_flags.read(arguments.file, arguments)
    analysis = analyze(sequence, arguments.max_order)
    by_chance = chance(sequence, analysis.max_order)
    models = (
        (context_tree(sequence, arguments.max_order), mixture(sequence))
        if arguments.beyond
        else None
    )
    contest = rivals.tried(sequence, arguments, arguments.max_order)
    said = (
        rivals.sentence(contest, analysis.evidence.k, lambda: by_chance.cutoff) if contest else ""
    )
    if report:
        from fcm_ui.publishing.file_report import report_html  # the pages are slow to import

        page = report_html(name, sequence, analysis, contest)
        write_file(report, page.encode("utf-8", "replace"))
    if arguments.json:
        about = {
            "segments": sequence.segment_count,
            "counts": sequence.symbol_counts(),
            "reading": sequence.reading and sequence.reading.to_dict(),
            "chance": by_chance.to_dict(),
        }
        about |= rivals.as_json(contest, said) if contest else {}
        about |= _beyond_json(*models) if models else {}
        print(json.dumps(analysis.to_dict() | about, indent=2, allow_nan=False))
    else:
        lines = _report(name, sequence, analysis, by_chance)
        lines += rivals.report(contest, said) if contest else []
        lines += _beyond_report(sequence, analysis, *models) if models else []
        print("\n".join(map(printable, lines)))


def _report(name: str, sequence: Sequence, analysis: Analysis, by_chance: Chance) -> list[str]:
    facts = sequence_facts.facts(sequence, with_flags=True)
    return [
        name,
        *(f"{label + ':':<10} {text}" for label, text in facts),
        "",
        *aligned(tables.measure_rows(analysis, by_chance)),
        sentences.beyond_chance(by_chance).replace("**", ""),
        sentences.P_VALUES,
        "",
        *aligned(tables.choice_rows(analysis)),
        "",
        *([_OPEN_QUESTION] if sequence.reading and sequence.reading.question else []),
        sentences.verdict(analysis).replace("**", ""),
        *analysis.notes,
    ]


def _beyond_report(
    sequence: Sequence, analysis: Analysis, tree: ContextTree, blend: Mixture
) -> list[str]:
    rungs = ladder.model_rungs(analysis, ladder.learned_starts(sequence, analysis), tree, blend)
    rungs |= ladder.compressor_rungs(coding.other_sizes(sequence), len(sequence))
    rows = [
        {"Coded by": rung.name, "bps": fixed(rung.bps), "Fitted": rung.fitted or NO_VALUE}
        for rung in rungs.values()
    ]
    return [
        "",
        *aligned(rows),
        "",
        ladder.verdict(rungs, analysis, is_simulated=False).replace("**", ""),
        f"Leaves of the most probable tree: {tree.leaf_count:,}.",
        ladder.FITTED,
    ]


def _beyond_json(tree: ContextTree, blend: Mixture) -> dict[str, Any]:
    numbers = ("bps", "alpha", "beta", "posterior", "log_posterior")
    return {
        "context_tree": {name: json_number(getattr(tree, name)) for name in numbers}
        | {"max_depth": tree.max_depth, "leaf_count": tree.leaf_count},
        "mixture": {
            "bps": blend.bps,
            "orders": list(blend.orders),
            "single": blend.single and blend.single.to_dict(),
            "uncounted_bits": blend.uncounted_bits,
        },
    }
