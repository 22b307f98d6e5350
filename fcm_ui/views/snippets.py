"""Pieces of the Python that gives a page's numbers and main chart, by public names alone."""

from collections.abc import Iterable
from textwrap import indent

from fcm_ui.data.computed import Listed, View


def about(view: View, *lines: str, imports: str = "import fcm_plot") -> str:
    """Write a script that makes the view's sequence as `seq`, and then runs these lines."""
    head = filter(None, ["import fcm_core", imports])
    return "\n".join([*head, "", f"seq = {view.subject.code}", *lines])


def for_each(sequences: list[Listed], lines: Iterable[str], plot: str, *options: str) -> str:
    """Write a script that runs these lines with each sequence as `seq`, and then plots them all."""
    given = "".join(f", {option}" for option in options if option)
    if not sequences[0].name:
        return about(sequences[0].view, *lines, f"fcm_plot.{plot}(seq{given}).show()")
    return "\n".join(
        [
            by_name((one.name, one.view) for one in sequences),
            "for name, seq in sequences.items():",
            indent("\n".join(["print(name)", *lines]), "    "),
            f"fcm_plot.{plot}(sequences{given}).show()",
        ]
    )


def by_name(views: Iterable[tuple[str, View]]) -> str:
    """Write the opening of a script, which makes the dict `sequences`."""
    entries = "".join(f"    {name!r}: {view.subject.code},\n" for name, view in views)
    return f"import fcm_core\nimport fcm_plot\n\nsequences = {{\n{entries}}}"


def deepest(sequences: list[Listed]) -> tuple[int, str]:
    """Return the largest order for a plot, and as code for `seq`: a deep simulation has its own."""
    orders = {one.view.max_order for one in sequences}
    least = min(orders)
    if len(orders) == 1:
        return least, str(least)
    return least, f"max({least}, seq.truth.k if seq.truth else 0)"
