import pytest

from fcm_core.models import coding
from tests.core.reading.helpers import COURSEWORK


def paste(app, text):
    app.test.text_area(key="pasted").set_value(text)
    return app.run()


@pytest.mark.parametrize("text", ["AA", "AB", "A" * 50, "ACNGTNAANCC", "sun rain NA sun sun fog"])
def test_the_least_that_can_be_pasted_runs_through_every_page(visit, text):
    app = paste(visit("simulate?source=paste&k=12&step_on=sequence&replicates=10"), text)
    for page in ("step", "dependence", "likelihood", "compare"):
        assert app.go(page).figures
        assert "pasted.txt" in app.text
    app.press("Run ")
    assert not coding.HAS_CODER or "matches exactly" in app.press("Encode").text


def test_a_refused_table_is_read_once_its_column_is_chosen(visit):
    app = paste(visit("compare?source=paste"), "sky,wind\n" + "sun,low\nrain,high\nfog,low\n" * 9)
    assert "was not read" in app.text
    next(menu for menu in app.test.selectbox if menu.label == "Column").select("wind")
    assert "high (9), low (18)" in app.run().text


def test_a_refused_sequence_leaves_the_current_one(visit):
    app = paste(visit("compare?source=paste"), "ACGT" * 30)
    before = app.figures
    assert "it is a PDF" in paste(app, "%PDF-1.7").text
    assert app.figures == before


def test_one_users_sequence_is_not_anothers(visit):
    first = paste(visit("compare?source=paste"), "secret plan " * 30)
    assert "secret" in first.text
    assert "secret" not in visit("compare?source=paste").text
    assert "secret" not in paste(visit("compare?source=paste"), "public word " * 30).text


def controls(app):
    kinds = (app.test.main.selectbox, app.test.main.text_input, app.test.main.number_input)
    kinds += (app.test.main.multiselect, app.test.main.toggle)
    return {control.label: control for kind in kinds for control in kind}


def preview(app):
    return [
        element.proto.body
        for element in app.test.get("html")
        if "border-left" in element.proto.body
    ]


def test_the_first_rows_stand_beside_the_first_series_as_text(visit):
    app = paste(visit("compare?source=paste"), "ann,<b>,up,<b>\nbob,up,up,<b>,up\ncy,up,<b>\n")
    file, read = preview(app)
    assert "ann,&lt;b&gt;,up,&lt;b&gt;" in file
    assert "ann (3): &lt;b&gt; · up · &lt;b&gt;" in read
    refused = preview(paste(app, "sky,wind\n" + "sun,low\nfog,high\n" * 9))
    assert len(refused) == 1 and "sky,wind" in refused[0]


NEW = {"The lines are", "The rows are", "Time columns", "Duration column", "Step", "Separator"}
NEW |= {"Missing codes", "Empty cells"}


@pytest.mark.parametrize(
    ("text", "label", "value", "shown"),
    [
        ("1 2 1\n2 2 1\n", "The lines are", "series", "6 symbols in 2 segments"),
        ("a/b/a\nb/b\n", "Separator", "/", "5 symbols in 2 segments"),
        ("n,age,am,pm\n1,40,a,b\n2,31,b,a\n", "Time columns", "am:pm", "4 symbols in 2 segments"),
        ("s,duration\nW,60\nN,30\nW,30\n", "Duration column", "duration", "steps of 30"),
        ("(A,4)-(B,2)", "Step", 2.0, "3 symbols in 1 segment"),
        ("1 2 -1 2 0 1", "Missing codes", "-1", "5 symbols in 2 segments"),
        ("sun\nfog\n\nsun\nfog\n", "Empty cells", "end", "4 symbols in 2 segments"),
        ("a,b,s\nx,p,W\nx,p,N\nx,q,N\nx,q,W\n", "Series column", ["a", "b"], "in 2 segments"),
        ("t,s\n3,a\n2,b\n1,b\n", "Time", "none", "not used: 't'"),
        ("t,s\n1,a\n2,b\n4,b\n5,a\n", "Gaps in time", "end", "4 symbols in 2 segments"),
        ("path,n\na>b>a,2\nb>a>a,3\n", "Count column", "n", "15 symbols in 5 segments"),
        ("path,arm\na>b>a,x\nb>a>a,y\n", "Group column", "arm", "groups from 'arm'"),
        ("1 2 3 4 1 2 3 4", "Bins", "2", "cut at 3"),
        ("a b a c a d", "States to keep", 1, "a (3), other (3)"),
        ("aabba", "Collapse repeats", True, "3 symbols in 1 segment"),
        ("aabba", "Mark the ends", True, "7 symbols in 1 segment"),
    ],
)
def test_each_override_has_its_control(visit, text, label, value, shown):
    app = paste(visit("compare?source=paste"), text)
    assert "(--" not in app.text
    controls(app)[label].set_value(value)
    assert shown in app.run().text
    assert label in controls(app)


def test_a_genome_is_offered_no_control_for_series(visit):
    offered = controls(paste(visit("compare?source=paste"), ">a\n" + "ACGT" * 30)).keys()
    assert "Format" in offered and not NEW & offered


def is_folded(app):
    return not next(
        box for box in app.test.expander if box.label.startswith("Change")
    ).proto.expanded


def test_an_ambiguous_table_gets_one_question_with_a_glimpse_of_each_answer(visit):
    app = paste(visit("compare?source=paste"), "sky,<i>\n" + "sun,<b>\nrain,up\nfog,up\n" * 9)
    assert "Which column holds the states?" in app.text and is_folded(app)
    glimpses = " ".join(element.proto.body for element in app.test.get("html"))
    assert "sun · rain · fog" in glimpses and "&lt;b&gt; · up · up" in glimpses
    assert "fog (9), rain (9), sun (9)" in app.press("Read “sky”").text
    assert "Which column" not in app.text and is_folded(app)


def test_a_doubts_cure_is_a_button_that_sets_the_controls(visit):
    rows = [f"s{who},{trial},{s}\n" for who in (1, 2) for trial in (1, 2) for s in "abab"]
    app = paste(visit("compare?source=paste"), "subject,trial,aoi\n" + "".join(rows))
    assert "16 symbols in 4 segments" in app.press("Read “aoi”").text
    assert controls(app)["Series column"].value == ["subject", "trial"]


def test_measurements_are_binned_by_a_button(visit):
    app = paste(visit("compare?source=paste"), "\n".join(f"{i * 7 % 30}.5" for i in range(30)))
    assert "1 (10), 2 (10), 3 (10)" in app.press("3 equally filled bins").text
    assert controls(app)["Bins"].value == "3"


@pytest.mark.parametrize("page", ["overview", "compare"])
def test_no_sentence_about_the_last_sequence_heads_the_question(visit, page):
    app = paste(visit(f"{page}?source=paste"), "sky,wind\nsun,low\nrain,high\nsun,low\nsun,high\n")
    order = [
        str(getattr(node, "proto", "")) for node in app.test.main if not hasattr(node, "children")
    ]
    question, sentence = (
        next(place for place, text in enumerate(order) if sign in text)
        for sign in ("Which column holds the states?", "part-sentence")
    )
    assert question < sentence


def test_a_refused_paste_leads_back_to_the_last_with_its_choices(visit):
    text = "sky,wind\n" + "sun,low\nrain,high\nfog,low\n" * 9
    app = paste(visit("compare?source=paste"), text).press("Read “wind”")
    paste(paste(app, "%PDF-1.7"), "%PDF-1.8").press(":small[Back to the last pasted")
    assert "high (9), low (18)" in app.text
    assert app.test.text_area(key="pasted").value == text


def test_an_undone_answer_leaves_its_control_empty(visit):
    app = paste(visit("compare?source=paste"), "sky,wind\n" + "sun,low\nrain,high\nfog,low\n" * 9)
    assert controls(app.press("Read “wind”"))["Column"].value == "wind"
    assert "Which column holds the states?" in app.press(":small[Undo").text
    assert controls(app)["Column"].value is None


def test_source_code_is_read_as_bytes_by_a_button_and_runs_through_the_pages(visit):
    app = paste(visit("compare?source=paste"), (COURSEWORK / "program.txt").read_text("utf-8"))
    assert "looks like source code" in app.text
    assert "1,312 symbols" in app.press("Read every byte").text.replace("\\", "").replace(
        "\xa0", " "
    )
    assert controls(app).keys() == {
        "Symbols are",
        "Alphabet",
        "States to keep",
        "Collapse repeats",
        "Mark the ends",
    }
    for page in ("model", "dependence", "likelihood"):
        assert app.go(page).figures
