"""`fcm-lab simulate`."""

import sys
from argparse import Namespace

from fcm_core import simulate
from fcm_core.saving import to_text


def run(arguments: Namespace) -> None:
    settings = (arguments.k, arguments.alpha, arguments.length, arguments.alphabet_size)
    sequence = simulate(*settings, arguments.seed, arguments.twist, arguments.amount)
    sys.stdout.write(to_text(sequence, "simulated"))
