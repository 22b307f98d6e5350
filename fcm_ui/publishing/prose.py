"""The Markdown that a page gives Streamlit, as HTML, with its colours and its formulas."""

import re

from fcm_ui.live.formulas import typeset
from fcm_ui.live.markup import as_html

# A user's text has a backslash before each of these signs, so it never matches.
_MATH = re.compile(r"(?<!\\)(\$\$?)(.+?)(?<!\\)\1", re.DOTALL)
_COLOUR = re.compile(r"(?<!\\):([a-z]+)(\[(?:\\.|[^]\\])*\])")
_ICON = re.compile(r":material/\w+: ?")


def paragraphs(markdown: str) -> str:
    r"""Convert a page's Markdown. No tag in it becomes markup.

    Parameters
    ----------
    markdown : str

    Returns
    -------
    str

    Examples
    --------
    >>> paragraphs(r":green[Right: \[1\]] <b>")
    '<p><span class="green">Right: [1]</span> &lt;b&gt;</p>'
    >>> "<mfrac>" in paragraphs(r"$\frac{a}{b}$")
    True
    >>> paragraphs(":green[$a[1]$]").startswith('<p><span class="green"><math>')
    True
    """
    formulas: list[str] = []

    def set_aside(match: re.Match[str]) -> str:
        formulas.append(typeset(match[2], match[1] == "$$"))
        return f"\ufdd0{len(formulas) - 1}\ufdd1"  # code points that Unicode keeps for such use

    # A colour passes through the parser as a link, which is markup that it knows.
    html = as_html(_COLOUR.sub(r"\2(#colour-\1)", _MATH.sub(set_aside, _ICON.sub("", markdown))))
    html = re.sub(r'<a href="#colour-(\w+)">(.*?)</a>', r'<span class="\1">\2</span>', html)
    return re.sub(r"\ufdd0(\d+)\ufdd1", lambda match: formulas[int(match[1])], html)


def line(markdown: str) -> str:
    """Convert a label or a heading, as `paragraphs` does.

    Examples
    --------
    >>> line("**One** line")
    '<strong>One</strong> line'
    """
    return paragraphs(markdown).removeprefix("<p>").removesuffix("</p>")
