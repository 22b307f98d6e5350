"""A lesson's pictures. None may run a script or fetch anything, even if it is opened by itself."""

import hashlib
import re
from pathlib import Path

from defusedxml import ElementTree

from fcm_core import InputError

ENDINGS = (".png", ".jpg", ".jpeg", ".gif", ".webp", ".svg")
_MOST_MB = 5
_STARTS = {".png": b"\x89PNG", ".jpg": b"\xff\xd8\xff", ".gif": b"GIF8", ".webp": b"RIFF"}
_XHTML = "{http://www.w3.org/1999/xhtml}"
_LABELS = {"div", "span", "p", "b", "i", "u", "br", "sub", "sup", "font"}  # as diagrams have them
_ACTIVE = re.compile(r"javascript:|@import|url\((?![\"']?(#|data:))", re.IGNORECASE)


def read(path: Path) -> tuple[str, bytes]:
    """Return a name that only this content has, and the content, or raise `InputError`."""
    with path.open("rb") as file:
        content = file.read(_MOST_MB * 1_000_000 + 1)
    if len(content) > _MOST_MB * 1_000_000:
        raise InputError(f"“{path.name}” is over {_MOST_MB} MB. Save it smaller.")
    ending = next((ending for ending, start in _STARTS.items() if content.startswith(start)), "")
    if not ending and path.suffix.lower() != ".svg":
        raise InputError(f"“{path.name}” is not a PNG, JPEG, GIF, WebP or SVG picture.")
    if not ending and (cause := _unsafe(content)):
        raise InputError(f"“{path.name}” {cause}. Save it as a plain SVG, or as a PNG.")
    return hashlib.sha256(content).hexdigest()[:16] + (ending or ".svg"), content


def _unsafe(svg: bytes) -> str:
    try:
        root = ElementTree.fromstring(svg)
    except (ElementTree.ParseError, ValueError, LookupError):
        root = None
    if root is None or root.tag != "{http://www.w3.org/2000/svg}svg":
        return "cannot be read as SVG"
    active = "holds a script or refers to another file"
    if b"<?xml-stylesheet" in svg.replace(b"\0", b""):
        return active
    for element in root.iter():
        tag = _bare(element.tag)
        if tag == "script" or (element.tag.startswith(_XHTML) and tag not in _LABELS):
            return active
        values = [*element.attrib.values(), "".join(element.itertext()) if tag == "style" else ""]
        if any(_ACTIVE.search("".join(value.split())) for value in values):
            return active
        for name, value in element.attrib.items():
            allowed = ("#", "https://", "http://") if tag == "a" else ("#", "data:image/")
            if name.startswith("on") or (_bare(name) == "href" and not value.startswith(allowed)):
                return active
    return ""


def _bare(name: str) -> str:
    return name.rpartition("}")[2]
