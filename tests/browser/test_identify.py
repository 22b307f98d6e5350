"""“Which source?” under a real keyboard and mouse."""

from playwright.sync_api import expect

import fcm_core
from tests.driving import Finger, settle

SPANISH = " Y luego todos bajaron a la playa, porque nadie quería perder el sol de la tarde."


def file(name, text):
    return {"name": name, "mimeType": "text/plain", "buffer": text.encode()}


def test_the_colours_follow_the_keys_and_a_deep_model_fails(visit):
    tab = visit("identify")
    box, marks = tab.get_by_role("textbox", name="Type or paste"), tab.locator(".fcm-passage mark")
    expect(marks).to_have_count(3)
    expect(tab.locator(".fcm-chart[data-name=ranking]")).to_be_in_viewport(ratio=1)
    box.press("Control+End")
    box.press_sequentially(SPANISH[:40])
    tab.wait_for_url("**/identify?passage=*")  # the page has run, and must not take the box away
    tab.keyboard.type(SPANISH[40:])
    expect(marks.last).to_have_attribute("data-label", "Spanish")
    expect(marks.last).to_contain_text(SPANISH[20:])
    assert box.input_value().endswith(SPANISH)
    assert box.evaluate("box => box.scrollHeight - box.clientHeight") == 0  # so the marks fit it

    finger = Finger(tab, "Order k")
    finger.move_to(12)
    expect(tab.get_by_test_id("stMain")).to_contain_text("contexts at k = 12 are in no source")
    finger.lift()
    tab.wait_for_url("**/identify?*identify_k=12*")
    settle(tab)
    typed = box.input_value()
    tab.reload()
    expect(box).to_have_value(typed)


def test_present_keeps_the_text_beside_the_ranking(visit):
    tab = visit("identify?present=on")
    for part in (".fcm-passage mark >> nth=-1", ".fcm-chart[data-name=ranking]"):
        expect(tab.locator(part)).to_be_in_viewport(ratio=0.98)


def test_several_files_are_uploaded_on_each_side(visit):
    tab = visit("identify?files=upload")
    texts = {name: str(fcm_core.example(name)) for name in ("italian", "german")}
    boxes, main = tab.locator("input[type=file]"), tab.get_by_test_id("stMain")
    boxes.first.set_input_files([file(f"{name}.txt", text[:8_000]) for name, text in texts.items()])
    expect(main).to_contain_text("Type a text")
    settle(tab)
    boxes.last.set_input_files(file("mix.txt", "".join(t[9_000:9_300] for t in texts.values())))
    expect(main).to_contain_text("It passes through “italian” and “german”.")
    expect(main.get_by_role("textbox", name="Type or paste")).to_have_count(0)
