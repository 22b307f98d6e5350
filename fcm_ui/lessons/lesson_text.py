"""A lesson's Markdown as HTML, with a slot for each placeholder."""

import functools
import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.amsmath import amsmath_plugin

from fcm_core import InputError
from fcm_ui.lessons import links, pictures, placeholders, slips
from fcm_ui.lessons.faults import Findings
from fcm_ui.lessons.surroundings import Surroundings
from fcm_ui.live import formulas, markup

RULE = re.compile(r"\s*(-{3,}|-*[–—][-–—]*)\s*")  # a word processor makes dashes of ---
# While the text is parsed, each placeholder is a number between two characters that no text has.
# It then counts as a word, so that the stars around it make it bold.
_MARK = re.compile("\ufdd0([0-9]+)\ufdd1")
_LEFT_AS_TYPED = r"\]\([^)\n]*\)|\\(?:begin|end)\{[\w*]+\}"  # an address, or an environment of TeX
_PLACEHOLDER = re.compile(f"{_LEFT_AS_TYPED}|{placeholders.BRACED.pattern}")
_VALUE = re.compile(rf"\\value\s*({_MARK.pattern})")
_FORMULAS = {"math_inline": False, "math_inline_double": True, "math_block": True, "amsmath": True}
# For static/lessons.css. What scrolls sideways takes the focus, so that the keyboard can move it.
_CLASSES = {
    "<table>.*?</table>": r'<div class="wide" tabindex="0">\g<0></div>',
    '<math display="block">.*?</math>': r'<span class="wide" tabindex="0">\g<0></span>',
    "<pre>": '<pre tabindex="0">',
    r"\(?<math>((?!</math>).)*</math>[.,;:?)]+": r'<span class="unbroken">\g<0></span>',
    "<p>(?=<img[^>]*></p>)": '<p class="picture">',
    "<p>(?=<code>[^<]*</code></p>)": '<p class="symbols">',
}


@functools.cache
def parser(version: int, only_blocks: bool = False) -> MarkdownIt:
    """Return the parser of a format. In both, HTML is text."""
    if version == 1:
        made = MarkdownIt("zero").enable(markup.RULES)
    else:
        made = MarkdownIt("js-default", {"linkify": True})
        made.use(formulas.between_dollars).use(amsmath_plugin)
        if made.linkify:
            made.linkify.set({"fuzzy_link": False, "fuzzy_email": False})  # “data.py” is no site
    if only_blocks:
        made.disable(["inline", "linkify"])
    return made.disable("text_join")  # so that an escaped brace can be told from another


def _of_format_1(line: str) -> str:
    """Drop a rule, and make a heading a bold paragraph."""
    return "" if RULE.fullmatch(line) else re.sub(r"^#{1,6} +(.*\S)", r"\n**\1**\n", line.rstrip())


@dataclass
class TextReader:
    """Converts the parts of one lesson. `pages` gathers those that its links keep the lesson on."""

    lines: list[str]
    version: int
    surroundings: Surroundings
    findings: Findings
    has_view: bool
    pages: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._parser = parser(self.version)
        self._shared: dict[str, Any] = {}  # the addresses of [such][links], wherever they stand
        whole = "\n".join(self.lines)
        self.blocks = parser(self.version, only_blocks=True).parse(whole, self._shared)
        self._typed: list[tuple[re.Match[str], int]] = []
        self._span = range(0)

    def html(self, start: int, stop: int) -> str:
        """Convert the lines from `start` to before `stop`, which count from 0."""
        marked = [self._marked(self.lines[place], place + 1) for place in range(start, stop)]
        if self.version == 1:
            marked = list(map(_of_format_1, marked))
        places = [place for place, text in enumerate(marked, start) for _ in text.split("\n")]
        tokens = self._parser.parse("\n".join(marked), self._shared)
        top = min((int(one.tag[1]) for one in tokens if one.type == "heading_open"), default=2)
        for token in tokens:
            if token.map:
                self._span = range(places[token.map[0]], places[token.map[1] - 1] + 1)
            if token.type.startswith("heading"):
                token.tag = f"h{min(int(token.tag[1]) - top + 2, 6)}"  # under the lesson's title
            if token.children:
                self._check_words(token.children)
            for one in token.children or [token]:
                self._convert(one)
            for link, words in pairwise(token.children or ()):
                if link.type == "link_open" and link.info == "auto":  # an address with no words
                    words.content = links.called(str(link.attrs["href"])) or words.content
        text = self._parser.renderer.render(tokens, self._parser.options, {})
        for pattern, classed in _CLASSES.items():
            text = re.sub(pattern, classed, text, flags=re.DOTALL)
        return _MARK.sub(self._slot, text).strip()

    def _marked(self, line: str, number: int) -> str:
        def mark(found: re.Match[str]) -> str:
            if not found[1]:
                return found[0]
            self._typed.append((found, number))
            return f"\ufdd0{len(self._typed) - 1}\ufdd1"

        return _PLACEHOLDER.sub(mark, re.sub("[\ufdd0\ufdd1]", "", line))

    def _as_typed(self, text: str) -> str:
        return _MARK.sub(lambda mark: self._typed[int(mark[1])][0][0], text)

    def _name(self, mark: re.Match[str]) -> str:
        return self._typed[int(mark[1])][0][1]

    def _slot(self, mark: re.Match[str]) -> str:
        with self.findings.on(self._typed[int(mark[1])][1]):
            placeholders.looked_up(name := self._name(mark))
            if not self.has_view:
                raise InputError(f"{{{name}}} is a number of a view, so the header needs a link.")
        return f"<slot>{html.escape(name)}</slot>"

    def _line(self, typed: str) -> int:
        """Return the number of the line of this block on which some text starts."""
        start = typed.strip().partition("\n")[0]
        return next((n for n in self._span if start in self.lines[n]), self._span.start) + 1

    def _check_words(self, tokens: list[Token]) -> None:
        typed = {"text": "content", "text_special": "markup"}
        words = "".join(getattr(t, typed[t.type]) if t.type in typed else " " for t in tokens)
        found: list[Iterator[tuple[str, str]]] = [slips.of_braces(words)]
        if self.version > 1:
            found.append(slips.of_tex(words))
        self.findings.slips += [(self._line(what), cause) for some in found for what, cause in some]

    def _convert(self, token: Token) -> None:
        kind = token.type
        if kind in ("text", "text_special"):
            token.type, token.content = "text", markup.unbroken(token.content)
        elif kind in _FORMULAS:
            token.type, token.content = "html_inline", self._formula(token, _FORMULAS[kind])
        elif kind == "image":
            token.type, token.content = "html_inline", self._picture(token)
        elif kind == "link_open":
            token.attrs = {"href": self._address(str(token.attrs["href"]))}
        elif kind == "code_inline" and self.version > 1:
            token.content = _MARK.sub(self._if_known, token.content)
        elif kind in ("fence", "code_block"):
            self._check_code(token)
            token.content, token.info = self._as_typed(token.content), ""

    def _if_known(self, mark: re.Match[str]) -> str:
        return mark[0] if placeholders.is_known(self._name(mark)) else self._as_typed(mark[0])

    def _check_code(self, token: Token) -> None:
        if token.type == "fence":
            if len(self._span) < 2 or token.markup not in self.lines[self._span[-1]]:
                cause = f"The code that starts here needs a closing line of {token.markup}."
                self.findings.faults.append((self._span.start + 1, cause))
            return
        for name in filter(placeholders.is_known, map(self._name, _MARK.finditer(token.content))):
            cause = (
                f"Indented lines are code, in which {{{name}}} is not filled in. "
                "Remove the indent, or put code between lines of ```."
            )
            self.findings.faults.append((self._line(name), cause))

    def _formula(self, token: Token, is_display: bool) -> str:
        typed = self._as_typed(token.content).strip()
        # Every other piece is a \value, which keeps its mark.
        pieces = _VALUE.split(token.content)
        tex = self._as_typed(pieces[0]) + "".join(
            rf"\text{{{mark}}}{self._as_typed(after)}"
            for mark, after in zip(pieces[1::3], pieces[3::3], strict=True)
        )
        try:
            made = formulas.typeset(tex, is_display)
        except ValueError as error:
            cause = f"The formula “{' '.join(typed.split())[:60]}” cannot be typeset. {error}"
            self.findings.faults.append((self._line(typed), cause))
            return ""
        return re.sub(f"<mtext>({_MARK.pattern})</mtext>", r"<mn>\1</mn>", made)  # for its spacing

    def _picture(self, token: Token) -> str:
        address, name = self._as_typed(str(token.attrs["src"])), ""
        with self.findings.on(self._line(unquote(address))):
            name, content = pictures.read(self.surroundings.file(address))
            self.surroundings.pictures[name] = content
        return f'<img data-picture="{name}" alt="{html.escape(self._as_typed(token.content))}">'

    def _address(self, address: str) -> str:
        if _MARK.search(unquote(address)):
            self.findings.faults.append(
                (self._line("://"), "An address cannot hold a placeholder.")
            )
        try:
            found = links.in_text(address, self.surroundings)
        except InputError as error:
            is_slip = address.startswith("http")  # to localhost, which a browser would still open
            kind = self.findings.slips if is_slip else self.findings.faults
            kind.append((self._line(address), str(error)))
            return address
        if re.fullmatch(r"/\w+", found):
            self.pages.append(found[1:])
        return found
