"""numba checks only a kernel's own file to tell whether its cache is stale."""

import ast
from pathlib import Path

import pytest

from fcm_core import kernels
from fcm_core.kernels import context_trie, tree_weighting

COMPILERS = {"kernel", "helper", "inlined", "intrinsic"}


def borrowed(source):
    """Each name that a compiled function's body takes from another of our files."""
    module = ast.parse(source)
    foreign = {
        name.asname or name.name.partition(".")[0]
        for node in ast.walk(module)
        if isinstance(node, ast.Import | ast.ImportFrom)
        for name in node.names
        if (getattr(node, "module", None) or name.name).startswith("fcm_")
    }

    def names(*nodes):
        return {n.id for node in nodes for n in ast.walk(node) if isinstance(n, ast.Name)}

    found = set()
    for node in module.body:
        if isinstance(node, ast.Assign) and names(node.value) & foreign:
            foreign |= names(*node.targets)  # a constant made from a borrowed one
        if isinstance(node, ast.FunctionDef) and names(*node.decorator_list) & COMPILERS:
            found |= names(*node.body) & foreign
    return found


@pytest.mark.slow
def test_no_kernel_compiles_in_a_constant_or_a_helper_of_another_file():
    files = Path(kernels.__file__).parent.parent.rglob("*.py")
    assert {f.name: names for f in files if (names := borrowed(f.read_text("utf-8")))} == {}


def test_the_search_finds_them():
    source = "from fcm_core.a import B, f\nC = B + 1\n@kernel\ndef g(x: B):\n    return f(x) + C"
    assert borrowed(source) == {"C", "f"}


def test_constants_that_are_restated_for_that_reason_agree():
    assert (tree_weighting._SLOTS, tree_weighting._OWN) == (context_trie.SLOTS, context_trie.OWN)
    assert context_trie.MARK == -1  # as tree_walk has it
