"""One user, who speaks Streamlit's protocol as a browser does but draws nothing."""

import time
from typing import Any

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection


class Student:
    def __init__(self, url: str, socket: ClientConnection) -> None:
        self.url, self.socket = url, socket
        self.errors: list[str] = []
        self.text = b""  # all that the last run sent
        self._page = self._query = self._session = ""
        self._widgets: dict[str, str] = {}

    def open(self, page: str, query: str) -> tuple[float, float]:
        self._page, self._query = page, query
        return self._rerun([])

    def slide(self, label: str, value: float) -> tuple[float, float]:
        state = WidgetState(id=self._widgets[label])
        state.double_array_value.data.append(value)
        return self._rerun([state])

    def upload(self, name: str, data: bytes) -> tuple[float, float]:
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

    def _rerun(self, states: list[WidgetState]) -> tuple[float, float]:
        """The seconds to the first chart, and to the end of the run."""
        request = BackMsg()
        request.rerun_script.page_name = self._page
        request.rerun_script.query_string = self._query
        request.rerun_script.widget_states.widgets.extend(states)
        self.text, first, start = b"", None, time.perf_counter()
        self.socket.send(request.SerializeToString())
        while True:
            message = self._receive()
            kind, waited = message.WhichOneof("type"), time.perf_counter() - start
            if kind == "script_finished" and not message.script_finished:
                if first is None:
                    self.errors.append(f"No chart on {self._page}?{self._query}")
                return first or waited, waited
            if kind == "new_session":
                self._session = message.new_session.initialize.session_id
            elif kind == "page_info_changed":
                self._query = message.page_info_changed.query_string
            elif self._note(message.delta.new_element) == "fcm_chart":
                first = first or waited

    def _receive(self) -> ForwardMsg:
        frame = self.socket.recv(timeout=120, decode=False)
        self.text += frame
        return ForwardMsg.FromString(frame)

    def _note(self, element: Any) -> str | None:
        kind = element.WhichOneof("type")
        if kind in ("slider", "file_uploader"):
            self._widgets[getattr(element, kind).label] = getattr(element, kind).id
        elif kind == "exception":
            self.errors.append(element.exception.message)
        return element.bidi_component.component_name
