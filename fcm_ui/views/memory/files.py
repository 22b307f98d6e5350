"""The change points and the groups as CSV files, each row with the format's version."""

from functools import partial
from typing import Any

import numpy as np

from fcm_core import Sequence
from fcm_core.rivalry.results import Rival, Rivals
from fcm_plot.text.escaping import to_csv
from fcm_ui.data.computed import Files

VERSION = 1


def offered(sequence: Sequence, result: Rivals) -> Files:
    files: Files = {}
    for rival in result.tried:
        if rival.name == "changes":
            files["Change points (CSV)"] = "change-points.csv", partial(change_points, rival)
        elif rival.name == "groups":
            files["Groups (CSV)"] = "groups.csv", partial(groups, sequence, rival)
    return files


def change_points(rival: Rival) -> bytes:
    return _stamped({"change": range(1, len(rival.found) + 1), "after": rival.found}, rival)


def groups(sequence: Sequence, rival: Rival) -> bytes:
    names = [sequence.series_name(at) or str(at + 1) for at in sequence.first_segments().tolist()]
    lengths = np.diff(sequence.series_bounds).tolist()
    return _stamped({"series": names, "length": lengths, "group": rival.found}, rival)


def _stamped(columns: dict[str, Any], rival: Rival) -> bytes:
    """Return the columns as CSV, with the rival's k, its saving and the format's version added.

    The saving tells a reader whether what was found is more than chance.
    """
    same = {"k": rival.k, "saving": round(rival.saving, 1), "format_version": VERSION}
    return to_csv(columns | {name: [value] * len(rival.found) for name, value in same.items()})
