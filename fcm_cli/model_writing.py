"""`fcm-lab model --write`."""

import os
import sys
from argparse import Namespace

from fcm_cli.main import printable
from fcm_cli.model_sources import Found
from fcm_core.models.base import written
from fcm_core.sequences.seeds import given_or_new
from fcm_core.sequences.symbol_names import joined


def run(found: Found, arguments: Namespace) -> None:
    """Only the new symbols go to standard output, so that it can be kept as a file."""
    reading, alphabet = found.sequence and found.sequence.reading, found.model.alphabet
    in_bytes = (reading.kind if reading else arguments.kind) == "bytes"
    after, seed = arguments.after, given_or_new(arguments.seed)
    prompt = os.fsencode(after) if after and in_bytes else after
    sequence, note = written(found.model, arguments.write, seed, prompt)
    text = str(sequence)
    if any(len(name.split()) > 1 for name in alphabet):  # spaces would not part such symbols
        text = joined((alphabet[code] for code in sequence.symbols.tolist()), alphabet)
    if note:
        print(printable(f"fcm-lab: {note}"), file=sys.stderr)
    if arguments.json:
        print(found.as_json(after=after, seed=seed, text=text, note=note or None))
        return
    is_latin = in_bytes and max(text) <= "ÿ"
    data = text.encode("latin-1" if is_latin else "utf-8", "replace")
    if sys.stdout.isatty():
        lines = data.decode("utf-8", "replace").expandtabs().splitlines()
        print("\n".join(map(printable, lines)))
    else:
        sys.stdout.buffer.write(data + b"\n")
