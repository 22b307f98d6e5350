"""Each piece of work beside its baseline, in one run. `python run.py benchmark` runs them all."""
