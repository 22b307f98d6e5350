"""Make the README's recording of a drag: `python -m benchmarks.recording`.

Each frame is a screenshot of the real dashboard with the slider still held, so a slow machine makes
the same recording. The last one follows the release.
"""

import io
from typing import Any

from PIL import Image, ImageDraw

from tests.driving import ROOT, Finger, chromium, new_tab, serve, settle

_OUT = ROOT / "docs" / "drag.gif"
_WIDTH, _HEIGHT = 1366, 720
_ADDRESS, _ORDERS = "overview?k=2&alpha=0.5", range(2, 11)  # the two-step rule fails from 9 on
_FRAME, _PAUSE = 600, 2_000  # ms


def main() -> None:
    frames = []
    with chromium() as browser, serve() as server:
        (tab := new_tab(browser, _WIDTH, _HEIGHT)).goto(f"{server.url}/{_ADDRESS}")
        settle(tab, 1)
        finger = Finger(tab, "Order k")
        for order in _ORDERS:
            finger.move_to(order)
            tab.locator("[data-name=pami]").get_by_text(f"true k = {order}").wait_for()
            settle(tab, 0.5)
            frames.append(_frame(tab, finger))
        finger.lift()
        tab.wait_for_url("**k=10**")
        settle(tab, 1)
        frames.append(_frame(tab, finger))
    durations = [_PAUSE // 2, *[_FRAME] * (len(frames) - 2), _PAUSE]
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
