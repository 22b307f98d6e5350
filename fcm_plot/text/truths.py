"""What is known of a simulation, in words: plain, with a twist, or from a known table."""

from contextlib import suppress

from fcm_core import Analysis, InputError
from fcm_core.sequences.origin import Truth
from fcm_core.sequences.twists import TWISTS


def is_plain(truth: Truth | None) -> bool:
    """Drawn by the paper's urns, and nothing else."""
    return bool(truth and not truth.twist and not truth.table)


def twist(truth: Truth) -> str:
    return TWISTS[truth.twist or ""].describe(truth.amount or 0)


def source(truth: Truth) -> str:
    if truth.table:
        return f"a table of order {truth.table.k}"
    twisted = f" underneath, and {twist(truth)}" if truth.twist else ""
    return f"k = {truth.k}, α = {truth.alpha:g}{twisted}"


def order(truth: Truth) -> str:
    return "order underneath" if truth.twist else "true order"


def label(truth: Truth, setting: str) -> str:
    """A mark on a chart, such as “true k = 3”."""
    return f"{setting} underneath" if truth.twist else f"true {setting}"


def name(truth: Truth, setting: str) -> str:
    """The same in a legend."""
    return label(truth, setting) if truth.twist else f"True {setting}"


def entropy_rate(truth: Truth | None) -> float | None:
    """Of a known table that has a long run."""
    with suppress(InputError):
        return truth.table.entropy_rate if truth and truth.table else None
    return None


def row(analysis: Analysis, truth: Truth | None) -> tuple[str, int, float | None, float] | None:
    """The name, k, α and bps to set beside the methods' choices. A table has no α."""
    if truth and (floor := entropy_rate(truth)) is not None:
        return "Entropy rate", truth.k, None, floor
    if not truth or truth.alpha is None or truth.k > analysis.max_order:
        return None
    title = "Underneath" if truth.twist else "Truth"
    return title, truth.k, truth.alpha, analysis.bitrate(truth.k, truth.alpha)
