"""Uploading as a person does: a bad file after a good one, a visit elsewhere, a change of mind."""

import re

from playwright.sync_api import expect

from tests.core.reading.helpers import COURSEWORK
from tests.driving import settle

TABLE = b"sky,wind\n" + b"sun,low\nrain,high\nfog,low\n" * 9
WIND, BAD = "high (9), low (18)", b"%PDF-1.7"


def main(tab):
    return tab.get_by_test_id("stMain")


def upload(tab, name, data):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    settle(tab)  # until a run ends, an uploader that it replaces stands beside the new one
    tab.locator("input[type=file]").set_input_files(file)
    expect(main(tab)).to_contain_text("more" if is_several(tab) else name)
    settle(tab)


def is_several(tab):
    return tab.locator("input[type=file][multiple]").count()


def press(tab, name):
    tab.get_by_role("button", name=name).filter(visible=True).first.click()
    settle(tab)


def go(tab, title):
    tab.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True).first.click()
    expect(tab).to_have_title(f"{title} · FCM Lab")
    settle(tab)


def choose(tab, source):
    tab.get_by_role("combobox", name="Sequence").click()
    tab.get_by_role("option", name=source).click()
    tab.wait_for_url(lambda url: ("source=upload" in url) == (source == "Upload a file"))
    settle(tab)


def test_a_bad_file_costs_neither_the_good_one_nor_its_choices(visit):
    upload(tab := visit("compare?source=upload"), "good.csv", TABLE)
    press(tab, "Read “wind”")
    expect(main(tab)).to_contain_text(WIND)
    upload(tab, "bad.pdf", BAD)
    press(tab, "Remove bad.pdf")
    expect(main(tab)).to_contain_text(WIND)
    upload(tab, "bad.pdf", BAD)
    choose(tab, "Phage lambda")
    choose(tab, "Upload a file")
    expect(main(tab)).to_contain_text("The charts still show good.csv")
    press(tab, "Back to good.csv")
    expect(main(tab)).to_contain_text(WIND)
    press(tab, "Undo: Read “wind”")
    press(tab, "Read “sky”")
    expect(main(tab)).to_contain_text("fog (9), rain (9), sun (9)")


def test_files_are_added_and_removed_across_a_visit_to_start(visit):
    upload(tab := visit("compare?source=upload"), "a.txt", b"AB" * 10)
    tab.get_by_text("Several files").click()
    expect(tab.locator("input[type=file][multiple]")).to_be_attached()
    upload(tab, "b.txt", b"AAB" * 10)
    expect(main(tab)).to_contain_text("50 symbols in 2 segments")
    go(tab, "Start")
    go(tab, "Compare")
    upload(tab, "c.txt", b"ABBB" * 10)
    expect(main(tab)).to_contain_text("90 symbols in 3 segments")
    press(tab, "a.txt")
    expect(main(tab)).to_contain_text("70 symbols in 2 segments")
    press(tab, "Remove c.txt")
    expect(main(tab)).to_contain_text("30 symbols in 1 segment")
    press(tab, "b.txt")
    expect(main(tab)).to_contain_text("Upload a file in the sidebar")
    expect(main(tab)).not_to_contain_text("b.txt")


def test_a_number_that_is_typed_is_kept_by_a_click_on_another_page(visit):
    tab = visit("likelihood?length=2000")
    tab.get_by_role("spinbutton", name="Smoothing α").fill("0.77")
    link = tab.get_by_test_id("stTopNavLink").filter(has_text="Compare", visible=True).first
    link.click(delay=90)
    expect(tab).to_have_title("Compare · FCM Lab")
    settle(tab)
    expect(tab.get_by_role("spinbutton", name="Smoothing α")).to_have_value("0.77")
    assert "alpha=0.77" in tab.url


def test_two_files_are_compared_by_name(visit):
    upload(tab := visit("dependence?source=upload&replicates=10"), "one.txt", b"AAB" * 40)
    press(tab, "Pin")
    upload(tab, "two.txt", b"AABB" * 40)
    expect(tab.locator("[data-name=sentence]")).to_contain_text(
        re.compile("two.txt:.*one.txt:", re.S)
    )


def test_a_text_with_a_nul_is_read_once_every_byte_is_chosen(visit):
    data = (COURSEWORK / "one_nul.txt").read_bytes()
    upload(tab := visit("compare?source=upload"), "one_nul.txt", data)
    press(tab, "Read every byte")
    expect(main(tab)).to_contain_text("1,205 symbols in 1 segment")
    expect(main(tab)).to_contain_text("∅ (1), ↵ (")
