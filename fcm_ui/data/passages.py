"""A typed text as symbols, each of which knows where it stands in the text."""

from dataclasses import dataclass

from fcm_core.identification.targets import symbols_of
from fcm_core.sequences.accents import composed
from fcm_core.sequences.origin import END, START
from fcm_core.sequences.symbol_names import meant


@dataclass(frozen=True)
class Passage:
    """Symbol i has the name `names[i]`, and starts at `text[places[i]]`."""

    text: str
    names: tuple[str, ...]
    places: tuple[int, ...]

    def between(self, start: int, end: int) -> str:
        """Return the text of these symbols, with whatever was typed between them and the next."""
        first = self.places[start] if start else 0
        return self.text[first : self.places[end] if end < len(self.places) else None]

    def target(self, known: tuple[str, ...]) -> str | list[str]:
        """Return it as `identify` takes it: as a string, if that is taken apart in the same way."""
        text = "".join(self.names)
        return text if symbols_of(text, known) == list(self.names) else list(self.names)


def passage(
    text: str, known: tuple[str, ...], in_any_case: bool, in_bytes: bool = False
) -> Passage:
    """Read what a person typed, for sources with the `known` symbols.

    A space or a comma that the sources never use is passed over, and their marks are added.

    Examples
    --------
    >>> found = passage("ac, gx", ("A", "C", "G"), in_any_case=True)
    >>> found.names, found.between(0, 2)
    (('A', 'C', 'G', 'x'), 'ac, ')
    """
    text, place = composed(text), 0
    pieces = symbols_of(text, known)
    found: list[tuple[str, int]] = []
    for piece, name in zip(pieces, meant(pieces, known, in_any_case), strict=True):
        place = max(text.find(piece, place), place)
        if in_bytes:
            found += [(chr(byte), place) for byte in piece.encode("utf-8", "replace")]
        elif name is not None:
            found.append((name, place))
        place += len(piece)
    if found and START in known and found[0][0] != START:
        found = [(START, 0), *found, (END, len(text))]
    return Passage(text, tuple(name for name, _ in found), tuple(place for _, place in found))


def has_one_case(known: tuple[str, ...]) -> bool:
    """Tell whether the sources use only capitals or only small letters, as DNA does."""
    letters = "".join(name for name in known if name not in (START, END))
    return letters.isupper() or letters.islower()
