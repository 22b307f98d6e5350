import math
from html.parser import HTMLParser

import numpy as np
import pandas as pd

from fcm_core.display import html_table

MARKUP = '<img src=x>&amp;"$a$"'


class Read(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text, self.rows = set(), "", []
        self.in_cell = False
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        if tag == "tr":
            self.rows.append([])
        if tag in ("th", "td"):
            self.in_cell = True
            self.rows[-1].append("")

    def handle_endtag(self, tag):
        self.in_cell &= tag not in ("th", "td")

    def handle_data(self, data):
        self.text += data
        if self.in_cell:
            self.rows[-1][-1] += data


def test_a_users_text_stays_text_wherever_it_stands():
    frame = pd.DataFrame({MARKUP: [MARKUP]}, index=pd.Index([MARKUP], name=MARKUP + "!"))
    for table, times in ((frame, 6), ({MARKUP: MARKUP}, 4)):
        read = Read(html_table(MARKUP, table, MARKUP))
        assert "img" not in read.tags
        assert read.text.count(MARKUP) == times


def test_numbers_show_the_digits_that_matter():
    values = [np.int64(100_000), 1 / 3, np.float64(12345.678), math.inf, math.nan, None, True]
    rows = Read(html_table("", dict(zip("abcdefg", values, strict=True)))).rows
    assert [row[1] for row in rows] == ["100,000", "0.3333", "12,346", "∞", "–", "–", "yes"]


def test_a_large_frame_is_cut_and_says_so():
    frame = pd.DataFrame(np.arange(100 * 20).reshape(100, 20))
    read = Read(html_table("", frame, rows=5_000))
    assert (len(read.rows), len(read.rows[1])) == (25, 12)
    assert read.rows[2][:2] == ["20", "21"]
    assert "24 of 5,000 rows" in read.text and "12 of 20 columns" in read.text
