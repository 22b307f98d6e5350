"""`fcm-lab model`."""

import codecs
import json
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from fcm_cli import reader_flags, rivals
from fcm_cli.main import printable
from fcm_cli.tables import aligned
from fcm_core import Choice, InputError, Sequence, analyze, fit
from fcm_core.display import json_number
from fcm_core.errors import ChoiceNeededError, check_alpha, check_order
from fcm_core.models.fitted_model import FittedModel, smoothing, transitions_of
from fcm_core.models.markov_process import check_steps
from fcm_core.models.prediction import probabilities
from fcm_core.models.transitions import Transitions
from fcm_core.selection.analysis import blind_starts_note
from fcm_core.sequences.symbol_names import column_names, joined, typed
from fcm_plot.text import model_table, notation
from fcm_plot.text.escaping import to_csv, visible
from fcm_ui.text import chain_sentences, model_sentences, sentences


class _Heading(NamedTuple):
    """What goes before any answer: as text, and as JSON."""

    lines: list[str]
    keys: dict[str, Any]


def run(arguments: Namespace) -> None:
    if arguments.k is not None:
        check_order(arguments.k, "-k")
    if arguments.alpha is not None:
        check_alpha(arguments.alpha)
    if arguments.steps is not None:
        check_steps(arguments.steps)
        if arguments.after is None:
            raise InputError("--steps counts from a context: give one with --after.")
    if [arguments.file, *(arguments.score or ())].count("-") > 1:
        raise InputError("Standard input can be read only once. Name the file to fit first.")
    name, sequence = reader_flags.read(arguments.file, arguments)
    model = fit(sequence, arguments.k, arguments.alpha)
    _warn(arguments.file, sequence)
    heading = _Heading([], {}) if arguments.csv else _heading(name, sequence, model, arguments)
    if arguments.after is not None:
        _after(heading, model, arguments)
    elif arguments.score:
        _scores(heading, model, sequence, arguments)
    else:
        _table(heading, model, arguments)


def _heading(name: str, sequence: Sequence, model: FittedModel, arguments: Namespace) -> _Heading:
    lines = [f"{name}: {sequence.reading}", *model_sentences.summary(model)]
    keys = Choice(model.k, model.alpha, model.bps).to_dict()
    keys |= {"length": model.length, "alphabet": model.alphabet}
    if sequence.longest_segment > 1:
        analysis = analyze(sequence)
        lines.append(sentences.if_random(analysis).replace("**", "").strip())
        lines.append(blind_starts_note(analysis) * (model.k == analysis.evidence.k))
        if result := rivals.tried(sequence, arguments):
            lines.append(rivals.sentence(result, analysis.evidence.k))
            keys |= rivals.as_json(result, analysis.evidence.k)
    return _Heading(list(filter(None, lines)), keys)


def _warn(file: str, sequence: Sequence) -> None:
    for note in sequence.reading.notes if sequence.reading else ():
        print(printable(f"fcm-lab: {file}: {note}"), file=sys.stderr)


def _table(heading: _Heading, model: FittedModel, arguments: Namespace) -> None:
    """Row by row, since the table can be far larger than the sequence."""
    table, alpha = transitions_of(model), smoothing(model)
    if arguments.csv:
        _write(model_table.csv_parts(table, model.alphabet, alpha))
    elif arguments.json:
        print(
            _json(heading, **chain_sentences.outlook(model)._asdict(), table=[]).removesuffix(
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
    heads = [name.rjust(6) for name in column_names(tuple(map(visible, model.alphabet)))]
    parts = [model_table.context_labels(model.alphabet, table.contexts[r]) for r in table.batches()]
    left = max((len(label) for part in [["Context"], *parts] for label in part), default=0)
    middle = max(len(f"{table.totals.max(initial=0):,}"), len("Count"))
    yield "  ".join(["Context".ljust(left), "Count".rjust(middle), *heads])
    line = f"{{:<{left}}}  {{:>{middle},}}" + "".join(f"  {{:>{len(head)}.4f}}" for head in heads)
    for labels, rows in zip(parts, table.batches(), strict=True):
        shares = probabilities(table.counts(rows), smoothing(model)).tolist()
        for label, count, row in zip(labels, table.totals[rows].tolist(), shares, strict=True):
            yield line.format(label, count, *row)


def _after(heading: _Heading, model: FittedModel, arguments: Namespace) -> None:
    steps = arguments.steps or 1
    prediction = model.predict(typed(arguments.after, model.alphabet), steps)
    context, count = joined(prediction.context, model.alphabet), prediction.count
    if arguments.json:
        seen = {"context": context, "count": count, "ends": prediction.ends}
        print(_json(heading, **seen, steps=steps, probabilities=prediction))
    elif arguments.csv:
        shares = zip(column_names(model.alphabet), prediction.values(), strict=True)
        row = {"context": context, "count": count, **dict(shares)}
        _write([to_csv({column: [cell] for column, cell in row.items()})])
        if not count:
            why = model_sentences.context_seen(prediction, model)
            print(printable(f"fcm-lab: {why}"), file=sys.stderr)
    else:
        ranked = sorted(prediction.items(), key=lambda item: -item[1])
        when = "Next" if steps == 1 else f"{steps:,} steps on"
        rows = [{when: visible(s), "Probability": notation.fixed(p)} for s, p in ranked]
        _say(*heading.lines, model_sentences.context_seen(prediction, model), "", *aligned(rows))


def _scores(heading: _Heading, model: FittedModel, fitted: Sequence, arguments: Namespace) -> None:
    """The best fit comes first."""
    rows = []
    for file in arguments.score:
        try:
            other = _read_alike(file, fitted, arguments)
            _warn(file, other)
            rows.append({"file": file, "length": len(other), "bps": model.score(other)})
        except InputError as error:
            message, option = f"{file}: {error}", getattr(error, "option", None)
            raise (ChoiceNeededError(message, option) if option else InputError(message)) from None
    rows.sort(key=lambda row: row["bps"])
    if arguments.json:
        print(_json(heading, scores=[row | {"bps": json_number(row["bps"])} for row in rows]))
    elif arguments.csv:
        _write([to_csv({column: [row[column] for row in rows] for column in rows[0]})])
    else:
        cells = [
            {"File": printable(file), "Symbols": f"{length:,}", "bps": notation.fixed(bps)}
            for file, length, bps in map(dict.values, rows)
        ]
        scale = model_sentences.scale(len(model.alphabet), rows[-1]["bps"])
        _say(*heading.lines, "", *aligned(cells), "", scale)


def _read_alike(file: str, fitted: Sequence, arguments: Namespace) -> Sequence:
    """A short file gives the reader little to go on: three words of prose look like states."""
    other = reader_flags.read(file, arguments)[1]
    assert fitted.reading and other.reading
    if file == "-" or other.reading.kind == fitted.reading.kind:
        return other
    try:
        again = reader_flags.read(
            file, Namespace(**vars(arguments) | {"kind": fitted.reading.kind})
        )
    except InputError:
        return other
    is_known = all(name in fitted.alphabet for name, n in again[1].symbol_counts().items() if n)
    return again[1] if is_known or other.reading.format == "text" else other


def _say(*lines: str) -> None:
    print("\n".join(map(printable, lines)))


def _json(heading: _Heading, **answer: Any) -> str:
    return json.dumps(heading.keys | answer, indent=2, allow_nan=False)


def _write(parts: Iterable[bytes]) -> None:
    """Without the byte-order mark, which the next program in a pipe would take for text."""
    for part in parts:
        sys.stdout.buffer.write(part.removeprefix(codecs.BOM_UTF8))
