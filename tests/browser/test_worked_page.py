"""The page of docs/adding-a-page.md, added to a copy of the dashboard as its steps say."""

import re
import shutil
import subprocess
import sys

import pytest

import fcm_core
from tests.driving import AT_REST, ROOT, Finger, serve, settle

expect = pytest.importorskip("playwright.sync_api").expect

LESSON = """+++
title = "Letters"
link = "/letters?source=rain&first=50"
slider = "first"
show = ["letters"]
+++
---
Count them.
"""
# The command as it is, but for a smaller Overview.
PUBLISH = """import sys
from fcm_cli.main import main
from fcm_ui.views.catalogue import PAGES
PAGES["overview"].on_every_site.clear()
sys.exit(main())"""


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    root = tmp_path_factory.mktemp("lab")
    for name in ("fcm_ui", "pages", ".streamlit"):
        shutil.copytree(ROOT / name, root / name)
    shutil.copy(ROOT / "app.py", root)
    manual = (ROOT / "docs/adding-a-page.md").read_text("utf-8")
    steps = re.findall(r"^## \d.*?`(\S+\.py)`.*?```\w+\n(.*?)```", manual, re.MULTILINE | re.DOTALL)
    *files, (listing, line) = steps
    assert len(files) == 2
    for name, code in files:
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).write_text(code, "utf-8")
    names = (root / listing).read_text("utf-8").replace('    "memory",\n', f'{line}    "memory",\n')
    (root / listing).write_text(names, "utf-8")
    return root


def said(sequence, first):
    counts = sequence.head(first).symbol_counts()
    return f"{max(counts, key=counts.get)} leads, with a count of {max(counts.values())}."


def test_it_follows_its_own_slider_and_the_sidebars(lab, visit):
    with serve(folder=lab) as server:
        tab = visit(f"{server.url}/letters?length=1000")
        sentence = tab.locator("[data-name=sentence]")
        expect(sentence).to_have_text(said(fcm_core.simulate(3, 0.3, 1000, seed=1), 100))
        expect(tab.locator("[data-name=letters] .gtitle")).to_have_text("Each symbol's count")
        for label, value, k in (("Symbols counted", 1000, 3), ("Order k", 0, 0)):
            finger = Finger(tab, label)
            finger.move_to(value)
            expect(sentence).to_have_text(said(fcm_core.simulate(k, 0.3, 1000, seed=1), 1000))
            assert "k=" not in tab.url
            finger.lift()
            settle(tab)
        expect(tab).to_have_url(re.compile(r"\?k=0&length=1000&first=1000$"))
        tab.get_by_role("button", name="Back to 100").click()
        expect(sentence).to_have_text(said(fcm_core.simulate(0, 0.3, 1000, seed=1), 100))
        settle(tab)


def test_a_lesson_on_it_is_published(lab, visit):
    (lab / "course").mkdir()
    (lab / "course/letters.md").write_text(LESSON)
    command = [sys.executable, "-c", PUBLISH, "publish", "site", "--course", "course"]
    done = subprocess.run(command, cwd=lab, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    tab = visit((lab / "site/lesson-letters.letters.html").as_uri())
    tab.wait_for_function(AT_REST)
    expect(tab.locator("[data-name=lesson]")).to_contain_text("drag the number of symbols")
    expect(tab.locator("[data-name=sentence]")).to_have_text(said(fcm_core.example("rain"), 50))
    tab.get_by_role("slider").press("End")
    expect(tab.locator("[data-name=sentence]")).to_have_text(said(fcm_core.example("rain"), 1000))
