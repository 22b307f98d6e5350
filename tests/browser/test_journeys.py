import gzip
import re
from importlib.resources import files
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from fcm_core.study import running
from fcm_core.study.designs import Recovery
from fcm_ui.lessons import loading
from tests.driving import DASHBOARD, ROOT, serve, settle, streamlit_run


def main(tab):
    return tab.get_by_test_id("stMain")


def go(tab, title):
    tab.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True).first.click()


def upload(tab, name, data):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    tab.locator("input[type=file]").set_input_files(file)


@pytest.mark.parametrize("command", [DASHBOARD, streamlit_run(ROOT / "app.py")])
def test_a_pages_link_works_as_a_fresh_servers_first_request(visit, command):
    with serve(command) as fresh:
        tab = visit(f"{fresh.url}/compare?k=5&alpha=0.2")
        expect(main(tab)).to_contain_text("The true order is 5")
        expect(tab.get_by_role("slider", name="Order k")).to_have_value("5")
        go(tab, "Likelihood")
        expect(main(tab)).to_contain_text("the true 0.2")


def test_lambda_uploaded_runs_through_the_four_pages(visit):
    genome = gzip.decompress((files("fcm_core.examples") / "lambda.fa.gz").read_bytes())
    tab = visit("simulate")
    tab.get_by_role("combobox", name="Sequence").click()
    tab.get_by_role("option", name="Upload a file").click()
    upload(tab, "lambda.fa", genome)
    expect(main(tab)).to_contain_text("48,502 symbols in 1 segment")
    expect(main(tab)).to_contain_text("Symbols 1 to 200 of 48,502")
    for page, text in [
        ("Dependence", "100 shuffles"),
        ("Likelihood", "peaks at α* = 10.4"),
        ("Compare", "picks k = 3 and pays 1.9617"),
    ]:
        go(tab, page)
        expect(main(tab)).to_contain_text(text)
    upload(tab, "cut.gz", gzip.compress(genome)[:3000])
    expect(main(tab)).to_contain_text("cut short")
    expect(main(tab)).to_contain_text("picks k = 3 and pays 1.9617")
    expect(main(visit(tab.url))).not_to_contain_text("lambda")


def test_a_shared_link_shows_the_same_view(visit):
    tab = visit("likelihood?length=5000")
    tab.get_by_role("button", name="Pin", exact=False).first.click()
    expect(main(tab)).to_contain_text("Pinned: k = 3")
    tab.get_by_role("slider", name="Order k").press("ArrowLeft")
    expect(tab).to_have_url(re.compile("k=2"))
    tab.get_by_role("button", name="Draw again").click()
    expect(tab).to_have_url(re.compile("seed="))
    go(tab, "Compare")
    expect(main(tab)).to_contain_text("The true order is 2")
    settle(tab)
    assert main(visit(tab.url)).inner_text() == main(tab).inner_text()


def test_a_lesson_from_start_to_end_by_keyboard(visit):
    tab = visit("")

    def reach(text):
        for _ in range(80):
            tab.keyboard.press("Tab")
            if text in tab.evaluate(
                "document.activeElement.closest('a, button, label')?.innerText ?? ''"
            ):
                return
        pytest.fail(f"The keyboard cannot reach {text}")

    lessons = loading.load(loading.BUILT_IN).lessons
    first, second, *_ = lessons.values()
    for link, lesson in (("Start the first lesson", first), ("Next lesson", second)):
        reach(link)
        tab.keyboard.press("Enter")
        expect(tab.get_by_role("heading", level=1)).to_have_text(lesson.title)
        settle(tab)
    tab = visit("?lesson=context")
    expect(main(tab)).to_contain_text("What does the last C cost")
    settle(tab)
    reach("Still about")
    tab.keyboard.press("ArrowUp")
    settle(tab)
    reach("Show me")
    tab.keyboard.press("Enter")
    expect(main(tab)).to_contain_text("You were right.")
    expect(tab.locator("#where")).to_have_text("Symbol 24 of 24")
    expect(tab.locator("#cost")).to_contain_text("0.18 bits")
    reach("Next lesson")
    tab.keyboard.press("Enter")
    expect(tab.get_by_role("heading", level=1)).to_have_text(lessons["alpha"].title)
    expect(tab).to_have_url(re.compile(r"\?lesson=alpha$"))


def test_the_stepper_steps_plays_and_keeps_its_place(visit):
    tab = visit("step?text=ABABAA&step_alpha=1&step=3")
    where, formula = tab.locator("#where"), tab.locator("#formula")
    tab.locator("#next").click()
    expect(formula).to_contain_text("1 + 11 + 2·1= 0.667")
    expect(tab).to_have_url(re.compile("step=4"))
    tab.get_by_role("slider", name="Model's k").press("ArrowLeft")
    expect(formula).to_contain_text("1 + 13 + 2·1= 0.400")
    expect(where).to_have_text("Symbol 4 of 6")
    tab.locator("#scrub").fill("2")
    tab.locator("#back").click()
    expect(tab).to_have_url(re.compile("step=1"))
    settle(tab)
    tab.evaluate("WebSocket.prototype.send = () => {}")  # playing must not need the server
    tab.locator("#speed").select_option("Fast")
    tab.locator("#play").click()
    expect(where).to_have_text("Symbol 6 of 6")


def test_a_study_fills_in_stops_and_opens_a_file(visit, tmp_path):
    tab = visit("study")
    tab.get_by_role("combobox", name="Design").click()
    tab.get_by_role("option", name="Paper: recovering").click()
    expect(main(tab)).to_contain_text("of 3,000 sequences")
    tab.get_by_role("button", name="Stop", exact=True).last.click()
    expect(tab.get_by_role("button", name="Go on")).to_be_visible()
    expect(main(tab)).to_contain_text("the two-step rule finds k in")
    running.run(Recovery(lengths=(500,), sequences=7), path := tmp_path / "mine.csv")
    upload(tab, path.name, path.read_bytes())
    expect(main(tab)).to_contain_text("mine.csv: 7 of 7 sequences")


def test_long_work_stops_when_a_control_moves(visit):
    tab = visit("compare?length=1000000&k=10")
    tab.get_by_role("button", name="real passes").click()
    expect(main(tab)).to_contain_text(re.compile(r"Pass \d+ of 1,010"))
    tab.get_by_role("slider", name="Order k").press("ArrowLeft")
    expect(main(tab)).to_contain_text("The true order is 9")
    settle(tab)
    expect(main(tab)).not_to_contain_text(re.compile("Pass |The passes chose"))


def test_downloads_and_the_report_keep_a_users_text_as_text(visit, tmp_path):
    symbols = ["<b>", "$x$", "=1+1", ":red[a]", "*b*", "www.a.bc", ":smile:"]
    tab = visit("simulate?source=upload&k=1")
    upload(tab, "<i>_my_.csv", "\n".join(["state", *symbols * 9]).encode())
    for text in ("<i>_my_.csv", *symbols):
        expect(main(tab)).to_contain_text(re.compile("\u2060?".join(map(re.escape, text))))
    tab.get_by_text("Take it away").click()

    def download(place, label):
        settle(tab)
        with tab.expect_download() as waiting:
            place.get_by_role("button", name=label).first.click()
        waiting.value.save_as(path := tmp_path / waiting.value.suggested_filename)
        return path

    row = tab.locator(".st-key-save-contexts")
    assert download(row, "PNG").read_bytes().startswith(b"\x89PNG")
    assert set(symbols) <= set(ElementTree.parse(download(row, "SVG")).getroot().itertext())
    assert "'=1+1,*b*" in download(row, "CSV").read_text("utf-8")
    report = visit(download(tab, "Report").as_uri())
    expect(report.locator(".js-plotly-plot")).to_have_count(tab.locator(".fcm-chart").count())
    expect(report.locator("h1")).to_have_text("FCM Lab report: <i>_my_.csv")
    for charts in (tab, report):  # Plotly has a button that would send the data to its cloud
        tools = charts.locator(".modebar-btn").evaluate_all("all => all.map(b => b.dataset.title)")
        assert {title.split()[0] for title in tools} <= {
            "Download",
            "Zoom",
            "Pan",
            "Reset",
            "Fullscreen",
        }
    for text in symbols:
        expect(report.locator("[data-name=contexts]")).to_contain_text(text)


@pytest.mark.parametrize(
    "page", ["", "step", "simulate", "dependence", "likelihood", "compare", "study", "guess"]
)
def test_nothing_spills_over_on_a_phone(visit, page):
    tab = visit(page, width=390, height=844, has_touch=True, user_agent="Mobile")
    expect(main(tab)).to_contain_text("Tap » above")
    assert main(tab).evaluate("main => main.scrollWidth - main.clientWidth") == 0
