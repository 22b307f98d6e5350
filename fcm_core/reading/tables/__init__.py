"""A table of transitions as people type or print it. `finding` takes it through these steps."""
