import os
import subprocess
import sys
import threading

import numba
import pytest

from fcm_ui.data import preloading, warm_up
from tests.driving import ROOT

_KERNELS = """
import sys
from numba.core.dispatcher import Dispatcher

def kernels():
    modules = [m for name, m in sys.modules.items() if name.startswith("fcm_core.kernels.")]
    found = {k for m in modules for k in vars(m).values() if isinstance(k, Dispatcher)}
    return [k for k in found if not k.targetoptions.get("no_cpython_wrapper")]
"""


def run(code, **variables):
    command = [sys.executable, "-c", _KERNELS + code]
    return subprocess.check_output(command, cwd=ROOT, env=os.environ | variables, text=True).strip()


@pytest.mark.slow
def test_the_stages_load_every_kernel():
    code = """
from fcm_ui.data import preloading
preloading.load()
print(len(kernels()) > 20, sorted(k.__name__ for k in kernels() if not k.signatures))
"""
    assert run(code) == "True []"


@pytest.mark.slow
def test_the_start_page_needs_no_kernel():
    code = """
from fcm_ui.data import preloading
from tests.dashboard import App
preloading.load_behind_the_scenes = lambda: None
print(len(App("start").parts("stepper")), [k.__name__ for k in kernels() if k.signatures])
"""
    assert run(code) == "1 []"


@pytest.mark.parametrize(
    "child",
    [
        (sys.executable, "-c", "import threading; threading.Event().wait()"),
        (sys.executable, "-c", "raise SystemExit(3)"),
        ("no-such-program",),
    ],
    ids=["hangs", "dies", "never starts"],
)
def test_a_child_that_fails_is_done_without_from_then_on(child, monkeypatch):
    started, popen = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(a) or popen(*a, **k))
    monkeypatch.setattr(preloading, "_CHILD", child)
    monkeypatch.setattr(preloading, "_PATIENCE", 0.2)
    monkeypatch.setattr(preloading, "_child_failed", threading.Event())
    for _ in range(2):
        kernel = numba.njit(lambda: 1)
        monkeypatch.setitem(warm_up.STAGES, "walking", kernel)
        preloading._load_kernels("walking")
        assert kernel.signatures == [()]
    assert len(started) == 1


@pytest.mark.slow
def test_the_child_leaves_descriptor_0_alone_and_ends_with_the_server():
    code = """
import os, threading
from fcm_ui.data import warm_up
warm_up._end_with_the_server()
print(os.read(0, 1), flush=True)
threading.Event().wait()
"""
    pipe = subprocess.PIPE
    with subprocess.Popen([sys.executable, "-c", code], cwd=ROOT, stdin=pipe, stdout=pipe) as child:
        assert child.stdout.readline().strip() == b"b''"
        child.stdin.close()
        assert child.wait(120) == 1
