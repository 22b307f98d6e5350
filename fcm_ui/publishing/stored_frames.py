"""A page's frames, computed ahead, as the files that `offline/frame_files.js` loads."""

import base64
import itertools
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from fcm_ui.controls import compare_list
from fcm_ui.data import settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.drag_state import DrawnPage
from fcm_ui.live.parts import Parts, PartsFunction, encoded_parts, whole
from fcm_ui.views import captions

Point = tuple[int, ...]  # for each slider, the place of its stop


@dataclass(frozen=True)
class Lattice:
    """A page as a function of its sliders' stops. It pickles, so any process can compute a frame.

    Parameters
    ----------
    frames : callable
        The page's own.
    scene : Scene
        Where the page starts.
    stops : mapping
        The values of each setting that moves.
    start : tuple of int
        The point of that scene.
    fits_phones : bool
        Whether the page draws anything otherwise on a phone.
    page : str
        The page's name.
    names : {"none", "one", "all"}
        Which of the scene's sequences the caption of a saved picture names.

    Examples
    --------
    >>> from fcm_ui.views.step.parts import parts
    >>> lattice = Lattice(frames, Scene(), {"step_k": (0, 1, 2)}, start=(1,))
    >>> list(lattice.points())
    [(0,), (1,), (2,)]
    >>> lattice.at((2,))[0]["stepper"].value["k"]
    2
    """

    frames: PartsFunction
    scene: Scene
    stops: Mapping[str, tuple[Any, ...]] = field(default_factory=dict)
    start: Point = ()
    fits_phones: bool = False
    page: str = ""
    names: Literal["none", "one", "all"] = "none"

    @classmethod
    def of(
        cls,
        page: str,
        drawn: DrawnPage,
        caption: str,
        stops: Mapping[str, tuple[Any, ...]],
        start: Point,
    ) -> "Lattice":
        """The lattice around a page as it stands, with the caption that it gave."""
        on_phone = whole(drawn.frames(replace(drawn.scene, on_phone=True)))
        differs = encoded_parts(on_phone) != encoded_parts(whole(drawn.frames(drawn.scene)))
        # The sequence on show follows from the settings, and is too large to send to each task.
        own = {name: value for name, value in drawn.scene.own.items() if name != "on_show"}
        lattice = cls(drawn.frames, replace(drawn.scene, own=own), stops, start, differs, page)
        if not caption:
            return lattice
        is_alone = caption == captions.caption(drawn.scene.view.subject).value["text"]
        return replace(lattice, names="one" if is_alone else "all")

    def points(self) -> Iterator[Point]:
        """Every combination of stops."""
        return itertools.product(*(range(len(values)) for values in self.stops.values()))

    def scene_at(self, point: Point) -> Scene:
        """A slider that has not moved keeps the setting's own value, which may be "fitted"."""
        moved = {
            name: settings.EVERY[name].checked(values[at])
            for (name, values), at, start in zip(self.stops.items(), point, self.start, strict=True)
            if at != start
        }
        return replace(self.scene, values={**self.scene.values, **moved})

    def at(self, point: Point) -> list[Parts]:
        """The finished frame, and then a phone's if that differs."""
        scene = self.scene_at(point)
        scenes = [scene, *[replace(scene, on_phone=True)] * self.fits_phones]
        subjects = [scene.view.subject] if self.names == "one" else []
        if self.names == "all":
            subjects = compare_list.drawn(scene, self.page == "dependence")
        caption = captions.of_page(self.page, scene, subjects)
        return [caption | whole(self.frames(one)) for one in scenes]

    def stored(self, point: Point) -> bytes:
        """A script, since a page that was opened from a disk may load nothing else."""
        frames = b"[%b]" % b",".join(map(encoded_parts, self.at(point)))
        return b'document.currentScript.dataset.frames = "%b";\n' % base64.b64encode(
            zlib.compress(frames, 9)
        )


def file_name(stem: str, point: Point) -> str:
    """Where a page's frame is kept.

    Examples
    --------
    >>> file_name("overview", (3, 4, 6))
    'frames/overview.3.4.6.js'
    """
    return f"frames/{'.'.join(map(str, (stem, *point)))}.js"
