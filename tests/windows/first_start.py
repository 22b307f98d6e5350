"""A server on Windows' Python, with no kernel compiled yet. `.ci/windows` runs this file.

The numbers that it must show are computed here, on Linux.
"""

import gzip
import os
from importlib.resources import files
from pathlib import Path

import pytest
from playwright.sync_api import expect

import fcm_core
from fcm_ui.views.catalogue import PAGES
from tests import driving

PATIENCE = 600_000  # ms, which only a fault uses up


@pytest.fixture(scope="module")
def visit():
    home = Path(os.environ["WINE_FOLDER"])
    assert not (home / "kernels").exists()
    command = (str(driving.ROOT / ".ci/wine"), str(home), *driving.DASHBOARD[1:])
    expect.set_options(timeout=PATIENCE)
    with driving.chromium() as browser, driving.serve(command) as server:
        tab, faults = driving.new_tab(browser), []
        tab.set_default_timeout(PATIENCE)
        tab.on("pageerror", lambda error: faults.append(error.message))

        def open_page(address):
            tab.goto(f"{server.url}/{address}")
            driving.settle(tab)
            assert faults + tab.get_by_test_id("stException").all_inner_texts() == []
            return tab

        yield open_page
        assert "Traceback" not in server.log()
        assert any((home / "kernels").rglob("*.nbc"))


def shows(tab, sequence):
    bps = fcm_core.analyze(sequence).evidence.bps
    expect(tab.get_by_test_id("stMain")).to_contain_text(f"{bps:.4f}")


def test_overview_draws_on_the_very_first_start(visit):
    tab = visit("overview")
    assert tab.locator(".fcm-chart .main-svg:first-child").count() >= 4
    two_step = fcm_core.analyze(fcm_core.simulate(3, 0.3, 100_000, seed=1)).two_step
    expect(tab.get_by_test_id("stMain")).to_contain_text(f"{two_step.bps:.4f}")


@pytest.mark.parametrize("page", PAGES)
def test_each_page_opens(visit, page):
    tab = visit("" if page == "start" else page)
    assert tab.title().startswith(PAGES[page].title)
    assert tab.locator(".fcm-chart, #tape .cell").count() or page == "glossary"


def test_a_drag_is_followed(visit):
    finger = driving.Finger(tab := visit("compare?length=5000"), "Order k")
    finger.move_to(1)
    shows(tab, fcm_core.simulate(1, 0.3, 5000, seed=1))
    finger.lift()
    tab.wait_for_url(lambda url: "k=1" in url)


def test_an_upload_is_read(visit):
    genome = (files("fcm_core.examples") / "lambda.fa.gz").read_bytes()
    tab = visit("compare?source=upload")
    file = {"name": "λ.fa", "mimeType": "text/plain", "buffer": gzip.decompress(genome)}
    tab.locator("input[type=file]").set_input_files(file)
    shows(tab, fcm_core.example("lambda"))
