"""What a site is made of: its plan, each page's layout, and its frames."""

import base64
import html
import json
import pickle
import re
import subprocess
import sys
import zlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from fcm_plot.charts.base import toolbar
from fcm_ui.data.course import Chapter, Course, Lesson, Preview
from fcm_ui.export import bundling, documents
from fcm_ui.lessons import active, links
from fcm_ui.live import scripts
from fcm_ui.live.setting import IN_LINKS, as_text
from fcm_ui.publishing import (
    building,
    licensing,
    other_views,
    plan,
    prose,
    shared_files,
    site_pages,
    stored_frames,
)
from fcm_ui.publishing.plan import SitePage
from fcm_ui.views.catalogue import PAGES
from tests.dashboard import App
from tests.driving import ROOT

SMALL = "sweep=alphabet_size&length=300&replicates=10&max_order=3"
SMALL += "&puzzle_length=300&study_lengths=100&study_sequences=4"


def stored(lattice, point):
    pieces = lattice.head, lattice.stored(point).split(b'"')[1]
    return json.loads(zlib.decompress(b"".join(map(base64.b64decode, pieces))).split(b"\n")[1])


def test_overviews_lattice_includes_the_defaults():
    sliders = plan.pages_of(Course())[1].sliders
    assert list(sliders) == ["k", "alpha", "length"]
    assert all(IN_LINKS[name].default in stops for name, stops in sliders.items())


def test_each_lesson_has_files_of_its_own_on_any_disk():
    names = ["rain", "Rain", "pluie é", "pluie e", "雨", "雪", "rain.compare", "index", "x" * 300]
    lessons = tuple(Lesson(name, "", "compare", {}) for name in names)
    files = [page.file for page in plan.pages_of(Course(chapters=(Chapter("", lessons),)))]
    assert len(set(files)) == 3 + 2 * len(names)
    assert all(re.fullmatch(r"[a-z0-9_.-]{1,100}", file) for file in files)


def test_each_variant_and_each_view_that_a_text_links_to_is_a_page():
    addresses = ("/step", "/overview?k=2", "/overview?seed=2&amp;source=rain", "/model", "/start")
    text = "".join(f'<a href="{address}">' for address in addresses)
    preview = Preview("simulate", {"source": "lambda"}, ())
    lesson = Lesson("a", "", "step", {}, setup=text, preview=preview, variants=2)
    *own, rain, model = plan.pages_of(Course(chapters=(Chapter("", (lesson,)),)))[3:]
    assert [page.stem for page in own] == [
        "lesson-a",
        "lesson-a.step",
        "lesson-a.2",
        "lesson-a.2.step",
    ]
    assert own[-1].query["seed"] == "2"
    assert (rain.page, rain.query, model.page) == (
        "overview",
        {"seed": "2", "source": "rain"},
        "model",
    )
    assert other_views.sources(lesson, ()) == ["simulated", "lambda", "rain"]


def sheet(page, query="", **lesson):
    """That of a lesson's view. The lesson need not be in the course."""
    active.course()  # as a worker has it, whichever test ran before
    _, values = links.parsed(f"/overview?{query}")
    site_page = SitePage(page, page, Lesson("one", "One", page, values, **lesson))
    return site_page, building.prepare(site_page).sheet


@pytest.mark.parametrize("name", PAGES)
def test_a_page_has_the_places_and_the_words_that_the_dashboard_shows(name):
    main, app = sheet(name, SMALL)[1].main, App(f"{name}?{SMALL}")
    for fold in app.test.main.expander:
        if fold.key and fold.key != "take_away":
            app.test.session_state[fold.key] = True
    places = [data for _, data in app.run().parts("place")]
    found = re.findall("""data-part="place" data-with='([^']*)'""", main)
    assert [json.loads(html.unescape(data)) | {"config": toolbar()} for data in found] == places
    shown = app.test.main
    for node in (*shown.title, *shown.markdown, *shown.caption):
        assert prose.line(node.value) in main or node.value.startswith("A range coder")
    assert not re.search(r"\$|\\frac|:material|\*\*|<details><summary>Take", main)


@pytest.mark.slow
def test_publishing_runs_no_page_and_needs_no_streamlit():
    code = """
import sys
from fcm_ui.lessons import active
from fcm_ui.publishing import building, plan
print(len(building.prepare(plan.pages_of(active.course())[0]).sheet.main) > 1000, *sys.modules)
"""
    said = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert said[0] == "True" and "streamlit" not in said


def test_a_formula_is_typeset_and_stays_folded():
    main = sheet("step")[1].main
    assert re.search("<details><summary>The formula</summary>.*<mfrac>", main, re.DOTALL)


def test_a_lesson_that_asks_for_a_switch_says_that_it_needs_the_full_lab():
    page, made = sheet(
        "likelihood", "length=300", explanation="Choose <em>Beside the bitrate</em>."
    )
    versions = dict.fromkeys((*shared_files.SCRIPTS, shared_files.STYLE, "frames"), "")
    made = replace(made, banner="One")
    text = site_pages.site_page(page, made, None, [page], "", "fcm-lab app", versions)
    assert re.findall("“([^”]*)” needs", text) == ["Beside the bitrate"]


def test_the_settings_beside_a_page_are_those_that_all_its_charts_share():
    fixed = sheet("dependence", "length=300&replicates=0&vary=alpha&seed=4")[1].fixed
    assert (fixed["Order k"], fixed["Length T"], fixed["Seed"]) == ("3", "300", "4")
    assert fixed["Sequence"] == "Simulated" and not {"Smoothing α", "What if…"} & fixed.keys()


@pytest.mark.parametrize(
    ("page", "query", "typed"),
    [
        ("step", "text=A<B>", ["A&lt;B&gt;"]),
        ("step", "step_on=sequence&length=100", []),
        ("coin", f"flips={'HHT' * 10}", ["HHT" * 10]),
        ("model", "length=100&find=A&context=AB", ["A", "AB"]),
        ("model", "length=100&model=ahead&context=AB&reach=C", ["AB", "C"]),
    ],
)
def test_a_page_shows_what_its_link_has_typed(page, query, typed):
    assert re.findall('class="typed">.*?<dd>(.*?)</dd>', sheet(page, query)[1].main) == typed


def test_which_source_shows_its_text_and_names_its_sources():
    page, made = sheet("identify", "references=english,french&passage=bonjour")
    assert 'data-part="passage"' in made.main
    assert made.fixed["Sources: a sample of each"] == "english, french"
    assert stored_frames.frame("identify", page.scene)["passage"].stretches[0][0] == "bonjour"


def test_without_overview_nothing_leads_to_it_but_a_lesson_keeps_its_view():
    course = Course(chapters=(Chapter("", (Lesson("one", "", "overview", {}),)),))
    site = plan.pages_of(course, ["overview"])
    assert [page.stem for page in site] == [
        "index",
        "glossary",
        "lesson-one",
        "lesson-one.overview",
    ]
    active.course()
    whole, less = (building.prepare(one[0]).sheet.main for one in (plan.pages_of(course), site))
    assert "way-overview" in whole and "overview" not in less and "way-course" in less
    assert b"overview" not in shared_files.files(site[:2])["lab/course.js"]


def test_the_licences_are_those_of_what_is_bundled_and_the_credits_of_what_is_shown():
    lessons = Lesson("a", "", "compare", {"source": "lambda"}), Lesson("b", "", "identify", {})
    text = " ".join(licensing.text(Course(chapters=(Chapter("", lessons),))).split())
    assert " ".join((ROOT / "LICENSE").read_text("utf-8").split()) in text
    for words in (
        "Plotly, Inc.",
        "Feross Aboukhadijeh",
        "Adobe",
        "STIX",
        "NC_001416",
        "United Nations",
    ):
        assert words in text
    assert "Lewis Carroll" not in text


def test_a_table_of_ones_own_stands_in_its_editors_place():
    main = sheet("simulate", "source=table&editor=on&length=100")[1].main
    assert "<tr><td>sun<td>0.9<td>0.1</tr>" in main


def test_a_phone_gets_no_frames_of_its_own_just_because_the_boxes_were_new():
    page = SitePage(
        "one", "dependence", Lesson("one", "", "dependence", {"seed": 3535, "replicates": 20})
    )
    assert not building.prepare(page).lattice.fits_phones


def test_a_study_is_published_whole_unless_its_link_stops_it():
    design = "study_lengths=100000&study_sequences=12&study_seed=35"
    for stop, said in ((5, "Unfinished: 5 of 12"), (0, "At T = 100,000")):
        page, _ = sheet("study", f"{design}&study_stop={stop}")
        assert stored_frames.frame("study", page.scene)["sentence"].text.strip("*").startswith(said)


@pytest.mark.parametrize("lesson", ["price", "alpha"])
def test_a_stored_frame_is_the_dashboards_own(lesson):
    pages = plan.pages_of(active.course())
    page = next(one for one in pages if one.stem.startswith(f"lesson-{lesson}."))
    lattice = pickle.loads(pickle.dumps(building.prepare(page).lattice))
    [(name, stops)] = lattice.stops.items()
    query = page.query | {name: as_text(stops[1])}
    app = App(f"{page.page}?{'&'.join(map('='.join, query.items()))}")
    frames = stored(lattice, (1,))
    assert len(lattice.stored((1,))) < 0.9 * len(replace(lattice, sample=b"").stored((1,)))
    # The dashboard fetches a chart's table when it is opened.
    tables = [part.pop("table") for part in frames[0].values() if "figure" in part]
    assert tables and all(tables)
    assert frames[0] == app.parts("delivery")[0][1]["parts"]
    assert frames[0]["lesson"] != stored(lattice, lattice.start)[0]["lesson"]
    assert len(frames) == (2 if lesson == "price" else 1)  # a phone gets a shorter strip


def test_the_theme_has_each_variable_that_the_parts_use():
    sheets = [*scripts.files().values(), *bundling.offline_files().values()]
    sheets = [path for path in sheets if path.suffix == ".css"]
    used = {
        name for path in sheets for name in re.findall(r"--st-[a-z-]+", path.read_text("utf-8"))
    }
    assert used <= set(re.findall("(--st-[a-z-]+):", documents.style("site")))


@pytest.mark.parametrize(
    "line", ["export let a;", 'import * as a from "./drag.js";', 'import("a")']
)
def test_a_module_that_cannot_be_joined_is_named(line, tmp_path, monkeypatch):
    (tmp_path / "entry.js").write_text(line)
    monkeypatch.setattr(bundling, "offline_files", lambda: {"entry.js": tmp_path / "entry.js"})
    with pytest.raises(ValueError, match=r"entry\.js cannot be joined"):
        bundling.script("entry")


def test_a_page_asks_for_its_frames_anew_once_they_have_changed(monkeypatch):
    """A browser keeps a frame's file for as long as its address stays the same."""
    page = SitePage("step", "step", sliders={"step_k": (0, 1)})
    monkeypatch.setattr(plan, "pages_of", lambda course, left_out: [page])
    monkeypatch.setattr(building, "workers", lambda course: ThreadPoolExecutor(1))
    prepared = building.prepare(page)

    def version(frames):
        monkeypatch.setattr(building, "prepare", lambda page: replace(prepared, stored=frames))
        text = building.build(Course(), "fcm-lab app", lambda *done: None)["step.html"]
        return re.search(rb'"frames":\{"stem":"step","version":"(\w*)"', text)[1]

    first, other = prepared.stored, prepared.stored | {(0,): b"changed"}
    assert version(first) == version(dict(first)) != version(other)
