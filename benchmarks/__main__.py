"""Run the benchmarks, and print them as the Markdown table in docs/performance.md."""

import argparse
import importlib
import platform
from importlib import metadata
from pathlib import Path

SUITES = (
    "kernels",
    "scaling",
    "reading",
    "tables",
    "fitted",
    "sources",
    "identifying",
    "trees",
    "mixtures",
    "rivals",
    "causes",
    "false_alarms",
    "sweeps",
    "start",
    "sliders",
    "drawing",
    "uploads",
    "classroom",
    "publishing",
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python run.py benchmark", description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"any of {', '.join(SUITES)} (default: all)")
    suites = parser.parse_args().suites or SUITES
    if unknown := set(suites) - set(SUITES):
        parser.error(f"no such suite: {', '.join(sorted(unknown))}")
    from fcm_core.kernels.workers import CORES  # only now, so that --help needs no library

    versions = (f"{name} {metadata.version(name)}" for name in ("numba", "numpy", "streamlit"))
    print(f"{_processor()}, {CORES} cores, Python {platform.python_version()},", end=" ")
    print(", ".join(versions))
    print("\n| work | ours | baseline | result | target | met |\n|---|---|---|---|---|---|")
    for suite in suites:
        for row in importlib.import_module(f"benchmarks.{suite}").rows():
            print(row, flush=True)


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor())


main()
