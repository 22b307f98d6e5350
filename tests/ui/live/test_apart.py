"""The framework knows no page and nothing of finite-context models."""

import ast
import re

from fcm_ui.live import scripts
from fcm_ui.views.catalogue import PAGES

LIVE = scripts.PACKAGE / "live"
FILES = [path for path in LIVE.rglob("*.*") if path.suffix in (".py", ".js", ".css", ".html")]
SUBJECT = r"pami|markov|alpha\b|α|bitrate|\bbps|likelihood|lesson|rival|stepper|\bmodels?\b"
SUBJECT += r'|symbol(?!: "square")'  # but for Plotly's word for a marker's shape


def test_it_imports_nothing_else_of_the_project():
    imported = set()
    for path in LIVE.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                imported |= {f"{'.' * node.level}{node.module}.{one.name}" for one in node.names}
            elif isinstance(node, ast.Import):
                imported |= {one.name for one in node.names}
    assert "fcm_ui.live.parts.Parts" in imported
    assert [name for name in imported if re.match(r"\.|pages|fcm_(?!ui\.live\.)", name)] == []


def test_its_scripts_import_only_each_other():
    found = {
        name for path in FILES for name in re.findall(r'from "(.*?)"', path.read_text("utf-8"))
    }
    assert "./drag.js" in found and all((LIVE / "static" / name).exists() for name in found)
    assert [name for name in found if ".." in name] == []


def test_it_names_no_page_and_no_term_of_the_subject():
    names = "|".join(PAGES.keys() - {"step", "start"})  # a slider has a step, and a row a start
    pattern = re.compile(rf"""["'/-]({names})\b|{SUBJECT}""", re.IGNORECASE)
    assert len(FILES) > 20
    assert {p.name: m[0] for p in FILES if (m := pattern.search(p.read_text("utf-8")))} == {}


def test_every_scripts_imports_lead_to_a_file_that_is_served():
    served = set(scripts.files().values())
    for path in (one for one in served if one.suffix == ".js"):
        for name in re.findall(r'from "(.*?)"', path.read_text("utf-8")):
            assert (path.parent / name).resolve() in {one.resolve() for one in served}, path.name
