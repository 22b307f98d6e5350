"""The files of `fcm-lab identify`: read, named, and labelled by their folders."""

from argparse import Namespace
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from pathlib import Path

from fcm_cli import reader_flags
from fcm_cli.model_sources import is_saved, warn
from fcm_core import FittedModel, InputError, Sequence, load
from fcm_core.identification import alike
from fcm_core.reading.messages import Message, message_of
from fcm_core.reading.opening.files import SCRIPTS, beside
from fcm_core.sequences.accents import composed
from fcm_core.sequences.origin import Reading

References = dict[str, Sequence | FittedModel]


def references(arguments: Namespace) -> References:
    """Read each reference: a saved model, a file, or a folder whose files are pooled."""
    if [arguments.file, *arguments.more, *arguments.references].count("-") > 1:
        raise InputError("Standard input can be read only once. Name the other files.")
    found: References = {}
    for name, file in _named(arguments.references, alike.source_name).items():
        if not is_saved(file):
            found[name] = _read(file, arguments, arguments.kind)
        elif isinstance(model := load(file), FittedModel):
            found[name] = model
        else:
            raise InputError(f"{file} is no model of one order, as “fcm-lab model --save” writes.")
    _warn_once(found, lambda reading: reading.notes)
    return found


def targets(arguments: Namespace, known: References) -> tuple[dict[str, Sequence], dict[str, str]]:
    """Read each target as the references were read. Return them, and the labels that they have."""
    sequences = {name: one for name, one in known.items() if isinstance(one, Sequence)}
    kind = arguments.kind or alike.shared_kind(known.values())
    given = (arguments.file, *arguments.more)
    files = _named([file for one in given for file in _files_in(one)], lambda name: name)
    found = {name: _read(file, arguments, kind) for name, file in files.items()}
    _warn_once(found, alike.notes_on_a_target)
    warn("identify", alike.unlike([*sequences.items(), *found.items()]))
    by_folder = {_folded(name): name for name in known} | {name: name for name in known}
    labels = {}
    for name, file in files.items():
        folder = Path(file).absolute().parent.name
        if file != "-" and (label := by_folder.get(folder) or by_folder.get(_folded(folder))):
            labels[name] = label
    return found, labels


def _files_in(name: str) -> list[str]:
    """List a folder's files at any depth, but no README or hidden one. A file stands for itself."""
    if not (folder := Path(name)).is_dir():
        return [name]
    found = [
        str(path)
        for path in sorted(folder.rglob("*"))
        if path.is_file() and beside(path.relative_to(folder).as_posix()) in (None, SCRIPTS)
    ]
    if not found:
        raise InputError(f"The folder {name} holds no file.")
    return found


def _named(files: list[str], shorten: Callable[[str], str]) -> dict[str, str]:
    """Name each file without its folder. If two would then have one name, all keep their paths."""
    files = list(dict.fromkeys(files))
    names = ["standard input" if f == "-" else shorten(Path(f).absolute().name) for f in files]
    is_clear = max(Counter(names).values()) == 1
    return dict(zip(names if is_clear else files, files, strict=True))


def _read(file: str, arguments: Namespace, kind: str | None) -> Sequence:
    alone = Namespace(**vars(arguments) | {"more": [], "kind": kind})
    try:
        _, sequence = reader_flags.read(file, alone)
    except InputError as error:
        error.args = (Message(f"In {file}: ", message_of(error)), *error.args[1:])
        raise
    return sequence


def _warn_once(sequences: Mapping[str, object], notes: Callable[[Reading], list[str]]) -> None:
    """Print the reader's notes. One that many files share is printed once."""
    files = defaultdict(list)
    for name, sequence in sequences.items():
        if isinstance(sequence, Sequence) and sequence.reading:
            for note in notes(sequence.reading):
                files[note].append(name)
    for note, (first, *more) in files.items():
        warn(f"{first} and {len(more):,} more" if more else first, [note])


def _folded(name: str) -> str:
    return composed(name).casefold()
