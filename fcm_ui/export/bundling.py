"""The browser's modules joined into one classic script, since no module loads from `file:`."""

import graphlib
import json
import re
from pathlib import Path

from fcm_ui.live import scripts

_IMPORT = re.compile(r'^import (?:(\{[\w\s,]*\}) from )?"[\w./]*/(\w+)\.js";', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:const|class|function|async function) (\w+))", re.MULTILINE)
_DEFAULT = re.compile(r"^export default ", re.MULTILINE)
_LEFT_OVER = re.compile(r"^(?:import|export)\b.*|\bimport\(.*", re.MULTILINE)


def offline_files() -> dict[str, Path]:
    """Return the files of each folder named `offline`, by name. Only pages on a disk use them."""
    return {path.name: path for path in scripts.PACKAGE.glob("*/offline/*")}


def script(entry: str) -> str:
    """Join a module of `offline_files` with all that it imports.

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
    paths = (*scripts.files().values(), *offline_files().values())
    sources = {path.stem: path.read_text("utf-8") for path in paths if path.suffix == ".js"}
    mounted = [name for name in sorted(sources) if _DEFAULT.search(sources[name])]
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
    """Write a module that lists each script that can be mounted, and its body if it has one."""
    lines = [f'import "./{name}.js";' for name in names]
    lines.append("export const parts = {")
    for name in names:
        kinds = ("html", "css") if scripts.has_body(name) else ()
        body = {kind: scripts.files()[f"{name}.{kind}"].read_text("utf-8") for kind in kinds}
        lines.append(f"  {name}: {{ script: modules.{name}.default, ...{json.dumps(body)} }},")
    return "\n".join([*lines, "};"])


def _wrapped(name: str, source: str) -> str:
    exported = _EXPORT.findall(source)
    source = _IMPORT.sub(lambda m: f"const {m[1]} = modules.{m[2]};" if m[1] else "", source)
    source, has_default = _DEFAULT.subn("const byDefault = ", _EXPORT.sub("", source))
    source = source.replace("import.meta.url", "home")
    if left := _LEFT_OVER.search(source):
        raise ValueError(f"{name}.js cannot be joined at: {left[0]}")
    if has_default:
        exported.append("default: byDefault")
    return f"modules.{name} = (() => {{\n{source}\nreturn {{ {', '.join(exported)} }};\n}})();"
