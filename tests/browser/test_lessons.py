"""The built-in course, from its first lesson to its last, on a projector."""

from playwright.sync_api import expect

from fcm_ui.lessons import loading
from tests.driving import settle

# What each lesson speaks of, where that is not what its own `show` names.
SPOKEN_OF = {
    "context": ["#cost"],
    "alpha": ["#cost"],
    "prose": ["written-0", "written-2", "written-5"],
    "inside-pami": ["pami", "inside-lag"],
    "false-peak": ["pami", "inside-lag"],
    "cutoff": ["pami", "excess"],
    "likelihood": ["log-likelihood", "bitrate"],
    "genome": ["surface", "choices"],
    "enough": ["sweep"],
    "random": ["flips", "pi", "flips-posterior", "pi-sentence"],
    "memory": ["savings", "picture"],
    "chain": ["transition-table", "what-follows"],
    "sources": ["passage", "verdict"],
    "language": ["passage", "ranking", "sentence"],
    "figure-1": ["#cost"],
    "figure-2": ["pami", "likelihood"],
    "figure-5": ["pami"],
}


def show(tab, lesson):
    """Give the answer that gets the most words in reply, and look for what is spoken of."""
    for name in lesson.preview.show if lesson.preview else ():
        expect(tab.locator(f'[data-name="{name}"] .main-svg').first).to_be_visible()
    if wrong := [place for place in range(len(lesson.answers)) if place != lesson.right]:
        wordiest = max(wrong, key=lambda place: len(lesson.answers[place] + lesson.replies[place]))
        tab.get_by_test_id("stRadioOption").nth(wordiest).click()
    tab.get_by_role("button", name="Show me").click()
    if wrong:
        expect(tab.locator(".st-key-lesson_banner")).to_contain_text(lesson.replies[wordiest])
    for name in ("lesson", *(lesson.show or SPOKEN_OF[lesson.name])):
        part = tab.locator(name if name[0] == "#" else f'[data-name="{name}"]')
        expect(part, f"{lesson.name}: {name}").not_to_be_empty()
        expect(part, f"{lesson.name}: {name}").to_be_in_viewport(ratio=0.95)


def test_each_lesson_leads_to_the_next_and_what_it_speaks_of_is_in_sight(visit):
    lessons = list(loading.load(loading.BUILT_IN).lessons.values())
    tab = visit(f"?lesson={lessons[0].name}")
    for lesson in lessons:
        expect(tab.get_by_role("heading", level=1)).to_have_text(lesson.title)
        settle(tab)  # until then, the last lesson's links are still there
        if not (lesson.is_reading or lesson.is_exercise):
            show(tab, lesson)
        if lesson is not lessons[-1]:
            tab.get_by_role("link", name="Next lesson").click()


def test_the_banner_survives_a_link_in_its_text(visit):
    tab = visit("compare?source=lambda&replicates=0&lesson=genome")
    banner = tab.locator(".st-key-lesson_banner")
    banner.get_by_role("link", name="false peak").click()
    expect(tab.get_by_role("heading", level=1)).to_contain_text("How far back")
    expect(banner).to_contain_text("next to nothing below 2")
    banner.get_by_role("link", name="Back to Compare").click()
    expect(tab.get_by_role("heading", level=1)).to_contain_text("compress")
    expect(banner).to_contain_text("next to nothing below 2")
