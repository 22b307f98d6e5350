import pytest

from tests.ui.controls.test_paste_and_upload import paste

DAYS = [f"2024年3月{day}日,{'sun' if day % 3 else 'rain'}" for day in range(31, 0, -1)]


@pytest.mark.parametrize("page", ["overview", "compare"])
def test_the_question_stands_on_the_page_until_it_is_answered(visit, page):
    app = paste(visit(f"{page}?source=paste"), "\n".join(["sent,sky", *DAYS]))
    assert any("Is it read rightly?" in text.value for text in app.test.main.markdown)
    text = app.press("Take the time from").text
    assert "ran backwards" in text and "read rightly" not in text


def test_each_column_becomes_a_series_by_a_button(visit):
    rows = (f"{t},{'ab'[t // 5 % 2]},{'ab'[t // 7 % 2]},{'ab'[t // 4 % 2]}" for t in range(30))
    app = paste(visit("compare?source=paste"), "\n".join(["day,Ann,Bob,Cy", *rows]))
    assert "3 series" in app.press("One series for each column").text.replace("\xa0", " ")
