"""`fcm-lab model --conventions`."""

import textwrap
from argparse import Namespace
from collections import defaultdict
from typing import Any

from fcm_cli.main import printable
from fcm_cli.model_sources import Found
from fcm_cli.tables import aligned, write_csv
from fcm_core import FittedModel
from fcm_core.display import json_number
from fcm_core.models.conventions import eight_bitrates
from fcm_core.models.fitted_model import smoothing
from fcm_plot.text.escaping import to_csv
from fcm_ui.text import convention_words
from fcm_ui.text.convention_words import cells, perplexity


def run(found: Found, arguments: Namespace) -> None:
    model, sequence = found.model, found.sequence
    assert sequence and isinstance(model, FittedModel)
    k, alpha = model.k, smoothing(model)
    table = eight_bitrates(sequence, k, alpha)
    if arguments.json:
        answer: dict[str, Any] = {"conventions": defaultdict(dict), "perplexity": defaultdict(dict)}
        for counts, start, bps in cells(table):
            answer["conventions"][counts][start] = json_number(bps)
            answer["perplexity"][counts][start] = json_number(perplexity(bps))
        print(found.as_json(alpha=json_number(alpha), **answer))
    elif arguments.csv:
        names = ("counts", "start", "k", "alpha", "bps", "perplexity")
        records = [(*how, k, alpha, bps, perplexity(bps)) for *how, bps in cells(table)]
        columns = dict(zip(names, zip(*records, strict=True), strict=True))
        write_csv([to_csv(columns)])
    else:
        rows = convention_words.rows(table, sequence, "blind", "FCM Lab")
        for row in rows:  # too wide for a terminal, which gets a key instead
            del row["The model"]
        key = convention_words.meanings(sequence).items()
        heading = convention_words.heading(sequence, k, alpha) + _not_given(arguments)
        lines = [found.lines[0], *_wrapped(heading), "", *aligned(rows), ""]
        lines += [f"{name:<8}  The model {does}." for name, does in key]
        lines += ["", *_wrapped(convention_words.remarks(table, k))]
        print("\n".join(map(printable, lines)))


def _not_given(arguments: Namespace) -> str:
    flags = {"k": "-k", "alpha": "--alpha"}
    if not (left := [name for name in flags if getattr(arguments, name) is None]):
        return ""
    chosen = " and ".join(left).replace("alpha", "α")
    return f" The lab chose {chosen}. Give your own with {' and '.join(flags[n] for n in left)}."


def _wrapped(text: str) -> list[str]:
    """With no break inside “k = 3”."""
    return [line.replace("=", " = ") for line in textwrap.wrap(text.replace(" = ", "="), 76)]
