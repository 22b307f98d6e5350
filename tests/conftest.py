import io
import json
import re
import sys
from urllib.parse import parse_qsl

import plotly.graph_objects as go
import pytest
from streamlit.testing.v1 import AppTest

from benchmarks.driving import ROOT
from fcm_cli.main import main


class App:
    """The dashboard without a browser. Every run is checked for what no reader should see."""

    def __init__(self, address):
        page, _, query = address.partition("?")
        # Beside a folder named pages, AppTest would skip app.py on every run.
        self.test = AppTest.from_string((ROOT / "app.py").read_text("utf-8"), default_timeout=120)
        self.test.query_params.update(parse_qsl(query, keep_blank_values=True))
        self.go(page)

    def go(self, page):
        self.test.switch_page(str(ROOT / "pages" / f"{page}.py"))
        return self.run()

    def run(self):
        self.test.run()
        assert [error.message for error in self.test.exception] == []
        assert not re.search(r"(?<!“)\b(nan|NaN|None|inf|null)\b", self.text)
        return self

    @property
    def text(self):
        kinds = ("markdown", "caption", "text", "info", "warning", "error")
        texts = [element.value for kind in kinds for element in getattr(self.test, kind)]
        texts += [table.value.to_string() for table in self.test.table]
        return "\n".join(texts).replace("\u00a0", " ").replace("\u2060", "").replace("\\", "")

    @property
    def figures(self):
        """Checked by Plotly, which the pages skip for speed."""
        specs = [json.loads(chart.proto.spec) for chart in self.test.get("plotly_chart")]
        for spec in specs:
            spec["layout"].pop("template", None)
        return [go.Figure(spec) for spec in specs]

    def press(self, label):
        next(button for button in self.test.button if button.label.startswith(label)).click()
        return self.run()


@pytest.fixture
def visit():
    return App


@pytest.fixture
def fcm_lab(capsys, monkeypatch):
    """Run a command in this process. Returns its status, its output and its errors."""

    def run(*words, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(stdin))))
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
