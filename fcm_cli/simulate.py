"""`fcm-lab simulate`."""

import sys
from argparse import Namespace
from typing import Any

from fcm_cli.main import printable
from fcm_core import InputError, Sequence, simulate
from fcm_core.reading.chain_files import MOST_BYTES, read_table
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
    if arguments.table == "-":
        content = sys.stdin.buffer.read(MOST_BYTES + 1)
    else:
        with open(arguments.table, "rb") as file:
            content = file.read(MOST_BYTES + 1)
    chain = read_table(content)
    sequence = chain.simulate(arguments.length, arguments.seed)
    for note in chain.notes:
        print(printable(f"fcm-lab: {note}"), file=sys.stderr)
    return sequence
