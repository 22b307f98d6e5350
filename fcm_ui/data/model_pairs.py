"""The data to try a model on: a held-out part, another sequence, or a second upload."""

from dataclasses import dataclass, replace

import numpy as np

from fcm_core import InputError, Sequence
from fcm_core.errors import listed
from fcm_core.sequences.sequence import check_alphabet_size
from fcm_core.sequences.symbol_names import in_alphabet
from fcm_ui.data import fitted, named, settings
from fcm_ui.data.computed import Subject, told_apart
from fcm_ui.data.scene import Scene
from fcm_ui.live.cache import cached

_MOST_UNKNOWN = 0.2


@dataclass(frozen=True)
class Pair:
    """Two sequences over one alphabet. `notes` and `refusal` are plain text, not Markdown."""

    training: Subject
    other: Subject
    is_held_out: bool
    notes: tuple[str, ...] = ()
    refusal: str = ""

    @property
    def alphabet(self) -> tuple[str, ...]:
        return self.training.sequence.alphabet

    @property
    def length(self) -> int:
        return len(self.training.sequence) + len(self.other.sequence)


def pair_for(scene: Scene) -> Pair:
    """Return the training data and the data to score.

    While the other data is missing or refused, a held-out part takes its place.
    """
    subject, refusal = scene.view.subject, ""
    if other := _other(scene):
        try:
            return _two(subject, other)
        except InputError as error:
            refusal = str(error)
    return replace(_split(subject, scene[settings.HELD_OUT]), refusal=refusal)


def _other(scene: Scene) -> Subject | None:
    against = scene[settings.AGAINST]
    if against == "simulated":
        return scene.simulated(later_seed=1)
    if against == "upload":
        return scene.own.get("second")
    return named.subject(against)


@cached
def _split(subject: Subject, percent: int) -> Pair:
    whole = subject.sequence
    cut = max(len(whole) * (100 - percent) // 100, 1)
    bounds = np.append(cut, whole.bounds[whole.bounds > cut]) - cut
    rest = Subject(
        (subject.key, "rest", cut),
        f"the last {percent}%",
        Sequence(whole.symbols[cut:], whole.alphabet, bounds),
        _code_for_the_rest(subject, cut),
    )
    first = replace(fitted.head(subject, cut), name=f"the first {100 - percent}%")
    return _within_limit(Pair(first, rest, True))


def _code_for_the_rest(subject: Subject, cut: int) -> str:
    """Return a Python expression for all that follows the cut, where `seq` is the whole."""
    names = f"np.array(seq.alphabet, object)[seq.symbols[{cut:_}:]]"
    if subject.sequence.segment_count > 1:
        names = f"np.insert({names}, seq.bounds[seq.bounds > {cut:_}][:-1] - {cut:_}, None)"
    return f"fcm_core.as_sequence({names}, seq.alphabet)"


@cached
def _two(subject: Subject, other: Subject) -> Pair:
    """Pair two sequences over one alphabet, adding the symbols that only `other` has.

    Raise InputError if those make up too much of `other`.
    """
    known, counts = subject.sequence.alphabet, other.sequence.symbol_counts()
    new = [name for name, count in counts.items() if count and name not in known]
    if (share := sum(counts[name] for name in new) / len(other.sequence)) > _MOST_UNKNOWN:
        raise InputError(
            f"The model cannot read {other.name}: {share:.0%} of it is symbols that the model does "
            f"not know, such as {listed(new, 4)}. It knows {listed(known, 8)}. Choose data of the "
            "same kind, or declare one alphabet for both under “Change how it is read”."
        )
    check_alphabet_size(len(alphabet := (*known, *new)))
    notes = (f"Only the second sequence has {listed(new, 8)}, so both models allow for that.",)
    training, other = (_widened(one, alphabet) for one in told_apart([subject, other]))
    return _within_limit(Pair(training, other, False, notes if new else ()))


def _widened(subject: Subject, alphabet: tuple[str, ...]) -> Subject:
    if subject.sequence.alphabet == alphabet:
        return subject
    code = f"fcm_core.as_sequence({subject.code}, alphabet={alphabet!r})"
    sequence = in_alphabet(subject.sequence, alphabet)
    return replace(subject, key=(subject.key, alphabet), sequence=sequence, code=code)


def _within_limit(pair: Pair) -> Pair:
    training, other = (fitted.head(one, fitted.MOST_WINDOWS) for one in (pair.training, pair.other))
    if (training, other) == (pair.training, pair.other):
        return pair
    note = (
        f"This server's limit here is the first {fitted.MOST_WINDOWS:,} symbols of each. Offline, "
        "“fcm-lab model FILE --score OTHER” takes them all."
    )
    return Pair(training, other, pair.is_held_out, (*pair.notes, note))
