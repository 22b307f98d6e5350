"""The sequences that a link can name: the course's files, and the bundled examples."""

from fcm_core.examples import BUNDLED, EXAMPLES
from fcm_ui.data import computed, offered
from fcm_ui.data.computed import Subject


def titles() -> dict[str, str]:
    """Return each one's plain title, by name. A file hides an example of the same name.

    Examples
    --------
    >>> titles()["lambda"]
    'Phage lambda (DNA)'
    """
    own = {name: file.title for name, file in offered.files.items()}
    return own | {name: one.title for name, one in EXAMPLES.items() if name not in own}


def credit(name: str) -> str:
    """Say where the sequence of a file's or an example's name comes from, in plain text."""
    return (offered.files.get(name) or BUNDLED[name]).credit


def subject(name: str) -> Subject | None:
    """Return the sequence of that name, or None if no file or example has it.

    Examples
    --------
    >>> len(subject("lambda").sequence), subject("upload")
    (48502, None)
    """
    if file := offered.files.get(name):
        given = [repr(file.path.name), *(f"{k}={v!r}" for k, v in file.options.items())]
        code = f"fcm_core.read_sequence({', '.join(given)})"
        opens = frozenset({(file.path.name, file.key)})
        return Subject(("file", file.key), file.title, file.sequence, code, opens=opens)
    return computed.example(name) if name in EXAMPLES else None
