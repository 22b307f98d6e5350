"""Plotly figures of a sequence and its models. The dashboard draws through the same code."""
