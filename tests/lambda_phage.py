"""Phage lambda's right values, from an independent implementation of the model."""

import pytest

CURVES = {
    "pami": [
        0.014242225298,
        0.021154588596,
        0.012721374547,
        0.01594865844,
        0.042894942968,
        0.164202517699,
        0.492916663643,
        0.645246290593,
        0.386398113272,
        0.140111048852,
    ],
    "cramer_v": [
        0.080530798398,
        0.079852334299,
        0.055859870996,
        0.034131863391,
        0.013082941178,
        0.027159475975,
        0.013453967757,
        0.020356330521,
        0.033501919767,
        0.011408173613,
    ],
    "cohen_kappa": [
        0.015555734727,
        -0.007434577629,
        0.043492367534,
        0.012331173359,
        0.00083884542,
        0.021396671234,
        0.002778490822,
        0.008700606066,
        0.028737119366,
        0.003267067596,
    ],
}
CHOICES = {
    "two_step": (8, 7.100453, 1.998639583776),
    "grid": (3, 1.0, 1.966091383946),
    "evidence": (3, 10.364418, 1.961711677293),
    "optimum": (3, 10.364418, 1.961711677293),
}


def check(result):
    assert (result["length"], result["alphabet"]) == (48_502, ["A", "C", "G", "T"])
    for name, curve in CURVES.items():
        assert result[name] == pytest.approx(curve, abs=1e-8)
    for name, (k, alpha, bps) in CHOICES.items():
        assert result[name]["k"] == k
        assert result[name]["alpha"] == pytest.approx(alpha, rel=1e-3)
        assert result[name]["bps"] == pytest.approx(bps, abs=1e-8)
