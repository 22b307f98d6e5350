r"""A lesson's title, answer or reply: one line of plain text, with formulas between dollars.

`\$` is a dollar sign, and `\{` a brace that opens no placeholder.
"""

import functools
import html
import re

from markdown_it import MarkdownIt

from fcm_plot.text.escaping import in_markdown
from fcm_ui.live import formulas
from fcm_ui.live.markup import plain

_PARSER = MarkdownIt("zero").use(formulas.between_dollars)
_PARSER.parseInline("$x$")  # its rules are compiled on first use, which is not safe on two threads


@functools.lru_cache(1024)
def pieces(line: str) -> tuple[tuple[str, bool], ...]:
    r"""Return each stretch as it was typed, and whether it is a formula.

    Examples
    --------
    >>> pieces("Is $x_1$ worth $5?")
    (('Is ', False), ('x_1', True), (' worth $5?', False))
    """
    [whole] = _PARSER.parseInline(line)
    return tuple((one.content, one.type != "text") for one in whole.children or ())


def escaped(text: str) -> str:
    """Return the line that shows this text as it is."""
    return re.sub(r"[${]", r"\\\g<0>", text)


def as_markdown(line: str) -> str:
    """Return a line as a label for Streamlit."""

    def words(text: str) -> str:
        inner = in_markdown(_unescaped(text))
        return " " * text.startswith(" ") + inner + " " * (text.endswith(" ") and bool(inner))

    return "".join(f"${text}$" if is_tex else words(text) for text, is_tex in pieces(line))


def as_html(line: str) -> str:
    return "".join(
        formulas.typeset(text) if is_tex else html.escape(_unescaped(text))
        for text, is_tex in pieces(line)
    )


def as_plain(line: str) -> str:
    r"""Return a line for a place that can typeset nothing.

    Examples
    --------
    >>> as_plain(r"A $\beta$ for \$5")
    'A β for $5'
    """
    return plain(as_html(line))


def _unescaped(text: str) -> str:
    return re.sub(r"\\([${])", r"\1", text)
