"""The folded section that sets a page's bitrate among those of other conventions."""

from dataclasses import replace

from fcm_core.models.conventions import eight_bitrates, padding
from fcm_plot.text.escaping import in_markdown
from fcm_ui.data import limits
from fcm_ui.data.computed import Subject
from fcm_ui.live.cache import cached
from fcm_ui.live.layout import Fold
from fcm_ui.live.parts import LATER, Parts, Table, Text
from fcm_ui.text import convention_words

_PLACES = ("conventions-of", "conventions", "conventions-remarks")
FOLD = Fold(
    convention_words.QUESTION, _PLACES, is_lazy=True, key="conventions", icon=":material/balance:"
)
WAITING: Parts = dict.fromkeys(_PLACES, LATER)
PYTHON = (
    "bits = fcm_core.conventions(seq, k, alpha)",
    'print(bits, 2**bits, sep="\\n")  # by each convention, and as perplexities',
)


def parts(subject: Subject, k: int, alpha: float, start: str = "blind", name: str = "") -> Parts:
    """Make the section's parts. `start` is the page's own, and `name` says whose they are."""
    found = _parts(subject, k, alpha, start)
    if name and isinstance(first := found[_PLACES[0]], Text):
        return found | {_PLACES[0]: replace(first, text=f"**{in_markdown(name)}**: {first.text}")}
    return found


@cached
def _parts(subject: Subject, k: int, alpha: float, start: str) -> Parts:
    sequence = subject.sequence
    if padding(sequence, k) > limits.SYMBOLS:
        refusal = (
            f"Padding the starts of {sequence.segment_count:,} segments is past this server's "
            f"limit. Offline, `fcm-lab model FILE -k {k} --alpha {alpha:.12g} --conventions` "
            "gives the numbers."
        )
        return dict(zip(_PLACES, (Text(refusal, "note"), Text(""), Text("")), strict=True))
    table = eight_bitrates(sequence, k, alpha)
    rows = convention_words.rows(table, sequence, start, "this page")
    found = (
        Text(convention_words.heading(sequence, k, alpha)),
        Table(rows, "The bitrate and the perplexity by each convention"),
        Text(convention_words.remarks(table, k), "caption"),
    )
    return dict(zip(_PLACES, found, strict=True))
