"""The pinned sequences, as the settings hold them."""

from collections.abc import Iterable, Mapping
from typing import Any

from fcm_ui.data import settings
from fcm_ui.data.settings import PerPin
from fcm_ui.live.setting import Setting

Pin = dict[str, Any]  # the settings that make a sequence, by name
MAKING: tuple[Setting[Any], ...] = (*settings.SEQUENCE, *settings.PINNED_TOO)


def held(values: Mapping[str, Any]) -> list[Pin]:
    """Return the pins that the settings hold, the oldest first."""
    records = values.get(settings.PIN.name, settings.PIN.default).values
    pins = [{s.name: v for s, v in zip(settings.SEQUENCE, one, strict=True)} for one in records]
    for setting, kept in settings.PINNED_TOO.items():
        known = values.get(kept.name, kept.default).values
        for place, pin in enumerate(pins):
            pin[setting.name] = known[place] if place < len(known) else setting.default
    return pins


def as_settings(pins: Iterable[Pin]) -> dict[Setting[Any], PerPin]:
    """Return the values of the settings that hold these pins. This is the inverse of `held`."""
    pins = list(pins)
    records = (tuple(pin[setting.name] for setting in settings.SEQUENCE) for pin in pins)
    found: dict[Setting[Any], PerPin] = {settings.PIN: PerPin(tuple(records))}
    for setting, kept in settings.PINNED_TOO.items():
        values = [pin[setting.name] for pin in pins]
        while values and values[-1] == setting.default:  # to keep the link short
            values.pop()
        found[kept] = PerPin(tuple(values)) if values else kept.default
    return found


def own_key(pin: Pin) -> int | None:
    """Return the session's key for a pinned paste or upload, or None for any other pin.

    The key is stored as the pin's seed, which such a sequence does not use.
    """
    is_own = pin[settings.SOURCE.name] in ("paste", "upload")
    return pin[settings.SEED.name] if is_own else None
