"""The designs that Study offers by name, each as the settings that differ from their defaults."""

from typing import Any

from fcm_ui.data import settings as s

_FIRST = {s.STUDY: "features", s.STUDY_LENGTHS: (100_000,)}
PRESETS: dict[str, dict[Any, Any]] = {
    "Quick look": {},
    "Quick look, with the cutoff": {s.STUDY_CUTOFF: "on"},
    "Paper: recovering k and α": {s.STUDY_SEQUENCES: 1_000},
    "Paper: pami, ν and κ, thinned": {**_FIRST, s.STUDY_SEQUENCES: 10, s.STUDY_STEP: 0.1},
    "Paper: pami, ν and κ, in full": _FIRST,
    "Two symbols, k up to 20": {s.STUDY_ALPHABET: 2, s.STUDY_K: (1, 20), s.STUDY_SEQUENCES: 300},
    "Twenty symbols, as in protein": {
        s.STUDY_ALPHABET: 20,
        s.STUDY_K: (1, 5),
        s.STUDY_SEQUENCES: 300,
    },
}
