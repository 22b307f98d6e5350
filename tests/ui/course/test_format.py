"""A course's folder, as teachers write it and as their programs save it."""

import pickle
import re
import unicodedata
from urllib.parse import quote

import pytest

import fcm_core
from fcm_ui.data.course import Lesson
from fcm_ui.lessons import checking, loading, sliders
from fcm_ui.lessons.faults import CourseError
from fcm_ui.lessons.header import KEYS
from fcm_ui.views.catalogue import PAGES
from fcm_ui.views.page import at
from tests.driving import ROOT

DAYS = "day,sky,wind\n" + "".join(
    f"{n},{['sun', 'rain', 'sun'][n % 3]},{['calm', 'gale'][n % 2]}\n" for n in range(60)
)


def test_a_lesson_is_its_header_its_question_and_its_explanation(write, lesson):
    [one] = loading.load(write({"rain.md": lesson})).lessons.values()
    assert (one.name, one.title, one.page) == ("rain", "Does rain remember?", "overview")
    assert (one.settings, one.answers[one.right]) == ({"source": "rain"}, "Two days")
    assert (one.setup, one.question) == ("", "<p>How far back does Seattle's rain depend?</p>")
    assert one.explanation == "<p>The evidence picks k\u00a0=\u00a0<slot>evidence.k</slot>.</p>"


def by_a_word_processor(text, opening="“", closing="”"):
    text = re.sub('"(.*?)"', rf"{opening}\1{closing}", text).replace("\n---", "\n—")
    return text.replace("title =", "Title\u00a0=").encode()


SAVED = {
    "BOM and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16, big end first": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "ANSI": lambda text: text.encode("cp1252"),
    "loose accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "stray spaces": lambda text: ("\n" + text.replace("\n", "  \n")).encode(),
    "curly quotes": by_a_word_processor,
    "German quotes": lambda text: by_a_word_processor(text, "„", "“"),
    "French quotes": lambda text: by_a_word_processor(text, "«\u00a0", "\u00a0»"),
    "half curly": lambda text: by_a_word_processor(text, '"', "”"),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_lesson_is_the_same_however_it_was_saved(write, lesson, how):
    text = lesson.replace("Does rain", "Previsão: does “rain”").replace("One day", "It’s 1, or so")
    plain, saved = loading.load(write({"1.md": text, "2.md": SAVED[how](text)})).lessons.values()
    assert plain.title == "Previsão: does “rain” remember?"
    assert vars(saved) | {"name": "1"} == vars(plain)


def test_names_set_the_order_the_chapters_and_the_links(write, lesson):
    names = ["10 Last/1 quiz.md", "2 Première partie/10 Été.MD", "2 Première partie/2 quiz.md"]
    names += ["1 welcome.md.txt", "1a note.txt", "3-well-known/9.md", "3-well-known/quiz.markdown"]
    stray = ["desktop.ini", "2 Première partie/Thumbs.db", "~$welcome.md", "._1.md", "README.md"]
    stray += [".git/1.md", "__MACOSX/1.md", "_draft.md", "data/Desktop.ini", "data/README.txt"]
    files = dict.fromkeys(names, lesson) | dict.fromkeys(stray, b"\0\5\x16")
    files |= {"10 Last/chapter.toml": "title = 'Why?'", "slides.docx": "PK", "10 Last/old/1.md": ""}
    files |= {"10 Last/img/a.png": "", "img/b.svg": ""}
    course = loading.load(write(files))
    assert {one.title: [lesson.name for lesson in one.lessons] for one in course.chapters} == {
        "": ["welcome", "1a-note"],
        "Première partie": ["premiere-partie-quiz", "ete"],
        "Well known": ["9", "well-known-quiz"],
        "Why?": ["last-quiz"],
    }
    assert [re.search(r"([\w.]+): It was passed over", note)[1] for note in course.notes] == [
        "old",
        "slides.docx",
    ]


def test_lessons_whose_names_differ_only_in_punctuation_stay_apart(write, lesson):
    assert len(loading.load(write({"a b.md": lesson, "a-b.md": lesson})).lessons) == 2


@pytest.mark.parametrize(
    "link",
    [
        "http://localhost:8501/compare?k=2&table=a%2Cb%3B1%2C1%3B1%2C3&lesson=pami",
        "https://school.example/fcm/lab/compare/?k=2&table=a,b;1,1;1,3#top",
        "localhost:8501/compare?k=2&table=a,b;1,1;1,3",
        " compare.html?k=2&table=a,b;1,1;1,3 ",
    ],
)
def test_a_link_is_any_address_from_the_browser(write, lesson, link):
    folder = write({"1.md": lesson.replace("/overview?source=rain", link)})
    one = loading.load(folder).lessons["1"]
    assert (one.page, list(one.settings), one.settings["k"]) == ("compare", ["k", "table"], 2)
    assert one.settings["table"].chain.predict("b")["b"] == 0.75


@pytest.mark.parametrize(
    ("right", "wrong", "line", "cause"),
    [
        ("+++\ntitle", "title", 1, "starts with a line of +++"),
        ("3\n+++", "3", 1, "closing line"),
        ("title", "titel", 2, "Did you mean “title”?"),
        ('title = "Does rain remember?"\n', "", 1, "needs a title"),
        ('"Does rain remember?"', "Does rain remember?", 2, "with quotes at both ends"),
        ('title = "Does', 'title: "Does', 2, 'Write title = "some text"'),
        ("Does rain", 'Does "rain"', 2, "none inside"),
        ("Does rain", "Does α\\*", 2, "backslash twice"),
        ('"Does rain remember?"', "7", 2, "must stand in quotes"),
        ("/overview", "/overveiw", 3, "Did you mean “overview”?"),
        ("/overview", "/", 3, "other than Start"),
        ("/overview", "http://[", 3, "not an address"),
        ("source=rain", "source=rian", 3, "Did you mean “rain”?"),
        ("source=rain", "source=upload", 3, "folder “data”"),
        ("source=rain", "lenght=100", 3, "Did you mean “length”?"),
        ("source=rain", "k=99", 3, "not a whole number from 0 to 20"),
        ("source=rain", "pin=nowhere,3,0.3,100,4,1", 3, "No sequence is named “nowhere”"),
        ('"Two days"]', '"Two days"', 4, "or a list as"),
        ("One day", "Two days", 4, "the same"),
        ('["Not at all", "One day", "Two days"]', '"Yes, No"', 4, "two answers or more"),
        ("right = 3\n", "", 4, "which answer is right"),
        ("right = 3", "right = 0", 5, "from right = 1 to right = 3"),
        ("right = 3", "right = true", 5, "from right = 1 to right = 3"),
        ("right = 3", "right = 3\nright = 2", 6, "given twice"),
        ("right = 3", 'right = 3\nslider = "length"', 6, "It has: max_order."),
        ("right = 3", 'right = 3\nshow = ["tree"]', 6, "no “tree”"),
        ("How far back does Seattle's rain depend?", "", 7, "a question must follow"),
        ("depend?", "depend? ![a map](map.png)", 7, "no file “map.png”"),
        ("depend?", "[depend](/dependance)?", 7, "Did you mean “/dependence”?"),
        ("depend?", "[depend](/dependence?kk=2)?", 7, "no setting “kk”"),
        ("evidence.k", "evidense.k", 10, "Did you mean “evidence.k”?"),
        ("evidence.k", "evidence.k:.2f", 10, "no placeholder"),
        ("evidence.k", "evidence.k+1", 10, "no placeholder"),
        ("evidence.k", "evidence.__class__.__name__", 10, "no placeholder"),
        ("evidence.k", "pami.0", 10, "from 1 to 20"),
        ("evidence.k", "pami.N", 10, "from 1 to 20"),
    ],
)
def test_a_fault_is_refused_by_file_line_and_cause(
    faults, write, lesson, right, wrong, line, cause
):
    assert right in lesson
    [fault] = faults(write({"1 Rain/a.md": lesson.replace(right, wrong, 1).replace("\n", "\r\n")}))
    assert fault.startswith(f"1 Rain/a.md, line {line}: ")
    assert cause in fault


def test_the_faults_of_all_files_come_at_once(faults, write, lesson):
    files = {"1.md": b"PK\3\4", "2.md": lesson.replace("How", "Сколько").encode("cp1251")}
    files |= {"3.md": "", "4.md": lesson, "5.md": "A" * 1_000_001, "data/empty.txt": ""}
    files |= {"data/a.csv": DAYS, "data/a.txt": "ABAB", "data/typo.toml": ""}
    files |= {"data/a.toml": "\ncolum = 2", "data/b.csv": DAYS, "data/b.toml": "collapse = 'no'"}
    files |= {"data/c.csv": DAYS, "data/c.toml": "column = 'fog'"}
    files |= {"data/d.txt": "ABAB", "data/d.toml": "alphabet = 7"}
    expected = {
        "1.md": "word processor's document",
        "2.md, line 7": "UTF-8",
        "3.md, line 1": "+++",
        "5.md": "over 1 MB",
        "data/a.txt": "both it and a.csv",
        "data/typo.toml": "No sequence has its name",
        "data/a.toml, line 2": "Did you mean “column”?",
        "data/b.toml, line 1": "true or false",
        "data/c.csv": "No column is named 'fog'",
        "data/d.toml, line 1": "alphabet",
        "data/empty.txt": "empty",
    }
    found = dict(fault.split(": ", 1) for fault in faults(write(files)))
    assert found.keys() == expected.keys()
    assert [place for place, cause in expected.items() if cause not in found[place]] == []


def test_a_later_format_is_refused_before_its_lessons_are_judged(faults, write, lesson):
    [fault] = faults(write({"course.toml": "new = 1\nformat = 3", "1.md": "of another kind"}))
    assert fault.startswith("course.toml, line 2: It is in format 3")
    assert loading.load(write({"course.toml": "format = 1", "1.md": lesson})).lessons


def test_what_is_no_course_says_so(faults, write):
    folder = write({"desktop.ini": ""})
    assert "no lesson and no data" in faults(folder)[0]
    assert "not a file" in faults(folder / "desktop.ini")[0]
    assert "no such folder" in faults(folder / "elsewhere")[0]


def test_each_data_file_is_a_source_read_with_the_options_beside_it(write, lesson):
    name = "Céu de março"
    options = "Title = “The sky”\r\ncolumn = “sky”\r\nfold-case = true".encode("utf-16")
    link = f"/model?source={quote(name)}&against=songs&pin=a_b,3,0.3,100,4,1;;rain,3,0.3,100,4,1"
    files = {f"Data/{unicodedata.normalize('NFD', name)}.csv": DAYS, f"Data/{name}.toml": options}
    files |= {"Data/songs/1.txt": "ABBA", "Data/songs/2.txt": "BAB", "Data/a,b.fa": ">a\nACGT"}
    files |= {"Data/table.txt": "XYXY", "1.md": lesson.replace("/overview?source=rain", link)}
    course = pickle.loads(pickle.dumps(loading.load(write(files))))  # as a worker process gets it
    assert {name: (one.title, one.sequence.alphabet) for name, one in course.files.items()} == {
        "a_b": ("a,b.fa", ("A", "C", "G", "T")),
        name: ("The sky", ("rain", "sun")),
        "songs": ("songs", ("A", "B")),
        "table-2": ("table.txt", ("X", "Y")),
    }
    assert course.files["songs"].sequence.segment_count == 2
    assert course.lessons["1"].sources == (name, "a_b", "rain", "songs")


def test_the_advice_on_a_data_file_can_be_typed_beside_it(faults, write):
    [fault] = faults(write({"data/days.csv": DAYS}))
    advice = re.search("Try (.*) in a file days.toml beside it", fault)[1]
    folder = write({"data/days.toml": advice.replace(" and ", "\n")})
    assert len(loading.load(folder).files["days"].sequence) == 60


def test_the_manual_lists_each_key_slider_and_chart():
    manual = (ROOT / "docs/courses.md").read_text("utf-8")
    scene = loading.load(loading.BUILT_IN).lessons["context"].scene
    shown = [name for page in PAGES.values() for name in at(page.lesson_charts, scene)]
    views = ({"twist": "lag"}, {"model": "ahead"}, {"model": "other"})
    named = {n for page in PAGES for v in views for n in sliders.offered(Lesson("", "", page, v))}
    assert len(named) >= 13
    assert [name for name in (*KEYS, *named, *shown) if f"`{name}`" not in manual] == []


def test_the_manuals_lessons_load_and_their_answers_are_right(write):
    files = {"data/seattle.gz": (ROOT / "fcm_core/examples/seattle-rain.csv.gz").read_bytes()}
    for page in ("teaching", "courses"):
        manual = (ROOT / f"docs/{page}.md").read_text("utf-8")
        files[f"{page}.md"] = re.search(r"```\n(\+\+\+\n.*?)```", manual, re.DOTALL)[1]
    files["exercise.md"] = re.findall(r"```\n(\+\+\+\n.*?)```", manual, re.DOTALL)[1]
    course = loading.load(write(files | {"course.toml": "format = 2"}))
    rain, exercise, habits = course.lessons.values()
    assert [*checking.faults(exercise), *checking.notes(exercise)] == []
    assert fcm_core.analyze(fcm_core.example("rain")).evidence.k == rain.right == 2
    assert habits.answers[habits.right] == "Cheaper"
    assert fcm_core.bitrate(habits.scene.view.sequence, 1, 0.05) < 1


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_a_lesson_in_another_script_needs_no_byte_order_mark(write, lesson, encoding):
    text = lesson.replace("Does rain remember?", "一天的雨" * 200)
    course = loading.load(write({"rain.md": text.encode(encoding)}))
    assert course.lessons["rain"].title == "一天的雨" * 200


def test_a_lesson_that_mixes_encodings_is_refused_with_its_line(write, lesson):
    mixed = lesson.replace("Does", "Dés").encode().replace(b"How", b"H\xf6w")
    with pytest.raises(CourseError, match="line 7: Its encoding cannot be told"):
        loading.load(write({"rain.md": mixed}))


@pytest.mark.parametrize(
    "line", ["show = " + "[" * 3_000 + "]" * 3_000, "show" + ".a" * 3_000 + " = 1"], ids=range(2)
)
def test_a_header_that_is_nested_deeply_is_a_fault(write, lesson, line):
    with pytest.raises(CourseError, match=r"rain\.md, line \d: .*(nested too deeply|has no)"):
        loading.load(write({"rain.md": lesson.replace("right = 3", f"right = 3\n{line}")}))
