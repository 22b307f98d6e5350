"""Several files as one sequence. Each is a series, or holds some, and all are read alike."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import PurePath

import numpy as np

from fcm_core.errors import EmptyError, InputError, listed
from fcm_core.reading.messages import Message, message_of
from fcm_core.reading.one_file import Excerpt
from fcm_core.reading.opening.files import most_bytes
from fcm_core.reading.opening.foreign import NotTextError
from fcm_core.reading.opening.source import too_large
from fcm_core.reading.options import Options
from fcm_core.reading.parsing import gathering
from fcm_core.reading.parsing.coded import Coded, Parsed, added, coded
from fcm_core.reading.plans import Layout
from fcm_core.sequences.holes import NO_HOLES, Holes
from fcm_core.sequences.origin import KINDS, Reading, Titled, titles_of
from fcm_core.sequences.sequence import GAP, check_length

_SAME = (
    "format",
    "kind",
    "encoding",
    "column",
    "series",
    "sheet",
    "separator",
    "wide",
    "duration",
    "step",
    "time",
    "count",
    "group",
    "columns",
    "sheets",
    "uses",
    "first_rows",
)
_MOST_NOTES = 6


@dataclass(frozen=True)
class FileToRead:
    """A file, or its excerpt. `read` may be given the layout that another file had."""

    name: str
    size: int
    read: Callable[[Options, Reading, Layout | None], Parsed]
    is_found: bool = False
    excerpt: Excerpt = field(default_factory=Excerpt)


def read(parts: list[FileToRead], options: Options, reading: Reading) -> Parsed:
    """The largest file of each kind is guessed at, since a short one gives little to go on."""
    if len(parts) == 1:
        return parts[0].read(options, reading, None)
    each = replace(options, record=None)
    leads: dict[str, tuple[Options, Layout | None]] = {}
    done: dict[int, tuple[Coded, Reading]] = {}
    skipped, symbols, size = [], 0, 0
    for place, part in sorted(enumerate(parts), key=lambda one: -one[1].size):
        suffix, own = PurePath(part.name).suffix.lower(), Reading()
        told, layout = leads.get(suffix, (each, None))
        try:
            series = coded(part.read(told, own, layout), own.record_count)
        except InputError as error:
            if isinstance(error, EmptyError) or (part.is_found and isinstance(error, NotTextError)):
                skipped.append(part.name)
                continue
            _copy(own, reading)
            error.args = (Message(f"In {part.name!r}: ", message_of(error)), *error.args[1:])
            raise
        if suffix not in leads:
            leads[suffix] = _alike(each, own, part.excerpt.layout)
        done[place] = series, own
        symbols, size = symbols + len(series), size + part.excerpt.unpacked_size
        check_length(symbols, options.max_symbols)
        if size > (most := most_bytes(options.max_symbols)):
            raise too_large(f"{most / 1e6:,.0f} MB in all", options.max_symbols)
    if not done:
        raise InputError(f"None of the files holds a sequence: {listed(skipped, 4)}.")
    if skipped:
        reading._leave_out("files with no sequence", len(skipped))
        reading.notes.append(f"No sequence is in {listed(sorted(skipped), 4)}.")
    _summarise({parts[place].name: own for place, (_, own) in done.items()}, reading)
    files = [(parts[place].name, *done[place]) for place in sorted(done)]
    reading.file_count = len(files)
    return _joined(files, options, reading)


def _alike(options: Options, lead: Reading, layout: Layout | None) -> tuple[Options, Layout | None]:
    """The lead's guesses, as options for the others."""
    if layout is None or layout.shape == "records":
        return replace(options, kind=lead.kind) if lead.kind == "protein" else options, None
    if layout.shape != "table":
        return replace(options, kind=lead.kind), None if layout.titled else replace(
            layout, diagnostic=None
        )
    if lead.column and lead.lines is None and not lead.separator and lead.kind == "tokens":
        is_bare = lead.columns == [str(i + 1) for i in range(len(lead.columns))]
        header = False if is_bare and layout.format in ("csv", "xlsx") else options.header
        options = replace(options, column=lead.column, header=header, kind="tokens")
    return replace(options, step=lead.step or options.step), replace(layout, diagnostic=None)


def _copy(own: Reading, reading: Reading) -> None:
    for name in _SAME:
        setattr(reading, name, getattr(own, name))


def _summarise(readings: dict[str, Reading], reading: Reading) -> None:
    """The first is of the largest file. Diagnostics of one kind are raised once."""
    first, lead = next(iter(readings.items()))
    notes: set[str] = set()
    _copy(lead, reading)
    for name, own in readings.items():
        if own.kind != lead.kind:
            raise InputError(
                f"The files are unlike: {first!r} holds {KINDS[lead.kind]}, and {name!r} holds "
                f"{KINDS[own.kind]}. Read only those of one kind, or say what a symbol is."
            )
        for what, count in own.left_out.items():
            reading._leave_out(what, count)
        reading.changes = list(dict.fromkeys(reading.changes + own.changes))[:_MOST_NOTES]
        by_text = {diagnostic.text: diagnostic for diagnostic in own._diagnostics}
        for note in own.notes:
            placed = Message(f"In {name!r}: ", note)
            if diagnostic := by_text.get(note):
                if all(diagnostic.kind != other.kind for other in reading._diagnostics):
                    reading._report(replace(diagnostic, text=placed))
            elif note not in notes and len(notes) < _MOST_NOTES:
                notes.add(note)
                reading.notes.append(placed)


def _joined(files: list[tuple[str, Coded, Reading]], options: Options, reading: Reading) -> Coded:
    labels: dict[str, int] = {}
    codes, starts, names, values, skips = [], [], [], [], []
    groups: list[str] = []
    titles: list[str] = []
    size = measured = 0
    for name, series, own in files:
        if series.values is None:
            table = np.array([labels.setdefault(label, len(labels)) for label in series.labels])
        else:
            table, measured = (
                measured + np.arange(series.values.size),
                measured + series.values.size,
            )
            values.append(series.values)
        codes.append(np.append(table, GAP).astype(np.int32)[series.codes])
        starts.append(size + series.series_starts)
        skips += [Holes(size + series.skips.at, series.skips.lengths)] if series.skips else []
        size += series.codes.size
        inner = [*(series.names or ()), *[""] * starts[-1].size][: starts[-1].size]
        names += (
            [name] if len(inner) == 1 else [f"{name}: {s or n}" for n, s in enumerate(inner, 1)]
        )
        titles += [*titles_of(series.names), *[""] * len(inner)][: len(inner)]
        groups += own.groups or ()
    joined, edges, holes = np.concatenate(codes), np.concatenate(starts), added(NO_HOLES, *skips)
    if (chosen := gathering.choose(names, options, reading)) is not None:
        start, stop = np.append(edges, size)[chosen : chosen + 2]
        joined, holes = joined[start:stop], holes.within(start, stop)
        edges, names, groups = edges[:1], [names[chosen]], groups[chosen : chosen + 1]
        titles = [titles[chosen]]
    reading.groups = tuple(groups) or None
    numbers = np.concatenate(values) if values else None
    return Coded(joined, list(labels), edges, Titled(names, titles), numbers, holes)
