"""Diagnostics of what was read, and advice that has been tried."""
