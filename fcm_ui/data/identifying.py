"""What a scene asks of “Which source?”, and the scores that answer it, cached."""

import statistics
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import fcm_core
from fcm_core import FittedModel
from fcm_core.examples import BUNDLED, LANGUAGES
from fcm_core.identification import references as fitting
from fcm_core.identification.results import Scores, scores_of
from fcm_core.selection.methods import Choice
from fcm_ui.data import computed, fitted, limits, named, offered, passages
from fcm_ui.data import settings as s
from fcm_ui.data.computed import Subject
from fcm_ui.data.passages import Passage
from fcm_ui.data.scene import Scene
from fcm_ui.live import cache
from fcm_ui.live.cache import cached
from fcm_ui.live.setting import Rule, Setting, one_of, rule, whole

MOST_NAMED = 20
TYPED = "Your text"
_OPENING = (
    "The night train left in the rain, and no one on board knew the way. "
    "Le matin, les voyageurs ont ouvert les fenêtres sur un village qu'ils n'avaient jamais vu. "
    "Niemand wollte aussteigen, denn der Kaffee war noch heiß und die Geschichte nicht zu Ende."
)
_LONG = 3_000_000  # symbols scored


def names_in(text: str) -> tuple[str, ...]:
    """Split a link's list of sequences, and drop any name that comes again."""
    return tuple(dict.fromkeys(filter(None, text.split(","))))


_NAMES: Rule[tuple[str, ...]] = rule(
    names_in,
    lambda names: len(names) <= MOST_NAMED and {*names} <= {*BUNDLED, *offered.files},
    f"up to {MOST_NAMED} of {', '.join(BUNDLED)} and the course's files, with commas between them",
)
FILES = Setting("files", "listed", one_of("listed", "upload"))
REFERENCES = Setting("references", tuple(LANGUAGES), _NAMES)
TARGETS: Setting[tuple[str, ...]] = Setting("targets", (), _NAMES)
EACH = Setting("each", "on", one_of("off", "on"))
TARGET = Setting("target", 1, whole(1, 10**9))
PASSAGE = Setting("passage", _OPENING, s.SNIPPET.rule)
OWN_PASSAGE = Setting("own_passage", "", s.SNIPPET.rule, in_link=False)  # it may quote an upload
K: Setting[Any] = Setting("identify_k", s.FITTED, s.MODEL_K.rule)
ALPHA: Setting[Any] = Setting("identify_alpha", s.FITTED, s.MODEL_ALPHA.rule)
OF_THE_FILES = K, ALPHA, TARGET  # these were chosen for some files, and mean nothing for others


@dataclass(frozen=True)
class Question:
    """The sources and the targets by name. With no targets, the `text` is the one."""

    references: dict[str, Subject]
    targets: dict[str, Subject]
    text: str
    each: bool
    given_k: int | None
    given_alpha: float | None

    @property
    def key(self) -> Hashable:
        """What stands for it in a cache."""
        sides = (self.references, self.targets)
        subjects = tuple(tuple((name, one.key) for name, one in side.items()) for side in sides)
        return (
            subjects,
            "" if self.targets else self.text,
            self.each,
            self.given_k,
            self.given_alpha,
        )

    @property
    def is_long(self) -> bool:
        """Whether its work must queue with the server's long runs."""
        return self.scored > _LONG

    @cached_property
    def known(self) -> tuple[str, ...]:
        """The symbols of all the sources."""
        return fitting.known_symbols(one.sequence for one in self.references.values())

    @cached_property
    def passage(self) -> Passage | None:
        if self.targets:
            return None
        readings = (one.sequence.reading for one in self.references.values())
        in_bytes = all(reading and reading.kind == "bytes" for reading in readings)
        return passages.passage(self.text, self.known, passages.has_one_case(self.known), in_bytes)

    @property
    def has_series(self) -> bool:
        return any(one.sequence.series_count > 1 for one in self.targets.values())

    @property
    def counted(self) -> int:
        """How many symbols another k has to count."""
        return sum(len(one.sequence) for one in self.references.values())

    @property
    def scored(self) -> int:
        """How many symbols are scored, under all the sources together."""
        length = sum(len(one.sequence) for one in self.targets.values()) or len(self.text)
        return length * len(self.references)

    @property
    def is_fitted(self) -> bool:
        """Whether the user has set neither k nor α."""
        return self.given_k is None and self.given_alpha is None

    @property
    def k(self) -> int:
        if self.given_k is not None:
            return self.given_k
        return fitting.shared_order(_by_order(one) for one in self.references.values())

    @property
    def alphas(self) -> list[float]:
        if self.given_alpha is not None:
            return [self.given_alpha] * len(self.references)
        k = self.k
        return [_own_alpha(one, k) for one in self.references.values()]

    @property
    def thumb_alpha(self) -> float:
        """The value for α's slider. Of the fitted ones it is the median, rounded."""
        if self.given_alpha is not None:
            return self.given_alpha
        return float(f"{min(statistics.median(self.alphas), s.LARGEST_ALPHA):.2g}")


def question(scene: Scene) -> Question:
    """Return what the scene asks. This computes nothing."""
    if scene[FILES] == "upload":
        references, targets = scene.own.get("references", {}), scene.own.get("targets", {})
    else:
        references, targets = _by_title(scene[REFERENCES]), _by_title(scene[TARGETS])
    k, alpha = (None if scene[one] == s.FITTED else scene[one] for one in (K, ALPHA))
    return Question(references, targets, scene[typed_in(scene)], scene[EACH] == "on", k, alpha)


def typed_in(scene: Scene) -> Setting[str]:
    """Return the setting that holds the scene's typed text."""
    return OWN_PASSAGE if scene[FILES] == "upload" else PASSAGE


def titles() -> dict[str, str]:
    """Return the title of each sequence that a link can name here."""
    return {name: one.title for name, one in LANGUAGES.items()} | named.titles()


def past_a_limit(asked: Question) -> str:
    """Say which of this server's limits a question passes, or return ""."""
    count = sum(one.sequence.series_count if asked.each else 1 for one in asked.targets.values())
    for found, most, what in (
        (asked.counted, limits.REFERENCE_SYMBOLS, "symbols in all the sources"),
        (asked.scored, limits.SCORED_SYMBOLS, "symbols to score, counted once for each source"),
        (count * len(asked.references), limits.SCORED_PAIRS, "pairs of a target and a source"),
    ):
        if found > most:
            return (
                f"There are {found:,} {what}, and this server's limit is {most:,}. Offline, "
                "“fcm-lab identify TARGET --references FILE…” takes them all."
            )
    return ""


def scores(asked: Question) -> Scores:
    """Score the targets, or the typed text. Raises InputError if that text cannot be used."""
    sources, k = list(zip(asked.references.items(), asked.alphas, strict=True)), asked.k

    def work() -> Scores:
        models = {name: fitted.model(subject, k, alpha) for (name, subject), alpha in sources}
        if passage := asked.passage:
            return of_passage(passage, models)
        targets = {name: subject.sequence for name, subject in asked.targets.items()}
        return scores_of(fcm_core.identify(targets, models, each=asked.each and asked.has_series))

    # A typed text's scores are quick to find, and each would be weighed with its models.
    return cache.shared((scores, asked.key), work, asked.is_long, keep=bool(asked.targets))


def of_passage(passage: Passage, models: Mapping[str, FittedModel]) -> Scores:
    known = fitting.known_symbols(models.values())
    return scores_of(fcm_core.identify({TYPED: passage.target(known)}, models))


def distinct(names: Iterable[str], subjects: Iterable[Subject]) -> dict[str, Subject]:
    """Put sequences under their names. A name that is taken gets a number."""
    found: dict[str, Subject] = {}
    for name, subject in zip(names, subjects, strict=True):
        numbered = (f"{name} ({n})" if n > 1 else name for n in range(1, len(found) + 2))
        found[next(one for one in numbered if one not in found)] = subject
    return found


def _by_title(names: tuple[str, ...]) -> dict[str, Subject]:
    subjects = [named.subject(name) or computed.example(name) for name in names]
    return distinct((subject.name for subject in subjects), subjects)


@cached
def _by_order(subject: Subject) -> list[Choice]:
    return fitting.by_order(subject.sequence)


@cached
def _own_alpha(subject: Subject, k: int) -> float:
    return fitting.own_alpha(subject.sequence, k)
