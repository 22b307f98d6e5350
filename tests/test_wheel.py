"""The built wheel, unpacked outside the checkout and run from another folder."""

import base64
import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from websockets.sync.client import connect

from fcm_core.kernels import lagged_pairs
from fcm_ui.export import brand
from tests import lambda_phage
from tests.driving import ROOT, serve
from tests.student import Student


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    zipfile.ZipFile(next(folder.glob("*.whl"))).extractall(site := folder / "site")
    return site


def lend_kernels(cache, environment):
    """Compiling all of them again would take a minute, and show no more than one file does."""
    command = [sys.executable, "-c", "import fcm_core"]  # numba makes its folder
    subprocess.run(command, cwd=cache.parent, env=environment, check=True)
    [folder] = cache.glob("numba/kernels_*")
    for path in Path(lagged_pairs.association_of.stats.cache_path).glob("*.nb[ic]"):
        if not path.name.startswith("lagged_pairs."):
            shutil.copy(path, folder)
    return folder


def test_only_our_packages_are_installed(installed):
    names = {path.name for path in installed.iterdir() if path.suffix != ".dist-info"}
    assert names == {"fcm_cli", "fcm_core", "fcm_plot", "fcm_ui"}


def test_the_wheel_carries_the_lessons_and_the_course_to_start_from(installed):
    for folder in ("fcm_ui/course", "fcm_ui/lessons/starter"):
        ours, packed = (
            {path.relative_to(root) for path in (root / folder).rglob("*.*")}
            for root in (ROOT, installed)
        )
        assert ours and ours == packed


@pytest.mark.slow
@pytest.mark.skipif(
    sys.platform != "linux", reason="only there can a variable move the user's cache"
)
def test_the_dashboard_runs_and_compiles_once_where_the_package_is_read_only(installed, tmp_path):
    # A file in the place of numba's folder stops it writing there, even for root.
    (installed / "fcm_core/kernels/__pycache__").touch()
    variables = {"PYTHONPATH": str(installed), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    kernels = lend_kernels(tmp_path / "cache", os.environ | variables)
    with serve(folder=tmp_path, **variables) as server:
        with connect(f"ws{server.url[4:]}/_stcore/stream", proxy=None) as socket:
            student = Student(server.url, socket)
            student.open("dependence", "source=lambda&replicates=0")  # it needs what `analyze` does
            student.open("compare", "source=lambda")
        assert student.errors == []
        assert b"picks k" in student.text
        assert b"#5B4BC4" in student.text  # the theme
        assert base64.b64encode(brand.LOGO.encode()) in student.text
    assert any(kernels.glob("lagged_pairs.*.nbc"))
    genome = installed / "fcm_core/examples/lambda.fa.gz"
    command = [sys.executable, "-m", "fcm_cli", "analyze", genome, "--json"]
    environment = os.environ | variables | {"NUMBA_DEBUG_CACHE": "1"}
    lines = subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).splitlines()
    log = [line for line in lines if line.startswith("[cache]")]
    assert any("data loaded" in line and str(ROOT) not in line for line in log)
    assert not any("saved" in line for line in log)
    lambda_phage.check(json.loads("".join(line for line in lines if line not in log)))
