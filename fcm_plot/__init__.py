"""Plotly figures of a sequence and its models. The dashboard draws through the same code."""

from fcm_plot.sweeps import sweep

__all__ = ["sweep"]
