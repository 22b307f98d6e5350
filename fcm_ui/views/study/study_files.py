"""A saved study that a user has opened, and the settings that stand for it in the link.

The file is on show exactly while the settings are those, so the three can never disagree.
"""

import uuid
from contextlib import suppress
from typing import IO, Any

from fcm_core.study.designs import Design, Features, OverRanges, Recovery
from fcm_core.study.table import read_table
from fcm_ui.data import session
from fcm_ui.data import settings as s
from fcm_ui.data.scene import Scene
from fcm_ui.live.setting import Setting
from fcm_ui.views.study.study_run import DESIGN, OPENED, Rows, design_of, file_on_show

Values = dict[Setting[Any], Any]


def open_file(file: IO[bytes], name: str) -> None:
    """Show a saved study, stopped if unfinished. A bad file raises `InputError`, and no more."""
    design, table = read_table(file)
    values, own = _settings_of(design), session.own()
    if not file_on_show(session.scene()):
        own["study_before"] = {setting: session.get(setting) for setting in (*DESIGN, s.STUDY_STOP)}
    own[OPENED] = Rows((uuid.uuid4(),), design, table, name, tuple(values.values()))
    return_to_file()


def return_to_file() -> None:
    rows = session.own()[OPENED]
    stop = len(rows.table) if len(rows.table) < rows.design.row_count else 0
    go_to(dict(zip(DESIGN, rows.settings, strict=True)) | {s.STUDY_STOP: stop})


def close() -> None:
    del session.own()[OPENED]
    go_to(session.own().pop("study_before"))


def go_to(values: Values) -> None:
    """Set a design together with its stop."""
    for setting, value in values.items():
        session.put(setting, value)
    session.own().pop("study_seen", None)


def forget_an_old_stop() -> bool:
    """Lift a stop once a control has changed the design that it was for. Tell whether it did."""
    now = tuple(map(session.get, DESIGN)), session.jumps()
    design, jumps = session.own().get("study_seen", now)
    session.own()["study_seen"] = now
    if is_old := bool(session.get(s.STUDY_STOP)) and design != now[0] and jumps == now[1]:
        session.put(s.STUDY_STOP, 0)
    return is_old


def _settings_of(design: Design) -> Values:
    """Return the settings that make this design, or else those that say that it is a file's."""
    usual: Values = {setting: setting.default for setting in DESIGN}
    if isinstance(design, OverRanges):
        values: Values = usual | {
            s.STUDY: design.kind,
            s.STUDY_K: (design.k_min, design.k_max),
            s.STUDY_ALPHA: (design.alpha_min, design.alpha_max),
            s.STUDY_STEP: design.alpha_step,
            s.STUDY_ALPHABET: design.alphabet_size,
            s.STUDY_SEED: design.seed,
        }
        if isinstance(design, Recovery):
            values |= {s.STUDY_LENGTHS: design.lengths, s.STUDY_SEQUENCES: design.sequences}
            values[s.STUDY_CUTOFF] = "on" if design.cutoff else "off"
        elif isinstance(design, Features):
            values |= {s.STUDY_LENGTHS: (design.length,), s.STUDY_SEQUENCES: design.replicates}
        with suppress(ValueError):
            checked = {setting.name: setting.checked(value) for setting, value in values.items()}
            if design_of(Scene(checked)) == design:
                return values
    return usual | {s.STUDY: "file"}
