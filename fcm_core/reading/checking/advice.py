"""Try each suggestion on the input's sample, and offer only those that remove the diagnostic."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from typing import Any

from fcm_core.errors import InputError
from fcm_core.reading.interrupting import checkpoint
from fcm_core.reading.messages import Hint, Message, in_words, message_of
from fcm_core.reading.options import Options
from fcm_core.sequences.origin import Reading, Suggestion
from fcm_core.sequences.sequence import Sequence

Reread = Callable[[Options, Reading], Sequence]
_MOST_TRIALS, _MOST_STEPS, _MOST_SENTENCES = 30, 3, 3
_MOST_COLUMNS = 50_000  # in all trials together, since each trial guesses at every column
_GLIMPSE = 2_000


@dataclass(frozen=True)
class Offer:
    """A suggestion that worked, with the start of what the sample became.

    `about` is the diagnostic or the refusal, in words that name no suggestion. `note` is the one
    of the reading's notes that it settles, if it is not for a refusal.
    """

    suggestion: Suggestion
    glimpse: Sequence
    sizes: tuple[int, int] | None  # its symbols and segments, if the sample is the whole input
    about: str = ""
    note: str = ""


class Adviser:
    def __init__(self, reread: Reread, options: Options, is_whole: bool) -> None:
        self._reread, self._options, self.is_whole = reread, options, is_whole
        self._tried: dict[Options, tuple[Sequence | InputError, Reading]] = {}

    def on_refusal(self, error: InputError) -> list[Offer]:
        offers = self._working(error._suggestions, None, in_words(error))
        error.args = (_with_offers(message_of(error), offers), *error.args[1:])
        error.advice, error._suggestions = [self._keywords(offer) for offer in offers], ()
        return offers

    def on_diagnostics(self, reading: Reading) -> list[Offer]:
        """Each diagnostic's note gains the suggestions that work."""
        found: list[Offer] = []
        for place, diagnostic in sorted(
            enumerate(reading._diagnostics), key=lambda one: not one[1].firm
        ):
            about = in_words(diagnostic.text)
            offers = self._working(diagnostic.suggestions, diagnostic.kind, about)
            text = _with_offers(diagnostic.text, offers)
            reading.notes[reading.notes.index(diagnostic.text)] = text
            reading._diagnostics[place] = replace(diagnostic, text=text, suggestions=())
            found += [
                replace(one, note=text)
                for one in offers
                if all(one.suggestion.change != o.suggestion.change for o in found)
            ]
        reading.advice = [self._keywords(offer) for offer in found]
        return found

    def can_try(self) -> bool:
        """Whether the sample reads as it stands. A list that is cut short does not."""
        return isinstance(self._trial({})[0], Sequence)

    def _working(
        self, suggestions: Iterable[Suggestion], kind: str | None, about: str
    ) -> list[Offer]:
        """Those that leave no firm diagnostic come first."""
        found: dict[str, tuple[bool, Offer]] = {}
        for suggestion in suggestions:
            if result := self._followed(suggestion, kind, _MOST_STEPS):
                found.setdefault(repr(sorted(result[1].suggestion.change.items())), result)
        return [
            replace(offer, about=about)
            for _, offer in sorted(found.values(), key=lambda one: one[0])
        ]

    def _followed(
        self, suggestion: Suggestion, kind: str | None, steps: int
    ) -> tuple[bool, Offer] | None:
        """One that only brings out the next diagnostic is offered with a way to meet that."""
        result, reading = self._trial(suggestion.change)
        if isinstance(result, InputError):
            asks = getattr(result, "option", None) == "dates"  # which only the user can answer
            if not asks or "dates" in suggestion.change or not result._suggestions:
                return None
            answered = self._followed_by(suggestion, result._suggestions, kind, steps)
            return answered and (True, replace(answered[1], suggestion=suggestion))
        if result.longest_segment < 2 and (
            self.is_whole or "," in suggestion.change.get("series", ",")
        ):
            return None
        left = [
            diagnostic
            for diagnostic in reading._diagnostics
            if diagnostic.firm or diagnostic.kind == kind
        ]
        further = [one for diagnostic in left if diagnostic.firm for one in diagnostic.suggestions]
        if (better := self._followed_by(suggestion, further, kind, steps)) and not better[0]:
            return better
        if any(diagnostic.kind in (kind, "singles") for diagnostic in left):
            return None
        sizes = (len(result), result.segment_count) if self.is_whole else None
        return bool(left), Offer(suggestion, result.head(_GLIMPSE), sizes)

    def _followed_by(
        self, suggestion: Suggestion, further: Iterable[Suggestion], kind: str | None, steps: int
    ) -> tuple[bool, Offer] | None:
        for one in further if steps > 1 else ():
            words = one.words if one.change.keys() == suggestion.change.keys() else suggestion.words
            if result := self._followed(
                Suggestion(words, suggestion.change | one.change), kind, steps - 1
            ):
                return result
        return None

    def _trial(self, change: dict[str, Any]) -> tuple[Sequence | InputError, Reading]:
        checkpoint()
        reading = Reading()
        try:
            options = Options.of(
                **_given(self._options) | change, max_symbols=self._options.max_symbols
            )
            if change and (options == self._options or self._is_spent()):
                raise InputError("There is nothing more to try.")
        except InputError as error:
            return error, reading
        if options not in self._tried:
            try:
                self._tried[options] = self._reread(options, reading), reading
            except InputError as error:
                self._tried[options] = error, reading
        return self._tried[options]

    def _is_spent(self) -> bool:
        columns = sum(len(reading.columns) for _, reading in self._tried.values())
        return len(self._tried) >= _MOST_TRIALS or columns > _MOST_COLUMNS

    def _keywords(self, offer: Offer) -> dict[str, Any]:
        return _given(self._options) | offer.suggestion.change


def _given(options: Options) -> dict[str, Any]:
    names = (one.name for one in fields(options) if getattr(options, one.name) != one.default)
    return {name: getattr(options, name) for name in names if name != "max_symbols"}


def _with_offers(text: str, offers: list[Offer]) -> Message:
    """Offers in the same words share a sentence."""
    ways: dict[str, list[dict[str, Any]]] = {}
    for offer in offers:
        ways.setdefault(offer.suggestion.words, []).append(offer.suggestion.change)
    sentences = [Message(" ", words, Hint(*some[:3]), ".") for words, some in ways.items()]
    return Message(text, *sentences[:_MOST_SENTENCES])
