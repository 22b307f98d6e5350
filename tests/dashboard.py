"""The dashboard without a browser. Every run is checked for what no reader should see."""

import html
import itertools
import json
import re
from urllib.parse import parse_qsl

import plotly.graph_objects as go
from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.proto.WidgetStates_pb2 import WidgetState
from streamlit.testing.v1 import AppTest

from fcm_ui.live import route
from fcm_ui.shell.serving import SCRIPT
from tests.driving import ROOT


class App:
    def __init__(self, address):
        page, _, query = address.partition("?")
        self.test = AppTest.from_file(str(SCRIPT), default_timeout=120)
        self.test.query_params.update(parse_qsl(query, keep_blank_values=True))
        self._moves, self._dragged = itertools.count(1), None
        self.go(page)

    def go(self, page):
        self.test.switch_page(str(ROOT / "pages" / f"{page}.py"))
        return self.run()

    def run(self, sent=None):
        """AppTest cannot work a component, so what one sends is added to its request."""
        self._dragged = None
        if sent is None:
            self.test.run()
        else:
            states = self.test._tree.get_widget_states()
            states.widgets.append(sent)
            self.test._run(states)
        assert [error.message for error in self.test.exception] == []
        return self._checked()

    def _checked(self):
        assert not re.search(r"(?<!“)\b(nan|NaN|None|inf|null)\b", self.text)
        return self

    @property
    def sent(self):
        """Every part by name, also those of scripts and of closed sections."""
        return self._dragged or next((data["parts"] for _, data in self.parts("delivery")), {})

    @property
    def frame(self):
        """The parts that have a place, by name and in the page's order."""
        sent = self.sent
        names = [data["name"] for _, data in self.parts("place")] + ["stepper"]
        return {name: sent[name] for name in names if name in sent}

    @property
    def text(self):
        """With bold text and code marked as in Markdown."""
        kinds = ("markdown", "caption", "text", "info", "warning", "error")
        texts = [element.value for kind in kinds for element in getattr(self.test, kind)]
        texts += [" ".join(row) for table in self.tables for row in table]
        for part in self.frame.values():
            if part.get("look") not in (None, "table"):
                marked = re.sub("</?code>", "`", re.sub("</?strong>", "**", part["html"]))
                texts.append(html.unescape(re.sub("<[^>]*>", "", marked)))
        return "\n".join(texts).replace("\u00a0", " ").replace("\u2060", "").replace("\\", "")

    @property
    def tables(self):
        """Each is a list of rows of text, the head first."""
        return [
            [
                list(map(html.unescape, re.findall(r"<t[hd]\b[^>]*>([^<]*)", row)))
                for row in part["html"].split("<tr>")[1:]
            ]
            for part in self.frame.values()
            if part.get("look") == "table"
        ]

    @property
    def figures(self):
        """Checked by Plotly, which the pages skip for speed."""
        return [go.Figure(chart["figure"]) for chart in self.charts.values()]

    @property
    def charts(self):
        return {name: part for name, part in self.frame.items() if "figure" in part}

    @property
    def sliders(self):
        return {data["label"]: data for _, data in self.parts("slider")}

    def parts(self, kind):
        protos = [part.proto for part in self.test.get("bidi_component")]
        return [(p.id, json.loads(p.bytes)) for p in protos if p.component_name == f"fcm_{kind}"]

    def slide(self, label, value, held=False):
        """A held slider asks the route for a frame, and the page does not run."""
        values = {self.sliders[label]["name"]: value}
        if not held:
            return self.tell(values=values)
        answer = self.ask(values)
        assert answer.status_code == 200, answer.body
        self._dragged = json.loads(answer.body)
        return self._checked()

    def ask(self, values, **more):
        ticket = self.parts("drag")[0][1]["ticket"]
        request = {"ticket": ticket, "number": next(self._moves), "values": values, **more}
        return route.answer(json.dumps(request).encode())

    def tell(self, **word):
        sent = json.dumps({"message": {"number": next(self._moves), "values": {}, **word}})
        return self.run(WidgetState(id=self.parts("drag")[0][0], json_value=sent))

    def click(self, chart, customdata):
        part = next(part for part, data in self.parts("place") if data["name"] == chart)
        events = json.dumps([{"event": "click", "value": {"customdata": customdata}}])
        return self.run(WidgetState(id=_make_trigger_id(part, "events"), json_trigger_value=events))

    def press(self, label):
        next(button for button in self.test.button if button.label.startswith(label)).click()
        return self.run()
