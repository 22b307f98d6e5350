"""A sequence as the charts take it: with a name, a look, and what is known of it so far."""

from collections import abc
from dataclasses import dataclass, replace
from itertools import cycle

from fcm_core import Analysis, Sequence
from fcm_core.measures.significance import Chance
from fcm_core.sequences.origin import Truth
from fcm_plot.charts.base import DATA, LOOKS, Chart
from fcm_plot.charts.curves import Curve
from fcm_plot.charts.dependence import Boxes, Limits
from fcm_plot.text.escaping import in_chart


@dataclass(frozen=True, eq=False)
class NamedSequence:
    """`name` is plain text, and empty for a sequence that stands alone."""

    name: str
    sequence: Sequence
    analysis: Analysis
    colour: str = DATA
    dash: str = "solid"
    boxes: tuple[Boxes, ...] = ()
    chance: Chance | None = None
    limits: Limits | None = None

    @property
    def truth(self) -> Truth | None:
        return self.sequence.truth

    def curve(self, k: int) -> Curve:
        return Curve.of(self.sequence, k)

    def label(self, text: str) -> str:
        """Some words about it, after its name if it has one."""
        return f"{self.name}: {text}" if self.name else text

    def titled(self, chart: Chart) -> Chart:
        """A chart of this sequence alone, which says so if there are others."""
        whose = f" · {in_chart(self.name)}" if self.name else ""
        return replace(chart, title=chart.title + whose)


Sequences = abc.Sequence[NamedSequence]


def looks() -> abc.Iterator[tuple[str, str]]:
    """A colour and a dash for each named sequence."""
    return cycle(LOOKS)


def spare_looks() -> abc.Iterator[tuple[str, str]]:
    """For other curves on the same chart."""
    return cycle(LOOKS[:1:-1])


def shared_order(sequences: Sequences) -> Truth | None:
    """The first one's truth, if its order is true of them all."""
    orders = {one.truth and (one.truth.k, bool(one.truth.twist)) for one in sequences}
    return sequences[0].truth if len(orders) == 1 else None


def shared_alpha(sequences: Sequences) -> Truth | None:
    """The first one's truth, if its α and its table are those of them all."""
    found = [
        one.truth and (one.truth.alpha, one.truth.twist, id(one.truth.table)) for one in sequences
    ]
    return sequences[0].truth if len(set(found)) == 1 else None
