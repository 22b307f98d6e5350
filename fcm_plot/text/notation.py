"""Numbers and names as a reader writes them."""

import math

from fcm_core import AlphaFit
from fcm_core.measures.dependence import MEASURES

METHOD_NAMES = {
    "two_step": "Two-step",
    "cutoff": "Cutoff",
    "grid": "Grid",
    "bic": "BIC",
    "aic": "AIC",
    "evidence": "Evidence",
    "optimum": "Optimum",
    "ceiling": "Bayes ceiling",
}
MEASURE_NAMES = {key: measure.name for key, measure in MEASURES.items()}
NO_VALUE = "–"


def number(value: float | None, digits: int = 3) -> str:
    """`digits` significant digits, without an exponent where a reader would not write one."""
    if value is None or math.isnan(value):
        return NO_VALUE
    if math.isinf(value):
        return "∞"
    text = f"{value:,.0f}" if 10**digits - 1 < abs(value) < 1e9 else f"{value:.{digits}g}"
    return "−" + text[1:] if value < 0 else text


def fixed(value: float, decimals: int = 4) -> str:
    return f"{value:z,.{decimals}f}".replace("-", "−") if math.isfinite(value) else number(value)


def percent(share: float, decimals: int = 1) -> str:
    return f"{share:z.{decimals}%}" if math.isfinite(share) else NO_VALUE


def alpha(value: float | None) -> str:
    return "any" if value is None else number(value)


def model(k: int, smoothing: float | None) -> str:
    return f"k = {k}, " + ("any α" if smoothing is None else f"α = {alpha(smoothing)}")


def seconds(value: float) -> str:
    return f"{number(value)} s" if value >= 1 else f"{number(value * 1000)} ms"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def interval(fit: AlphaFit) -> str:
    return f"{number(fit.low)} to {number(fit.high)}"
