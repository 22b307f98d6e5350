"""Models that predict, score and simulate: a fixed order, a known table, a tree, a mixture."""
