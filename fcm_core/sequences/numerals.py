"""How a number is written."""

import re

DECIMAL = re.compile(r"[+-]?(\d*[.,]\d+|\d+\.)([eE][+-]?\d+)?")
NUMBER = re.compile(rf"[+-]?\d+([eE][+-]?\d+)?|{DECIMAL.pattern}")
