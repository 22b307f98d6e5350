import io
import sys

import plotly.io
import pytest

from fcm_cli.main import main
from fcm_ui.lessons import active
from tests.dashboard import App

plotly.io.renderers.default = ""  # so that `show` in a page's Python opens no browser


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

    served = active.course()
    yield run
    active.activate(served)  # a command may have put another course in its place
