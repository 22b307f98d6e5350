"""Make a page's mistakes loud: a part with no place, and a place that no part fills."""

import difflib
from collections.abc import Collection, Iterator

from fcm_ui.live.layout import Layout, Place, Script, find
from fcm_ui.live.parts import Data, Parts


class LayoutError(Exception):
    """A page's layout does not agree with its parts, its sliders or its handlers."""


def checked(yielded: Iterator[Parts], layout: Layout) -> Iterator[Parts]:
    """Pass a page's parts on, and raise `LayoutError` as soon as they do not fit its layout."""
    places, made = {place.name: place for place in find(layout, Place)}, set[str]()
    placed = {*places, *(script.name for script in find(layout, Script))}
    for parts in yielded:
        made |= parts.keys()
        for name, part in parts.items():
            if name not in placed and not isinstance(part, Data):
                raise LayoutError(f"The part “{name}” has no place. {nearest(name, places)}")
        yield parts
    for name, place in places.items():
        if name not in made and not place.is_optional:
            raise LayoutError(f"No part was made for the place “{name}”. {nearest(name, made)}")


def nearest(wrong: str, known: Collection[str]) -> str:
    """Say which known name may have been meant, or else list them all."""
    if near := difflib.get_close_matches(wrong, list(known), 1):
        return f"The nearest is “{near[0]}”."
    return f"There are: {', '.join(sorted(known)) or 'none'}."
