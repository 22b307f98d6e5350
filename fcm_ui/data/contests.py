"""The contest of an order with its rivals. It can take seconds, so no drag waits for it."""

import fcm_core
from fcm_core.rivalry import contest
from fcm_core.rivalry.kinds import KINDS
from fcm_core.rivalry.results import Rivals
from fcm_ui.data import fitted, limits, preloading
from fcm_ui.data.computed import Subject, View
from fcm_ui.data.warm_up import USUAL
from fcm_ui.live import cache, scheduler
from fcm_ui.text import rival_sentences

_QUICK = 200_000  # symbols


def is_plain(sequence: fcm_core.Sequence) -> bool:
    """Tell whether this is a simulation with no twist, whose order needs no rival."""
    return bool(sequence.truth and not sequence.truth.twist)


def subject(view: View) -> Subject:
    """Return the part of the sequence that the rivals see, which a server limits."""
    found = known(view)
    return fitted.head(view.subject, found.length if found else limits.RIVAL_SYMBOLS)


def known(view: View) -> Rivals | None:
    """Return the result if it is cached, without running the contest."""
    found = cache.get(_key(view))
    return found[0] if found else None


def remember(view: View, rivals: Rivals) -> None:
    """Let the pages show a contest that has been run elsewhere."""
    cache.put(_key(view), [rivals])


def result(view: View) -> Rivals:
    sequence = subject(view).sequence

    def tell(done: int) -> None:
        scheduler.progress(done / len(KINDS), "Trying the rivals to the order")

    preloading.load_stages(*USUAL, "rivals")
    return cache.shared(
        _key(view),
        lambda: contest.run(sequence, view.max_order, progress=tell),
        len(sequence) > _QUICK,
    )


def verdict(view: View, rivals: Rivals, is_brief: bool = False) -> str:
    def cutoff() -> int:
        preloading.load_stages(*USUAL, "chance")
        return view.chance.cutoff

    text = rival_sentences.verdict(rivals, view.analysis.evidence.k, cutoff, is_brief)
    if rivals.length < len(view.sequence):
        text += (
            f" The rivals saw the first {rivals.length:,} symbols, which is this server's limit."
        )
    return text


def change_points(sequence: fcm_core.Sequence, rivals: Rivals | None) -> tuple[int, ...]:
    """Return the change points that save bits, as indexes into the sequence.

    Several series get none, since a change then lies within each of them.
    """
    if not (changes := rivals and rivals.winning("changes")) or sequence.series_count > 1:
        return ()
    return tuple(sequence.index_at(step + 1) for step in changes.found)


def _key(view: View) -> tuple[object, ...]:
    return "rivals", view.subject.key, view.max_order
