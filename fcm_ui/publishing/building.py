"""Build a site: lay each page out, and compute its frames on every core."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from fcm_core import InputError
from fcm_core.kernels.workers import CORES
from fcm_ui.data.course import Course
from fcm_ui.lessons import active
from fcm_ui.live.parts import encoded_parts
from fcm_ui.publishing import plan, shared_files, site_pages, stored_frames
from fcm_ui.publishing.plan import SitePage
from fcm_ui.publishing.sheets import Sheet, sheet_of
from fcm_ui.publishing.stored_frames import Lattice, Point

Progress = Callable[[str, int, int], object]  # what is being made, how many are done, of how many

_MOST_PROCESSES = 61  # Windows waits on no more


@dataclass(frozen=True)
class Prepared:
    """A page that is laid out: its sheet, its lattice if it has parts, and its first frame."""

    sheet: Sheet
    lattice: Lattice | None = None
    stored: dict[Point, bytes] = field(default_factory=dict)


def build(
    course: Course, command: str, progress: Progress, left_out: Collection[str] = ()
) -> dict[str, bytes]:
    """Compute every file of a course's site.

    Parameters
    ----------
    course : Course
    command : str
        What opens the same course in the full lab.
    progress : callable
        It gets "pages" or "frames", how many are done, and how many there are.
    left_out : collection of str
        As for `plan.pages_of`.

    Returns
    -------
    dict
        The content of each path within the site. The pages come last, after all that they load.

    Raises
    ------
    InputError
        If a lesson's page cannot be drawn.
    """
    site = plan.pages_of(course, left_out)
    prepared: dict[str, Prepared] = {}
    frames: dict[str, dict[str, bytes]] = {page.stem: {} for page in site}
    with workers(course) as pool:
        sharing = pool.submit(shared_files.files, site)
        pages = {pool.submit(prepare, page): page for page in site}
        for laid_out in as_completed(pages):
            prepared[pages[laid_out].stem] = laid_out.result()
            progress("pages", len(prepared), len(site))
        waiting = {}
        # Lessons first: a few of their frames are slow, and would leave cores idle at the end.
        for page in reversed(site):
            if lattice := (one := prepared[page.stem]).lattice:
                for point in lattice.points():
                    if stored := one.stored.get(point):
                        frames[page.stem][stored_frames.file_name(page.stem, point)] = stored
                    else:
                        waiting[pool.submit(lattice.stored, point)] = page, point
        for count, computed in enumerate(as_completed(waiting), 1):
            page, point = waiting[computed]
            with _naming(page):
                frames[page.stem][stored_frames.file_name(page.stem, point)] = computed.result()
            progress("frames", count, len(waiting))
        shared = sharing.result()
    files = shared | {name: frame for own in frames.values() for name, frame in own.items()}
    versions = {name: shared_files.digest({name: content}) for name, content in shared.items()}
    for page in site:
        one = prepared[page.stem]
        own = versions | {"frames": shared_files.digest(frames[page.stem])}
        html = site_pages.site_page(page, one.sheet, one.lattice, site, course.title, command, own)
        files[page.file] = html.encode("utf-8", "replace")
    return files


@contextmanager
def workers(course: Course) -> Iterator[ProcessPoolExecutor]:
    """Start a process for each core, spawned on every platform as it must be on Windows."""
    count, spawn = min(CORES, _MOST_PROCESSES), multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(count, spawn, _begin, (course,))
    try:
        yield pool
    except BrokenProcessPool:
        raise InputError("A worker process was ended, perhaps for lack of memory.") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _begin(course: Course) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the command, which then stops us
    threading.Thread(target=_end_with_the_command, daemon=True).start()
    active.activate(course)


def _end_with_the_command() -> None:
    """Exit when the command does. A pool's workers would wait for ever on a killed one."""
    if command := multiprocessing.parent_process():
        command.join()
        os._exit(1)


def prepare(page: SitePage) -> Prepared:
    """Lay out a page of the active course, and compute its first frame.

    Examples
    --------
    >>> prepare(SitePage("step", "step", sliders={"step_k": (0, 1, 2)})).lattice.start
    (1,)
    """
    with _naming(page):
        parts = stored_frames.frame(page.page, page.scene)
        sheet = sheet_of(page, parts)
        if not parts:
            return Prepared(sheet)
        sliders = sheet.sliders
        stops = {name: data["stops"] for name, data in sliders.items()}
        start = tuple(values.index(sliders[name]["value"]) for name, values in stops.items())
        lattice = Lattice(page.page, page.scene, stops, start, fits_phones=True)
        wide, on_phone = map(encoded_parts, lattice.at(start))
        lattice = replace(lattice, fits_phones=wide != on_phone, sample=wide if stops else b"")
        frames = (wide, on_phone) if lattice.fits_phones else (wide,)
        return Prepared(sheet, lattice, {start: lattice.packed(frames)})


@contextmanager
def _naming(page: SitePage) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        whose = f"The lesson “{page.lesson.name}”" if page.lesson else page.file
        raise InputError(f"{whose} could not be drawn, so nothing was written: {error}") from None
