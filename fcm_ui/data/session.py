"""One user's settings, kept across pages and mirrored in the URL.

Streamlit's own binding of a widget to the URL drops a bad value without a word, and forgets a
setting whose widget is not on the page. So the values live here, and widgets only show them.
"""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from fcm_ui.data.scene import Scene
from fcm_ui.data.settings import PRESENT
from fcm_ui.live.setting import IN_LINKS, Setting, Value, as_query, as_text


def get(setting: Setting[Value]) -> Value:
    """Return this user's value of a setting, or its default."""
    return st.session_state.get("values", {}).get(setting.name, setting.default)


def put(setting: Setting[Value], value: Value) -> None:
    """Set a value that is known to be valid. The link follows on the next run."""
    st.session_state.setdefault("values", {})[setting.name] = value
    st.session_state["changed"] = True


def reset(*settings: Setting[Any]) -> None:
    """Put these settings back to their defaults."""
    for setting in settings:
        put(setting, setting.default)


def take(setting: Setting[Any], value: Any) -> None:
    """Set a value that came from the browser, or else leave a notice that says why not."""
    try:
        put(setting, setting.checked(value))
    except ValueError as error:
        notify(str(error))


def values() -> dict[str, Any]:
    """Return a copy of the values that have been set, by name."""
    return dict(st.session_state.get("values", {}))


def own() -> dict[str, Any]:
    """Return what pages need of this user that no link carries. Replace a value, never edit it."""
    return st.session_state.setdefault("own", {})


def put_all(values: Mapping[Setting[Any], Any]) -> None:
    """Go to these settings, with every other one at its default. Present stays as it is."""
    values = {PRESENT: get(PRESENT), **values}
    st.session_state["values"] = {setting.name: value for setting, value in values.items()}
    st.session_state["changed"] = True
    st.session_state["jumps"] = jumps() + 1


def jumps() -> int:
    """Count the times that a link or a lesson has replaced the settings."""
    return st.session_state.get("jumps", 0)


def bound(
    setting: Setting[Any],
    key: str | None = None,
    shown: Callable[[Any], Any] = lambda value: value,
    taken: Callable[[Any], Any] = lambda value: value,
) -> dict[str, Any]:
    """Return the arguments that make a widget show a setting and change it."""
    key, value = key or setting.name, shown(get(setting))
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value

    def change() -> None:
        if (new := st.session_state[key]) is not None:
            take(setting, taken(new))

    # So that each run sends the value until the browser has it. A widget that loads only after a
    # second run would start at its own default, and report that as the user's choice.
    return {"key": key, "on_change": change, "persist_state": "session"}


def is_on_phone() -> bool:
    """Tell whether to lay pages out for a small screen."""
    if "on_phone" not in st.session_state:
        st.session_state["on_phone"] = "Mobi" in st.context.headers.get("User-Agent", "")
    return st.session_state["on_phone"] or st.session_state.get("narrow", False)


def notify(text: str) -> None:
    """Keep a notice, in plain text, for the top of the next page that is shown."""
    st.session_state.setdefault("notices", []).append(text)


def take_notices() -> list[str]:
    """Return the notices that are waiting, and forget them."""
    return st.session_state.pop("notices", [])


def scene() -> Scene:
    """Return this user's settings and data, as a page's functions take them."""
    return Scene(values(), dict(own()), is_on_phone())


def link(changes: Mapping[Setting[Any], Any] | None = None) -> dict[str, str]:
    """Return the query of a link to this user's settings, after any `changes`."""
    return as_query(values() | {setting.name: value for setting, value in (changes or {}).items()})


def offered(query: Mapping[str, str]) -> dict[str, str]:
    """Note that this page has a link with this query, so that it counts if it is followed."""
    if query not in (links := st.session_state.setdefault("offered", [])):
        links.append(dict(query))
    return dict(query)


def synchronise(completed: Callable[[], Mapping[str, Any]]) -> None:
    """Follow the URL if the user opened a link or went back; then write the settings to it.

    In between, `completed` gives the values, by name, that a link leaves to the server.
    """
    found = {name: text for name, text in st.query_params.to_dict().items() if name in IN_LINKS}
    # A change of page empties the URL, and a run that was asked for just after a change still
    # carries the older one. So a new URL counts only where the user can have chosen it.
    changed, last = st.session_state.pop("changed", False), st.session_state.get("url")
    went_back = _went_back()
    is_chosen = last is None or went_back is None or found in st.session_state.get("offered", ())
    if went_back or (is_chosen and found and not changed and found != last):
        put_all(({PRESENT: PRESENT.default} if went_back else {}) | _parsed(found))
        del st.session_state["changed"]
    st.session_state.setdefault("values", {}).update(completed())
    st.session_state["url"] = wanted = link()
    if wanted != found:
        st.query_params.from_dict(wanted)


def _went_back() -> bool | None:
    """Tell whether Back or Forward began this run, or None if Streamlit no longer says.

    It has no public way to say so. With None, Back stops short of the default view.
    """
    try:
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        return getattr(get_script_run_ctx(), "is_history_navigation", None)
    except ImportError:
        return None


def arrive(page: str) -> None:
    """Note the page that is open, and write its URL if a link led to that very page.

    Streamlit would then leave the URL as it was.
    """
    last_page, last_jumps = st.session_state.get("arrival", (None, 0))
    if page != last_page:
        st.session_state.pop("offered", None)
    elif jumps() != last_jumps:
        st.query_params.from_dict(link())
    st.session_state["arrival"] = page, jumps()


def _parsed(found: dict[str, str]) -> dict[Setting[Any], Any]:
    values = {}
    for name, text in found.items():
        setting = IN_LINKS[name]
        try:
            values[setting] = setting.rule.parse(text)
        except ValueError:
            notify(
                f"The link's {name} = “{text[:40]}” was not used: it must be {setting.rule.words}. "
                f"It fell back to {as_text(setting.default) or 'nothing'}."
            )
    return values
