"""Changes of options that might put a reading right."""

from collections.abc import Iterable
from typing import Any, TypeVar

from fcm_core.errors import InputError
from fcm_core.sequences.origin import Suggestion

Error = TypeVar("Error", bound=InputError)
_KEEP = "To keep all that it holds, read every character or byte"
AS_CHARACTERS = Suggestion(_KEEP, {"kind": "characters"})
AS_BYTES = Suggestion(_KEEP, {"kind": "bytes"})


def suggest(words: str, **change: Any) -> Suggestion:
    return Suggestion(words, change)


def with_suggestions(error: Error, suggestions: Iterable[Suggestion]) -> Error:
    error._suggestions = (*error._suggestions, *suggestions)
    return error
