"""Set up a private environment in .venv, then run FCM Lab in it.

python run.py            open the dashboard (or any `fcm-lab` command: python run.py analyze FILE)
python run.py test       run the tests, or most with --quick; other arguments go to pytest
python run.py benchmark  run the benchmarks
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

# Before any annotation, which an old Python would answer with a traceback.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("FCM Lab needs Python 3.11 or later.")

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
TASKS = {
    "test": ("[dev]", ["pytest", "--numprocesses=auto"]),
    "benchmark": ("[bench]", ["benchmarks"]),
}
IDENTIFY = "import os, sys; print(ascii((sys.version_info[:2], os.path.realpath(sys.base_prefix))))"
# pip would do this on one core, and for the libraries' own tests too.
COMPILE = r"""
import compileall, re, sysconfig
tests = re.compile(r"site-packages.*\Wtests\W")
compileall.compile_dir(sysconfig.get_path("purelib"), rx=tests, workers=0, quiet=2)
"""
UNTESTED = "The tested versions cannot be installed here. Trying the newest that fit instead."
FAILED = (
    "The installation failed: see pip's message above. If a library does not exist for this "
    "Python, run this again with another. An Intel Mac needs 3.13 or older, and Windows on ARM "
    "needs the x86-64 Python."
)


def set_up(extra: str) -> None:
    """Install once, and again only when the dependencies, the folder or its Python has changed."""
    stamp, found = ENVIRONMENT / f"installed{extra}", _identity(PYTHON)
    if found and stamp.exists() and stamp.read_text() == _fingerprint(found):
        return
    print("Installing FCM Lab and its libraries into .venv. This happens once.", file=sys.stderr)
    if not found or (found != _identity(sys.executable) and not _last_set_up_worked()):
        _create(clear=True)
    elif subprocess.run(_pip("--version"), capture_output=True).returncode:
        _create(clear=False)
    stamp.write_text("")  # left empty by a failure
    install = _pip("install", "--quiet", "--no-compile", "--editable", f".{extra}")
    # An older release with a wheel is better than a tested or newer one that needs a compiler.
    if subprocess.call([*install, "--constraint=constraints.txt", "--only-binary=:all:"], cwd=ROOT):
        print(UNTESTED, file=sys.stderr)
        if subprocess.call([*install, "--prefer-binary"], cwd=ROOT):
            sys.exit(FAILED)
    subprocess.run([PYTHON, "-I", "-c", COMPILE], capture_output=True)
    stamp.write_text(_fingerprint(_identity(PYTHON)))


def _identity(python: Path | str) -> bytes:
    """Which installation of Python this is. Empty if it does not start."""
    try:
        return subprocess.check_output([python, "-I", "-c", IDENTIFY], stderr=subprocess.DEVNULL)
    except (OSError, subprocess.CalledProcessError):
        return b""


def _fingerprint(python: bytes) -> str:
    wanted = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    return hashlib.sha256(wanted + bytes(ROOT) + python).hexdigest()


def _last_set_up_worked() -> bool:
    stamps = [stamp.read_text() for stamp in ENVIRONMENT.glob("installed*")]
    return bool(stamps) and all(stamps)


def _create(clear: bool) -> None:
    if ENVIRONMENT.is_symlink():
        sys.exit(".venv is a link to an environment that cannot be used. Remove the link.")
    if clear and ENVIRONMENT.exists():
        print("The old .venv is of no use with this Python, and is replaced.", file=sys.stderr)
    try:
        venv.create(ENVIRONMENT, clear=clear, with_pip=True, symlinks=os.name != "nt")
    except subprocess.CalledProcessError:
        sys.exit("This Python cannot put pip in .venv. On Debian or Ubuntu, install python3-venv.")


def _pip(*words: str) -> list[str]:
    return [str(PYTHON), "-m", "pip", "--disable-pip-version-check", *words]


def main() -> int:
    words = sys.argv[1:]
    is_task = bool(words) and words[0] in TASKS
    asks_for_help = bool({"-h", "--help"} & {*words})
    if asks_for_help and (len(words) == 1 or words[0] == "test"):
        print(__doc__, flush=True)
    if asks_for_help and words[0] == "test":
        return 0
    extra, module = TASKS[words.pop(0)] if is_task else ("", ["fcm_cli"])
    if asks_for_help:  # which needs no library, so nothing is installed for it
        return subprocess.call([sys.executable, "-m", *module, *words], cwd=ROOT)
    try:
        set_up(extra)
    except (OSError, ValueError) as error:
        sys.exit(f"Cannot set up {ENVIRONMENT}: {error}")
    command = [str(PYTHON), "-m", *module, *words]
    if is_task:
        os.chdir(ROOT)
    if os.name != "nt":
        os.execv(PYTHON, command)  # so that a signal reaches the server itself
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
