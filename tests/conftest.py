import html
import io
import itertools
import json
import re
import sys
from urllib.parse import parse_qsl

import plotly.graph_objects as go
import pytest
from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.proto.WidgetStates_pb2 import WidgetState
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
        self._moves = itertools.count(1)
        self.go(page)

    def go(self, page):
        self.test.switch_page(str(ROOT / "pages" / f"{page}.py"))
        return self.run()

    def run(self, sent=None):
        """AppTest cannot work a component, so what one sends is added to its request."""
        if sent is None:
            self.test.run()
        else:
            states = self.test._tree.get_widget_states()
            states.widgets.append(sent)
            self.test._run(states)
        assert [error.message for error in self.test.exception] == []
        assert not re.search(r"(?<!“)\b(nan|NaN|None|inf|null)\b", self.text)
        return self

    @property
    def text(self):
        kinds = ("markdown", "caption", "text", "info", "warning", "error")
        texts = [element.value for kind in kinds for element in getattr(self.test, kind)]
        texts += [" ".join(row) for table in self.tables for row in table]
        return "\n".join(texts).replace("\u00a0", " ").replace("\u2060", "").replace("\\", "")

    @property
    def tables(self):
        """Each is a list of rows of text, the head first."""
        return [
            [
                list(map(html.unescape, re.findall(r"<t[hd]\b[^>]*>([^<]*)", row)))
                for row in table.proto.body.split("<tr>")[1:]
            ]
            for table in self.test.get("html")
        ]

    @property
    def figures(self):
        """Checked by Plotly, which the pages skip for speed."""
        return [go.Figure(chart["figure"]) for chart in self.charts.values()]

    @property
    def charts(self):
        """By name, in the page's order: the last data that each chart was sent."""
        sent = [data for _, data in self.parts("chart")]
        newest = {data["name"]: data for data in sorted(sent, key=lambda data: data["revision"])}
        return {data["name"]: newest[data["name"]] for data in sent if data["place"]}

    @property
    def sliders(self):
        return {data["label"]: data for _, data in self.parts("slider")}

    def parts(self, kind):
        protos = [part.proto for part in self.test.get("bidi_component")]
        return [(p.id, json.loads(p.bytes)) for p in protos if p.component_name == f"fcm_{kind}"]

    def slide(self, label, value, held=False):
        part = next(part for part, data in self.parts("slider") if data["label"] == label)
        move = {"value": value, "held": held, "number": next(self._moves)}
        return self.run(WidgetState(id=part, json_value=json.dumps({"move": move})))

    def click(self, chart, customdata):
        part = next(p for p, data in self.parts("chart") if data["name"] == chart and data["place"])
        events = json.dumps([{"event": "click", "value": {"customdata": customdata}}])
        return self.run(WidgetState(id=_make_trigger_id(part, "events"), json_trigger_value=events))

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
