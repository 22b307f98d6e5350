"""Where release 0.3 kept the classes that its pickles name, so that those still load."""

import importlib
import sys
from types import ModuleType

# Old module → its home now. Both are below `fcm_core`.
MODULES = {
    "analysis": "selection.analysis",
    "chains": "models.chains",
    "context_trees": "models.context_trees",
    "counts": "measures.counts",
    "fitted_model": "models.fitted_model",
    "likelihood": "selection.likelihood",
    "mixtures": "models.mixtures",
    "origin": "sequences.origin",
    "prediction": "models.prediction",
    "reading.cures": "sequences.origin",
    "replication": "measures.replication",
    "sequence": "sequences.sequence",
    "significance": "measures.significance",
}
# Old module.name → module.name now, for a class that was renamed or left its module.
NAMES = {
    "reading.cures.Cure": "sequences.origin.Suggestion",
    "reading.cures.Doubt": "sequences.origin.Diagnostic",
    "selection.Choice": "selection.methods.Choice",
    "selection.Selector": "selection.methods.Selector",
}


def register() -> None:
    """Pickle looks a module up in `sys.modules`, and a class among that module's attributes."""
    for old, new in MODULES.items():
        sys.modules[f"fcm_core.{old}"] = _module(new)
    for old, new in NAMES.items():
        (old_module, _, old_name), (module, _, name) = old.rpartition("."), new.rpartition(".")
        setattr(_module(old_module), old_name, getattr(_module(module), name))


def _module(name: str) -> ModuleType:
    return importlib.import_module(f"fcm_core.{name}")
