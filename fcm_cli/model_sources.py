"""Where `fcm-lab model` gets its model: a sequence to fit, a known table, or a saved model."""

import json
import sys
from argparse import Namespace
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fcm_cli import reader_flags, rivals
from fcm_cli.main import printable
from fcm_core import (
    Chain,
    Choice,
    ContextTree,
    FittedModel,
    InputError,
    Model,
    Sequence,
    analyze,
    chance,
    fit,
    load,
)
from fcm_core.display import json_number
from fcm_core.models import model_files
from fcm_core.models.chains import reading_notes
from fcm_core.reading.chain_files import MOST_BYTES, read_table
from fcm_core.selection.analysis import blind_starts_note
from fcm_plot.text.notation import counted, fixed
from fcm_ui.text import model_sentences, sentences


@dataclass
class Found:
    """A model, and what goes before any answer: `lines` of text, or `keys` of JSON."""

    model: Model
    lines: list[str] = field(default_factory=list)
    keys: dict[str, Any] = field(default_factory=dict)
    sequence: Sequence | None = None  # that it was just fitted to

    def as_json(self, **answer: Any) -> str:
        return json.dumps(self.keys | answer, indent=2, allow_nan=False)


def find(arguments: Namespace) -> Found:
    saved = arguments.load or (arguments.file if is_saved(arguments.file) else None)
    source = arguments.table or saved or arguments.file
    if arguments.by and not arguments.table:
        raise InputError("--by says which way a table runs: give one with --table.")
    if [source, *(arguments.score or ())].count("-") > 1:
        raise InputError("Standard input can be read only once. Name the file to fit first.")
    inputs = [source, *arguments.more, *(arguments.score or ())]
    if arguments.save and arguments.save.resolve() in (Path(one).resolve() for one in inputs):
        raise InputError("--save would overwrite a file that this command reads.")
    if arguments.save:
        model_files.check_target(arguments.save)  # a refusal should not wait for the fit
    if not (arguments.table or saved):
        return _fitted(arguments)
    what = "A table" if arguments.table else "A saved model"
    if arguments.conventions:
        raise InputError(f"{what} holds no sequence to read: give --conventions the file itself.")
    extra = {"-k": arguments.k, "--alpha": arguments.alpha, "--group": arguments.group}
    extra["another file"] = arguments.file not in ("-", source) or arguments.more or None
    if given := [flag for flag, value in extra.items() if value is not None]:
        raise InputError(f"{what} is a whole model, so it cannot go with {', '.join(given)}.")
    if arguments.table:
        model: Model = table(source, arguments.by, arguments.encoding, arguments.sheet)
    else:
        model = load(sys.stdin.buffer if source == "-" else source)
    if isinstance(model, Chain):
        warn(source, reading_notes(model))
    return _described(model, "standard input" if source == "-" else Path(source).name)


def table(
    file: str, by: str | None = None, encoding: str | None = None, sheet: str | None = None
) -> Chain:
    """The file `-` is standard input."""
    if file == "-":
        return read_table(sys.stdin.buffer.read(MOST_BYTES + 1), by, encoding, sheet)
    with open(file, "rb") as opened:
        return read_table(opened.read(MOST_BYTES + 1), by, encoding, sheet)


def warn(file: str, notes: list[str] | tuple[str, ...]) -> None:
    for note in notes:
        print(printable(f"fcm-lab: {file}: {note}"), file=sys.stderr)


def is_saved(file: str) -> bool:
    if file == "-" or not Path(file).is_file():  # a pipe can be read only once
        return False
    with open(file, "rb") as opened:
        return file.lower().endswith(".fcm") or model_files.is_model(opened.read(64))


def _fitted(arguments: Namespace) -> Found:
    name, sequence = reader_flags.read(arguments.file, arguments)
    model = fit(sequence, arguments.k, arguments.alpha)
    warn(arguments.file, sequence.reading.notes if sequence.reading else ())
    if arguments.csv:
        return Found(model, sequence=sequence)
    lines, keys = [f"{name}: {sequence.reading}", *model_sentences.summary(model)], _keys(model)
    is_about_the_order = arguments.write is None and not arguments.conventions
    if is_about_the_order and sequence.longest_segment > 1:
        analysis = analyze(sequence)
        lines.append(sentences.if_random(analysis).replace("**", "").strip())
        if model.k == analysis.evidence.k:
            lines.append(blind_starts_note(analysis))
        if result := rivals.tried(sequence, arguments):
            k, deepest = analysis.evidence.k, analysis.max_order
            said = rivals.sentence(result, k, lambda: chance(sequence, deepest).cutoff)
            lines.append(said)
            keys |= rivals.as_json(result, said)
    return Found(model, list(filter(None, lines)), keys, sequence)


def _described(model: Model, name: str) -> Found:
    if isinstance(model, FittedModel):
        return Found(
            model, [f"{name}: a saved model", *model_sentences.summary(model)], _keys(model)
        )
    keys: dict[str, Any] = {"k": model.k, "alphabet": model.alphabet}
    what = f"a table of order {model.k}"
    if isinstance(model, ContextTree):
        what = f"a context tree of depth {model.k}, fitted at {fixed(model.bps)} bits a symbol,"
        keys |= {"alpha": json_number(model.alpha), "beta": model.beta, "bps": model.bps}
    return Found(model, [f"{name}: {what} on {counted(len(model.alphabet), 'symbol')}."], keys)


def _keys(model: FittedModel) -> dict[str, Any]:
    keys = Choice(model.k, model.alpha, model.bps).to_dict()
    return keys | {"length": model.length, "alphabet": model.alphabet}
