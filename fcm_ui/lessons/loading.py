"""Read a course's folder, or refuse it with all of its faults."""

from collections import Counter
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from fcm_core import InputError
from fcm_ui.data.course import Chapter, Course
from fcm_ui.lessons import data_files, folders, lesson_file
from fcm_ui.lessons.faults import CourseError, Faults
from fcm_ui.lessons.text_files import Fields, fields_of, lines_of

FORMAT = 1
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
    faults, notes, title = Faults(), list[str](), ""
    if about := _about(folder, "course"):
        with faults.of(about):
            title = _title(_of_this_format(fields_of(lines_of(about))), "format")
        faults.refuse()  # the rest may follow rules that this release does not know
    entries = folders.entries(folder)
    data = next((one for one in entries if one.is_dir() and one.name.lower() == "data"), None)
    paths = data_files.in_folder(data, faults) if data else {}
    groups = _groups([one for one in entries if one != data], faults, notes)
    chapters = _chapters(groups, folder, paths, faults)
    files = data_files.read(paths, faults, notes)
    if not (groups or paths):
        faults.add(
            folder, "It holds no lesson and no data. “fcm-lab course new” writes an example."
        )
    faults.refuse()
    return Course(title, chapters, files, tuple(notes))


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


def _of_this_format(fields: Fields) -> Fields:
    version = fields.values.get("format", FORMAT)
    if type(version) is not int or version < 1:
        raise fields.fault("format", f"The format must be a number, as in format = {FORMAT}.")
    if version > FORMAT:
        cause = f"It is in format {version}, and this FCM Lab reads format {FORMAT}. Upgrade it."
        raise fields.fault("format", cause)
    return fields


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
        notes.append(f"{path}: It was passed over, since a chapter holds no folders.")
        return False
    if name.endswith((".md", ".markdown", ".md.txt")):
        return True
    if folders.is_toml(path) and folders.stem(path).lower() in ("course", "chapter"):
        return False
    if name.endswith(".txt"):  # as Notepad names a file unless it is told otherwise
        with suppress(InputError, OSError):
            if "".join(lines_of(path)).lstrip().startswith(lesson_file.FENCE):
                return True
    notes.append(f"{path}: It was passed over. Lessons end in .md, and sequences go in “data”.")
    return False


def _chapters(
    groups: list[list[Path]], folder: Path, files: Collection[str], faults: Faults
) -> tuple[Chapter, ...]:
    names, chapters = _names([path for group in groups for path in group], folder), []
    for group in groups:
        title, lessons = "", []
        if (own := group[0].parent) != folder:
            if about := _about(own, "chapter"):
                with faults.of(about):
                    title = _title(fields_of(lines_of(about)))
            title = title or folders.title(folders.name_of(own))
        for path in group:
            with faults.of(path):
                lessons.append(lesson_file.parsed(lines_of(path), names[path], files))
        chapters.append(Chapter(title, tuple(lessons)))
    return tuple(chapters)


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
