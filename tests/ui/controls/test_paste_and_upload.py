import pytest

from fcm_core import coding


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
