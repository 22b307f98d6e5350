"""A lesson's text and header in format 2, and what they meant in format 1."""

import re
import sys

import pytest

from fcm_ui.lessons import loading, wording
from fcm_ui.live import scripts
from fcm_ui.live.markup import plain

HEAD = '+++\ntitle = "T"\nlink = "/step?k=2&length=300"\n+++\n'  # four lines
PNG = b"\x89PNG\r\n\x1a\n"
SVG = '<svg xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink">%s</svg>'


def course_of(text, version=2, **more):
    about = {"course.toml": f"format = {version}"} if version else {}
    return about | {"a.md": text if text.startswith(("+++", "---")) else HEAD + text} | more


@pytest.fixture
def shown(serve):
    def setup(text, version=2):
        html = wording.setup(serve(course_of(text, version)).lessons["a"]).html
        return html.replace("\n", "").replace("\u00a0", " ")

    return setup


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("$U_{n+1}$", "<math><msub><mi>U</mi><mrow><mi>n</mi>"),
        (r"$\frac{1}{k}$ at {k}", "<mfrac><mn>1</mn><mi>k</mi></mfrac></math> at 2"),
        (r"$x = \value{length}$", "<mo>=</mo><mn>300</mn>"),
        ("So\n$$\nx^{k}\n$$\nthere", '<math display="block"><msup>'),
        ("\\begin{align}\na &= b_{k}\n\\end{align}", "<mtable"),
        (r"$$\begin{aligned}a\\[2pt]b\end{aligned}$$", '"><mi>b</mi></mtd>'),
        (
            "($x$), and $y$ too",
            '<span class="unbroken">(<math><mi>x</mi></math>),</span> and <math>',
        ),
        ("$5 and $10, or $5-$10", "<p>$5 and $10, or $5-$10</p>"),
        ("It costs ${k} or ${length}.", "It costs $2 or $300."),
        (r"\$x\$", "<p>$x$</p>"),
        ("$a < b$ and $\\text{<b>}$", "<mtext>&lt;b&gt;</mtext>"),
        ("# One\n### Three {k}", "<h2>One</h2><h4>Three 2</h4>"),
        ("```python\nif a:\n    f'{k} $x$'\n```", "<code>if a:    f'{k} $x$'</code></pre>"),
        ("```\n---\n<!-- c -->\n```", "<code>---&lt;!-- c --&gt;</code>"),
        ("`{length}` `{x}` `<!-- c -->`", "<code>300</code> <code>{x}</code> <code>&lt;!-- c"),
        ("> Count.\n> Divide.", "<blockquote><p>Count.Divide.</p></blockquote>"),
        ("**{k}**nd, {blind:2}", "<strong>2</strong>nd, 2.00"),
        ("{k}. And so", "<p>2. And so</p>"),
        (r"\{A} {A, C} ~~x~~", "{A} {A, C} <s>x</s>"),
        ("<div onclick=x>**b**</div>", "&lt;div onclick=x&gt;<strong>b</strong>&lt;/div&gt;"),
        (r"C:\Users\me, data.py", r"<p>C:\Users\me, data.py</p>"),
        ("[a][b]\n\n---\n[b]: https://example.org", '<a href="https://example.org">a</a>'),
        ("[a](javascript:b)", "<p>[a](javascript:b)</p>"),
    ],
)
def test_text_is_ordinary_markdown(shown, typed, expected):
    assert expected in shown(typed)


@pytest.mark.parametrize(
    "typed",
    [
        "One\n\n<!-- secret -->\n\ntwo",
        "One <!-- secret {nothing} $\\bad$ --> two",
        "<!-- secret --> One two",
        "One <!-- secret\n\n---\n\n```\nsecret --> two",
        "- One\n  <!-- secret -->\n- two",
        "One\n\n    <!-- secret -->\ntwo",
    ],
)
@pytest.mark.parametrize("version", [2, None])
def test_a_comment_is_dropped_wherever_it_stands(serve, typed, version):
    lesson = serve(course_of(typed, version)).lessons["a"]
    assert (plain(lesson.setup).split(), lesson.explanation) == (["One", "two"], "")


def test_a_stray_backtick_does_not_keep_a_later_comment(shown):
    assert "secret" not in shown("It`s\n\n<!-- secret -->\n\n`code`")


def test_format_1_keeps_its_meaning_and_says_what_it_cannot_do(serve):
    head = HEAD.replace('"T"', "'$a$ of {k}'")
    course = serve(course_of(f"{head}# Top\n    $x_{{k}}$ <!-- c -->\n\n> `{{k}}` &amp;", 1))
    lesson = course.lessons["a"]
    assert lesson.title == "$a$ of {k}"
    assert wording.setup(lesson).html.split("\n") == [
        "<p><strong>Top</strong></p>",
        "<p>$x_2$ &lt;!-- c --&gt;</p>",
        "<p>&gt; <code>2</code> &amp;amp;</p>",
    ]
    assert [re.search(r"line (\d)", note)[1] for note in course.notes] == ["2", "6"]


@pytest.mark.parametrize(
    ("typed", "expected"), [("    k is {k}.", "k is 2."), ("$a_{k}_b$", "$a_2_b$")]
)
def test_a_course_with_no_format_loses_no_lesson_that_format_1_could_read(serve, typed, expected):
    course = serve(course_of(typed, None))
    assert plain(wording.setup(course.lessons["a"]).html) == expected
    assert len(course.slips) == 1


@pytest.mark.parametrize(
    "text",
    ["![a](a.png)", "---\ntitle: T\nlink: /step\n---", HEAD.replace("link", "question_link")],
    ids=["picture", "YAML", "reading"],
)
def test_format_1_names_the_way_to_what_it_lacks(faults, write, text):
    assert any("write format = 2" in one for one in faults(write(course_of(text, 1))))


YAML = """---
title: 1984 # a year
teaching: 10
weight: 3
subtitle: More
keypoints:
  - a: [b]
link: /step?k=2
answers:
  - Yes
  - 0.10
right: 2
---
Which?
"""


def test_a_header_in_yaml_keeps_its_words_and_other_tools_keys_get_a_note(serve):
    course = serve(course_of(YAML))
    lesson = course.lessons["a"]
    assert (lesson.title, lesson.answers, lesson.right) == ("1984", ("Yes", "0.10"), 1)
    found = [re.search(r"line (\d): “(\w+)” means nothing", one).groups() for one in course.notes]
    assert found == [("3", "teaching"), ("4", "weight"), ("5", "subtitle"), ("6", "keypoints")]


@pytest.mark.parametrize(
    ("right", "wrong", "line", "cause"),
    [
        ("1984 #", "Rain: why #", 2, "'single quotes'"),
        ("1984 #", '"The \\beta" #', 2, "“\\beta” becomes an unseen character"),
        ("1984 #", '"Open #', 2, "cannot be read"),
        ("link", "lnik", 8, "Did you mean “link”?"),
        ("weight: 3", "title: 3", 4, "given twice"),
        ("right: 2", "right: yes", 12, "from right = 1 to right = 2"),
    ],
)
def test_a_fault_in_yaml_has_its_line(faults, write, right, wrong, line, cause):
    [fault] = faults(write(course_of(YAML.replace(right, wrong))))
    assert fault.startswith(f"a.md, line {line}: ") and cause in fault


@pytest.mark.parametrize(
    ("typed", "line", "cause"),
    [
        ("Why?\n\n--\nBecause.", 7, "Write --- for “--”"),
        ("Why?\n\n***\nBecause.", 7, "Write --- for “***”"),
        ("a\nb {evidence k}", 6, "Did you mean {evidence.k}?"),
        ("{two step k}", 5, "Did you mean {two_step.k}?"),
        ("{evidence,k}", 5, "Did you mean {evidence.k}?"),
        ("a\n{evidence.k is {k}", 6, "“{evidence.k” is never closed"),
        ("It is evidence.k}", 5, "lacks its opening brace"),
        ("{{k}}", 5, "not in two"),
        ("U_{n+1}", 5, "between dollars"),
        ("a\n$\\frac{1}$", 6, "cannot be typeset"),
        ("$$\n\\nosuch\n$$", 6, 'Unknown command "\\nosuch"'),
        ("$" + "{" * 1_999 + "$", 5, "too long"),
        ("$ \\alpha $", 5, "outside any formula"),
        ("$\\value{nothing}$", 5, "no placeholder {nothing}"),
        ("{source:2}", 5, "no decimal places"),
        ("a\n\n<!-- open\n---\nb", 7, "needs a closing -->"),
        ("```\ncode\n---\nBecause.", 5, "closing line of ```"),
        ("[a](http://localhost:8888/tree)", 5, "neither a page nor a web address"),
        ("[a](/?lesson=b)", 5, "No lesson is named “b”"),
        ("https://example.org/{k}", 5, "cannot hold a placeholder"),
        ("[a](b.md)", 5, "no file “b.md”"),
    ],
    ids=lambda one: str(one)[:20],
)
def test_what_would_reach_students_wrongly_is_refused(faults, write, typed, line, cause):
    [fault] = faults(write(course_of(typed)))
    assert fault.startswith(f"a.md, line {line}: ") and cause in fault


def test_every_fault_of_a_file_comes_at_once(faults, write):
    text = r"""+++
title = "The $\beta$ prior"
link = "/stepp"
answers = ["\alpha", "b"]
right = 1
replies = ["\sigma"]
tolerance = 1
+++
{evidense.k} and {evidence k}

$\frac{1}$ and ![a](no.png)
--
{k
"""
    lines = [int(re.search(r"line (\d+)", one)[1]) for one in faults(write(course_of(text)))]
    assert lines == [2, 3, 4, 6, 7, 9, 9, 11, 11, 12, 13]


@pytest.mark.parametrize("version", [1, None])
def test_an_older_course_with_a_slip_is_served_but_fails_its_check(fcm_lab, serve, version):
    course = serve(course_of("{evidence k}", version))
    status, output, error = fcm_lab("course", "check", course.folder)
    assert status == 1 and "/?lesson=a" in output and "a.md, line 5: {evidence k}" in error


@pytest.mark.parametrize(
    ("typed", "address", "words"),
    [
        ("[a](http://localhost:8501/model)", "/model", "a"),
        ("[a](http://127.0.0.1:8502/lab/compare?k=2&lesson=x)", "/compare?k=2", "a"),
        ("http://localhost:8501/step?text=AB", "/step?text=AB", "Step through"),
        ("<http://localhost:8501/?lesson=b>", "/?lesson=b", "the lesson “b”"),
        ("[a](Two/1%20b.md#top)", "/?lesson=b", "a"),
        ("[a](http://localhost:8501)", "/start", "a"),
        (
            "https://localhost.example/a",
            "https://localhost.example/a",
            "https://localhost.example/a",
        ),
    ],
)
def test_an_address_on_the_authors_computer_leads_within_the_lab(serve, typed, address, words):
    lesson = serve(course_of(typed) | {"two/1 b.md": HEAD}).lessons["a"]
    assert lesson.setup == f'<p><a href="{address}">{words}</a></p>'


def test_titles_answers_and_replies_take_placeholders_and_formulas(serve, visit):
    head = r"""title = 'Is $\beta_{k}$ *of* order {k}?'
answers = ["{length}", '$\frac12$, for $5']
replies = ["T is {length}.", ""]
right = 2"""
    course = serve(course_of(HEAD.replace('title = "T"', head) + "Which?"))
    assert course.lessons["a"].title == "Is βk *of* order 2?"
    app = visit("start?lesson=a")
    assert app.test.title[0].value == r"Is $\beta_{k}$ \*of\* order 2\?"
    assert app.test.radio[0].options == ["300", r"$\frac12$\, for \$5"]
    app.test.radio[0].set_value("{length}")
    assert "You said “300”. It is “$frac12$, for $5”.] T is 300." in app.press("Show me").text


@pytest.mark.parametrize("address", ["../img/Céu%20a.png", "<..\\\\IMG\\\\céu A.PNG>", "./b.png"])
def test_a_picture_is_found_from_its_lesson_on_every_system(serve, address):
    files = {"one/a.md": f'{HEAD}![A "sky" {{k}}]({address})', "img/Céu a.png": PNG}
    course = serve(files | {"one/b.png": PNG})
    [(name, content)] = scripts.pictures.items()
    tag = f'<img data-picture="{name}" alt="A &quot;sky&quot; {{k}}">'
    assert (content, course.notes, course.lessons["a"].setup) == (
        PNG,
        (),
        f'<p class="picture">{tag}</p>',
    )


@pytest.mark.parametrize(
    "address", ["../out.png", "img/../../out.png", "/out.png", "https://example.org/a.png", "C:/a"]
)
def test_a_picture_outside_the_folder_is_refused(faults, write, tmp_path, address):
    (tmp_path / "out.png").write_bytes(PNG)
    [fault] = faults(write(course_of(f"![a]({address})") | {"img/a.png": PNG}))
    assert "outside the course's folder" in fault


@pytest.mark.skipif(sys.platform == "win32", reason="a link needs an administrator there")
def test_a_picture_that_links_out_of_the_folder_is_refused(faults, write, tmp_path):
    (tmp_path / "out.png").write_bytes(PNG)
    folder = write(course_of("![a](in.png)"))
    (folder / "in.png").symlink_to(tmp_path / "out.png")
    assert "outside the course's folder" in faults(folder)[0]


@pytest.mark.parametrize(
    "content",
    [
        SVG % "<script>a()</script>",
        SVG % '<rect onload="a()"/>',
        SVG % '<a x:href="java&#10;script:a()"/>',
        SVG % '<a><set attributeName="href" to="javascript:a()"/></a>',
        SVG % '<image href="other.png"/>',
        SVG % "<style>@import 'other.css';</style>",
        SVG % '<rect style="fill: url( other.svg )"/>',
        SVG % '<foreignObject><iframe xmlns="http://www.w3.org/1999/xhtml"/></foreignObject>',
        '<?xml-stylesheet href="a.xsl"?>' + SVG % "",
        '<!DOCTYPE a [<!ENTITY b "c">]>' + SVG % "&b;",
        "<html></html>",
    ],
    ids=range(11),
)
def test_a_drawing_that_could_run_or_fetch_anything_is_refused(faults, write, content):
    [fault] = faults(write(course_of("![a](a.svg)") | {"a.svg": content}))
    assert "Save it as a plain SVG" in fault


def test_a_plain_drawing_passes_and_what_is_no_picture_does_not(faults, write):
    kind = '<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd">'
    drawing = kind + SVG % '<use x:href="#a" clip-path="url(#b)"/><text>url(here)</text>'
    files = {"a.svg": drawing, "b.png": "<script>", "c.png": PNG + bytes(5_000_000)}
    found = faults(write(course_of("![](a.svg)\n![](b.png)\n![](c.png)") | files))
    assert [re.search(r"line (\d): “(.*?)”", one).groups() for one in found] == [
        ("6", "b.png"),
        ("7", "c.png"),
    ]


def test_a_lesson_with_no_link_is_a_reading(serve, visit):
    serve(course_of('+++\ntitle = "T"\n+++\nOne\n\n---\nTwo') | {"b.md": HEAD})
    app = visit("start?lesson=a")
    assert app.frame["setup"]["html"] == "<p>One</p>\n<hr>\n<p>Two</p>"
    assert [one.label for one in app.test.button] == ["All lessons"]
    assert app.test.get("page_link")[0].proto.query_string == "lesson=b"
    assert "1 of 2 lessons done" in app.test.expander[0].label


def test_a_reading_has_no_numbers_but_those_of_its_chart(faults, write, shown):
    reading = '+++\ntitle = "T"\n%s+++\n{length}'
    assert "needs a link" in faults(write(course_of(reading % "")))[0]
    assert shown(reading % 'question_link = "/simulate?length=50"\n') == "<p>50</p>"


def test_a_question_shows_the_chart_of_its_second_link(serve, visit):
    second = "dependence?k=1&length=400&replicates=0"
    head = f'question_link = "/{second}"\nquestion_show = ["cramer-v", "pami"]\nlink'
    serve(course_of(HEAD.replace("link", head)))
    asked, view = visit("start?lesson=a").charts, visit(second).charts
    assert list(asked) == ["cramer-v", "pami"]
    assert all(chart["figure"] == view[name]["figure"] for name, chart in asked.items())


@pytest.mark.parametrize(
    ("text", "is_long"),
    [("word " * 100, False), ("$$x$$\n\nSo.", False), ("word " * 120, True), ("![](a.png)", True)],
    ids=range(4),
)
def test_only_a_long_explanation_scrolls(serve, visit, text, is_long):
    serve(course_of(f"Why?\n---\n{text}") | {"a.png": PNG})
    assert ("long" in visit("step?lesson=a").frame["lesson"]["look"]) == is_long


def test_an_edit_shows_on_reload_and_a_faulty_one_loses_nothing(serve, write, visit, caplog):
    serve(course_of("First."))
    before = visit("start?lesson=a")
    write({"a.md": HEAD + "The second.", "b.md": HEAD + "New.", "data/d.txt": "ABAB"})
    assert "The second." in visit("start?lesson=a").text
    assert "New." in visit("start?lesson=b").text and not visit("step?source=d").test.warning
    assert "The second." in before.run().text
    write({"a.md": HEAD + "{secret}"})
    for _ in range(2):
        text = visit("start?lesson=a").text
        assert "The second." in text and "now has a fault" in text and "secret" not in text
    assert caplog.text.count("a.md, line 5") == 1
    (write({}) / "a.md").unlink()
    assert "was not used" in visit("start?lesson=a").text
    assert "now has a fault" not in before.run().text
    assert list(loading.load(write({})).lessons) == ["b"]
