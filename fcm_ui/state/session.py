"""One user's settings, kept across pages and mirrored in the URL.

Streamlit's own binding of a widget to the URL drops a bad value without a word, and forgets a
setting whose widget is not on the page. So the values live here, and widgets only show them.
"""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from fcm_ui.state.settings import ALL, Setting, Value, as_text


def get(setting: Setting[Value]) -> Value:
    return st.session_state.get("values", {}).get(setting.name, setting.default)


def put(setting: Setting[Value], value: Value) -> None:
    st.session_state.setdefault("values", {})[setting.name] = value
    st.session_state["changed"] = True


def checked(setting: Setting[Value], value: Any) -> Value | None:
    """A value that came from the browser; or None, with a notice that says why not."""
    try:
        return setting.rule.parse(as_text(tuple(value) if isinstance(value, list) else value))
    except ValueError:
        notify(f"That was not taken: it must be {setting.rule.words}.")
        return None


def take(setting: Setting[Any], value: Any) -> None:
    if (value := checked(setting, value)) is not None:
        put(setting, value)


def put_all(values: Mapping[Setting[Any], Any]) -> None:
    """Go to these settings, with every other one at its default."""
    st.session_state["values"] = {setting.name: value for setting, value in values.items()}
    st.session_state["changed"] = True
    st.session_state["jumps"] = jumps() + 1


def jumps() -> int:
    """Counts the times that a link or a lesson has replaced the settings."""
    return st.session_state.get("jumps", 0)


def bound(
    setting: Setting[Any],
    key: str | None = None,
    shown: Callable[[Any], Any] = lambda value: value,
    taken: Callable[[Any], Any] = lambda value: value,
) -> dict[str, Any]:
    """The `key` and `on_change` that make a widget show a setting and change it."""
    key, value = key or setting.name, shown(get(setting))
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value

    def change() -> None:
        if (new := st.session_state[key]) is not None:
            take(setting, taken(new))

    return {"key": key, "on_change": change}


def note_held(move: int) -> None:
    st.session_state["held_next"] = move


def held_move() -> int:
    """If a slider that is still held asked for this run, the number of its move; or else 0."""
    return st.session_state.get("held", 0)


def is_on_phone() -> bool:
    if "on_phone" not in st.session_state:
        st.session_state["on_phone"] = "Mobi" in st.context.headers.get("User-Agent", "")
    return st.session_state["on_phone"]


def notify(text: str) -> None:
    st.session_state.setdefault("notices", []).append(text)


def take_notices() -> list[str]:
    return st.session_state.pop("notices", [])


def link() -> dict[str, str]:
    """The settings that differ from their defaults, as a URL holds them."""
    values = st.session_state.get("values", {})
    return {n: as_text(values[n]) for n, s in ALL.items() if values.get(n, s.default) != s.default}


def synchronise() -> None:
    """Follow the URL if the user opened a link or went back; then write the settings to it."""
    st.session_state["held"] = st.session_state.pop("held_next", 0)
    if held_move():  # a whole drag is one step of the browser's history
        return
    found = {name: text for name, text in st.query_params.to_dict().items() if name in ALL}
    # A change of page empties the URL, and a quick second change can still carry the older one.
    # So an empty URL means the defaults only when Back or Forward led to it.
    changed = st.session_state.pop("changed", False)
    went_back = (run := get_script_run_ctx()) is not None and run.is_history_navigation
    if went_back or (found and not changed and found != st.session_state.get("url")):
        put_all(_parsed(found))
        del st.session_state["changed"]
    st.session_state["url"] = wanted = link()
    if wanted != found:
        st.query_params.from_dict(wanted)


def arrive(page: str) -> None:
    """Streamlit leaves the URL as it was when a link leads to the page that is already open."""
    last_page, last_jumps = st.session_state.get("arrival", (None, 0))
    if page == last_page and jumps() != last_jumps:
        st.query_params.from_dict(link())
    st.session_state["arrival"] = page, jumps()


def _parsed(found: dict[str, str]) -> dict[Setting[Any], Any]:
    values = {}
    for name, text in found.items():
        setting = ALL[name]
        try:
            values[setting] = setting.rule.parse(text)
        except ValueError:
            notify(
                f"The link's {name} = “{text[:40]}” was not used: it must be {setting.rule.words}. "
                f"It fell back to {as_text(setting.default) or 'nothing'}."
            )
    return values
