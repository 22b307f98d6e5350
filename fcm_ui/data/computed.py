"""The sequence on show, and everything computed from it, cached."""

import uuid
import zlib
from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

import fcm_core
from fcm_core import Analysis, Sequence
from fcm_core.examples import BUNDLED
from fcm_core.measures import middles
from fcm_core.measures.significance import ASSOCIATION_LIMITS, Chance, association_limits
from fcm_core.models import prediction, stepping
from fcm_core.reading.saving import to_fasta
from fcm_core.sequences.simulation import continued
from fcm_core.sequences.values import from_text
from fcm_plot.charts import curves
from fcm_plot.charts.curves import Curve
from fcm_plot.charts.dependence import Limits
from fcm_plot.charts.named import NamedSequence
from fcm_plot.text import notation, truths
from fcm_plot.text.escaping import visible
from fcm_ui.data import preloading
from fcm_ui.data.own_table import PRESETS, OwnTable
from fcm_ui.live.cache import cached
from fcm_ui.text import sequence_facts

PASTED = "pasted.txt"
_MOST_QUOTED = 2_000  # bytes of pasted text that stand in the Python itself

Files = dict[str, tuple[str, Callable[[], str | bytes]]]  # by label, a download's name and maker


@dataclass(frozen=True)
class Subject:
    """A sequence with a name, the Python that makes it, and a `key` for caches.

    `file` is the name and the maker of a file that this Python opens, and that its user lacks.
    `opens` has the name of each of the user's own files that it opens, with a mark of its content.
    If a table drew it, `model_code` is the Python that makes that table.
    """

    key: Hashable
    name: str = field(compare=False)
    sequence: Sequence = field(compare=False)
    code: str = field(default="", compare=False)
    file: tuple[str, Callable[[], str | bytes]] | None = field(default=None, compare=False)
    opens: frozenset[tuple[str, Hashable]] = field(default=frozenset(), compare=False)
    model_code: str = field(default="", compare=False)


@dataclass(frozen=True)
class View:
    """A subject, the model that reads it, and the largest order to try."""

    subject: Subject
    k: int
    alpha: float
    max_order: int

    @property
    def key(self) -> Hashable:
        return self.subject.key, self.k, self.alpha, self.max_order

    @property
    def sequence(self) -> Sequence:
        return self.subject.sequence

    @property
    def analysis(self) -> Analysis:
        return analysis(self.subject, self.max_order)

    @property
    def chance(self) -> Chance:
        return chance(self.subject, self.analysis.max_order)


@dataclass(frozen=True, eq=False, kw_only=True)
class Listed(NamedSequence):
    """One of the sequences that a page shows. Its curves come from the cache."""

    view: View

    def curve(self, k: int) -> Curve:
        return curve(self.view.subject, k, len(self.sequence))


@cached
def simulated(
    k: int,
    alpha: float,
    length: int,
    size: int,
    seed: int,
    twist: str | None = None,
    amount: float | None = None,
) -> Subject:
    sequence = fcm_core.simulate(k, alpha, length, size, seed, twist, amount)
    name = f"{notation.model(k, alpha)}, T = {length:,}, r = {size}, seed {seed}"
    given = f"{k=}, {alpha=}, length={length:_}, alphabet_size={size}, {seed=}"
    if twist and sequence.truth:
        name += f"; {truths.twist(sequence.truth)}"
        given += f', twist="{twist}", {amount=}'
    key = ("simulated", k, alpha, length, size, seed, twist, amount)
    return Subject(key, name, sequence, f"fcm_core.simulate({given})")


@cached
def from_table(table: OwnTable, length: int, seed: int) -> Subject:
    title = next((name for name, preset in PRESETS.items() if preset == table), None)
    title = title or f"My own table of {', '.join(visible(name, 12) for name in table.names)}"
    rows = (
        f"    {context!r}: {dict(zip(table.names, row, strict=True))},\n"
        for context, row in zip(table.contexts, table.rows, strict=True)
    )
    chain = f"fcm_core.chain({{\n{''.join(rows)}}})"
    return Subject(
        ("table", table, length, seed),
        f"{title}, T = {length:,}, seed {seed}",
        table.chain.simulate(length, seed),
        f"{chain}.simulate(length={length:_}, {seed=})",
        model_code=chain,
    )


@cached
def example(name: str) -> Subject:
    preloading.load_readers()
    code = f'fcm_core.example("{name}")'
    return Subject(("example", name), BUNDLED[name].title, fcm_core.example(name), code)


@cached
def analysis(subject: Subject, max_order: int) -> Analysis:
    return fcm_core.analyze(subject.sequence, max_order)


@cached
def shuffled(subject: Subject, max_order: int) -> Analysis:
    return fcm_core.analyze(fcm_core.shuffle(subject.sequence, seed=0), max_order)


@cached
def chance(subject: Subject, max_lag: int) -> Chance:
    return fcm_core.chance(subject.sequence, max_lag)


@cached
def quick_limits(subject: Subject, max_lag: int) -> Limits | None:
    """Return the limits of ν and κ, if they need no draws and so can follow a drag."""
    limits = association_limits(subject.sequence, max_lag, draw=False)
    return None if np.isnan(limits).any() else dict(zip(ASSOCIATION_LIMITS, limits, strict=True))


@cached
def facts(subject: Subject) -> list[tuple[str, str]]:
    return sequence_facts.facts(subject.sequence)


@cached
def contexts(subject: Subject, k: int) -> prediction.CommonContexts:
    return prediction.commonest_contexts(subject.sequence, k, 8)


@cached
def running_bitrate(subject: Subject, k: int, alpha: float) -> tuple[np.ndarray, np.ndarray]:
    return prediction.running_bitrate(subject.sequence, k, alpha)


@cached
def written(
    subject: Subject, k: int, alpha: float, seed: int, length: int, prompt: str
) -> tuple[str, str]:
    """Return the new symbols, and why the prompt was cut short, or ""."""
    sequence, note = continued(subject.sequence, k, alpha, length, seed, prompt)
    return str(sequence), note


@cached
def curve(subject: Subject, k: int, length: int) -> Curve:
    return Curve.of(subject.sequence.head(length), k)


def growing_curves(subject: Subject, k: int) -> list[Curve]:
    """Return the curve after a thousandth, a hundredth, a tenth and all of the sequence."""
    whole = len(subject.sequence)
    step = 10 if whole >= 10_000 else 4
    return [
        curve(subject, k, n)
        for power in (3, 2, 1, 0)
        if (n := whole // step**power) > k + 1 or not power
    ]


@cached
def steps(
    subject: Subject, k: int, alpha: float, length: int, start: str = "blind"
) -> list[stepping.Step]:
    return stepping.steps(subject.sequence.head(length), k, alpha, start)


@cached
def real_passes(subject: Subject, k: int) -> dict[float, float]:
    return curves.real_passes(subject.sequence, k)


@cached
def worked_middle(subject: Subject, lag: int, max_lag: int) -> middles.Middle:
    return middles.worked_middle(subject.sequence, lag, chance(subject, max_lag))


def usable(alpha: float | None) -> float:
    """Return α, or 1 where it is not identified, since every value then gives the same bitrate."""
    return 1.0 if alpha is None else alpha


def read(
    name: str, files: list[tuple[str, bytes]], options: dict[str, Any], sequence: Sequence
) -> Subject:
    """Make a subject of a paste or an upload. A short paste stands in its Python itself."""
    names, file = [own for own, _ in files], None
    source = repr(names if names[1:] else names[0])
    if names == [PASTED]:
        name, text = "Pasted text", files[0][1]
        if len(text) <= _MOST_QUOTED:
            source = repr(text)
        else:
            # Two pastes get two names.
            file = f"pasted-{zlib.crc32(text):08x}.txt", partial(bytes, text)
            source = repr(file[0])
    arguments = ", ".join([source, *(f"{key}={value!r}" for key, value in options.items())])
    opens = frozenset((own, zlib.crc32(data)) for own, data in files if names != [PASTED])
    code = f"fcm_core.read_sequence({arguments})"
    return told_apart([Subject(uuid.uuid4(), name, sequence, code, file, opens)])[0]


def told_apart(subjects: list[Subject]) -> list[Subject]:
    """Where two files have one name, give each sequence's Python a file of its own to open.

    No folder holds both, so the Python would read one of them twice.
    """
    uses = Counter(name for name, _ in frozenset().union(*(one.opens for one in subjects)))
    return [
        _from_a_download(one) if any(uses[name] > 1 for name, _ in one.opens) else one
        for one in subjects
    ]


def opened_files(subjects: list[Subject]) -> Files:
    """Return the files that these sequences' Python opens, and that their user lacks."""
    return {one.file[0]: one.file for one in subjects if one.file}


def _from_a_download(subject: Subject) -> Subject:
    name = f"sequence-{zlib.crc32(repr(subject.key).encode()):08x}.fasta"
    code, file = f"fcm_core.read_sequence({name!r})", (name, partial(to_fasta, subject.sequence))
    return replace(subject, code=code, file=file, opens=frozenset())


def typed(text: str) -> Subject:
    return Subject(("typed", text), "your text", from_text(text), f"fcm_core.as_sequence({text!r})")
