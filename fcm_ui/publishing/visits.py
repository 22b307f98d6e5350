"""Run a page of the dashboard with no browser, to learn its layout and how it draws."""

import json
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from streamlit.testing.v1 import AppTest

from fcm_core import InputError
from fcm_ui.data import routes
from fcm_ui.live.drag_state import DrawnPage
from fcm_ui.shell.serving import SCRIPT
from fcm_ui.views import captions

TAKE_AWAY = "take_away"
WORDS = ("markdown", "caption", "info", "success", "warning", "error")
_PATIENCE = 3_600  # seconds; a lesson's study runs to its end


@dataclass(frozen=True)
class Visit:
    """What a page came to.

    Parameters
    ----------
    main, sidebar : Block
        Streamlit's trees of elements.
    drawn : DrawnPage or None
        The page's function and its scene, if it draws anything.
    unfolded : frozenset of str
        The keys of the sections that stood closed, and were opened to see what they hold.
    """

    main: Any
    sidebar: Any
    drawn: DrawnPage | None
    unfolded: frozenset[str]

    @property
    def words(self) -> set[str]:
        """The Markdown that the page's script wrote itself, outside its frame."""
        blocks = (self.main, self.sidebar)
        return {node.value for block in blocks for kind in WORDS for node in block.get(kind)}

    @property
    def caption(self) -> str:
        """How the page named its sequences for a picture that is saved, if it has any."""
        protos = (node.proto for node in self.main.get("bidi_component"))
        sent = (json.loads(one.bytes) for one in protos if one.component_name == "fcm_delivery")
        parts: dict[str, Any] = next((frame["parts"] for frame in sent), {})
        return parts[captions.PART]["value"]["text"] if captions.PART in parts else ""


def visit(page: str, query: Mapping[str, str]) -> Visit:
    """Open a page as a new user would. It must not be called inside a running server.

    Parameters
    ----------
    page : str
    query : mapping
        The settings of its link.

    Returns
    -------
    Visit

    Examples
    --------
    >>> visit("step", {"step_k": "2"}).drawn.scene.values["step_k"]
    2
    """
    app = AppTest.from_file(str(SCRIPT), default_timeout=_PATIENCE)
    app.query_params.update(query)
    _run(app.switch_page(str(routes.script(page))))
    closed = {one.key for one in app.main.expander if one.key and not one.proto.expanded}
    if unfolded := frozenset(closed - {TAKE_AWAY}):
        for key in unfolded:
            app.session_state[key] = True
        _run(app)
    return Visit(app.main, app.sidebar, app.session_state["drag_state"].drawn, unfolded)


def _run(app: AppTest) -> None:
    program = sys.modules["__main__"]
    try:
        app.run()
    finally:  # Streamlit leaves its script there, which a spawned process would then run
        sys.modules["__main__"] = program
    if app.exception:
        raise InputError(app.exception[0].message)
