"""Markdown as HTML, for the parts that are text."""

import re

from markdown_it import MarkdownIt

# Nothing else is markup, so no text can bring in a tag or a picture.
_RULES = ["emphasis", "escape", "backticks", "link", "list", "table"]
_MARKDOWN = MarkdownIt("zero").enable(_RULES)
_MARKDOWN.render("")  # its rules are compiled on first use, which is not safe on two threads


def unbroken(text: str) -> str:
    """Allow no line break inside “x = 3” or “rain (12)”."""
    return re.sub(r" (?=\([\d,]+\))", "\u00a0", text).replace(" = ", "\u00a0=\u00a0")


def as_html(markdown: str) -> str:
    return _MARKDOWN.render(unbroken(markdown)).strip()


def blocks(markdown: str) -> list[str]:
    r"""Return the tag of each paragraph, list and table.

    Examples
    --------
    >>> blocks("Two days:\n\n- sun\n- rain")
    ['p', 'ul']
    """
    return [one.tag for one in _MARKDOWN.parse(markdown) if one.level == 0 and one.nesting == 1]
