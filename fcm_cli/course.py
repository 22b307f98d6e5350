"""`fcm-lab course`: write a small course to start from, or check one."""

import gzip
import sys
from argparse import Namespace
from collections.abc import Callable
from importlib.resources import as_file, files
from pathlib import Path
from urllib.parse import urlencode

from fcm_cli.main import printable
from fcm_core import InputError
from fcm_core.examples import EXAMPLES
from fcm_core.locking import alone
from fcm_core.writing import write_folder
from fcm_plot.text.notation import counted
from fcm_ui.data.course import Course
from fcm_ui.lessons import active, checking, folders, loading
from fcm_ui.lessons.faults import CourseError


def run(arguments: Namespace) -> None:
    """Carry out `course new` or `course check`."""
    folder: Path = arguments.folder
    if arguments.action == "new":
        _write_starter(folder)
        shown = f'"{folder}"' if " " in str(folder) else folder
        print(printable(f"Wrote a course. To see it: fcm-lab app --course {shown}"))
        return
    written = loaded(folder)
    course, is_faulty = active.activate(written), bool(written.slips)
    for lesson in written.lessons.values():
        title = course.lessons[lesson.name].title
        print(printable(f"/?{urlencode({'lesson': lesson.name})}  {title}"))
        faults = list(checking.faults(lesson))
        _say([f"In “{title}”, {one}" for one in (*faults, *checking.notes(lesson))])
        is_faulty |= bool(faults)
    for name, file in course.files.items():
        size = counted(len(file.sequence), "symbol")
        print(
            printable(f"/overview?{urlencode({'source': name})}  {size}: {file.sequence.reading}")
        )
    print(summary(course))
    if is_faulty:
        raise SystemExit(1)


def loaded(folder: Path) -> Course:
    """The course in a folder. Its notes are printed, and its faults end the program."""
    return _or_exit(lambda: loading.load(folder.expanduser()))


def of_files(paths: list[Path]) -> Course:
    """As `loaded`, for files with no lessons."""
    return _or_exit(lambda: loading.of_files(path.expanduser() for path in paths))


def summary(course: Course) -> str:
    """A line on what a course holds, and who will see it."""
    held = f"{counted(len(course.lessons), 'lesson')} and {counted(len(course.files), 'data file')}"
    return f"The course has {held}" + (", which all its users see." if course.files else ".")


def _or_exit(read: Callable[[], Course]) -> Course:
    try:
        course = read()
    except CourseError as error:
        _say(error.faults)
        raise SystemExit(1) from None
    _say([*course.notes, *course.slips])
    return course


def _say(lines: list[str]) -> None:
    for line in lines:
        print(f"fcm-lab: {printable(line)}", file=sys.stderr)


def _write_starter(folder: Path) -> None:
    folder = folder.expanduser()
    with as_file(files("fcm_ui.lessons") / "starter") as starter:
        paths = filter(Path.is_file, starter.rglob("*"))
        contents = {path.relative_to(starter).as_posix(): path.read_bytes() for path in paths}
    days = (files("fcm_core.examples") / EXAMPLES["rain"].file).read_bytes()
    in_use = InputError(f"{folder} is in use. Name a new folder or an empty one.")
    if folder.is_file():
        raise in_use
    folder.mkdir(parents=True, exist_ok=True)
    with alone(folder):
        if folders.entries(folder):
            raise in_use
        write_folder(folder, contents | {"data/seattle.csv": gzip.decompress(days)})
