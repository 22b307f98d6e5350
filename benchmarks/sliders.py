"""The redraws during a drag and after its release in Chromium, and the bytes that a page takes.

`python -m benchmarks.sliders Likelihood Dependence` runs only the cases whose names start so.
"""

import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import mean, median
from typing import Any

from benchmarks.figures import serve_bare
from benchmarks.measuring import SHORT, Row, as_long
from tests.driving import CHROMIUM, Finger, chromium, new_tab, serve, settle
from tests.student import attending

_TURNS = 2 if SHORT else 5
_JUMP = 3  # steps
_PACE = 0.016  # seconds between a finger's moves
_REST = 50  # ms from its last move to the release


@dataclass(frozen=True)
class Case:
    """Each turn goes to values that the server has not seen: first in a jump, then in a drag."""

    name: str
    address: str
    target: float | None = 0.8  # of the release; None where heavy work follows it
    label: str = "Smoothing α"
    top: float = 1
    step: float = 0.005
    moves: int = 36
    before: tuple[tuple[str, int], ...] = ()  # other sliders, and where they are put first
    main: str = ""  # a chart that is timed alone, in place of all that are in sight
    between: float = 1.5  # the target for the time between redraws

    def values(self, turn: int) -> list[float]:
        if self.label == "Order k":  # it has few values, so each turn has a new draw too
            return [2 - turn % 2, *range(3, 13), *range(11, 0, -1), *range(2, 13), 11, 10, 9, 8]
        steps = range(turn * (self.moves + _JUMP) + _JUMP, (turn + 1) * (self.moves + _JUMP) + 1)
        return [round(self.top - count * self.step, 3) for count in steps]


CASES = (
    Case("Overview", "overview?seed=7&alpha=1", None, between=0.75),
    Case("Overview, by k", "overview?seed=12", None, "Order k", between=0.75),
    Case("Simulate", "simulate?seed=2&alpha=1"),
    Case("Simulate, with a twist", "simulate?seed=11&alpha=1&twist=hidden"),
    Case("Dependence, no replicates", "dependence?replicates=0&seed=3&alpha=1", main="pami"),
    Case("Dependence, 100 replicates", "dependence?seed=4&alpha=1", None, main="pami"),
    Case("Likelihood", "likelihood?seed=5&alpha=1", main="likelihood"),
    Case("Compare", "compare?seed=6&alpha=1"),
    Case("Model", "model?seed=8&alpha=1"),
    Case("Model, other data", "model?model=other&seed=9&alpha=1"),
    Case("Which source?", "identify?identify_k=0", 1, "Order k"),
    Case("Beyond one k", "beyond?seed=10&alpha=1", None),
    Case("Step through", "step?step_on=sequence&step_alpha=1", 1, "Model's α"),
    # At a low order the counts are so large that a small step of α changes nothing on the chart.
    Case("Guess", "guess?puzzle_length=100000", 1, "Your α", before=(("Your k", 9),)),
    Case("Study", "study?study_lengths=100000&study_alpha=0,2", 1, "True α", 2, 0.05, 0),
)
_HEAVIEST = "k=12&alpha=1&length=1000000&alphabet_size=26&max_order=20&also_k=0,1,2,20"

# Notes the press, the release, and each time that Plotly has drawn a chart. Both pages get it.
_WATCH = """(main) => {
    addEventListener('pointerdown', () => ([window.drawn, window.held] = [[], []]), true);
    addEventListener('fcm-drawn', ({ target: plot, detail: { isHeld } }) => {
        if (!isHeld || (main && plot.dataset.name !== main)) return;
        // The figure as the server sent it, on the axes that the chart holds.
        const { data, layout: { shapes, annotations } } = plot.chart.part.figure;
        const figure = JSON.stringify([data, { ...plot.layout, shapes, annotations }]);
        held.push({ name: plot.dataset.name, at: performance.now(), figure });
    });
    addEventListener('pointerup', () => (window.released = performance.now()), true);
    new MutationObserver((changes) => {
        const drawings = changes.map(({ target }) => target.closest?.('svg'));
        const plots = drawings.map((drawing) => drawing?.closest('.js-plotly-plot'));
        for (const plot of new Set(plots)) {
            if (plot) window.drawn?.push([plot.dataset.name ?? '', performance.now()]);
        }
    }).observe(document.body, { subtree: true, childList: true, attributeFilter: ['d'] });
}"""
# Plotly's own seconds for each frame, without the painting. It keeps the sizes of the texts that it
# has drawn, so this runs in a second tab, which has not seen these figures either.
_REPLAY = """async (frames) => {
    const alone = [];
    for (const frame of frames) {
        const fresh = frame.map(({ name, figure }) => [
            document.querySelector(`.fcm-chart[data-name="${name}"]`), ...JSON.parse(figure)]);
        await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
        const start = performance.now();
        for (const [plot, data, layout] of fresh) await Plotly.react(plot, data, layout);
        alone.push((performance.now() - start) / 1000);
    }
    return alone;
}"""


def rows(cases: tuple[Case, ...] = CASES) -> Iterator[Row]:
    if not CHROMIUM:
        yield Row("Sliders", result="not run: no chromium on PATH")
        return
    # The figures come from a server of their own, so that the timed one has not seen the settings.
    with chromium() as browser, serve() as server, serve() as rehearsal:
        for case in cases:
            yield from _page(browser, case, server.url, _figures(rehearsal.url, case))
        if cases == CASES:
            yield _payload(server.url)


def _figures(url: str, case: Case) -> list[Any]:
    with attending(url) as student:
        student.open(*case.address.split("?"))
        for label, value in case.before:
            student.slide(label, value)
        figures = [student.figures]
        for turn in range(_TURNS):
            end = case.values(turn)[0]
            student.slide(case.label, [0, end] if case.name == "Study" else end)
            figures.append(student.figures)
    return figures


def _page(browser: Any, case: Case, url: str, figures: list[Any]) -> Iterator[Row]:
    gaps, alone, firsts, lasts, after_drags, bare_waits = [], [], [], [], [], []
    with serve_bare(figures) as bare:
        tab, twin = (_open(browser, f"{url}/{case.address}", case.main) for _ in range(2))
        bare_tab = _open(browser, bare.url)
        for label, value in case.before:
            _drag(tab, label, [value])
        for turn in range(_TURNS):
            jump, *further = case.values(turn)
            if case.label == "Order k":
                _make_unseen(tab, case)
                settle(tab, 1)
            after = [max(at, 0) for _, at in _drag(tab, case.label, [jump])]
            firsts.append(after[0])
            lasts.append(after[-1])
            bare_waits.append(_drag(bare_tab, "Setting", [turn + 1])[-1][1])
            if further:
                drawn = _drag(tab, case.label, further)
                after_drags.append(max(drawn[-1][1], 0))
                frames = _frames(tab.evaluate("held"))
                gaps += [(one[-1]["at"] - last[-1]["at"]) / 1000 for last, one in pairwise(frames)]
                alone += twin.evaluate(_REPLAY, frames)[1:]
        for one in (tab, twin, bare_tab):
            one.close()
    baseline, target = median(bare_waits), case.target
    if gaps:
        work = f"Between redraws in a drag: {case.name}"
        if case.main:
            work += f" ({case.main})"
        yield as_long(work, mean(gaps), mean(alone), case.between)
    if case.label == "Order k":  # the bare page has no figures for its new draws
        return
    if case.name == "Study":
        yield as_long("Release to the first chart: Study", median(firsts), baseline, target)
        target = None
    yield as_long(f"Release to the last chart: {case.name}", median(lasts), baseline, target)
    if after_drags:
        yield as_long("The same, at the end of a quick drag", median(after_drags), baseline, None)


def _make_unseen(tab: Any, case: Case) -> None:
    if case.address.startswith("identify"):
        tab.get_by_role("textbox", name="Type or paste").press_sequentially("so ")
    else:
        tab.get_by_role("button", name="Draw again").click()


def _frames(redraws: list[dict[str, Any]]) -> list[list[dict[str, Any]]]:
    """A frame ends where a chart is drawn again."""
    frames: list[list[dict[str, Any]]] = []
    for redraw in redraws:
        if not frames or any(one["name"] == redraw["name"] for one in frames[-1]):
            frames.append([])
        frames[-1].append(redraw)
    return frames


def _open(browser: Any, url: str, main: str = "") -> Any:
    (tab := new_tab(browser)).goto(url)
    settle(tab, 1)
    tab.evaluate(_WATCH, main)
    return tab


def _drag(tab: Any, label: str, values: list[float]) -> list[tuple[str, float]]:
    """Each redraw's chart, and its seconds since the release."""
    finger = Finger(tab, label)
    finger.sweep(values, _PACE)
    time.sleep(_REST / 1000)
    finger.lift()
    time.sleep(0.5)  # so that no polling takes the processor while the charts are drawn
    tab.wait_for_function("drawn.length > 0", polling=200)
    settle(tab)
    return tab.evaluate("drawn.map(([name, at]) => [name, (at - released) / 1000])")


def _payload(url: str) -> Row:
    sizes = {}
    for page in ("step", "simulate", "dependence", "likelihood", "compare"):
        with attending(url) as student:
            varied = "&vary=k" if page == "dependence" else ""
            student.open(page, f"{_HEAVIEST}&step_on=sequence&replicates=10{varied}")
            sizes[page] = len(student.text)
    page = max(sizes, key=sizes.__getitem__)
    work, result = (
        "The largest page at T = 1,000,000, r = 26, K = 20",
        f"{sizes[page] / 1e3:.0f} kB",
    )
    return Row(work, page.capitalize(), "", result, "< 300 kB", sizes[page] < 300_000)


if __name__ == "__main__":
    for row in rows(tuple(case for case in CASES if case.name.startswith(tuple(sys.argv[1:])))):
        print(row, flush=True)
