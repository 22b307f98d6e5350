"""What one request may ask of a shared server. The host raises them all with one setting."""

import os

from fcm_core.errors import MAX_SYMBOLS

VARIABLE = "FCM_LAB_MAX_SYMBOLS"
_given = os.environ.get(VARIABLE, "").replace("_", "").replace(",", "")

SYMBOLS = min(int(_given), MAX_SYMBOLS) if _given.isdecimal() and int(_given) else 10_000_000
_SCALE = max(SYMBOLS, 10_000_000)  # a lower limit on uploads must not shut out the lessons
UPLOAD_MEGABYTES = 5 * _SCALE // 1_000_000
REPLICATE_SYMBOLS = 20 * _SCALE
STUDY_SYMBOLS = 50 * _SCALE
GRID_SYMBOLS = 130 * _SCALE
CODED_SYMBOLS = _SCALE // 10

RAISE_THEM = f"fcm-lab app --max-symbols {MAX_SYMBOLS}"
