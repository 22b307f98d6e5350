"""Make the README's recording of a drag: `python -m benchmarks.recording`.

Each frame is a screenshot of the real dashboard with the slider still held, so the recording is
the same on a slow machine. It is played at ten frames a second.
"""

import io
from typing import Any

from PIL import Image, ImageDraw

from benchmarks.driving import ROOT, Finger, chromium, new_tab, serve, settle

_OUT = ROOT / "docs" / "drag.gif"
_WIDTH, _HEIGHT = 1366, 650
_FRAME, _PAUSE = 100, 900  # ms
_ALPHAS = [0.3, 0.36, 0.43, 0.52, 0.62, 0.74, 0.87, 1, 0.87, 0.74, 0.62, 0.52, 0.43, 0.36, 0.3]
_ALPHAS += [0.25, 0.21, 0.175]
# A page's address, its slider, the values that it passes, and the frames that each lasts.
_SCENES: list[tuple[str, str, list[float], int]] = [
    ("likelihood?k=4", "Smoothing α", _ALPHAS, 1),
    ("dependence?alpha=0.5&k=2&replicates=0", "Order k", [*range(2, 11)], 4),
]


def main() -> None:
    frames, durations = [], []
    with chromium() as browser, serve() as server:
        for address, label, values, beats in _SCENES:
            (tab := new_tab(browser, _WIDTH, _HEIGHT)).goto(f"{server.url}/{address}")
            settle(tab, 1)
            finger = Finger(tab, label)
            for value in values:
                finger.move_to(value)
                settle(tab, 0.5)
                frames.append(_frame(tab, finger))
                durations.append(beats * _FRAME)
            durations[-len(values)] = durations[-1] = _PAUSE
            tab.close()
    # One palette for all frames lets the file hold only the pixels that change.
    sheet = Image.new("RGB", (_WIDTH, 2 * _HEIGHT))
    sheet.paste(frames[0])
    sheet.paste(frames[-1], (0, _HEIGHT))
    palette = sheet.quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(_OUT, save_all=True, append_images=rest, duration=durations, loop=0)
    print(f"{_OUT.relative_to(ROOT)}: {len(frames)} frames, {_OUT.stat().st_size / 1e3:.0f} kB")


def _frame(tab: Any, finger: Finger) -> Image.Image:
    """With a ring where the finger is, since a screenshot shows no pointer."""
    frame, (x, y) = Image.open(io.BytesIO(tab.screenshot())).convert("RGB"), finger.place
    ImageDraw.Draw(frame).ellipse((x - 15, y - 15, x + 15, y + 15), outline="#D55E00", width=3)
    return frame


if __name__ == "__main__":
    main()
