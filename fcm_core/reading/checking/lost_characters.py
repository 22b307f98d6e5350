"""When to offer every character or byte: for source code, and for prose that lost its line ends."""

import re

from fcm_core.reading.options import Options
from fcm_core.reading.suggestions import AS_BYTES, AS_CHARACTERS, suggest
from fcm_core.sequences.origin import Diagnostic, Reading, Suggestion

_KEYWORD = re.compile(
    r"#\s*(include|define)\b|(import|from|package|using|use) [\w.]+( as | import |;|::|$)"
    r"|return\b.*[;)\]]$|return \S+$|(if|for|while) ?\(|(def|class|if|for|while) .*:$"
    r"|\((def\w+|let|setq|cond) |(function|procedure|func|fn) \w+ ?[(;]|end;"
    r"|(public|private|static|const|let|var|int|void) .*[=({]|.*<- function\(",
)
_STATEMENT = re.compile(r"\w\(|\s(:?=|<-)\s|[{}]$|^\(\w.*\s|\);$|^(#|//|/\*|;)")


def report(start: str, options: Options, reading: Reading) -> None:
    """`start` is that of the largest file's text. Whoever named a kind is not asked again."""
    if options.kind:
        return
    if is_source_code(start):
        text = "This looks like source code, and its line ends and indents were not kept."
        is_misread = reading.kind != "prose"
        reading._report(Diagnostic("source code", text, ways_to_keep(reading), firm=is_misread))
        reading._diagnostics.insert(0, reading._diagnostics.pop())  # it explains any other doubt
    elif "line ends made spaces" in reading.left_out:
        text = "Line ends were read as spaces."
        reading._report(Diagnostic("line ends", text, ways_to_keep(reading)))


def ways_to_keep(reading: Reading) -> tuple[Suggestion, ...]:
    """Characters are read as UTF-8 unless told, so any other encoding goes with them."""
    if reading.encoding in (None, "utf-8"):
        return AS_CHARACTERS, AS_BYTES
    return suggest(AS_CHARACTERS.words, kind="characters", encoding=reading.encoding), AS_BYTES


def is_source_code(start: str) -> bool:
    """Some lines open with a language's keywords, and many hold calls, assignments or braces."""
    lines = [line.strip()[:200] for line in start.split("\n", 500)[:500] if line.strip()]
    keyed = [bool(_KEYWORD.match(line)) for line in lines]
    if sum(keyed) < 2:
        return False
    coded = sum(key or bool(_STATEMENT.search(one)) for key, one in zip(keyed, lines, strict=True))
    return coded >= 0.25 * len(lines)
