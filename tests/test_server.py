import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from websockets.sync.client import connect

from tests.driving import DASHBOARD, ROOT, serve, streamlit_run
from tests.student import Student

PAGES = ["simulate", "dependence", "likelihood", "compare"] * 2


@pytest.mark.slow
@pytest.mark.parametrize("command", [DASHBOARD, streamlit_run(ROOT / "app.py")])
def test_a_class_arrives_together_at_a_fresh_server(command):
    together = threading.Barrier(len(PAGES))

    def attend(number, page):
        with connect(f"ws{server.url[4:]}/_stcore/stream", proxy=None) as socket:
            student = Student(server.url, socket)
            together.wait()
            student.open(page, "source=upload&replicates=10")
            student.upload(f"student{number}x", b">r\n" + b"ACGGT" * 100)
            assert student.errors == []
            return [n for n in range(len(PAGES)) if f"student{n}x".encode() in student.text]

    with serve(command) as server, ThreadPoolExecutor(len(PAGES)) as pool:
        assert list(pool.map(attend, range(len(PAGES)), PAGES)) == [[n] for n in range(len(PAGES))]
        assert "Traceback" not in server.log()
