"""A page's frames, computed ahead, as the files that `offline/frame_files.js` loads.

A frame is the page's parts for one position of its sliders.
"""

import base64
import itertools
import zlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import Parts, encoded_parts, merged
from fcm_ui.live.setting import EVERY
from fcm_ui.shell import surround
from fcm_ui.views.catalogue import PAGES

Point = tuple[int, ...]  # for each slider, the place of its stop


@dataclass(frozen=True)
class Lattice:
    """A page as a function of its sliders' stops. It pickles, so any process can compute a frame.

    Parameters
    ----------
    page : str
        The page's name.
    scene : Scene
        Where the page starts.
    stops : mapping
        The values of each setting that moves.
    start : tuple of int
        The point of that scene.
    fits_phones : bool
        Whether the page has other parts on a phone.
    sample : bytes
        One frame, encoded. The others are compressed as if after it, which halves them.

    Examples
    --------
    >>> lattice = Lattice("step", Scene(), {"step_k": (0, 1, 2)}, start=(1,))
    >>> list(lattice.points())
    [(0,), (1,), (2,)]
    >>> lattice.at((2,))[0]["stepper"].value["k"]
    2
    """

    page: str
    scene: Scene
    stops: Mapping[str, tuple[Any, ...]] = field(default_factory=dict)
    start: Point = ()
    fits_phones: bool = False
    sample: bytes = b""

    def points(self) -> Iterator[Point]:
        """Yield every combination of stops."""
        return itertools.product(*(range(len(values)) for values in self.stops.values()))

    def scene_at(self, point: Point) -> Scene:
        """Move the sliders to a point. One at its start keeps a value such as "fitted"."""
        moved = {
            name: EVERY[name].checked(values[at])
            for (name, values), at, start in zip(self.stops.items(), point, self.start, strict=True)
            if at != start
        }
        return replace(self.scene, values={**self.scene.values, **moved})

    def at(self, point: Point) -> list[Parts]:
        """Compute the frame of a point, and then a phone's if the page has one."""
        scenes = [self.scene_at(point)]
        if self.fits_phones:
            scenes.append(replace(scenes[0], on_phone=True))
        return [frame(self.page, scene) for scene in scenes]

    @property
    def head(self) -> str:
        """The start of the compressed stream that each frame's file goes on with, in base64."""
        return base64.b64encode(self._begun()[1]).decode()

    def stored(self, point: Point) -> bytes:
        """Compute the file of a point."""
        return self.packed(map(encoded_parts, self.at(point)))

    def packed(self, frames: Iterable[bytes]) -> bytes:
        """Pack a point's frames as a script: a page opened from a disk may load nothing else."""
        stream, _ = self._begun()
        rest = stream.compress(b"[%b]" % b",".join(frames)) + stream.flush()
        return b'document.currentScript.dataset.frames = "%b";\n' % base64.b64encode(rest)

    def _begun(self) -> tuple[Any, bytes]:
        """Compress the sample as a first line, since a browser takes no preset dictionary."""
        stream = zlib.compressobj(9)
        return stream, stream.compress(self.sample + b"\n") + stream.flush(zlib.Z_SYNC_FLUSH)


def frame(page: str, scene: Scene) -> Parts:
    """Compute all the parts that the page of this name has in a scene."""
    return merged(surround.parts(surround.in_place_of(PAGES[page], scene), scene))


def file_name(stem: str, point: Point) -> str:
    """Say where a page's frame is kept.

    Examples
    --------
    >>> file_name("first", (3, 4, 6))
    'frames/first.3.4.6.js'
    """
    return f"frames/{'.'.join(map(str, (stem, *point)))}.js"
