"""Set up a private environment in .venv, then run FCM Lab in it.

python run.py            open the dashboard (or any `fcm-lab` command: python run.py analyze FILE)
python run.py test       run the tests
python run.py benchmark  run the benchmarks
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
TASKS = {"test": ("[dev]", "pytest"), "benchmark": ("[bench]", "benchmarks")}


def set_up(extra: str) -> None:
    """Install once, and again only when pyproject.toml has changed."""
    stamp = ENVIRONMENT / f"installed{extra}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing FCM Lab and its libraries into .venv. This happens once.", file=sys.stderr)
    if subprocess.call(_pip("--version"), stdout=subprocess.DEVNULL) if PYTHON.exists() else True:
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    if subprocess.call(_pip("install", "--quiet", "--editable", f".{extra}"), cwd=ROOT):
        sys.exit("The installation failed: see pip's message above.")
    stamp.write_text(wanted)


def _pip(*words: str) -> list[str]:
    return [str(PYTHON), "-m", "pip", "--disable-pip-version-check", *words]


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("FCM Lab needs Python 3.11 or later.")
    words = sys.argv[1:]
    is_task = bool(words) and words[0] in TASKS
    extra, module = TASKS[words.pop(0)] if is_task else ("", "fcm_cli")
    set_up(extra)
    command = [str(PYTHON), "-m", module, *words]
    if is_task:
        os.chdir(ROOT)
    if os.name != "nt":
        os.execv(PYTHON, command)  # so that a signal reaches the server itself
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
