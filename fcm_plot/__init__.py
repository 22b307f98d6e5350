"""Plotly figures of a sequence and its models. The dashboard draws through the same code.

The names in `__all__` are the public interface. The submodules are internal and may change.
"""

from fcm_plot.figures import (
    bitrates,
    dependence,
    learning,
    likelihood,
    overview,
    rivals,
    transitions,
)
from fcm_plot.identification import identify
from fcm_plot.sweeps import sweep

__all__ = [
    "bitrates",
    "dependence",
    "identify",
    "learning",
    "likelihood",
    "overview",
    "rivals",
    "sweep",
    "transitions",
]
