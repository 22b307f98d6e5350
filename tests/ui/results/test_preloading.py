import os
import subprocess
import sys

from benchmarks.driving import ROOT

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


def test_the_stages_load_every_kernel():
    code = """
from fcm_ui.results import preloading
preloading.load()
print(len(kernels()) > 20, sorted(k.__name__ for k in kernels() if not k.signatures))
"""
    assert run(code) == "True []"


def test_the_start_page_needs_no_kernel():
    code = """
from fcm_ui.results import preloading
from tests.dashboard import App
preloading.load_behind_the_scenes = lambda: None
print(len(App("start").parts("stepper")), [k.__name__ for k in kernels() if k.signatures])
"""
    assert run(code) == "1 []"
