"""One lesson's file: a header, then its text, which a line of --- parts from the explanation."""

import re
from dataclasses import replace
from itertools import pairwise

from markdown_it.token import Token

from fcm_ui.data.course import Lesson
from fcm_ui.lessons import header
from fcm_ui.lessons.faults import Findings, LineError
from fcm_ui.lessons.header import UPGRADE
from fcm_ui.lessons.lesson_text import RULE, TextReader, parser
from fcm_ui.lessons.surroundings import Surroundings
from fcm_ui.lessons.text_files import fields_of, yaml_fields_of

_FENCES = {"+++": fields_of, "---": yaml_fields_of}
_NEARLY_A_RULE = re.compile(r"\s*(--|-( +-)+|[*_]{3,})\s*")
_VERBATIM = ("fence", "code_block", "math_block", "amsmath")
_CODE_OR_COMMENT = re.compile(
    r"\\.|^[ >]*(`{3,}|~{3,})[^`\n]*\n.*?^[ >]*\1|(`+)(?:(?!\n\s*\n).)*?\2|(<!--.*?(-->|\Z))",
    re.DOTALL | re.MULTILINE,
)
_OF_FORMAT_2 = {"fence", "math_inline", "math_inline_double", "math_block", "amsmath"}


def parsed(
    lines: list[str], version: int, surroundings: Surroundings
) -> tuple[Lesson | None, Findings]:
    """Make a lesson of a file's lines, in this format. There is none if a fault was found."""
    findings = Findings()
    start, stop = _header(lines)
    fields = _FENCES[lines[start].strip()](lines[start + 1 : stop], start + 2)
    lesson = header.lesson_of(fields, version, surroundings, findings)
    body = [""] * (stop + 1) + lines[stop + 1 :]  # so that each line keeps its number
    if version == 1:
        _check_format_1(body, findings)
        if lines[start].strip() != "+++":
            findings.faults.append((start + 1, f"Format 1 has no header in YAML. {UPGRADE}"))
    else:
        body = _without_comments(body, findings)

    has_view = fields.has("link") or fields.has("question_link")
    asks = fields.has("answers") or fields.has("answer")
    text = TextReader(body, version, surroundings, findings, has_view)
    rule = _rule(body, text.blocks, findings) if asks or fields.has("link") else len(body)
    asked = _question(body[:rule], version) if asks else rule
    explanation = text.html(rule + 1, len(body))
    points_to = tuple(dict.fromkeys(text.pages))
    setup, question = text.html(0, asked), text.html(asked, rule)
    if asks and not question:
        findings.faults.append((stop + 2, "With an answer, a question must follow the header."))
    if findings.faults:
        return None, findings
    lesson = replace(lesson, setup=setup, question=question, explanation=explanation)
    return replace(lesson, points_to=points_to), findings


def _header(lines: list[str]) -> tuple[int, int]:
    start = next((i for i, line in enumerate(lines) if line.strip()), 0)
    if (fence := lines[start].strip()) not in _FENCES:
        raise LineError(start + 1, "A lesson starts with a line of +++ or ---, then its header.")
    stop = next((i for i in range(start + 1, len(lines)) if lines[i].strip() == fence), None)
    if stop is None:
        raise LineError(start + 1, f"The header that starts here needs a closing line of {fence}.")
    return start, stop


def _without_comments(lines: list[str], findings: Findings) -> list[str]:
    """Drop comments before parsing: to Markdown, one that holds an empty line may be no comment."""

    def kept(found: re.Match[str]) -> str:
        if found[3] and not found[4]:
            line = found.string.count("\n", 0, found.start()) + 1
            findings.faults.append((line, "The comment that starts here needs a closing -->."))
        return "\n" * found[0].count("\n") if found[3] else found[0]

    return _CODE_OR_COMMENT.sub(kept, "\n".join(lines)).split("\n")


def _check_format_1(lines: list[str], findings: Findings) -> None:
    """Say where a lesson has what only format 2 can show."""
    newer = [number for number, line in enumerate(lines, 1) if "<!--" in line]
    for block in parser(2).parse("\n".join(lines)):
        if block.map and any(one.type in _OF_FORMAT_2 for one in block.children or [block]):
            newer.append(block.map[0] + 1)
    if newer:
        cause = f"Format 1 drops no comment, and sets no formula or block of code. {UPGRADE}"
        findings.notes.append((min(newer), cause))
    for number, line in enumerate(lines, 1):
        if re.search(r"(?<!\\)!\[[^\]]*\]\(", line):
            findings.faults.append((number, f"Format 1 cannot show a picture. {UPGRADE}"))


def _rule(lines: list[str], blocks: list[Token], findings: Findings) -> int:
    """Return the place of the line that starts the explanation, or the end if there is none."""
    verbatim = {n for one in blocks if one.type in _VERBATIM and one.map for n in range(*one.map)}
    places = [place for place in range(len(lines)) if place not in verbatim]
    rule = next((place for place in places if RULE.fullmatch(lines[place])), len(lines))
    for place in places:
        typed = lines[place].strip()
        could_be_meant = rule == len(lines) or (typed == "--" and place < rule)
        if could_be_meant and _NEARLY_A_RULE.fullmatch(typed):
            cause = f"Write --- for “{typed}”, or the explanation is shown with the question."
            findings.slips.append((place + 1, cause))
    return rule


def _question(lines: list[str], version: int) -> int:
    """Return where the question starts: at the last paragraph that has words."""
    tokens = parser(version).parse("\n".join(lines))
    starts = [
        token.map[0]
        for token, inline in pairwise(tokens)
        if token.type in ("paragraph_open", "heading_open") and token.level == 0 and token.map
        if any(one.type == "text" and one.content.strip() for one in inline.children or ())
    ]
    return max(starts, default=0)
