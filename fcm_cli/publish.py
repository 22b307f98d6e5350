"""`fcm-lab publish`: write a course as a static site."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from tqdm import tqdm

from fcm_cli.course import loaded
from fcm_cli.main import printable
from fcm_core import InputError
from fcm_plot.text.notation import counted
from fcm_ui.data.course import Course
from fcm_ui.lessons import loading
from fcm_ui.publishing import archive, building, folder, other_views


def run(arguments: Namespace) -> None:
    """Check where it goes and the course, say whose data goes in, and then build and write."""
    out: Path = arguments.out.expanduser()
    place = archive if archive.is_meant(out) else folder
    place.earlier_files(out)  # a refusal should not wait for the build
    course = loaded(arguments.course or loading.BUILT_IN)
    if not course.lessons:
        raise InputError("The course has no lessons, and a site shows data only through those.")
    users = _users(course)
    course = replace(course, files={name: course.files[name] for name in users})
    print(*map(printable, _data_files(course, users)), sep="\n", flush=True)
    command = "fcm-lab app --course FOLDER" if arguments.course else "fcm-lab app"
    bars: dict[str, tqdm] = {}

    def progress(what: str, done: int, total: int) -> None:
        if what not in bars:
            bars[what] = tqdm(desc=what.capitalize(), total=total, unit="", mininterval=0.5)
        bars[what].update(done - bars[what].n)
        if done == total:
            bars[what].close()

    try:
        files = building.build(
            course, command, progress, ["overview"] if arguments.no_overview else []
        )
    finally:
        for bar in bars.values():
            bar.close()
    place.write(out, files)
    size = sum(map(len, files.values())) / 1e6
    lessons = counted(len(course.lessons), "lesson")
    print(f"Published {lessons} in {len(files):,} files, {size:.1f} MB.")
    if place is folder:
        print(printable(f"Open {out / 'index.html'}, or put the whole folder on a web host."))
    else:
        print(printable(f"They are in {out}, of {out.stat().st_size / 1e6:.1f} MB."))
        print(
            "Upload it, unpack it there, and open index.html. In Moodle use a File, not a Folder."
        )


def _users(course: Course) -> dict[str, list[str]]:
    """Return each of the course's files that goes in, with the lessons that show it."""
    users: dict[str, list[str]] = {}
    for lesson in course.lessons.values():
        for name in other_views.sources(lesson, course.files):
            if name in course.files:
                users.setdefault(name, []).append(lesson.name)
    return users


def _data_files(course: Course, users: dict[str, list[str]]) -> list[str]:
    lines = [f"  {course.files[name].path}, in {', '.join(some)}" for name, some in users.items()]
    if not lines:
        return ["No data file of yours goes into the site."]
    head = "Charts and excerpts of these data files go into the site, for all who have its link:"
    return [head, *lines]
