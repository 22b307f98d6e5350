"""`fcm-lab model`."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from fcm_cli import model_conventions, model_sources, model_writing, reader_flags
from fcm_cli.main import printable
from fcm_cli.model_sources import Found
from fcm_cli.tables import aligned, write_csv
from fcm_core import Chain, FittedModel, InputError, Reach, Sequence
from fcm_core.display import json_number
from fcm_core.errors import (
    MAX_SYMBOLS,
    ChoiceNeededError,
    check_alpha,
    check_order,
    check_seed,
    check_whole,
    listed,
)
from fcm_core.identification.alike import likely_kind
from fcm_core.models.chains import reading_notes
from fcm_core.models.fitted_model import smoothing, transitions_of
from fcm_core.models.markov_process import check_steps
from fcm_core.models.prediction import probabilities
from fcm_core.models.transitions import Transitions
from fcm_core.sequences.symbol_names import column_names, joined, typed
from fcm_plot.text import model_table, notation
from fcm_plot.text.escaping import to_csv, visible
from fcm_plot.text.labels import context_labels, symbol_labels
from fcm_ui.text import chain_sentences, model_sentences


def run(arguments: Namespace) -> None:
    _check(arguments)
    found = model_sources.find(arguments)
    if arguments.save:
        found.model.save(arguments.save)
    if arguments.write is not None:
        model_writing.run(found, arguments)
    elif arguments.conventions:
        model_conventions.run(found, arguments)
    elif arguments.reach is not None:
        _reach(found, arguments)
    elif arguments.after is not None:
        _after(found, arguments)
    elif arguments.score:
        _scores(found, arguments)
    elif arguments.save and not (arguments.csv or arguments.json):
        _say(*found.lines, f"Saved as {arguments.save}.")
    elif isinstance(found.model, FittedModel):
        _table(found, found.model, arguments)
    else:
        _frame(found, arguments)


def _check(arguments: Namespace) -> None:
    """Before any file is read."""
    if arguments.write is not None:
        check_whole(arguments.write, "--write", 1, MAX_SYMBOLS)
        _alone(arguments, "--write", "conventions", "score", "reach", "steps", "csv")
    if arguments.seed is not None:
        check_seed(arguments.seed)
        if arguments.write is None:
            raise InputError("--seed says what is drawn: give a length with --write.")
    if arguments.conventions:
        _alone(arguments, "--conventions", "after", "score", "reach", "steps")
    if arguments.k is not None:
        check_order(arguments.k, "-k")
    if arguments.alpha is not None:
        check_alpha(arguments.alpha)
    if arguments.steps is not None:
        check_steps(arguments.steps)
        if arguments.after is None:
            raise InputError("--steps counts from a context: give one with --after.")
    if arguments.reach is not None and (arguments.score or arguments.steps):
        raise InputError("--reach is a question of its own: leave out --score and --steps.")


def _alone(arguments: Namespace, flag: str, *others: str) -> None:
    values = {f"--{name}": getattr(arguments, name) for name in others}
    if given := [
        other for other, value in values.items() if value is not None and value is not False
    ]:
        raise InputError(f"{flag} cannot go with {', '.join(given)}.")


def _table(heading: Found, model: FittedModel, arguments: Namespace) -> None:
    """Row by row, since the table can be far larger than the sequence."""
    table, alpha = transitions_of(model), smoothing(model)
    if arguments.csv:
        write_csv(model_table.csv_parts(table, model.alphabet, alpha))
    elif arguments.json:
        print(
            heading.as_json(**chain_sentences.outlook(model)._asdict(), table=[]).removesuffix(
                "]\n}"
            ),
            end="",
        )
        glue = ""
        for contexts, counts, shares in model_table.batches(table, model.alphabet, alpha):
            for context, count, row in zip(contexts, counts, shares.tolist(), strict=True):
                odds = dict(zip(model.alphabet, row, strict=True))
                found = {"context": context, "count": count, "probabilities": odds}
                print(f"{glue}\n    {json.dumps(found)}", end="")
                glue = ","
        print("\n  ]\n}")
    else:
        _say(*heading.lines, model_sentences.coverage(len(table), model.k, table.size))
        _say(chain_sentences.outlook(model).words, "")
        for line in _table_lines(model, table):
            print(line)


def _table_lines(model: FittedModel, table: Transitions) -> Iterator[str]:
    heads = [name.rjust(6) for name in column_names(symbol_labels(model.alphabet))]
    parts = [context_labels(model.alphabet, table.contexts[r]) for r in table.batches()]
    left = max((len(label) for part in [["Context"], *parts] for label in part), default=0)
    middle = max(len(f"{table.totals.max(initial=0):,}"), len("Count"))
    yield "  ".join(["Context".ljust(left), "Count".rjust(middle), *heads])
    line = f"{{:<{left}}}  {{:>{middle},}}" + "".join(f"  {{:>{len(head)}.4f}}" for head in heads)
    for labels, rows in zip(parts, table.batches(), strict=True):
        shares = probabilities(table.counts(rows), smoothing(model)).tolist()
        for label, count, row in zip(labels, table.totals[rows].tolist(), shares, strict=True):
            yield line.format(label, count, *row)


def _frame(found: Found, arguments: Namespace) -> None:
    """A known table, or a tree's leaves."""
    model, frame = found.model, found.model.to_frame()
    if arguments.csv:
        write_csv([to_csv(frame.to_dict("list"))])
        return
    outlook, heads = chain_sentences.outlook(model), column_names(model.alphabet)
    about, shares = (
        frame.iloc[:, : -len(heads)].to_dict("records"),
        frame[heads].to_numpy().tolist(),
    )
    if arguments.json:
        odds = [dict(zip(model.alphabet, row, strict=True)) for row in shares]
        rows = [first | {"probabilities": last} for first, last in zip(about, odds, strict=True)]
        print(found.as_json(**outlook._asdict(), table=rows))
        return
    cells = [
        {
            name.capitalize(): f"{v:,}" if name != "context" else v or "(any)"
            for name, v in first.items()
        }
        | {head: f"{share:.4f}" for head, share in zip(heads, row, strict=True)}
        for first, row in zip(about, shares, strict=True)
    ]
    warned = reading_notes(model) if isinstance(model, Chain) else ()
    outlook = outlook._replace(notes=[note for note in outlook.notes if note not in warned])
    _say(*found.lines, outlook.words, "", *aligned(cells))


def _after(found: Found, arguments: Namespace) -> None:
    model, steps = found.model, arguments.steps or 1
    prediction = model.predict(_typed(arguments.after, found), steps)
    context, count = joined(prediction.context, model.alphabet), prediction.count
    seen = f"After “{joined(map(visible, prediction.context), model.alphabet)}”:" if context else ""
    if isinstance(model, FittedModel):
        seen = model_sentences.context_seen(prediction, model)
    if arguments.json:
        about = {"context": context, "count": count, "ends": prediction.ends}
        print(found.as_json(**about, steps=steps, probabilities=prediction))
    elif arguments.csv:
        shares = zip(column_names(model.alphabet), prediction.values(), strict=True)
        counted = {} if count is None else {"count": count}
        _write_rows([{"context": context, **counted, **dict(shares)}])
        if count == 0:
            print(printable(f"fcm-lab: {seen}"), file=sys.stderr)
    else:
        ranked = sorted(prediction.items(), key=lambda item: -item[1])
        when = "Next" if steps == 1 else f"{steps:,} steps on"
        rows = [{when: visible(s), "Probability": notation.fixed(p)} for s, p in ranked]
        _say(*found.lines, *filter(None, [seen]), "", *aligned(rows))


def _reach(found: Found, arguments: Namespace) -> None:
    """From the context that is given, or else from each symbol."""
    model, symbol = found.model, arguments.reach
    if symbol not in model.alphabet and len(names := _typed(symbol, found)) == 1:
        symbol = names[0]
    starts = [[name] for name in model.alphabet] if model.k else [[]]
    starts = starts if arguments.after is None else [_typed(arguments.after, found)]
    waits = [model.reach(symbol, start) for start in starts]
    rows: list[dict[str, Any]] = [
        vars(wait) | {"context": joined(wait.context, model.alphabet)} for wait in waits
    ]
    if arguments.json:
        print(found.as_json(reach=[row | {"steps": json_number(row["steps"])} for row in rows]))
    elif arguments.csv:
        _write_rows(rows)
    elif len(waits) == 1:
        _say(*found.lines, "", chain_sentences.reach(waits[0], model.alphabet))
    else:
        cells = [_reach_cells(wait) for wait in waits]
        _say(*found.lines, "", *aligned(cells), "", "The steps are a mean, given that it comes.")


def _reach_cells(wait: Reach) -> dict[str, str]:
    return {
        "After": visible(wait.context[0]),
        f"Ever reaches {visible(wait.symbol)}": notation.fixed(wait.probability),
        "Steps": chain_sentences.mean_steps(wait.steps) if wait.probability else "never",
    }


def _typed(text: str, found: Found) -> list[str]:
    """The advice to declare more symbols is of use only where the model is being fitted."""
    try:
        return typed(text, found.model.alphabet)
    except ChoiceNeededError as error:
        if found.sequence:
            raise
        raise InputError(
            f"The model does not know {listed(error.choices, 8)}: its symbols are "
            f"{listed(found.model.alphabet, 30)}."
        ) from None


def _scores(found: Found, arguments: Namespace) -> None:
    """The best fit comes first."""
    model, rows = found.model, []
    for file in arguments.score:
        try:
            other = _read_alike(file, found, arguments)
            model_sources.warn(file, other.reading.notes if other.reading else ())
            rows.append({"file": file, "length": len(other), "bps": model.score(other)})
        except InputError as error:
            message, option = f"{file}: {error}", getattr(error, "option", None)
            raise (ChoiceNeededError(message, option) if option else InputError(message)) from None
    rows.sort(key=lambda row: row["bps"])
    if arguments.json:
        print(found.as_json(scores=[row | {"bps": json_number(row["bps"])} for row in rows]))
    elif arguments.csv:
        _write_rows(rows)
    else:
        cells = [
            {"File": printable(file), "Symbols": f"{length:,}", "bps": notation.fixed(bps)}
            for file, length, bps in map(dict.values, rows)
        ]
        scale = model_sentences.scale(len(model.alphabet), rows[-1]["bps"], hasattr(model, "alpha"))
        _say(*found.lines, "", *aligned(cells), "", scale)


def _read_alike(file: str, found: Found, arguments: Namespace) -> Sequence:
    """A short file gives the reader little to go on: three words of prose look like states."""
    other, reading = (
        reader_flags.read(file, arguments)[1],
        found.sequence and found.sequence.reading,
    )
    kind = reading.kind if reading else arguments.kind or likely_kind(found.model.alphabet)
    assert other.reading
    if file == "-" or other.reading.kind == kind:
        return other
    try:
        again = reader_flags.read(file, Namespace(**vars(arguments) | {"kind": kind}))[1]
    except InputError:
        return other
    is_known = all(name in found.model.alphabet for name, n in again.symbol_counts().items() if n)
    is_sure = other.reading.format == "text" and (reading or kind == "prose")
    return again if is_known or is_sure else other


def _say(*lines: str) -> None:
    print("\n".join(map(printable, lines)))


def _write_rows(rows: list[dict[str, Any]]) -> None:
    write_csv([to_csv({column: [row[column] for row in rows] for column in rows[0]})])
