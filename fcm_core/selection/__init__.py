"""The likelihood, and the ways to choose k and α."""
