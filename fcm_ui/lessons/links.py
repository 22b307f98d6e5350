"""The page and the settings of an address that was copied from the browser."""

import re
import unicodedata
from collections.abc import Collection
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from fcm_core import InputError
from fcm_core.examples import EXAMPLES, LANGUAGES
from fcm_ui.data import identifying
from fcm_ui.data import settings as s
from fcm_ui.lessons.faults import instead
from fcm_ui.lessons.surroundings import Surroundings
from fcm_ui.live.setting import IN_LINKS, Setting
from fcm_ui.views.catalogue import HOME, PAGES

_LOCALHOST = re.compile(r"(?i)(https?://)?(localhost|127\.0\.0\.1|0\.0\.0\.0)(:\d+)?(?![^/?#])")
_OF_A_LESSON = (s.LESSON.name, s.VARIANT.name)


def parsed(link: str, files: Collection[str] = ()) -> tuple[str, dict[str, Any]]:
    """Read an address as the dashboard would, but refuse what it would pass over.

    Parameters
    ----------
    link : str
        With or without a host and a base path.
    files : collection of str
        The names of the course's own sequences.

    Returns
    -------
    page : str
    settings : dict
        Values by name. The lesson that the address was copied from is left out.

    Examples
    --------
    >>> parsed("http://localhost:8501/overview?k=2&lesson=pami")
    ('overview', {'k': 2})
    """
    try:
        parts = urlsplit(link.strip())
    except ValueError:
        raise InputError("The link is not an address. Copy it from the browser.") from None
    if not (page := _page(parts.path)):
        raise InputError("The link must lead to a page other than Start, such as /overview.")
    if page not in PAGES:
        raise InputError(f"There is no page “{page}”. {instead(page, PAGES)}")
    values = {}
    for name, text in parse_qsl(parts.query, keep_blank_values=True):
        if name not in IN_LINKS:
            advice = instead(name, IN_LINKS, "docs/links.md lists them.")
            raise InputError(f"A link has no setting “{name}”. {advice}")
        if name not in _OF_A_LESSON:
            values[name] = _value(IN_LINKS[name], text, files)
    return page, values


def in_text(address: str, around: Surroundings) -> str:
    """Return where a link in a lesson's text leads, or raise `InputError`.

    That is the web, or within the lab /PAGE, /PAGE?SETTINGS or /?lesson=NAME.
    """
    if own := _LOCALHOST.match(address):
        address = "/" + address[own.end() :].removeprefix("/")
    elif address.lower().startswith(("https://", "http://", "mailto:")):
        return address
    path, _, query = address.partition("#")[0].partition("?")
    if path.lower().endswith((".md", ".markdown")):
        if not (name := around.lessons.get(around.file(path))):
            raise InputError(f"“{path}” is not one of the course's lessons.")
        return f"/?{urlencode({s.LESSON.name: name})}"
    page, pairs = _page(path), parse_qsl(query, keep_blank_values=True)
    if not path.startswith("/") or (page and page not in PAGES):
        advice = instead(path, (f"/{page}" for page in PAGES))
        raise InputError(f"“{address[:80]}” is neither a page nor a web address. {advice}")
    if page:
        parsed(address, around.files)
        pairs = [pair for pair in pairs if pair[0] not in _OF_A_LESSON]
    else:
        pairs = [pair for pair in pairs if pair[0] in _OF_A_LESSON]
        if (name := dict(pairs).get(s.LESSON.name)) and name not in around.lessons.values():
            advice = instead(name, around.lessons.values(), "“course check” lists them.")
            raise InputError(f"No lesson is named “{name}”. {advice}")
    return f"/{page}?{urlencode(pairs)}" if pairs else f"/{page or HOME.name}"


def called(address: str) -> str:
    """Return what to call an address that `in_text` gave, or "" if it is on the web."""
    if not address.startswith("/"):
        return ""
    path, _, query = address.partition("?")
    lesson = dict(parse_qsl(query)).get(s.LESSON.name)
    return f"the lesson “{lesson}”" if lesson else PAGES[_page(path) or HOME.name].title


def _page(path: str) -> str:
    """Return the page that a path ends in, or "" for the first."""
    page = path.rstrip("/").rpartition("/")[2].removesuffix(".html")
    return "" if page in (HOME.name, "index") else page


def _value(setting: Setting[Any], text: str, files: Collection[str]) -> Any:
    """Parse a link's value. A setting's own rule would know only the served course's files."""
    if setting is s.PIN and text:
        pins = [one.partition(",") for one in text.split(";;")]
        plain = ";;".join(s.SOURCE.default + comma + rest for _, comma, rest in pins)
        sources = (_source(source, ("simulated", "table"), files) for source, _, _ in pins)
        both = zip(sources, _checked(setting, plain, text).values, strict=True)
        return s.PerPin(tuple((source, *values[1:]) for source, values in both))
    if setting is s.SOURCE:
        return _source(text, ("simulated", "table"), files)
    if setting in (identifying.REFERENCES, identifying.TARGETS):
        if len(names := identifying.names_in(text)) > identifying.MOST_NAMED:
            raise InputError(f"The link's {setting.name} are more than {identifying.MOST_NAMED}.")
        return tuple(_source(name, tuple(LANGUAGES), files) for name in names)
    if setting is identifying.FILES and text == "upload":
        return _source(text, (), files)  # which refuses it
    if setting is s.AGAINST:
        return _source(text, ("rest", "simulated"), files)
    return _checked(setting, text, text)


def _checked(setting: Setting[Any], text: str, shown: str) -> Any:
    try:
        return setting.rule.parse(text)
    except ValueError:
        words = setting.rule.words
        raise InputError(f"The link's {setting.name} is “{shown[:40]}”, not {words}.") from None


def _source(name: str, kinds: tuple[str, ...], files: Collection[str]) -> str:
    name, known = unicodedata.normalize("NFC", name), (*files, *EXAMPLES, *kinds)
    if name in ("paste", "upload"):
        raise InputError(
            "A link never carries pasted or uploaded data. Put the file in the course's folder "
            "“data”, and name it in the link: source=rain for data/rain.csv."
        )
    if name not in known:
        raise InputError(f"No sequence is named “{name}”. {instead(name, dict.fromkeys(known))}")
    return name
