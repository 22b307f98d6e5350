"""Markdown as HTML, for the parts that are text."""

import html
import re

from markdown_it import MarkdownIt

# Nothing else is markup, so no text can bring in a tag or a picture.
RULES = ["emphasis", "escape", "backticks", "link", "list", "table"]
_MARKDOWN = MarkdownIt("zero").enable(RULES)
_MARKDOWN.render("")  # its rules are compiled on first use, which is not safe on two threads


def unbroken(text: str) -> str:
    """Allow no line break inside “x = 3” or “rain (12)”."""
    return re.sub(r" (?=\([\d,]+\))", "\u00a0", text).replace(" = ", "\u00a0=\u00a0")


def as_html(markdown: str) -> str:
    return _MARKDOWN.render(unbroken(markdown)).strip()


def plain(markup: str) -> str:
    """Return the text of HTML that was made here.

    Examples
    --------
    >>> plain("<p>a &lt; <em>b</em></p>")
    'a < b'
    """
    return html.unescape(re.sub("<[^>]*>", "", markup))
