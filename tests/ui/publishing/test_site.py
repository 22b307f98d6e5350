"""What a site is made of: its plan, each page's layout, and its frames."""

import base64
import html
import json
import pickle
import re
import zlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from fcm_ui.data import routes, settings
from fcm_ui.data.course import Chapter, Course, Lesson
from fcm_ui.export import bundling, documents
from fcm_ui.lessons import active
from fcm_ui.live import route
from fcm_ui.publishing import building, plan, prose, site_pages
from fcm_ui.publishing.layout import layout_of
from fcm_ui.publishing.plan import SitePage
from fcm_ui.publishing.visits import visit
from tests.dashboard import App

SMALL = "sweep=alphabet_size&length=300&replicates=10&max_order=3"
SMALL += "&puzzle_length=300&study_lengths=100&study_sequences=4"


def stored(content):
    return json.loads(zlib.decompress(base64.b64decode(content.split(b'"')[1])))


def test_overviews_lattice_includes_the_defaults():
    sliders = plan.pages_of(Course())[1].sliders
    assert list(sliders) == ["k", "alpha", "length"]
    assert all(settings.ALL[name].default in stops for name, stops in sliders.items())


def test_each_lesson_has_files_of_its_own_on_any_disk():
    names = ["rain", "Rain", "pluie é", "pluie e", "雨", "雪", "rain.compare", "index", "x" * 300]
    lessons = tuple(Lesson(name, "", "compare", {}) for name in names)
    files = [page.file for page in plan.pages_of(Course(chapters=(Chapter("", lessons),)))]
    assert len(set(files)) == 3 + 2 * len(names)
    assert all(re.fullmatch(r"[a-z0-9_.-]{1,100}", file) for file in files)


@pytest.mark.parametrize("name", routes.TITLES)
def test_a_page_keeps_its_places_and_its_words(name):
    query = dict(pair.split("=") for pair in SMALL.split("&"))
    seen = visit(name, query)
    main = layout_of(SitePage(name, name), seen).main
    live = [node.proto for node in seen.main.get("bidi_component")]
    places = [json.loads(one.bytes) for one in live if one.component_name == "fcm_place"]
    found = re.findall('data-part="place" data-with="([^"]*)"', main)
    assert [json.loads(html.unescape(data)) for data in found] == places
    for node in (*seen.main.title, *seen.main.markdown, *seen.main.caption):
        assert prose.line(node.value) in main
    assert not re.search(r"\$|\\frac|:material|\*\*|<details><summary>Take", main)


def test_a_formula_is_typeset_and_stays_folded():
    main = layout_of(SitePage("step", "step"), visit("step", {})).main
    assert re.search("<details><summary>The formula</summary>.*<mfrac>", main, re.DOTALL)


def test_a_lesson_that_asks_for_a_switch_says_that_it_needs_the_full_lab():
    lesson = Lesson("one", "One", "likelihood", {}, explanation="Choose **Beside the bitrate**.")
    page = SitePage("one", "likelihood", lesson)
    layout = layout_of(page, visit("likelihood", {"length": "300", "lesson": "likelihood"}))
    versions = dict.fromkeys((site_pages.SCRIPT, site_pages.STYLE, "frames"), "")
    text = site_pages.site_page(page, layout, None, [page], "", "fcm-lab app", versions)
    assert re.findall("“([^”]*)” needs", text) == ["Beside the bitrate"]


def test_the_settings_beside_a_page_are_those_that_all_its_charts_share():
    seen = visit("dependence", {"length": "300", "replicates": "0", "vary": "alpha"})
    fixed = layout_of(SitePage("dependence", "dependence"), seen).fixed
    assert (fixed["Order k"], fixed["Length T"]) == ("3", "300") and "Smoothing α" not in fixed


def test_words_that_a_slider_would_make_untrue_are_left_out():
    def main(**sliders):
        return building.prepare(SitePage("compare", "compare", sliders=sliders)).layout.main

    assert "A range coder writes the sequence with" in main()
    moving = main(length=(100, 100_000))
    assert "A range coder writes" not in moving and "baseline compresses the sequence" in moving


def test_a_table_of_ones_own_stands_in_its_editors_place():
    seen = visit("simulate", {"source": "table", "editor": "on", "length": "100"})
    main = layout_of(SitePage("simulate", "simulate"), seen).main
    assert "<tr><td>sun<td>0.9<td>0.1</tr>" in main


@pytest.mark.parametrize("lesson", ["price", "alpha"])
def test_a_stored_frame_is_the_dashboards_own(lesson):
    pages = plan.pages_of(active.course())
    page = next(one for one in pages if one.stem.startswith(f"lesson-{lesson}."))
    lattice = pickle.loads(pickle.dumps(building.prepare(page).lattice))
    [(name, stops)] = lattice.stops.items()
    query = page.query | {name: settings.as_text(stops[1])}
    app = App(f"{page.page}?{'&'.join(map('='.join, query.items()))}")
    frames = stored(lattice.stored((1,)))
    assert frames[0] == app.parts("delivery")[0][1]["parts"]
    assert frames[0]["lesson"] != stored(lattice.stored(lattice.start))[0]["lesson"]
    assert len(frames) == (2 if lesson == "price" else 1)  # a phone gets a shorter strip


def test_the_theme_has_each_variable_that_the_parts_use():
    sheets = [*route.STATIC.glob("*.css"), *bundling.OFFLINE.glob("*.css")]
    used = {
        name for path in sheets for name in re.findall(r"--st-[a-z-]+", path.read_text("utf-8"))
    }
    assert used <= set(re.findall("(--st-[a-z-]+):", documents.style("site")))


@pytest.mark.parametrize(
    "line", ["export let a;", 'import * as a from "./drag.js";', 'import("a")']
)
def test_a_module_that_cannot_be_joined_is_named(line, tmp_path, monkeypatch):
    (tmp_path / "entry.js").write_text(line)
    monkeypatch.setattr(bundling, "OFFLINE", tmp_path)
    with pytest.raises(ValueError, match=r"entry\.js cannot be joined"):
        bundling.script("entry")


def test_a_page_asks_for_its_frames_anew_once_they_have_changed(monkeypatch):
    """A browser keeps a frame's file for as long as its address stays the same."""
    page = SitePage("step", "step", sliders={"step_k": (0, 1)})
    monkeypatch.setattr(plan, "pages_of", lambda course: [page])
    monkeypatch.setattr(building, "workers", lambda course: ThreadPoolExecutor(1))
    prepared = building.prepare(page)

    def version(frames):
        monkeypatch.setattr(building, "prepare", lambda page: replace(prepared, stored=frames))
        text = building.build(Course(), "fcm-lab app", lambda *done: None)["step.html"]
        return re.search(rb'"frames":\{"stem":"step","version":"(\w*)"', text)[1]

    first, other = prepared.stored, prepared.stored | {(0,): b"changed"}
    assert version(first) == version(dict(first)) != version(other)
