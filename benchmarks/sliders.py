"""From a slider's release to the redrawn charts in Chromium, and the bytes that a page takes."""

from collections.abc import Iterator
from statistics import median
from typing import Any

from benchmarks.driving import CHROMIUM, chromium, new_tab, serve, settle
from benchmarks.figures import Recorder, serve_bare
from benchmarks.measuring import Row, as_long

_MOVES = 15
_SHARES = [1 - move / (_MOVES + 1) for move in range(1, _MOVES + 1)]
# A page, its address, and the slider to move.
_PAGES = (
    ("Step through", "step?step_on=sequence", "Model's α"),
    ("Simulate", "simulate?seed=2", "Smoothing α"),
    ("Dependence, no replicates", "dependence?replicates=0&seed=3", "Smoothing α"),
    ("Dependence, 100 replicates", "dependence?seed=4", "Smoothing α"),
    ("Likelihood", "likelihood?seed=5", "Smoothing α"),
    ("Compare", "compare?seed=6", "Smoothing α"),
    ("Study", "study?study_lengths=100000&study_alpha=0,2", "True α"),
    ("Guess", "guess?puzzle_length=100000", "Your α"),
)
_HEAVIEST = "k=12&alpha=1&length=1000000&alphabet_size=26&max_order=20&also_k=0,1,2,20"

# Notes the release, and each time that Plotly has drawn a chart after it.
_WATCH = """() => {
    const release = () => { window.released = performance.now(); window.drawn = new Map(); };
    addEventListener('pointerup', release, true);
    new MutationObserver((changes) => {
        const now = performance.now() - window.released;
        for (const { target } of changes) {
            const chart = target.closest?.('.main-svg')?.closest('[data-testid=stPlotlyChart]');
            if (chart) window.drawn?.set(chart, [window.drawn.get(chart)?.[0] ?? now, now]);
        }
    }).observe(document.body, { subtree: true, childList: true, attributes: true });
}"""


def rows() -> Iterator[Row]:
    if not CHROMIUM:
        yield Row("Sliders", result="not run: no chromium on PATH")
        return
    # The figures come from a server of their own, so that the timed one has not seen the settings.
    with chromium() as browser, serve() as server, serve() as rehearsal:
        for name, address, label in _PAGES:
            figures = _figures(browser, f"{rehearsal.url}/{address}", label)
            yield from _page(browser, name, f"{server.url}/{address}", label, figures)
        yield _payload(browser, server.url)


def _figures(browser: Any, url: str, label: str) -> list[Any]:
    recorder = Recorder(tab := new_tab(browser))
    _open(tab, url)
    figures = [recorder.take()[0]]
    for share in _SHARES:
        _move(tab, label, share)
        figures.append(recorder.take()[0])
    tab.close()
    return figures


def _page(browser: Any, name: str, url: str, label: str, figures: list[Any]) -> Iterator[Row]:
    with serve_bare(figures) as bare:
        _open(tab := new_tab(browser), url)
        _open(bare_tab := new_tab(browser), bare.url)
        times = [
            (*_move(tab, label, share), _move(bare_tab, "Setting", move / _MOVES)[1])
            for move, share in enumerate(_SHARES, 1)
        ]
        tab.close()
        bare_tab.close()
    first, last, baseline = map(median, zip(*times, strict=True))
    if "100 replicates" in name or name == "Study":
        yield as_long(f"Slider: {name}, first chart", first, baseline, 1.5)
        yield as_long(f"Slider: {name}, all results", last, baseline, None)
    else:
        yield as_long(f"Slider: {name}", last, baseline, 1.5)


def _open(tab: Any, url: str) -> None:
    tab.goto(url)
    settle(tab, 1)
    tab.evaluate(_WATCH)


def _move(tab: Any, label: str, share: float) -> tuple[float, float]:
    """Drag a slider to a share of its track. Returns the seconds to the first and the last draw."""
    slider = tab.get_by_test_id("stSlider").filter(has_text=label)
    track = slider.bounding_box()
    thumb = slider.get_by_role("slider").last.locator("xpath=../..").bounding_box()
    height = thumb["y"] + thumb["height"] / 2
    tab.mouse.move(thumb["x"] + thumb["width"] / 2, height)
    tab.mouse.down()
    tab.mouse.move(track["x"] + 6 + share * (track["width"] - 12), height, steps=2)
    tab.wait_for_timeout(50)
    tab.mouse.up()
    tab.wait_for_function("window.drawn.size > 0", polling=200)
    settle(tab)
    drawn = tab.evaluate("[...window.drawn.values()]")
    return min(times[0] for times in drawn) / 1000, max(times[1] for times in drawn) / 1000


def _payload(browser: Any, url: str) -> Row:
    sizes = {}
    for page in ("step", "simulate", "dependence", "likelihood", "compare"):
        recorder = Recorder(tab := new_tab(browser))
        _open(tab, f"{url}/{page}?{_HEAVIEST}&step_on=sequence&replicates=10&vary=k")
        sizes[page] = recorder.take()[1]
        tab.close()
    page = max(sizes, key=sizes.__getitem__)
    work, result = (
        "The largest page at T = 1,000,000, r = 26, K = 20",
        f"{sizes[page] / 1e3:.0f} kB",
    )
    return Row(work, page.capitalize(), "", result, "< 300 kB", sizes[page] < 300_000)
