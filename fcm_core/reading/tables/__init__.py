"""A table of transitions as people type or print it. `chain_files` takes it through these steps."""
