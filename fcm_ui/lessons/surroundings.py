"""What a lesson's file can refer to: the course's pictures, sequences and other lessons."""

import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote

from fcm_core import InputError
from fcm_ui.lessons import folders


@dataclass(frozen=True)
class Surroundings:
    """Where one lesson stands in its course.

    Parameters
    ----------
    folder, path : Path
        The course's folder, and the lesson's file.
    lessons : mapping
        The name of each lesson, by its file.
    files : collection of str
        The names of the course's own sequences.
    pictures : dict
        It gathers the content of each picture that is shown, by its name.
    """

    folder: Path
    path: Path
    lessons: Mapping[Path, str]
    files: Collection[str] = ()
    pictures: dict[str, bytes] = field(default_factory=dict)

    def file(self, address: str) -> Path:
        """Find a file of the course by its address in this lesson, or raise `InputError`.

        Neither letter case nor the kind of slash counts, so that every system finds the same.
        """
        spelled = unicodedata.normalize("NFC", unquote(address)).replace("\\", "/")
        outside = InputError(
            f"“{spelled[:80]}” is outside the course's folder. Put the file inside, and give its "
            "path from the lesson, as in pictures/chain.png."
        )
        if spelled.startswith("/") or ":" in spelled:
            raise outside
        found = self.path.parent
        for name in spelled.split("/"):
            if name == ".." and found == self.folder:
                raise outside
            found = found.parent if name == ".." else _entry(found, name)
        if not found.resolve().is_relative_to(self.folder.resolve()):
            raise outside
        if not found.is_file():
            raise InputError(f"There is no file “{spelled[:80]}”, seen from this lesson's folder.")
        return found


def _entry(folder: Path, name: str) -> Path:
    there = {folders.name_of(one): one for one in folder.iterdir()} if folder.is_dir() else {}
    alike = (there[one] for one in sorted(there) if one.casefold() == name.casefold())
    return there.get(name) or next(alike, folder if name in ("", ".") else folder / "?")
