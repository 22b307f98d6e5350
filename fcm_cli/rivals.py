"""The rivals to the order, as `analyze` and `model` print them."""

from argparse import Namespace
from collections.abc import Callable
from typing import Any

from fcm_cli.tables import aligned
from fcm_core import InputError, Sequence, rivals
from fcm_core.rivalry.results import Rivals
from fcm_ui.text import rival_sentences


def tried(sequence: Sequence, arguments: Namespace, max_order: int = 10) -> Rivals | None:
    groups = sequence.reading.groups if sequence.reading else None
    if arguments.no_rivals and groups:
        raise InputError("--group is tested among the rivals, so leave out --no-rivals.")
    return None if arguments.no_rivals else rivals(sequence, max_order, groups)


def sentence(result: Rivals, announced: int, cutoff: Callable[[], int]) -> str:
    return rival_sentences.verdict(result, announced, cutoff).replace("**", "")


def report(result: Rivals, said: str) -> list[str]:
    table = ["", *aligned(rival_sentences.rows(result))] if result.tried else []
    return [*table, "", said]


def as_json(result: Rivals, said: str) -> dict[str, Any]:
    return {"rivals": result.to_dict() | {"sentence": said}}
