"""A sample to a plan. Nothing here reads more than the sample."""
