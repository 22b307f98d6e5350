import subprocess
import sys
from pathlib import Path

from hatchling.metadata.core import ProjectMetadata
from hatchling.plugin.manager import PluginManager

import fcm_core

ROOT = Path(__file__).parents[2]


def test_the_build_has_the_librarys_version():
    assert ProjectMetadata(str(ROOT), PluginManager()).version == fcm_core.__version__


def test_the_command_has_it_too_and_does_not_wait_for_numba():
    command = [sys.executable, "-X", "importtime", "-m", "fcm_cli", "--version"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    assert done.stdout == f"fcm-lab {fcm_core.__version__}\n"
    assert "argparse" in done.stderr and "numba" not in done.stderr
