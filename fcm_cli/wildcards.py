"""Expand `*.csv` in the names of files to read, since Windows' shells leave that to the program."""

import errno
import glob
import os
from argparse import Namespace

_LISTS = ("files", "score", "references")


def expand(arguments: Namespace) -> None:
    given = vars(arguments)
    if given.get("file") and "more" in given:
        given["file"], *given["more"] = _matches([given["file"], *given["more"]])
    for name in _LISTS:
        if given.get(name):
            given[name] = list(map(type(given[name][0]), _matches(given[name])))  # str or Path


def _matches(names: list[str]) -> list[str]:
    """A file that exists is meant as it is named. Brackets are part of a name, as on Windows."""
    found = []
    for name in map(str, names):
        if {"*", "?"}.isdisjoint(name) or os.path.exists(name):
            found.append(name)
        elif matches := sorted(glob.glob(name.replace("[", "[[]"))):
            found += matches
        else:
            raise FileNotFoundError(errno.ENOENT, "No file matches this", name)
    return found
