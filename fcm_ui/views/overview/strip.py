"""The start of the sequence, as live/static/strip.js draws it."""

from fcm_core import Sequence
from fcm_plot.charts.base import symbol_colour
from fcm_plot.text.escaping import visible
from fcm_plot.text.labels import symbol_labels
from fcm_ui.live.parts import Data

_MOST, _LONGEST_NAME = 80, 14  # the browser shows as many as fit in one row


def strip(sequence: Sequence, name: str = "") -> Data:
    """Make the row of a sequence's first symbols.

    Parameters
    ----------
    sequence : Sequence
    name : str, optional
        Its name, where a page shows others too.

    Returns
    -------
    Data
        `starts` holds the places where a new segment begins.

    Examples
    --------
    >>> from fcm_core import simulate
    >>> strip(simulate(k=1, alpha=1, length=2000)).value["strip"]["after"]
    '… 2,000 in all'
    """
    cells = {
        "before": f"{visible(name or 'The sequence')}:",
        "names": symbol_labels(sequence.alphabet, _LONGEST_NAME),
        "colours": [symbol_colour(index) for index in range(len(sequence.alphabet))],
        "indexes": sequence.symbols[:_MOST].tolist(),
        "starts": sequence.bounds[1:_MOST].tolist(),
        "after": f"… {len(sequence):,} in all",
    }
    return Data({"strip": cells})
