"""TeX as MathML, which a browser typesets with no script and no network."""

from math_core import LatexError, LatexToMathML

_LONGEST = 2_000  # characters; far deeper nesting than that overflows the converter's stack
_CONVERTER = LatexToMathML(allow_unreliable_rendering=True, fancy_error=False)


def typeset(tex: str, is_display: bool = False) -> str:
    r"""Convert a formula, or raise ValueError with the reason why it cannot be.

    Examples
    --------
    >>> typeset(r"\frac{n}{2}")
    '<math><mfrac><mi>n</mi><mn>2</mn></mfrac></math>'
    """
    if len(tex) > _LONGEST:
        raise ValueError(f"It is longer than {_LONGEST:,} characters.")
    try:
        return _CONVERTER.convert_with_local_state(tex, displaystyle=is_display)
    except LatexError as error:
        raise ValueError(str(error).partition(": ")[2]) from None
