"""`fcm-lab simulate`."""

import sys
from argparse import Namespace
from typing import Any

from fcm_cli import model_sources
from fcm_cli.main import printable
from fcm_core import InputError, Sequence, simulate
from fcm_core.reading.saving import to_text

_URN: dict[str, Any] = {"k": 3, "alpha": 0.1, "alphabet_size": 4, "twist": None, "amount": None}


def run(arguments: Namespace) -> None:
    given = {name: value for name in _URN if (value := getattr(arguments, name)) is not None}
    if arguments.table is None:
        sequence = simulate(**_URN | given, length=arguments.length, seed=arguments.seed)
    elif given:
        flags = ("-k" if name == "k" else f"--{name.replace('_', '-')}" for name in given)
        raise InputError(f"--table is the whole source, so it cannot go with {', '.join(flags)}.")
    else:
        sequence = _from_table(arguments)
    sys.stdout.write(to_text(sequence, "simulated"))


def _from_table(arguments: Namespace) -> Sequence:
    chain = model_sources.table(arguments.table)
    sequence = chain.simulate(arguments.length, arguments.seed)
    for note in chain.notes:
        print(printable(f"fcm-lab: {note}"), file=sys.stderr)
    return sequence
