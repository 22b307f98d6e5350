"""What Contente, Martins, Pinho and Gouveia report for their second experiment, by length."""

from fcm_core.study.designs import Recovery

# The paper gives these in words: "nearly 70%", "about 50%", "just 40%".
ACCURACY = {1_000: 0.40, 10_000: 0.50, 100_000: 0.70}

# Keyed by the order that α* is conditioned on, and the statistic.
ALPHA_TABLE = {
    ("k*", "correlation"): {1_000: 0.07, 10_000: 0.08, 100_000: 0.32},
    ("k", "correlation"): {1_000: 0.07, 10_000: 0.37, 100_000: 0.93},
    ("k*", "bias"): {1_000: 1.44e11, 10_000: 7.6e9, 100_000: 1.06},
    ("k", "bias"): {1_000: 2.1e10, 10_000: 0.06, 100_000: 0.01},
    ("k*", "above_1"): {1_000: 0.523, 10_000: 0.415, 100_000: 0.225},
    ("k", "above_1"): {1_000: 0.261, 10_000: 0.084, 100_000: 0.043},
    ("k*", "above_5"): {1_000: 0.336, 10_000: 0.231, 100_000: 0.077},
    ("k", "above_5"): {1_000: 0.061, 10_000: 0.002, 100_000: 0.0},
}


def comparable(design: Recovery) -> bool:
    """Whether a design draws its models as the paper does."""
    return design == Recovery(lengths=design.lengths, sequences=design.sequences, seed=design.seed)
