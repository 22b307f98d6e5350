"""The files and the lessons that this server's course offers, which links can therefore name."""

import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fcm_core import Sequence


@dataclass(frozen=True, eq=False)
class DataFile:
    """A sequence that every user of the server can choose.

    Parameters
    ----------
    name : str
        What a link calls it, as in ``source=rain``.
    title, credit : str
        Plain text for the sidebar.
    path : Path
        The file, or a folder of files that are one series each.
    options : mapping
        The keywords of `read_sequence` that it was read with.
    sequence : Sequence
        What was read.
    """

    name: str
    title: str
    credit: str
    path: Path
    options: Mapping[str, Any]
    sequence: Sequence
    key: str = field(default_factory=lambda: uuid.uuid4().hex)  # for caches


# `fcm_ui.lessons.active` replaces each of these whole, so no thread sees half a course.
files: Mapping[str, DataFile] = {}
lessons: frozenset[str] = frozenset()
