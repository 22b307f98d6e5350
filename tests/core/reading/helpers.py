"""Short ways to read a text, and to write down what came of it."""

import json
import warnings
from pathlib import Path

import pytest

from fcm_core import InputError, read_sequence
from tests.core.reading.shapes import segments

COURSEWORK = Path(__file__).parent / "coursework"
EXPECTED = json.loads((COURSEWORK / "expected.json").read_text("utf-8"))


def read(text, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        return read_sequence(text.encode() if isinstance(text, str) else text, **options)


def spelled(text, **options):
    return "/".join(map(" ".join, segments(read(text, **options))))


def notes(text, **options):
    return " ".join(read(text, **options).reading.notes)


def refusal(text, **options):
    with pytest.raises(InputError) as caught:
        read(text, **options)
    return caught.value


def advice(text, **options):
    try:
        return read(text, **options).reading.advice
    except InputError as error:
        return error.advice
