"""The size that an uploader states is the size that the server takes, however it was started."""

import re
from contextlib import contextmanager

import pytest
import requests
from websockets.sync.client import connect

from tests.driving import DASHBOARD, ROOT, serve, streamlit_run
from tests.student import Student

MEGABYTE = 1 << 20  # as a browser on Windows counts, which is the larger
RUN = streamlit_run(ROOT / "app.py")


class Uploader(Student):
    """Notes the limit that a page's uploader states."""

    def _note(self, element):
        if element.HasField("file_uploader"):
            self.stated = element.file_uploader.max_upload_size_mb
        return super()._note(element)

    def is_taken(self, size):
        try:
            self.upload("large.txt", bytes(size))
        except requests.ConnectionError:  # the refusal came before all was sent
            return False
        except requests.HTTPError as error:
            assert error.response.status_code == 413
            return False
        return True


@contextmanager
def visiting(command, **variables):
    with (
        serve(command, **variables) as server,
        connect(f"ws{server.url[4:]}/_stcore/stream", proxy=None) as socket,
    ):
        yield Uploader(server.url, socket)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "variables"),
    [((*DASHBOARD, "--max-symbols", "11000000"), {}), (RUN, {"FCM_LAB_MAX_SYMBOLS": "11000000"})],
    ids=["fcm-lab app", "streamlit run"],
)
def test_the_server_takes_what_the_uploaders_state_and_no_more(command, variables):
    with visiting(command, **variables) as user:
        user.open("study", "sequences=10")
        assert user.stated == 220  # Streamlit by itself stops at 200
        user.open("simulate", "source=upload")
        assert user.stated == 55
        assert not user.is_taken(222 * MEGABYTE)
        assert user.is_taken(220 * MEGABYTE)
        assert re.search(rb"limit of 55\W+MB", user.text)


@pytest.mark.slow
def test_a_lower_limit_that_the_host_gave_streamlit_is_the_one_stated():
    with visiting(DASHBOARD, STREAMLIT_SERVER_MAX_UPLOAD_SIZE="3") as user:
        user.open("simulate", "source=upload")
        assert user.stated == 3
        assert not user.is_taken(4 * MEGABYTE)
