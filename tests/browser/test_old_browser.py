"""A browser that is too old for the scripts gets a notice, and no other does."""

import re

import pytest

from fcm_ui.data import computed
from fcm_ui.export.report import Section, report_html
from fcm_ui.live.parts import Text
from tests import driving

expect = pytest.importorskip("playwright.sync_api").expect

AS_SAFARI_15 = "delete window.DecompressionStream; delete Document.prototype.adoptedStyleSheets"


def notice(tab):
    return tab.get_by_text("Safari 16.4")


def test_the_dashboard_a_site_and_a_report_say_so(browser, server, homes, tmp_path):
    html = report_html([computed.typed("ABAB")], [Section("A note", {"sentence": Text("Words.")})])
    (report := tmp_path / "report.html").write_text(html, "utf-8")
    site = f"{homes['host']}/overview.html"
    old, new = driving.new_tab(browser), driving.new_tab(browser)
    old.add_init_script(AS_SAFARI_15)
    # There, the scripts are not even read.
    old.route(
        re.compile(r"(?<!old-browser)\.js"),
        lambda route: route.fulfill(body="(", content_type="text/javascript"),
    )
    for address in (server.url, f"{server.url}/glossary?k=2", site, report.as_uri()):
        old.goto(address)
        expect(notice(old)).to_be_in_viewport(ratio=1)
        expect(old.get_by_text("This page has not loaded")).to_be_hidden()
        new.goto(address)
        assert notice(new).count() == 1 and notice(new).is_hidden()
    expect(old.get_by_text("Words.")).to_be_visible()
