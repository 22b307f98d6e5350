"""Calls to the core on a shared server: cached, limited and with progress."""
