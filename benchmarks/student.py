"""One user, who speaks Streamlit's protocol as a browser does but draws nothing."""

import itertools
import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection, connect

Waits = dict[str, float]  # the seconds to the first "chart", the first "boxes" and the whole "page"
_CUT_SHORT = ForwardMsg.FINISHED_EARLY_FOR_RERUN


class Student:
    def __init__(self, url: str, socket: ClientConnection) -> None:
        self.url, self.socket = url, socket
        self.errors: list[str] = []
        self.text = bytearray()  # all that the last request brought
        self._page = self._query = self._session = ""
        self._widgets: dict[str, str] = {}
        self._charts: list[bytes] = []
        self._moves = itertools.count(1)

    @property
    def figures(self) -> list[Any]:
        """As they stand on the page now."""
        sent = map(json.loads, self._charts)
        return list({chart["name"]: chart["figure"] for chart in sent}.values())

    def open(self, page: str, query: str) -> Waits:
        self._page, self._query = page, query
        return self._rerun([])

    def slide(self, label: str, value: Any, held: bool = False) -> Waits:
        move = {"value": value, "held": held, "number": next(self._moves)}
        state = WidgetState(id=self._widgets[label], json_value=json.dumps({"move": move}))
        return self._rerun([state])

    def upload(self, name: str, data: bytes) -> Waits:
        request = BackMsg()
        request.file_urls_request.session_id = self._session
        request.file_urls_request.file_names.append(name)
        self.socket.send(request.SerializeToString())
        while not (message := self._receive()).HasField("file_urls_response"):
            pass
        urls = message.file_urls_response.file_urls[0]
        with requests.Session() as http:
            http.trust_env = False  # loopback needs no proxy
            token = http.get(f"{self.url}/_stcore/health").cookies["_streamlit_xsrf"]
            files, headers = {name: (name, data)}, {"X-Xsrftoken": str(token)}
            http.put(self.url + urls.upload_url, files=files, headers=headers).raise_for_status()
        state = WidgetState(id=self._widgets["Upload a sequence"])
        state.file_uploader_state_value.uploaded_file_info.add(
            name=name, size=len(data), file_id=urls.file_id, file_urls=urls
        )
        return self._rerun([state])

    def _rerun(self, states: list[WidgetState]) -> Waits:
        request = BackMsg()
        request.rerun_script.page_name = self._page
        request.rerun_script.query_string = self._query
        request.rerun_script.widget_states.widgets.extend(states)
        waits: Waits = {}
        self.text, start = bytearray(), time.perf_counter()
        self.socket.send(request.SerializeToString())
        while True:
            message = self._receive()
            kind, waited = message.WhichOneof("type"), time.perf_counter() - start
            if kind == "script_finished" and message.script_finished != _CUT_SHORT:
                if "chart" not in waits:
                    self.errors.append(f"No chart on {self._page}?{self._query}")
                return waits | {"page": waited}
            if kind == "new_session":
                self._session = message.new_session.initialize.session_id or self._session
                self._charts = []
            elif kind == "page_info_changed":
                self._query = message.page_info_changed.query_string
            elif chart := self._note(message.delta.new_element):
                waits.setdefault("chart", waited)
                if b'"type":"box"' in chart:
                    waits.setdefault("boxes", waited)

    def _receive(self) -> ForwardMsg:
        frame = self.socket.recv(timeout=120, decode=False)
        self.text += frame
        return ForwardMsg.FromString(frame)

    def _note(self, element: Any) -> bytes | None:
        """Returns a chart's data."""
        part = element.bidi_component
        if part.component_name == "fcm_chart":
            self._charts.append(part.bytes)
            return part.bytes
        if part.component_name == "fcm_slider":
            self._widgets[json.loads(part.bytes)["label"]] = part.id
        elif element.HasField("file_uploader"):
            self._widgets[element.file_uploader.label] = element.file_uploader.id
        elif element.HasField("exception"):
            self.errors.append(element.exception.message)
        return None


@contextmanager
def attending(url: str) -> Iterator[Student]:
    with connect(f"ws{url[4:]}/_stcore/stream", proxy=None, max_size=None) as socket:
        yield Student(url, socket)
