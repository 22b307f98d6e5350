from playwright.sync_api import expect


def test_the_tape_shows_the_padding_as_part_of_the_context(visit):
    tab = visit("step?text=BANANA&step_k=2&step=2")
    expect(tab.locator("#tape .cell")).to_have_count(6)
    expect(tab.locator("#padding")).to_be_hidden()
    for option, pad in (("Pad with start marks", "^"), ("Pad with a symbol", "A")):
        tab.get_by_role("combobox", name="The first k symbols").click()
        tab.get_by_role("option", name=option).click()
        expect(tab.locator("#tape .cell")).to_have_text([pad, pad, *"BANANA"])
        expect(tab.locator("#tape .context")).to_have_text([pad, "B"])
        expect(tab.locator("#situation .chip")).to_have_text([pad, "B"])
        expect(tab.locator("#padding")).to_be_visible()
