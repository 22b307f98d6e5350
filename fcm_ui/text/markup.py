"""Markdown as HTML, for a page's frames and for the report."""

from markdown_it import MarkdownIt

from fcm_plot.text.notation import unbroken

# Nothing else is markup, so no text can bring in a tag or a picture.
_MARKDOWN = MarkdownIt("zero").enable(["emphasis", "escape", "backticks", "link", "list"])
_MARKDOWN.render("")  # its rules are compiled on first use, which is not safe on two threads


def as_html(markdown: str) -> str:
    return _MARKDOWN.render(unbroken(markdown)).strip()
