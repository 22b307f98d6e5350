"""Write constraints.txt, the tested set of versions, and requirements.txt, from pyproject.toml.

Each platform and Python is resolved on its own, from wheels alone. A version that is pinned stays
for as long as pyproject.toml allows it, so a library's new release changes nothing.
"""

import argparse
import difflib
import subprocess
import sys
import tempfile
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parent.parent
PYTHONS = range(11, 16)
# Windows on ARM runs the x86-64 Python: pyarrow and Biopython have no wheels of their own there.
PLATFORMS = {
    "x86_64-pc-windows-msvc": {"sys_platform": "win32"},
    "x86_64-apple-darwin": {"sys_platform": "darwin", "platform_machine": "x86_64"},
    "aarch64-apple-darwin": {"sys_platform": "darwin", "platform_machine": "arm64"},
    "x86_64-manylinux_2_28": {"sys_platform": "linux", "platform_machine": "x86_64"},
    "aarch64-manylinux_2_28": {"sys_platform": "linux", "platform_machine": "aarch64"},
}
Target = tuple[str, int]  # a platform, and a Python's minor version
TARGETS = [
    (platform, python)
    for platform in PLATFORMS
    for python in PYTHONS
    if platform != "x86_64-apple-darwin" or python <= 13  # numba has no later wheel there
]
WRITTEN = "# Written by .ci/pin.py."


def applying(lines: list[str], target: Target) -> list[Requirement]:
    environment = PLATFORMS[target[0]] | {"python_version": f"3.{target[1]}"}
    listed = [Requirement(line) for line in lines if not line.startswith("#")]
    return [one for one in listed if not one.marker or one.marker.evaluate(environment)]


def resolve(target: Target, kept: list[str]) -> dict[str, str]:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "pins.txt"  # uv prefers the versions that it finds there
        output.write_text("".join(f"{r.name}{r.specifier}\n" for r in applying(kept, target)))
        command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--quiet"]
        command += ["--extra=dask", "--extra=dev", "--only-binary=:all:", "--no-python-downloads"]
        command += ["--no-header", "--no-annotate", f"--output-file={output}"]
        command += [f"--python-platform={target[0]}", f"--python-version=3.{target[1]}"]
        if (done := subprocess.run(command, cwd=ROOT, capture_output=True, text=True)).returncode:
            sys.exit(f"No set of versions for {target[0]}, Python 3.{target[1]}:\n{done.stderr}")
        return dict(line.split("==") for line in output.read_text().split())


def merged(resolved: dict[Target, dict[str, str]]) -> Iterator[str]:
    """No line holds for a later Python, which thus gets the ranges."""
    for name in sorted({name for pins in resolved.values() for name in pins}):
        versions = {target: pins[name] for target, pins in resolved.items() if name in pins}
        if len(only := set(versions.values())) == 1:
            yield f"{name}=={only.pop()}; python_version <= '3.{PYTHONS[-1]}'"
            continue
        spans = defaultdict(list)
        for platform in PLATFORMS:
            along = [(python, versions.get((platform, python))) for python in PYTHONS]
            for version, run in groupby(along, key=lambda pair: pair[1]):
                pythons = [python for python, _ in run]
                if version:
                    spans[pythons[0], pythons[-1], version].append(platform)
        for (first, last, version), platforms in sorted(spans.items()):
            marker = f"python_version >= '3.{first}' and python_version <= '3.{last}'"
            yield f"{name}=={version}; {marker}{_on(platforms)}"


def _on(platforms: list[str]) -> str:
    def tests(platform: str, sign: str) -> list[str]:
        return [f"{key} {sign} '{value}'" for key, value in PLATFORMS[platform].items()]

    others = [platform for platform in PLATFORMS if platform not in platforms]
    if len(platforms) == 1:
        return "".join(f" and {test}" for test in tests(platforms[0], "=="))
    return "".join(f" and ({' or '.join(tests(other, '!='))})" for other in others)


def requirements() -> list[str]:
    ranges = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    heading = f"{WRITTEN} These ranges, at the tested versions where there are any."
    return [heading, "-c constraints.txt", *ranges]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_mutually_exclusive_group().add_argument
    add("--upgrade", action="store_true", help="move to the newest versions; then run .ci/run")
    add("--check", action="store_true", help="write nothing, and fail if a file would change")
    arguments = parser.parse_args()
    kept = [] if arguments.upgrade else (ROOT / "constraints.txt").read_text().splitlines()
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda target: resolve(target, kept), TARGETS)
        pins = merged(dict(zip(TARGETS, found, strict=True)))
    files = {
        "constraints.txt": [f"{WRITTEN} The tested set of versions.", *pins],
        "requirements.txt": requirements(),
    }
    for name, lines in files.items():
        if not arguments.check:
            (ROOT / name).write_text("\n".join(lines) + "\n", "utf-8", newline="\n")
        elif (old := (ROOT / name).read_text("utf-8").splitlines()) != lines:
            print(*difflib.unified_diff(old, lines, n=0, lineterm=""), sep="\n")
            sys.exit(f"{name} is out of step with pyproject.toml. Run .venv/bin/python .ci/pin.py")
    print(
        f"The tested set is in step with pyproject.toml, on {len(TARGETS)} platforms and Pythons."
    )


if __name__ == "__main__":
    main()
