"""`fcm-lab identify`: score each target under each reference, and name the source."""

import json
from argparse import Namespace
from collections.abc import Hashable, Iterator

from fcm_cli import identify_inputs
from fcm_cli.main import printable
from fcm_cli.model_sources import warn
from fcm_cli.tables import aligned, write_csv
from fcm_core import Identification, identify
from fcm_core.identification.results import Scores, columns_of, scores_of
from fcm_core.models.fitted_model import smoothing
from fcm_plot.text import notation
from fcm_plot.text.escaping import to_csv
from fcm_plot.text.notation import counted, fixed, number, percent

_STRETCH = ("target", "start", "end", "reference")


def run(arguments: Namespace) -> None:
    references = identify_inputs.references(arguments)
    targets, labels = identify_inputs.targets(arguments, references)
    result = identify(targets, references, arguments.k, arguments.alpha, arguments.each, labels)
    located = _stretches(result) if arguments.locate else []
    if arguments.json:
        rows = [dict(zip(_STRETCH, one, strict=True)) for one in located]
        more = {"stretches": rows} if arguments.locate else {}
        print(json.dumps(result.to_dict() | more, indent=2, allow_nan=False))
    elif arguments.csv:
        table = dict(zip(_STRETCH, zip(*located, strict=True), strict=False))
        write_csv([to_csv(table or columns_of(scores_of(result)))])
        warn("identify", result.notes)
    else:
        print("\n".join(map(printable, _report(result, located))))


def _stretches(result: Identification) -> list[tuple[Hashable, int, int, Hashable]]:
    return [(target, *stretch) for target in result.best for stretch in result.stretches(target)]


def _report(
    result: Identification, located: list[tuple[Hashable, int, int, Hashable]]
) -> Iterator[str]:
    scores = scores_of(result)
    for name, model in result.models.items():
        fitted = notation.model(model.k, smoothing(model))
        yield f"{name}: {fitted}, fitted to {counted(model.length, 'symbol')}"
    yield ""
    yield from aligned(_rows(scores))
    if located:
        yield from ("", "Stretches, counted from 0 with the end left out:")
        yield from aligned([dict(zip(_STRETCH, map(_cell, one), strict=True)) for one in located])
    if (confusion := result.confusion) is not None:
        right, labelled = confusion.to_numpy().trace(), int(confusion.to_numpy().sum())
        yield ""
        yield f"Accuracy: {percent(right / labelled)}, or {right:,} of {labelled:,} labelled."
        yield from aligned(
            [
                {"true \\ best": _cell(true)} | {_cell(best): f"{n:,}" for best, n in row.items()}
                for true, row in confusion.iterrows()
            ]
        )
    if result.notes:
        yield from ("", *result.notes)


def _rows(scores: Scores) -> list[dict[str, str]]:
    """Rank the references of one target, or the targets of one reference. Else give each best."""
    targets, references = scores.bits.shape
    if targets == 1:
        pairs = scores.bits[0].argsort(stable=True).tolist()
    elif references == 1:
        pairs = scores.closest().tolist()
    else:
        pairs = [row * references + column for row, column in enumerate(scores.best.tolist())]
    table, heading = columns_of(scores), "best" if targets > 1 and references > 1 else "reference"
    return [
        {
            "target": _cell(table["target"][pair]),
            heading: _cell(table["reference"][pair]),
            "bits": fixed(table["bits"][pair], 2),
            "bps": fixed(table["bps"][pair]),
            "perplexity": number(table["perplexity"][pair], 5),
            "NRC": fixed(table["nrc"][pair]),
        }
        | ({"probability": percent(table["probability"][pair])} if references > 1 else {})
        for pair in pairs
    ]


def _cell(value: object) -> str:
    return printable(str(value))
