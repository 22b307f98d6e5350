"""Results as other programs show them."""

import math


def json_number(value: float | None) -> float | str | None:
    """A number as strict JSON holds it: infinity as "inf", and an undefined value as null."""
    if value is None or math.isnan(value):
        return None
    return float(value) if math.isfinite(value) else str(float(value))
