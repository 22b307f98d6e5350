"""Finite-context models: simulate a sequence, measure its dependence, and choose k and α.

The names in `__all__` are the public interface. The submodules are internal and may change.
"""

from fcm_core import moved_names
from fcm_core.errors import InputError
from fcm_core.examples import example
from fcm_core.identification.identifying import identify
from fcm_core.identification.results import Identification
from fcm_core.measures.dependence import cohen_kappa, cramer_v, pami
from fcm_core.measures.replication import Replicates, replicates
from fcm_core.measures.significance import Chance, chance
from fcm_core.models.base import Model
from fcm_core.models.chain_tables import chain
from fcm_core.models.chains import Chain
from fcm_core.models.context_trees import ContextTree, context_tree
from fcm_core.models.conventions import conventions
from fcm_core.models.fitted_model import FittedModel, fit
from fcm_core.models.loading import load
from fcm_core.models.mixtures import Mixture, mixture
from fcm_core.models.prediction import Prediction, Reach, symbol_costs
from fcm_core.reading.reader import read_sequence
from fcm_core.rivalry.contest import rivals
from fcm_core.rivalry.results import Rival, Rivals
from fcm_core.selection.analysis import Analysis, analyze
from fcm_core.selection.likelihood import AlphaFit, bitrate, fit_alpha, log_likelihood
from fcm_core.selection.methods import Choice
from fcm_core.sequences.sequence import Sequence
from fcm_core.sequences.simulation import continue_sequence, shuffle, simulate
from fcm_core.sequences.values import as_sequence
from fcm_core.study.running import features_study, recovery_study, sweep
from fcm_core.version import __version__ as __version__

__all__ = [
    "AlphaFit",
    "Analysis",
    "Chain",
    "Chance",
    "Choice",
    "ContextTree",
    "FittedModel",
    "Identification",
    "InputError",
    "Mixture",
    "Model",
    "Prediction",
    "Reach",
    "Replicates",
    "Rival",
    "Rivals",
    "Sequence",
    "analyze",
    "as_sequence",
    "bitrate",
    "chain",
    "chance",
    "cohen_kappa",
    "context_tree",
    "continue_sequence",
    "conventions",
    "cramer_v",
    "example",
    "features_study",
    "fit",
    "fit_alpha",
    "identify",
    "load",
    "log_likelihood",
    "mixture",
    "pami",
    "read_sequence",
    "recovery_study",
    "replicates",
    "rivals",
    "shuffle",
    "simulate",
    "sweep",
    "symbol_costs",
]

moved_names.register()
