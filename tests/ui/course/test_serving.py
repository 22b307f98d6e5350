"""A teacher's course on the dashboard, and the commands that lead there."""

import os
import re
import runpy
import sys
from urllib.parse import quote

import pytest

import fcm_core
from fcm_ui.data.course import Lesson
from fcm_ui.lessons import active, exercises, loading, sliders
from fcm_ui.views.catalogue import PAGES
from fcm_ui.views.page import at
from tests import naive

WALK = str(fcm_core.simulate(2, 0.2, 600, 3, seed=1))


def with_header(lesson, link, more=""):
    return lesson.replace('"/overview?source=rain"', f'"{link}"\n{more}')


def test_a_course_takes_the_place_of_the_built_in_one(serve, visit, lesson):
    serve({"course.toml": "title = 'Chains *101*'", "rain.md": lesson})
    start = visit("start?lesson=pami")
    assert "The link's lesson = “pami” was not used" in start.text
    assert start.test.title[0].value == r"Chains \*101\*"
    app = visit("start?lesson=rain")
    app.test.radio[0].set_value("One day")
    assert "You said “One day”. It is “Two days”." in app.press("Show me").text
    assert "The evidence picks k = 2." in app.text
    assert app.test.query_params == {"source": "rain", "lesson": "rain"}


def test_a_link_carries_a_file_from_page_to_page_and_it_hides_an_example(serve, visit):
    serve({"data/rain.txt": WALK, "data/São João.txt": WALK[:300], "data/rain.toml": "credit='Me'"})
    app = visit("compare?source=rain&replicates=0")
    assert f"{fcm_core.analyze(WALK).evidence.bps:.4f}" in app.text and "Me\n" in app.text
    for page in ("overview", "dependence", "beyond"):
        assert app.go(page).figures and not app.test.warning
    app = visit(f"model?source=rain&model=other&against={quote('São João')}")
    assert f"{fcm_core.fit(WALK).score(WALK[:300]):.3f} on the other data" in app.text
    assert app.test.query_params["against"] == "São João"


def test_a_lessons_html_stays_text(serve, visit, lesson):
    tag = "<img src=x alt=y>"
    text = re.sub(r"remember|One day|depend|picks", tag, lesson).replace("=rain", "=a")
    text = text.replace("How", f"{tag}\n\nHow") + "{source}"
    serve({"1.md": text, "data/a.txt": WALK, "data/a.toml": f"title = '*b* {tag}'"})
    app = visit("start?lesson=1")
    radio = app.test.radio[0]
    for markdown in (app.test.title[0].value, radio.label, radio.options[1]):
        assert r"\<img src\=x alt\=y\>" in markdown
    assert app.frame["setup"]["html"] == "<p>&lt;img src=x alt=y&gt;</p>"
    shown = app.press("Show me").frame["lesson"]["html"]
    assert shown.count("&lt;img") == 2 and "*b*" in shown and "<img" not in shown


def test_the_numbers_follow_the_lessons_slider_and_no_other(serve, visit, lesson):
    serve({"1.md": with_header(lesson, "/compare?length=5000", "slider = 'k'")})
    app = visit("start?lesson=1").press("Show me")
    assert "The evidence picks k = 3. Try it: drag the order k." in app.text
    assert "The evidence picks k = 1. Try" in app.slide("Order k", 1, held=True).text
    assert "The evidence picks k = 2. Try" in app.slide("Order k", 2).text
    assert "The evidence picks k = 3. You have moved on" in app.slide("Length T", 3_000).text
    assert "The evidence picks k = 3. Try" in app.press("Reset").text
    assert "lesson" not in app.press("Close").frame


def test_a_list_stays_a_list_and_the_hint_stands_after_it(serve, visit, lesson):
    serve({"1.md": with_header(lesson, "/step", "slider = 'step_k'") + "- one\n- two"})
    shown = visit("step?lesson=1").frame["lesson"]["html"].replace("\n", "")
    assert "<li>two</li></ul><p><em>Try it" in shown


def test_a_table_stays_a_table_in_the_question_and_in_the_explanation(serve, visit, lesson):
    table = "\n| k | <b> |\n|---|---|\n| {step_k} | one |\n"
    text = with_header(lesson, "/step", "slider = 'step_k'").replace("depend?", f"depend?\n{table}")
    serve({"1.md": text + table})
    app = visit("start?lesson=1")
    assert app.frame["question"]["html"].startswith("<p>Predict: How far")
    shown = app.frame["question"]["html"], app.press("Show me").frame["lesson"]["html"]
    for html in shown:
        assert re.findall("<t[hd]>(.*)</t", html) == ["k", "&lt;b&gt;", "1", "one"]
    assert "</table></div>\n<p><em>Try it" in shown[1]


@pytest.mark.parametrize(("slider", "is_open"), [("max_order", True), ("k", False)])
def test_more_opens_where_it_holds_the_lessons_slider(serve, visit, lesson, slider, is_open):
    serve({"1.md": with_header(lesson, "/compare?length=500", f"slider = '{slider}'")})
    sidebar = visit("start?lesson=1").press("Show me").test.sidebar
    assert [one.proto.expanded for one in sidebar.expander if one.label == "More settings"] == [
        is_open
    ]


def test_a_lesson_brings_its_charts_up_and_stands_in_for_the_headline(serve, visit, lesson):
    serve({"1.md": with_header(lesson, "/memory?source=rain", "show = ['costs', 'picture']")})
    app = visit("memory?source=rain&lesson=1")
    assert list(app.frame)[:4] == ["lesson", "costs", "picture", "savings"]
    assert next(iter(app.slide("Largest order tried", 4).frame)) == "sentence"


def test_a_slow_number_waits_for_the_slider_to_be_let_go(serve, visit, lesson):
    text = with_header(lesson, "/compare?length=5000", "slider = 'k'")
    serve({"1.md": text.replace("evidence.k", "cutoff")})
    app = visit("compare?length=5000&lesson=1")
    assert "The evidence picks k = …." in app.slide("Order k", 1, held=True).text
    assert "The evidence picks k = 1." in app.slide("Order k", 1).text
    assert "The evidence picks k = 3." in app.slide("Order k", 3, held=True).text


def test_the_banner_follows_to_the_pages_that_the_lesson_points_to(serve, visit, lesson):
    serve({"1.md": lesson.strip() + " See [Model](/model) and [the words](/glossary)."})
    app = visit("start?lesson=1").press("Show me")
    assert "The evidence picks k = 2. See" in app.go("model").text
    assert "See Model and the words." in app.go("glossary").text
    assert "Lesson 1 of 1" not in app.go("likelihood").text
    assert "The evidence picks k = 2. See" in app.go("overview").text


def test_start_offers_the_next_lesson_and_opens_its_chapter(serve, visit, lesson):
    serve({f"{n} {c}/{c}.md": lesson.replace("Does", c) for n, c in enumerate("ABC")})

    def offered(app):
        opened = [one.label[2] for one in app.test.expander if one.proto.expanded]
        link = app.test.get("page_link")[1].proto
        return link.label[:9], link.query_string, opened

    assert offered(visit("start")) == ("**Start t", "lesson=a", ["A"])
    app = visit("start?lesson=b").press("Show me").press("Close").go("start")
    assert offered(app) == ("**Go on w", "lesson=c", ["C"])


LESSON_SLIDERS = {"k", "alpha", "length", "alphabet_size", "max_order", "amount", "tree_beta"}
LESSON_SLIDERS |= {"step_k", "step_alpha", "model_k", "model_alpha", "steps", "held_out"}
LESSON_SLIDERS |= {"identify_k", "identify_alpha"}
VIEWS = {
    "step": ["step", "step?step_on=sequence"],
    "simulate": ["simulate", "simulate?source=rain", "simulate?source=table"],
    "dependence": [
        "dependence?excess=on&twist=period",
        "dependence?source=rain&lag=2",
        "dependence?vary=k",
    ],
    "likelihood": ["likelihood"],
    "compare": ["compare"],
    "coin": ["coin"],
    "memory": ["memory?twist=changes"],
    "model": ["model?model=ahead", "model?model=other"],
    "identify": ["identify"],
    "beyond": ["beyond", "beyond?beyond=mixture"],
    "study": ["study?tab=alpha", "study?tab=bitrate", "study?tab=confusion"],
}


@pytest.mark.parametrize("page", VIEWS)
def test_the_sliders_and_charts_that_a_lesson_can_name_are_on_their_pages(visit, page):
    small = "length=500&replicates=0&study_lengths=100&study_sequences=3"
    named, drawn = set(), set()
    for view in VIEWS[page]:
        app = visit(f"{view}{'&' if '?' in view else '?'}{small}")
        scene = app.test.session_state["drag_state"].shown.scene
        offered = sliders.offered(Lesson("", "", page, scene.values))
        assert offered.keys() == {one["name"] for one in app.sliders.values()} & LESSON_SLIDERS
        named |= {*at(PAGES[page].lesson_charts, scene)}
        drawn |= app.frame.keys()
    assert named <= drawn


@pytest.fixture
def started(monkeypatch, serve):
    """The course that each server would have started with."""
    courses = []
    monkeypatch.setattr(sys, "argv", ["fcm-lab"])
    monkeypatch.setattr(runpy, "run_module", lambda *_, **__: courses.append(active.course()))
    return courses


def test_a_new_course_is_served_and_its_answers_are_right(fcm_lab, started, tmp_path):
    folder = tmp_path / "Cadeias de Markov"
    assert f'--course "{folder}"' in fcm_lab("course", "new", folder)[1]
    assert "/?lesson=does-rain-remember" in fcm_lab("course", "check", folder)[1]
    assert fcm_lab("app", "--course", folder, "--headless")[0] == 0
    rain, short, exercise = started[0].lessons.values()
    for one in exercise.every_variant:
        symbols = one.scene.view.sequence.symbols.tolist()
        assert exercises.answer(one) == pytest.approx(naive.symbol_costs([symbols], 3, 1, 1)[-1])
    assert rain.scene.view.sequence == fcm_core.example("rain")
    assert (rain.answers[rain.right], rain.scene.view.analysis.evidence.k) == ("Two days", 2)
    assert short.answers[short.right] == "No"
    assert short.scene.view.analysis.evidence.k < short.settings["k"]
    assert short.scene.dragged({"length": 100_000}).view.analysis.evidence.k == short.settings["k"]


def test_a_check_names_the_numbers_that_a_view_lacks(fcm_lab, serve, write, lesson):
    files = {"1.md": lesson.replace("=rain", "=a") + "{length} {pami.9}", "data/a.txt": "ABABAA"}
    status, _, error = fcm_lab("course", "check", write(files))
    assert status == 0 and "a dash stands for {pami.9}: its" in error


def test_a_new_course_overwrites_nothing(fcm_lab, write):
    folder = write({"course.toml": "mine"})
    status, _, error = fcm_lab("course", "new", folder)
    assert (status, (folder / "course.toml").read_text()) == (1, "mine")
    assert "is in use" in error


def test_a_faulty_course_never_starts_a_server(fcm_lab, started, write, lesson):
    folder = write({"1.md": lesson.replace("= 3", "= 4"), "2.md": lesson.replace(".k", ".kk")})
    status, _, error = fcm_lab("app", "--course", folder)
    assert (status, started) == (1, [])
    assert re.findall(r"^fcm-lab: .*(\d\.md, line \d+): ", error, re.M) == [
        "1.md, line 5",
        "2.md, line 10",
    ]


def test_files_open_the_dashboard_with_no_lessons(fcm_lab, started, write, visit):
    folder = write({"a b.txt": WALK, "c.txt": "ABAB", "old/c.txt": "XYZ", "c.toml": "ends = true"})
    status, output, _ = fcm_lab("app", folder / "*.txt", folder / "old/c.txt", "--headless")
    [course] = started
    assert (status, list(course.files), course.lessons) == (0, ["a b", "c", "c-2"], {})
    assert course.first_link == "overview?source=a+b" and f"/{course.first_link}" in output
    assert "<s>" in course.files["c"].sequence.alphabet
    assert "1 segment" in visit(course.first_link).text
    labels = [one.proto.label.replace("\\", "") for one in visit("start").test.get("page_link")]
    assert labels[-3:] == ["a b.txt", "c.txt", "c.txt (c-2)"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["missing.csv"], "missing.csv"),
        ([loading.BUILT_IN], "Serve it with --course"),
        (["a.csv", "--course", "folder"], "Give files or --course"),
    ],
)
def test_files_that_cannot_be_served_are_refused(fcm_lab, started, words, cause):
    status, _, error = fcm_lab("app", *words)
    assert status and cause in f"{status} {error}" and not started


@pytest.mark.skipif(sys.platform != "linux", reason="other systems allow no such name")
def test_names_that_are_not_utf_8_break_no_page(serve, visit, lesson):
    name = os.fsdecode(b"caf\xe9")
    files = {f"data/{name}.txt": WALK, f"data/{name}.toml": "credit = 'Me'"}
    files |= {f"data/all {name}/{name}{n}.txt": WALK[n:] for n in range(3)}
    serve(files | {f"{name}/{name}.md": lesson})
    assert "Caf�" in visit("start").test.expander[0].label
    assert "Me\n" in visit(f"compare?source={quote('caf�')}").text
    app = visit(f"model?source={quote('all caf�')}&model=surprise")
    assert not app.test.warning and "caf�1" in str(app.figures[0].layout.yaxis.ticktext)
