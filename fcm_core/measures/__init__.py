"""One count of a sequence, and what follows from it: pami, ν, κ, chance and replicates."""
