"""The browser's modules joined into one classic script, since no module loads from `file:`."""

import graphlib
import json
import re
from pathlib import Path

from fcm_ui.live.route import STATIC

OFFLINE = Path(__file__).with_name("offline")

_IMPORT = re.compile(r'^import (?:(\{[\w\s,]*\}) from )?"[\w./]*/(\w+)\.js";', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:const|class|function|async function) (\w+))", re.MULTILINE)
_DEFAULT = re.compile(r"^export default ", re.MULTILINE)
_LEFT_OVER = re.compile(r"^(?:import|export)\b.*|\bimport\(.*", re.MULTILINE)


def script(entry: str) -> str:
    """Join a module of `offline/` with all that it imports.

    Parameters
    ----------
    entry : str
        The module's name. It may import `parts.js`, which is made here.

    Returns
    -------
    str
        A script that may also stand inside a page.

    Examples
    --------
    >>> "import {" in script("report")
    False
    """
    paths = (*STATIC.glob("*.js"), *OFFLINE.glob("*.js"))
    sources = {path.stem: path.read_text("utf-8") for path in paths}
    mounted = [p.stem for p in sorted(STATIC.glob("*.js")) if _DEFAULT.search(sources[p.stem])]
    sources["parts"] = _parts(mounted)
    needs: dict[str, list[str]] = {}
    waiting = [entry]
    while waiting:
        if (name := waiting.pop()) not in needs:
            needs[name] = [module for _, module in _IMPORT.findall(sources[name])]
            waiting += needs[name]
    order = graphlib.TopologicalSorter(needs).static_order()
    body = "\n".join(_wrapped(name, sources[name]) for name in order)
    head = (
        '"use strict";\nconst modules = {};\nconst home = document.currentScript.src || location;'
    )
    return f"(() => {{\n{head}\n{body}\n}})();\n".replace("</script", r"<\/script")


def _parts(names: list[str]) -> str:
    """A module that lists each part's script, and its body if it has one."""
    lines = [f'import "./{name}.js";' for name in names]
    lines.append("export const parts = {")
    for name in names:
        files = {kind: STATIC / f"{name}.{kind}" for kind in ("html", "css")}
        body = {kind: path.read_text("utf-8") for kind, path in files.items() if path.exists()}
        lines.append(f"  {name}: {{ script: modules.{name}.default, ...{json.dumps(body)} }},")
    return "\n".join([*lines, "};"])


def _wrapped(name: str, source: str) -> str:
    exported = _EXPORT.findall(source)
    source = _IMPORT.sub(lambda m: f"const {m[1]} = modules.{m[2]};" if m[1] else "", source)
    source, has_default = _DEFAULT.subn("const byDefault = ", _EXPORT.sub("", source))
    source = source.replace("import.meta.url", "home")
    if left := _LEFT_OVER.search(source):
        raise ValueError(f"{name}.js cannot be joined at: {left[0]}")
    exported += ["default: byDefault"] * has_default
    return f"modules.{name} = (() => {{\n{source}\nreturn {{ {', '.join(exported)} }};\n}})();"
