"""TeX as MathML, which a browser typesets with no script and no network."""

import re

from markdown_it import MarkdownIt
from math_core import LatexError, LatexToMathML
from mdit_py_plugins.dollarmath import dollarmath_plugin

# Deeper nesting than these allow could overflow the converter's stack, and end the process.
_MOST_CHARACTERS, _MOST_BRACES = 2_000, 250
_ROW_GAP = re.compile(r"(?<=\\\\)\[-?[\d.]+ ?[a-z]{2}\]")  # as in \\[2pt], which it would print
_BOX = '<menclose notation="none" class="boxed">'  # only some browsers would draw one
_CONVERTER = LatexToMathML(
    macros={"mbox": r"\text{#1}"}, allow_unreliable_rendering=True, fancy_error=False
)


def between_dollars(markdown: MarkdownIt) -> None:
    """Have a parser find $…$ and $$…$$, by the rules that leave “$5 and $10” as text."""
    dollarmath_plugin(
        markdown,
        allow_labels=False,
        allow_space=False,
        allow_digits=False,
        allow_blank_lines=False,
        double_inline=True,
    )


def typeset(tex: str, is_display: bool = False) -> str:
    r"""Convert a formula, or raise ValueError with the reason why it cannot be.

    Examples
    --------
    >>> typeset(r"\frac{n}{2}")
    '<math><mfrac><mi>n</mi><mn>2</mn></mfrac></math>'
    """
    if len(tex) > _MOST_CHARACTERS or tex.count("{") > _MOST_BRACES:
        raise ValueError("It is too long. Split it in two.")
    try:
        made = _CONVERTER.convert_with_local_state(_ROW_GAP.sub("", tex), displaystyle=is_display)
    except LatexError as error:
        raise ValueError(str(error).partition(": ")[2]) from None
    return made.replace('<menclose notation="box">', _BOX)
