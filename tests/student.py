"""One user, who speaks Streamlit's protocol as a browser does but draws nothing."""

import http.client
import itertools
import json
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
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
        self._sliders: dict[str, str] = {}  # each label's setting
        self._ticket, self._frame = "", b'{"parts":{}}'
        self._moves = itertools.count(1)

    @property
    def figures(self) -> list[Any]:
        """As they stand on the page now."""
        parts = json.loads(self._frame)["parts"].values()
        return [part["figure"] for part in parts if "figure" in part]

    def open(self, page: str, query: str) -> Waits:
        """Within a session, a browser reaches an address of its own only by Back or Forward."""
        self._page, self._query = page, query
        return self._rerun([], by_history=bool(self._session and query))

    def slide(self, label: str, value: Any) -> Waits:
        return self._rerun([self._release(label, value)])

    def tap(self, label: str, value: Any) -> None:
        """Let go, and do not wait."""
        self._request([self._release(label, value)])

    def _release(self, label: str, value: Any) -> WidgetState:
        word = json.dumps({"message": self._move(label, value)})
        return WidgetState(id=self._widgets["drag"], json_value=word)

    def drag(self, label: str, value: Any) -> Waits:
        """One frame, with the slider held."""
        body = json.dumps(self._move(label, value) | {"ticket": self._ticket})
        start = time.perf_counter()
        with closing(http.client.HTTPConnection(self.url.removeprefix("http://"))) as route:
            route.request("POST", "/fcm-lab/frame", body)
            answer = route.getresponse()
            frame = answer.read()
        if answer.status != 200:
            self.errors.append(f"A drag on {self._page} was answered with {answer.status}")
        self.text = bytearray(frame)
        waited = time.perf_counter() - start
        return {"chart": waited} | _marks(frame, waited)

    def _move(self, label: str, value: Any) -> dict[str, Any]:
        return {"number": next(self._moves), "values": {self._sliders[label]: value}}

    def upload(self, name: str, data: bytes) -> Waits:
        request = BackMsg()
        request.file_urls_request.session_id = self._session
        request.file_urls_request.file_names.append(name)
        self.socket.send(request.SerializeToString())
        while not (message := self._receive()).HasField("file_urls_response"):
            pass
        urls = message.file_urls_response.file_urls[0]
        with requests.Session() as web:
            web.trust_env = False  # loopback needs no proxy
            token = web.get(f"{self.url}/_stcore/health").cookies["_streamlit_xsrf"]
            files, headers = {name: (name, data)}, {"X-Xsrftoken": str(token)}
            web.put(self.url + urls.upload_url, files=files, headers=headers).raise_for_status()
        state = WidgetState(id=self._widgets["Upload a sequence"])
        state.file_uploader_state_value.uploaded_file_info.add(
            name=name, size=len(data), file_id=urls.file_id, file_urls=urls
        )
        return self._rerun([state])

    def _request(self, states: list[WidgetState], by_history: bool = False) -> None:
        request = BackMsg()
        request.rerun_script.page_name = self._page
        request.rerun_script.query_string = self._query
        request.rerun_script.is_history_navigation = by_history
        request.rerun_script.widget_states.widgets.extend(states)
        self.socket.send(request.SerializeToString())

    def _rerun(self, states: list[WidgetState], by_history: bool = False) -> Waits:
        waits: Waits = {}
        self.text, start = bytearray(), time.perf_counter()
        self._request(states, by_history)
        while True:
            message = self._receive()
            kind, waited = message.WhichOneof("type"), time.perf_counter() - start
            if kind == "script_finished" and message.script_finished != _CUT_SHORT:
                if "chart" not in waits:
                    self.errors.append(f"No chart on {self._page}?{self._query}")
                return waits | {"page": waited}
            if kind == "new_session":
                self._session = message.new_session.initialize.session_id or self._session
            elif kind == "page_info_changed":
                self._query = message.page_info_changed.query_string
            else:
                waits = _marks(self._note(message.delta.new_element), waited) | waits

    def _receive(self) -> ForwardMsg:
        frame = self.socket.recv(timeout=120, decode=False)
        self.text += frame
        return ForwardMsg.FromString(frame)

    def _note(self, element: Any) -> bytes:
        """Returns a frame's data, if that is what it is."""
        part = element.bidi_component
        if part.component_name == "fcm_delivery":
            self._frame = part.bytes
            return part.bytes
        if part.component_name == "fcm_slider":
            slider = json.loads(part.bytes)
            self._sliders[slider["label"]] = slider["name"]
        elif part.component_name == "fcm_drag":
            self._widgets["drag"], self._ticket = part.id, json.loads(part.bytes)["ticket"]
        elif element.HasField("file_uploader"):
            self._widgets[element.file_uploader.label] = element.file_uploader.id
        elif element.HasField("exception"):
            self.errors.append(element.exception.message)
        return b""


def _marks(frame: bytes, waited: float) -> Waits:
    signs = {"chart": b'"figure":', "boxes": b'"type":"box"'}
    return {what: waited for what, sign in signs.items() if sign in frame}


@contextmanager
def attending(url: str) -> Iterator[Student]:
    with connect(f"ws{url[4:]}/_stcore/stream", proxy=None, max_size=None) as socket:
        yield Student(url, socket)
