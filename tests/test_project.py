"""The public surface, the dependencies and the direction of imports."""

import ast
import graphlib
import inspect
import re
import runpy
import subprocess
import sys
import tomllib
from collections import defaultdict
from random import Random

import numpy as np
import pytest
from packaging.utils import canonicalize_name

import fcm_core
import fcm_plot
from fcm_ui.live.setting import IN_LINKS, as_text
from fcm_ui.views.catalogue import PAGES
from tests.driving import ROOT

PIN = runpy.run_path(str(ROOT / ".ci/pin.py"))


def test_requirements_are_those_of_pyproject():
    assert (ROOT / "requirements.txt").read_text().splitlines() == PIN["requirements"]()


def test_each_platform_has_one_tested_version_in_each_range_and_a_later_python_has_none():
    """`.ci/pin.py --check` also follows the libraries' own needs, which takes the network."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    ranges = project["dependencies"] + project["optional-dependencies"]["dev"]
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    for target in PIN["TARGETS"]:
        pins = PIN["applying"](lines, target)
        versions = {pin.name: str(pin.specifier).removeprefix("==") for pin in pins}
        assert len(versions) == len(pins), target
        for wanted in PIN["applying"](ranges, target):
            assert versions[canonicalize_name(wanted.name)] in wanted.specifier, (target, wanted)
        assert PIN["applying"](lines, (target[0], PIN["PYTHONS"].stop)) == []


def test_pins_that_differ_in_any_way_are_merged_without_loss():
    random = Random(0)
    for _ in range(10):
        resolved = {
            target: {"same": "1", "mixed": random.choice("1112")} for target in PIN["TARGETS"]
        }
        lines = list(PIN["merged"](resolved))
        for target, pins in resolved.items():
            found = [f"{pin.name}{pin.specifier}" for pin in PIN["applying"](lines, target)]
            assert found == [f"mixed=={pins['mixed']}", "same==1"]


def test_no_tests_share_a_random_stream():
    """What each drew from it would depend on which tests its worker had run before."""
    modules = [module for name, module in sys.modules.items() if name.startswith("tests.")]
    shared = [
        f"{module.__name__}.{name}"
        for module in modules
        for name, value in vars(module).items()
        if isinstance(value, Random | np.random.Generator | np.random.RandomState)
    ]
    assert sys.modules[__name__] in modules and shared == []


@pytest.mark.slow
def test_the_core_needs_neither_streamlit_nor_plotly():
    code = "import sys, fcm_core.study.features, fcm_core.models.coding; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert not {"streamlit", "plotly", "fcm_ui"} & set(loaded)


def test_imports_form_no_circle_of_modules_or_of_the_dashboards_folders():
    packages = list(ROOT.glob("fcm_*/**/*.py"))
    files = {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in packages}
    modules, folders = defaultdict(set), defaultdict(set)
    for name, path in files.items():
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                named = {node.module, *(f"{node.module}.{one.name}" for one in node.names)}
                modules[name] |= named & files.keys()
        if name.startswith("fcm_ui."):
            own = name.split(".")[1]
            folders[own] |= {m.split(".")[1] for m in modules[name] if "fcm_ui" in m} - {own}
    assert "fcm_core.sequences.origin" in modules["fcm_core.sequences.sequence"]
    assert "data" in folders["controls"]
    for graph in (modules, folders):
        graphlib.TopologicalSorter(graph).prepare()


def test_the_command_line_imports_no_pages_folder():
    assert [
        p.name for p in ROOT.glob("fcm_cli/*.py") if "fcm_ui.views" in p.read_text("utf-8")
    ] == []


def test_no_client_of_the_core_reads_a_private_field_that_is_not_its_own():
    found = []
    for path in (
        p for top in ("fcm_[pu]*", "fcm_cli", "pages") for p in ROOT.glob(f"{top}/**/*.py")
    ):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
        own |= {"_asdict", "_fields", "_replace", "_exit"}  # public, in spite of their looks
        found += [
            f"{path.name}: {ast.unparse(node)}"
            for node in nodes
            if isinstance(node, ast.Attribute)
            and re.match("_[a-z]", node.attr)
            and node.attr not in own
            and ast.unparse(node.value) != "self"
        ]
    assert found == []


def test_every_public_name_has_help_on_its_parameters_or_its_fields():
    lacking = []
    for thing in (getattr(one, name) for one in (fcm_core, fcm_plot) for name in one.__all__):
        help = inspect.getdoc(thing) or ""
        if inspect.isfunction(thing):
            described = re.findall(r"^([\w*, ]+?)(?: :|$)", help.partition("Parameters\n")[2], re.M)
            known = set(re.findall(r"\w+", " ".join(described)))
            lacking += [
                (thing.__name__, p) for p in inspect.signature(thing).parameters if p not in known
            ]
        elif not re.search("(Attributes|Parameters)\n---", help):
            lacking.append(thing.__name__)
    assert lacking == []


def test_the_manuals_links_lead_somewhere():
    def anchors(path):
        headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings}

    broken = []
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        text = re.sub(r"`[^`\n]+`", "", page.read_text("utf-8"))  # a link in code is an example
        for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([^)]*))?\)", text):
            target = page.parent / name if name else page
            if not name.startswith("/") and (
                not target.exists() or (anchor and anchor not in anchors(target))
            ):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []


def test_the_readme_leads_to_each_page_of_the_manual():
    linked = re.findall(r"\]\(docs/([\w-]+\.md)", (ROOT / "README.md").read_text("utf-8"))
    assert set(linked) == {page.name for page in ROOT.glob("docs/*.md")}


def test_each_page_has_an_address_and_no_business_inside_the_core():
    pages = {path.stem: path.read_text("utf-8") for path in (ROOT / "pages").glob("*.py")}
    assert pages.keys() == PAGES.keys()
    assert [
        name for name, code in pages.items() if re.search(r"(from|import) fcm_core\.", code)
    ] == []


def test_every_public_name_is_in_the_manual():
    manual = (ROOT / "docs/reference.md").read_text("utf-8")
    assert [name for name in fcm_core.__all__ if f"`{name}" not in manual] == []


def test_links_keep_the_defaults_that_the_manual_gives():
    """A link leaves its defaults out, so changing one would change what old links show."""
    manual = (ROOT / "docs/links.md").read_text("utf-8")
    stated = dict(re.findall(r"^\| `(\w+)` \| ([^|]*?) ?\|", manual, re.MULTILINE))
    assert stated == {name: as_text(s.default) for name, s in IN_LINKS.items()}
