"""A published course in Chromium, Firefox and WebKit, from a disk and from a server's subfolder."""

import json
import re
from urllib.parse import urljoin

import pytest

import fcm_core
from fcm_ui.export import bundling
from tests import driving, naive
from tests.browser.small_site import MARKUP
from tests.driving import AT_REST

expect = pytest.importorskip("playwright.sync_api").expect

SHOWN = """Object.fromEntries([...document.querySelectorAll('[data-name]')].map(
    (part) => [part.dataset.name, part.data ?? part.textContent]))"""
# Of what the layout, a slider's body and Plotly each style in a way of their own.
LOOKS = """[...document.querySelectorAll('.column, .logo, [data-part], .main-svg, tspan, mtd')]
    .map((one) => [one.getBoundingClientRect().toJSON(), getComputedStyle(one).fontWeight])"""
PRICE = "lesson-price.simulate.html"
THUMB = "#thumb"


def bitrate(k, alpha=0.3, length=1000):
    return f"{fcm_core.analyze(fcm_core.simulate(k, alpha, length, seed=1)).two_step.bps:.4f}"


def price(length):
    """What the lesson says that k = 6 pays."""
    return f"{fcm_core.bitrate(fcm_core.simulate(2, 0.5, length, seed=1), 6, 0.5):.3f} bits"


def sentence(tab):
    return tab.locator("[data-name=sentence]")


def test_the_command_shows_progress_and_lists_the_data_that_goes_in(published):
    site, done = published
    listed = re.findall(r"(\w+\.csv), in (\S+)", done.stdout)
    assert sorted(listed) == [("odd.csv", "odd"), ("seattle.csv", "does-rain-remember")]
    assert "Frames: 100%" in done.stderr and "Warning" not in done.stderr.title()
    pages = "".join(path.read_text("utf-8") for path in site.glob("*.html"))
    assert "unused" not in pages and "secret" not in pages and site.parents[2].name not in pages


def test_its_numbers_and_its_colours_are_the_dashboards(enter, visit):
    query = "k=4&alpha=0.1&length=1000"
    for own, live in (
        (f"overview.html?{query}", f"overview?{query}"),
        (f"{PRICE}?length=500", "simulate?k=2&alpha=0.5&length=500&also_k=6&lesson=price"),
    ):
        tab, dashboard = enter(own, "host"), visit(live)
        if own.startswith(PRICE):  # the dashboard fills these sections only once they are open
            for one in (tab, dashboard):
                one.get_by_text("More of the sequence").click()
                expect(one.locator("[data-name=sequence]")).to_contain_text("of 500")
            dashboard.get_by_text("Why is my number different?").click()
            expect(dashboard.get_by_text("A perplexity is 2")).to_be_visible()
            expect(dashboard.get_by_text("All eight numbers")).to_be_visible()
            expect(dashboard.get_by_text("whole, marked")).to_be_visible()
        shown = tab.evaluate(SHOWN)
        assert shown == dashboard.evaluate(SHOWN)
        assert sum(isinstance(part, list) for part in shown.values()) >= 3
    names = re.findall(
        "(--st-[a-z-]+):", (bundling.offline_files()["theme.css"]).read_text("utf-8")
    )
    read = "(one, names) => names.map((name) => getComputedStyle(one).getPropertyValue(name))"
    names = [name for name in names if name != "--st-font"]
    for theme in ({}, {"color_scheme": "dark"}):
        tabs = enter("index.html", **theme), visit("", **theme)
        ours, theirs = (
            one.locator(".fcm-text[data-name]").first.evaluate(read, names) for one in tabs
        )
        assert json.dumps(ours).replace(" ", "") == json.dumps(theirs).replace(" ", "")


@pytest.mark.parametrize("home", ["disk", "host"])
def test_a_student_takes_a_lesson_by_keyboard(enter, home):
    tab = enter("index.html", home)
    expect(tab.locator("h1")).to_have_text("My course on Markov chains")
    tab.get_by_role("link", name="A short context").press("Enter")
    tab.get_by_role("radio", name="k = 6").press("Space")
    tab.keyboard.press("Enter")
    lesson = tab.locator(".fcm-lesson")
    expect(lesson.locator("[data-answer]:visible")).to_contain_text("You said “k = 6”")
    expect(lesson).to_contain_text(price(3000))
    tab.wait_for_function(AT_REST)
    near = {
        name for name in tab.asked if name.startswith("lesson-price.simulate.") and ".js" in name
    }
    assert near == {f"lesson-price.simulate.{stop}.js" for stop in range(3, 8)}
    tab.get_by_role("slider", name="Length T").press("ArrowLeft")
    expect(lesson).to_contain_text(price(2000))
    expect(tab).to_have_url(re.compile(r"\?answer=2&length=2000$"))
    tab.go_back()
    expect(lesson).to_contain_text(price(3000))
    expect(tab.get_by_role("slider", name="Length T")).to_have_attribute("aria-valuetext", "3,000")
    tab.get_by_role("link", name="Next lesson").press("Enter")
    expect(tab.locator("h1")).to_contain_text("Read about")
    expect(tab.locator("a.seen[href='lesson-price.html']")).to_be_visible()


@pytest.mark.parametrize("home", ["disk", "host"])
def test_a_reading_has_its_formulas_its_picture_and_the_views_that_it_links_to(enter, home):
    tab = enter("lesson-read.html", home)
    expect(tab.locator("a.seen")).to_contain_text("Read about")
    expect(tab.get_by_role("img", name="A dot")).to_have_js_property("naturalWidth", 40)
    fonts = (
        "[...document.fonts].filter((font) => font.status === 'loaded').map((one) => one.family)"
    )
    tab.wait_for_function(f"['FCM Math', 'Source Sans'].every((name) => {fonts}.includes(name))")
    expect(tab.locator("h1 math, [data-name=setup] math")).to_have_count(2)
    tab.get_by_role("link", name="a text").click()
    expect(tab.locator(".typed dd")).to_have_text("HTTH")
    tab.go_back()
    tab.get_by_role("link", name="the second sum").click()
    expect(tab.get_by_text("Variant 2 of 2")).to_be_visible()


def test_an_exercise_draws_a_variant_checks_it_and_goes_on_to_the_next(enter, homes):
    def answer(variant):
        symbols = fcm_core.simulate(3, 1, 12, seed=variant).symbols.tolist()
        return f"{naive.symbol_costs([symbols], 4, 1, 0.5)[-1]:.3f}"

    tab = enter("glossary.html")
    for drawn, file in ((0, "lesson-sum.html?variant=1"), (0.9, "lesson-sum.2.html")):
        tab.add_init_script(f"Math.random = () => {drawn}")
        tab.evaluate("location.assign('index.html?lesson=sum')")
        tab.wait_for_url(f"{homes['disk']}/{file}")
    tab.wait_for_function(AT_REST)
    tab.get_by_role("link", name="Another one").click()  # after the last comes the first
    tab.wait_for_url("**/lesson-sum.html?variant=1")
    tab.reload()
    expect(tab.get_by_text("Variant 1 of 2")).to_be_visible()
    for variant, said in ((2, "Try once more"), (1, "Right.")):
        expect(tab.locator("a.seen")).to_have_count(0)
        tab.get_by_label("Your answer").fill(answer(variant))
        tab.keyboard.press("Enter")
        expect(tab.locator(".fcm-exercise")).to_contain_text(said)
    expect(tab.locator("a.seen")).to_have_text("A sum")
    tab.get_by_role("link", name="Another one").click()
    tab.wait_for_url("**/lesson-sum.2.html")
    tab.wait_for_function(AT_REST)
    tab.get_by_role("button", name="Show me").click()
    expect(tab.locator("[data-name=lesson]")).to_contain_text(f"{float(answer(2)):.2f} bits")


def test_a_question_has_its_chart_and_a_long_explanation_scrolls_above_its_slider(enter):
    tab = enter("lesson-long.html")
    expect(tab.locator("form .fcm-chart .main-svg").first).to_be_visible()
    tab.locator("label:has(mfrac)").click()
    tab.get_by_role("button", name="Show me").click()
    expect(verdict := tab.locator("[data-answer]:visible")).to_contain_text("Too few.")
    expect(verdict.locator(".orange mfrac")).to_be_visible()
    expect(words := tab.locator("[data-name=lesson]")).to_contain_text("Words")
    assert words.evaluate("(one) => one.scrollHeight > 1.5 * one.clientHeight")
    for one in (tab.get_by_role("slider", name="α"), tab.get_by_role("link", name="Next lesson")):
        expect(one).to_be_in_viewport(ratio=1)


def test_start_has_its_sliders_in_the_page_and_a_card_that_goes_on_with_the_course(enter, visit):
    tab = enter("index.html")
    tab.get_by_role("main").get_by_role("slider", name="look back").press("ArrowRight")
    expect(sentence(tab)).to_have_text(sentence(visit("?step_k=2")).inner_text())
    assert tab.locator(".panel").count() == 0
    (card := tab.locator(".st-key-way-course")).click()
    tab.wait_for_url("**/lesson-does-rain-remember.html")
    tab.wait_for_function(AT_REST)
    tab.get_by_role("button", name="Show me").click()
    tab.wait_for_url("**/*.overview.html")
    tab.wait_for_function(AT_REST)
    tab.get_by_role("link", name="FCM Lab").click()
    expect(card).to_have_text(re.compile("Go on with the course.*A short context"))
    card.click()
    tab.wait_for_url("**/lesson-price.html")


def test_a_held_slider_is_followed_and_a_link_is_held_to_the_stops(enter):
    tab = enter("overview.html?length=1100&seed=2")
    expect(tab.locator("#notice")).to_contain_text("no stop at “1100” here, so it is at 1000.")
    expect(tab.locator("#notice")).to_contain_text("seed cannot be set here")
    expect(sentence(tab)).to_contain_text(bitrate(3))
    finger = driving.Finger(tab, "Order k")
    finger.move_to(0)
    expect(sentence(tab)).to_contain_text(bitrate(2))
    assert "k=" not in tab.url
    finger.lift()
    expect(tab).to_have_url(re.compile(r"\?length=1000&k=2$"))
    tab.locator("main a[data-to^='/dependence']").first.click()
    expect(tab.get_by_role("dialog")).to_contain_text("fcm-lab app --course FOLDER")
    expect(tab.locator("#lab-address")).to_have_text("/dependence?k=2&length=1000")
    tab.keyboard.press("Enter")
    expect(tab.get_by_role("dialog")).to_be_hidden()


def test_a_frame_that_does_not_come_is_said_and_asked_for_again(enter):
    tab = enter(PRICE, "host")
    tab.route("**/frames/*", lambda route: route.abort())
    tab.get_by_role("slider", name="Length T").press("Home")
    expect(tab.locator("#notice")).to_contain_text("The charts did not load")
    expect(sentence(tab)).to_have_class(re.compile("stale"))
    tab.unroute("**/frames/*")
    expect(tab.locator("#notice")).to_be_hidden()
    expect(tab.locator("[data-name=lesson]")).to_contain_text(price(100))


def test_the_theme_and_present_follow_the_reader_and_a_term_leads_on(enter):
    tab = enter("lesson-does-rain-remember.overview.html")
    paper = "document.querySelector('[data-name=pami]')._fullLayout.paper_bgcolor"
    assert tab.evaluate(paper) == "#FFFFFF"
    tab.get_by_role("button", name="Dark theme").click()
    tab.wait_for_function(f"{paper} === '#12141A'")
    tab.get_by_role("button", name="Present").click()
    expect(small := tab.locator("[data-name=cramer-v]")).to_be_hidden()
    tab.go_back()
    expect(small).to_be_visible()
    tab.go_forward()
    expect(small).to_be_hidden()
    tab.locator("[data-name=lesson]").get_by_role("link", name="Model").click()
    expect(tab).to_have_url(re.compile(r"remember\.model\.html\?theme=dark&present=on$"))
    expect(tab.locator(".fcm-lesson")).to_be_visible()
    tab.get_by_role("button", name="Leave Present").click()
    tab.get_by_role("link", name="Overview", exact=True).click()
    expect(tab).to_have_url(re.compile(r"/overview\.html\?theme=dark$"))
    tab.get_by_role("button", name="Explain: pami").press("Enter")
    expect(tab.locator(".fcm-definition")).to_contain_text("pami")
    tab.get_by_role("link", name="Glossary").click()
    expect(tab.locator("main")).to_contain_text("Markov")


def test_a_lesson_works_in_a_learning_platforms_sandboxed_frame(enter):
    tab = enter("glossary.html", "host")
    tab.evaluate("""document.body.innerHTML =
        '<iframe sandbox=allow-scripts width=1200 height=700 src=lesson-price.html></iframe>'""")
    frame = tab.frame_locator("iframe")
    expect(frame.locator("html.ready")).to_be_attached()
    frame.get_by_role("radio", name="k = 2").check()
    frame.get_by_role("button", name="Show me").click()
    expect(frame.get_by_text("You were right.")).to_be_visible()
    frame.get_by_role("slider", name="Length T").press("Home")
    expect(frame.locator("[data-name=lesson]")).to_contain_text(price(100))


@pytest.mark.parametrize(
    ("home", "address", "meant"),
    [
        ("host", "?lesson=price&theme=dark", "lesson-price.html?theme=dark"),
        ("disk", "overview.html?k=2&lesson=price", "lesson-price.html"),
        (
            "disk",
            "overview.html?lesson=does-rain-remember",
            "lesson-does-rain-remember.overview.html",
        ),
    ],
)
def test_the_dashboards_link_to_a_lesson_opens_it_and_back_leaves(
    enter, homes, home, address, meant
):
    tab = enter("index.html?lesson=<b>gone", home)
    expect(tab.locator("#notice")).to_contain_text("This course has no lesson “<b>gone”.")
    tab.evaluate("(address) => location.assign(address)", f"{homes[home]}/{address}")
    tab.wait_for_url(f"{homes[home]}/{meant}")
    tab.go_back()
    expect(tab).to_have_url(re.compile("gone$"))


def test_a_site_works_on_a_host_that_allows_only_its_own_files(enter):
    def strictly(route):
        answer, policy = route.fetch(), {"content-security-policy": "default-src 'self'"}
        route.fulfill(response=answer, headers=answer.headers | policy)

    tab = enter("glossary.html", "host")
    pages = ("lesson-read.html", "lesson-does-rain-remember.model.html")

    def looks():
        for page in pages:
            tab.goto(urljoin(tab.url, page))
            tab.wait_for_function(f"() => {AT_REST}")  # the policy would refuse an expression
            assert tab.locator("[data-style]:not([style])").count() == 0
            yield tab.evaluate(f"document.fonts.ready.then(() => {LOOKS})")

    usual, refused = list(looks()), []
    tab.route("**/*.html", strictly)
    tab.on("console", lambda said: "Content Security" in said.text and refused.append(said.text))
    assert list(looks()) == usual
    expect(tab.locator("image + .painted canvas")).to_be_visible()
    assert refused and all("image 'data:image/png" in text for text in refused)  # the heat map
    tab.evaluate("void document.querySelector('.fcm-chart').chart.save('png')")
    expect(tab.locator("#notice")).to_contain_text("must allow “img-src data:”")
    tab.get_by_role("link", name="Licences and credits").click()
    expect(tab.locator("body")).to_contain_text("SIL OPEN FONT LICENSE")


def test_a_teachers_text_stays_text(enter):
    tab = enter("lesson-odd.html")
    expect(tab).to_have_title(f"{MARKUP} · My course on Markov chains")
    assert tab.locator("main form").inner_text().replace("\u2060", "").count(MARKUP) >= 4
    assert tab.locator("u, .st-key-lesson_question math, .green").count() == 0
    tab.get_by_role("radio").first.check()
    tab.get_by_role("button", name="Show me").click()
    expect(tab.locator("[data-name=lesson]")).to_have_text(MARKUP)
    expect(tab.locator("[data-name=contexts]")).to_contain_text("</script>")
    assert tab.locator("u, .fcm-lesson math").count() == 0
    tab.get_by_role("link", name="All lessons").click()
    expect(tab).to_have_url(re.compile(r"index\.html$"))


def test_nothing_spills_over_on_a_phone_and_the_sliders_stay_in_sight(enter):
    for page in ("index.html", "lesson-read.html", "glossary.html", PRICE, "overview.html"):
        tab = enter(page, width=390, height=844, has_touch=True, user_agent="Mobile")
        assert tab.evaluate("document.documentElement.scrollWidth - innerWidth") <= 0, page
    expect(tab.get_by_role("slider")).to_have_count(3)
    for slider in tab.get_by_role("slider").all():
        expect(slider).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("engine", ["firefox", "webkit"])
def test_another_browser_takes_a_lesson_and_drags_overview(engine, request, homes):
    tab = request.getfixturevalue(engine)

    def says(text):
        tab.wait_for(f"document.body.innerText.includes('{text}')")

    for home in homes.values():
        tab.goto(f"{home}/index.html")
        tab.wait_for("all('#tape .cell').length")
        says("Guessing blindly")
        tab.goto(f"{home}/lesson-does-rain-remember.html")
        tab.wait_for(AT_REST)
        assert tab.evaluate("all('[data-name=setup]')[0].offsetHeight")
        tab.click("[value='3']")
        tab.click_away("form.stack .primary")
        says("You were right")
        says(f"{fcm_core.analyze(fcm_core.example('rain')).two_step.bps:.4f}")
        tab.goto(f"{home}/overview.html?length=1000")
        says(bitrate(3))
        tab.wait_for(AT_REST)
        assert tab.evaluate("all('.fcm-chart .main-svg:first-child').length") >= 4
        tab.press(THUMB)
        tab.move(THUMB, 0.99)
        says(bitrate(4))
        tab.lift()
        tab.wait_for("location.search.includes('k=4')")
        tab.evaluate("history.back()")
        says(bitrate(3))
