"""Read a course's folder, or refuse it with all of its faults."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from fcm_core import InputError
from fcm_ui.data.course import Chapter, Course, Lesson
from fcm_ui.lessons import data_files, folders, lesson_file, pictures
from fcm_ui.lessons.faults import CourseError, Faults, placed
from fcm_ui.lessons.surroundings import Surroundings
from fcm_ui.lessons.text_files import Fields, fields_of, lines_of

FORMAT = 2
BUILT_IN = Path(__file__).parent.parent / "course"


def load(folder: Path) -> Course:
    """Read a course: lessons in the order of their names, subfolders as chapters, and `data`.

    Parameters
    ----------
    folder : Path

    Returns
    -------
    Course
        With its sequences read. No number of a lesson is computed yet.

    Raises
    ------
    CourseError
        With the file, the line and the cause of each fault.

    Examples
    --------
    >>> load(BUILT_IN).lessons["pami"].page
    'dependence'
    """
    if not folder.is_dir():
        cause = (
            "A course is a folder, not a file." if folder.exists() else "There is no such folder."
        )
        raise CourseError(f"{folder}: {cause}")
    faults, notes, title, version = Faults(), list[str](), "", None
    stamp = folders.stamp(folder)
    if about := _about(folder, "course"):
        with faults.of(about):
            version = _format(fields := fields_of(lines_of(about)))
            title = _title(fields, "format")
        faults.refuse()  # the rest may follow rules that this release does not know
    entries = folders.entries(folder)
    data = next((one for one in entries if one.is_dir() and one.name.lower() == "data"), None)
    paths = data_files.in_folder(data, faults) if data else {}
    groups = _groups([one for one in entries if one != data], faults, notes)
    names = _names([path for group in groups for path in group], folder)
    reader = _Reader(Surroundings(folder, folder, names, paths), version, faults, notes)
    chapters = tuple(map(reader.chapter, groups))
    files = data_files.read(paths, faults, notes)
    if not (groups or paths):
        faults.add(
            folder, "It holds no lesson and no data. “fcm-lab course new” writes an example."
        )
    if faults.found:
        raise CourseError(*faults.found, *reader.slips)
    said = tuple(notes), tuple(reader.slips)
    return Course(title, chapters, files, *said, reader.around.pictures, folder.absolute(), stamp)


def of_files(paths: Iterable[Path]) -> Course:
    """Make a course with no lessons, whose sequences are these files. It raises as `load` does."""
    faults, notes, named = Faults(), list[str](), dict[str, Path]()
    for path in dict.fromkeys(paths):
        if path.is_dir() and _about(path, "course"):
            faults.add(path, "It is a course. Serve it with --course.")
        else:
            named[data_files.name_of(path.resolve() if path.is_dir() else path, named)] = path
    files = data_files.read(named, faults, notes)
    faults.refuse()
    return Course(files=files, notes=tuple(notes))


def _about(folder: Path, name: str) -> Path | None:
    found = filter(folders.is_toml, folders.entries(folder))
    return next((path for path in found if folders.stem(path).lower() == name), None)


def _format(fields: Fields) -> int | None:
    if (version := fields.values.get("format")) is None:
        return None
    if type(version) is not int or version < 1:
        raise fields.fault("format", f"The format must be a number, as in format = {FORMAT}.")
    if version > FORMAT:
        cause = f"It is in format {version}, and this FCM Lab reads up to {FORMAT}. Upgrade it."
        raise fields.fault("format", cause)
    return version


def _title(fields: Fields, *other_keys: str) -> str:
    fields.only(["title", *other_keys])
    return fields.text("title")


def _groups(entries: list[Path], faults: Faults, notes: list[str]) -> list[list[Path]]:
    """List the lessons' files, chapter by chapter. Neighbours outside any chapter go together."""
    groups: list[list[Path]] = []
    for entry in entries:
        if entry.is_dir():
            with faults.of(entry):
                groups.append([one for one in folders.entries(entry) if _is_lesson(one, notes)])
        elif _is_lesson(entry, notes):
            if groups and groups[-1] and groups[-1][0].parent == entry.parent:
                groups[-1].append(entry)
            else:
                groups.append([entry])
    return [group for group in groups if group]


def _is_lesson(path: Path, notes: list[str]) -> bool:
    name = path.name.lower()
    if path.is_dir():
        if any(path.glob("*.md")):  # else it may hold pictures
            notes.append(f"{path}: It was passed over, since a chapter holds no chapters.")
        return False
    if name.endswith(pictures.ENDINGS):
        return False
    if name.endswith((".md", ".markdown", ".md.txt")):
        return True
    if folders.is_toml(path) and folders.stem(path).lower() in ("course", "chapter"):
        return False
    if name.endswith(".txt"):  # as Notepad names a file unless it is told otherwise
        with suppress(InputError, OSError):
            if "".join(lines_of(path)).lstrip().startswith("+++"):
                return True
    notes.append(f"{path}: It was passed over. Lessons end in .md, and sequences go in “data”.")
    return False


@dataclass
class _Reader:
    """Reads the lessons of a course that names this format, or none."""

    around: Surroundings
    version: int | None
    faults: Faults
    notes: list[str]
    slips: list[str] = field(default_factory=list)

    def chapter(self, paths: list[Path]) -> Chapter:
        title, lessons = "", []
        if (own := paths[0].parent) != self.around.folder:
            if about := _about(own, "chapter"):
                with self.faults.of(about):
                    title = _title(fields_of(lines_of(about)))
            title = title or folders.title(folders.name_of(own))
        for path in paths:
            with self.faults.of(path):
                lessons.append(self._lesson(path))
        return Chapter(title, tuple(filter(None, lessons)))

    def _lesson(self, path: Path) -> Lesson | None:
        lines, around = lines_of(path), replace(self.around, path=path)
        lesson, found = lesson_file.parsed(lines, self.version or FORMAT, around)
        if not lesson and not self.version:  # it may have been written before there was a format 2
            lesson, older = lesson_file.parsed(lines, 1, around)
            found.notes = older.notes if lesson else found.notes

        def said(some: list[tuple[int, str]]) -> list[str]:
            return [placed(path, *one) for one in sorted(set(some))]

        is_served = lesson and (self.version != FORMAT or not found.slips)
        (self.slips if is_served else self.faults.found).extend(said(found.faults + found.slips))
        self.notes += said(found.notes)
        return lesson


def _names(paths: list[Path], folder: Path) -> dict[Path, str]:
    """Name each lesson without its number, so that its links survive a change of order.

    Where that name is not its alone, it takes its chapter's too, and then the numbers.
    """

    def choices(path: Path) -> list[str]:
        parts = [*path.relative_to(folder).parts[:-1], folders.stem(path)]
        short = list(map(folders.unnumbered, parts))
        return [folders.slug(" ".join(words)) for words in (short[-1:], short, parts)]

    uses = Counter(name for path in paths for name in set(choices(path)))
    names: dict[Path, str] = {}
    for place, path in enumerate(paths, 1):
        own = (name for name in choices(path) if uses[name] == 1)
        names[path] = next(own, f"{choices(path)[0]}--{place}")
    return names
