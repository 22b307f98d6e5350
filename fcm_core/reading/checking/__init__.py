"""Doubts about what was read, and their cures."""
