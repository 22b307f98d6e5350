"""The Model page under a real mouse."""

from playwright.sync_api import expect

import fcm_core
from tests.driving import Finger, click_chart, settle


def click(tab, name, across, down):
    """At these shares of a chart's plotting area."""
    box = tab.locator(f".fcm-chart[data-name={name}] .nsewdrag").first.bounding_box()
    x, y = box["x"] + across * box["width"], box["y"] + down * box["height"]
    click_chart(tab, x, y)


def test_a_row_is_clicked_the_order_dragged_and_the_fit_restored(visit):
    main = (tab := visit("model?source=rain")).get_by_test_id("stMain")
    click(tab, "transition-table", 0.5, 0.95)
    expect(main).to_contain_text("After “dry heavy”, seen 56 times")
    finger = Finger(tab, "Model's k")
    finger.move_to(1)
    expect(main).to_contain_text("After “heavy”, seen 263 times")
    finger.lift()
    settle(tab)
    tab.get_by_role("button", name="Back to k").click()
    expect(main).to_contain_text("Fitted: k = 2")


def test_a_series_and_a_position_are_clicked(visit):
    tab = visit("model?source=careers&model=surprise")
    click(tab, "ranked-series", 0.4, 0.2)
    expect(tab.get_by_role("spinbutton", name="series ranked")).to_have_value("3")
    tab = visit("model?source=lambda&model=surprise")
    click(tab, "bits-along", 0.9, 0.5)
    expect(tab.locator(".fcm-chart[data-name=tinted-symbols]")).to_contain_text("Symbols 43,")


def test_a_second_upload_is_scored(visit):
    tab = visit("model?source=lambda&model=other&against=upload&model_k=2&model_alpha=1")
    text, main = "ATTATAGCTTAA" * 50, tab.get_by_test_id("stMain")
    file = {"name": "other.fa", "mimeType": "text/plain", "buffer": f">x\n{text}\n".encode()}
    main.locator("input[type=file]").set_input_files(file)
    score = fcm_core.fit(fcm_core.example("lambda"), 2, 1).score(text)
    expect(main).to_contain_text(f"{score:.3f} on the other data")
