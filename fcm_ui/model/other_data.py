"""The data to try a model on: a held-out part, another sequence, or a second upload."""

from dataclasses import dataclass, replace

import numpy as np
import streamlit as st

from fcm_core import InputError, Sequence
from fcm_core.examples import EXAMPLES
from fcm_core.reading.options import listed
from fcm_core.sequence import check_alphabet_size
from fcm_core.symbol_names import in_alphabet
from fcm_ui.controls import paste_and_upload, widgets
from fcm_ui.controls.paste_and_upload import upload_box
from fcm_ui.model import model_snippets
from fcm_ui.results import computed, fitted
from fcm_ui.results.cache import cached
from fcm_ui.results.computed import Subject, View
from fcm_ui.state import session, settings
from fcm_ui.text.escaping import in_markdown

_SOURCES = {
    "rest": "A held-out part",
    "simulated": "Another simulation",
    **{name: example.title for name, example in EXAMPLES.items()},
    "upload": "A second upload",
}
_MOST_UNKNOWN = 0.2


@dataclass(frozen=True)
class Pair:
    """Two sequences over one alphabet. `notes` are plain text, with the user's symbols."""

    training: Subject
    other: Subject
    is_held_out: bool
    notes: tuple[str, ...] = ()

    @property
    def alphabet(self) -> tuple[str, ...]:
        return self.training.sequence.alphabet

    @property
    def length(self) -> int:
        return len(self.training.sequence) + len(self.other.sequence)


def training(view: View) -> View:
    """What the page's model may learn from, which is never a part that is held out."""
    if (session.get(settings.MODEL), session.get(settings.AGAINST)) != ("other", "rest"):
        return view
    return replace(view, subject=_split(view.subject, session.get(settings.HELD_OUT)).training)


def choose(subject: Subject) -> Pair:
    """Draw the controls. While other data is awaited or refused, a held-out part stands in."""
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        help = "Data that the model has not learned from. Another simulation has the next seed."
        bound = session.bound(settings.AGAINST)
        st.selectbox("Try it on", _SOURCES, 0, _SOURCES.__getitem__, help=help, width=230, **bound)
        against = session.get(settings.AGAINST)
        if against == "rest":
            help = "The percentage at the sequence's end that is kept from the model."
            widgets.between("Held out, %", settings.HELD_OUT, 5, 95, help, step=5)
        elif against == "upload":
            upload_box("second", "A second sequence", label_visibility="collapsed")
    if other := _other(against):
        try:
            return _two(subject, other)
        except InputError as error:
            st.error(f"{in_markdown(str(error))} The charts show a held-out part instead.")
    return _split(subject, session.get(settings.HELD_OUT))


def _other(against: str) -> Subject | None:
    if against == "simulated":
        k, alpha, length, size, seed = map(session.get, settings.SEQUENCE[1:])
        return computed.simulated(k, alpha, length, size, seed + 1)
    if against != "upload":
        return computed.example(against) if against in EXAMPLES else None
    if (given := paste_and_upload.given("second")) is None:
        st.caption("A link never carries an upload. Until then, the charts show a held-out part.")
        return None
    given.read()
    if given.error:
        st.error(in_markdown(given.explain()), icon=":material/error:")
    facts = computed.facts(given.subject) if given.subject else []
    for note in (text for label, text in facts if label == "Note"):
        st.warning(in_markdown(note), icon=":material/info:")
    with st.expander("Change how the second is read", bool(given.error), type="compact"):
        for label, text in (fact for fact in facts if fact[0] != "Note"):
            st.caption(f"**{label}:** {in_markdown(text[:400])}")
        paste_and_upload.overrides(given)
    return given.subject


@cached
def _split(subject: Subject, percent: int) -> Pair:
    whole = subject.sequence
    cut = max(len(whole) * (100 - percent) // 100, 1)
    bounds = np.append(cut, whole.bounds[whole.bounds > cut]) - cut
    rest = Subject(
        (subject.key, "rest", cut),
        f"the last {percent}%",
        Sequence(whole.symbols[cut:], whole.alphabet, bounds),
        model_snippets.rest(subject, cut),
    )
    first = replace(fitted.head(subject, cut), name=f"the first {100 - percent}%")
    return _within_limit(Pair(first, rest, True))


@cached
def _two(subject: Subject, other: Subject) -> Pair:
    """A few symbols that the model has never met are added to its alphabet."""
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
    training, other = (_widened(one, alphabet) for one in (subject, other))
    return _within_limit(Pair(training, other, False, notes if new else ()))


def _widened(subject: Subject, alphabet: tuple[str, ...]) -> Subject:
    if subject.sequence.alphabet == alphabet:
        return subject
    code = f"fcm_core.as_sequence({subject.code}, alphabet={alphabet!r})"
    sequence = in_alphabet(subject.sequence, alphabet)
    return Subject((subject.key, alphabet), subject.name, sequence, code)


def _within_limit(pair: Pair) -> Pair:
    training, other = (fitted.head(one, fitted.MOST_WINDOWS) for one in (pair.training, pair.other))
    if (training, other) == (pair.training, pair.other):
        return pair
    note = (
        f"This server's limit here is the first {fitted.MOST_WINDOWS:,} symbols of each. Offline, "
        "“fcm-lab model FILE --score OTHER” takes them all."
    )
    return Pair(training, other, pair.is_held_out, (*pair.notes, note))
