"""Matrices as programs print them and as papers set them: brackets, LaTeX and Markdown."""

import ast
import re
from contextlib import suppress

from fcm_core.errors import InputError
from fcm_core.reading.plans import Rows
from fcm_core.reading.tables.cells import is_number
from fcm_core.reading.tables.grids import Grid

_GROUP = re.compile(r"\[([^][(){}]*)\]|\(([^][(){}]*)\)|\{([^][(){}]*)\}")
_QUOTED = re.compile(r"""(["'])([^"'\n]{1,80})\1""")
_KEY = re.compile(r"""(?:(["'])([^"'\n]+)\1|([\w.]+)) ?[:=] ?(?:[\w.]*)\Z""")
_EDGE = re.compile(r"""\((["'])([^"'\n]{1,80})\1, ?(["'])([^"'\n]{1,80})\3(?:,|\):) ?([\d./e-]+)""")
_RULE = re.compile(r"[ \t]*[|+]?[-=:+| \t─━┼═]*[-=─━═]{3}[-=:+| \t─━┼═]*|\|( ?:?-+:? ?\|)+ *")
_LATEX = {
    r"(?<!\\)%[^\n]*|\\(caption|label|c(mid|)(line|rule))(\(\w+\))?\{[^{}]*\}": "",
    r"\\[dt]?frac ?(?:\{([^{}]*)\}|(\d)) ?(?:\{([^{}]*)\}|(\d))": r"\1\2/\3\4",
    r"\\begin\{(?:array|tabular|block|blockarray)\}(\[\w+\])?\{(?:[^{}]|\{[^{}]*\})*\}": "",
    r"\\\\(\[[^]]{0,12}\])?|\\cr\b": "\0",
    r"\\(begin|end)\{[^{}]*\}(\[[\w!]*\])?|\\(left|right)[][().]|\\[][()]|\\[,;! ]|\$|~": " ",
    r"\\([%_])": r"\1",
    r"\\[A-Za-z]+|[{}]": "",
}


def is_latex(text: str) -> bool:
    return "&" in text and bool(re.search(r"\\\\|\\cr\b", text))


def latex_rows(text: str) -> Rows:
    opening = re.search(r"\\begin\{(\w*matrix\*?|\w*array|tabular)\}|\\\w*matrix ?\{", text)
    text = text[opening.start() if opening else text.find("=") + 1 :]
    for pattern, replacement in _LATEX.items():
        text = re.sub(pattern, replacement, text)
    rows = [[" ".join(cell.split()) for cell in row.split("&")] for row in text.split("\0")]
    rows = [row for row in rows if len(row) > 1]
    if rows:
        rows[-1][-1] = rows[-1][-1].rstrip(" .,")  # where the formula ends a sentence
    return rows


def without_rules(text: str) -> str:
    """A Markdown or a drawn table, as plain lines with bars between the cells."""
    lines = [line for line in text.split("\n") if len(line) > 4000 or not _RULE.fullmatch(line)]
    for at, line in enumerate(lines):
        bare = re.sub("[│┃]", "|", line).strip()
        if bare.startswith("|") and bare.endswith("|"):
            lines[at] = re.sub(r"\*\*|[`$]", "", bare[1:-1])
        elif re.fullmatch("[\u2500-\u257f]+", bare):
            lines[at] = ""
    return "\n".join(lines)


def edges_in_code(text: str) -> Rows:
    """Tuples such as ("sun", "rain", 0.1), or a dict with pairs for keys."""
    edges = [[match[2], match[4], match[5]] for match in _EDGE.finditer(text)]
    return [["from", "to", "p"], *edges] if edges[1:] and len(edges) == text.count("(") else []


def from_code(text: str) -> Grid | None:
    """An array as Python, numpy, R, MATLAB, Julia or Mathematica writes it; or None."""
    text = re.sub(r"""\(["']([\d.,;/ ]+)["']\)""", r"([\1])", text)  # numpy's matrix("1 0; 0 1")
    if re.fullmatch(r"[\d.,;/\s]+", text) and re.search(r"\d,? +[\d.][^;\n]*;", text):
        is_bare = all(len(row.split()) > 1 for row in text.split(";") if row.strip())
        text = f"[{text}]" if is_bare else text  # as MATLAB has it, less the brackets
    if not re.search(r"[\])}]", text):
        return None
    if grid := _dict_of_dicts(text):
        return grid
    code = re.sub(r"(?m)(#|(?<![\d\s])\s+% |^ *%|\s% [^\W\d]).*$", "", text)
    code = re.sub(r"\b(?:np\.\w+\d|Decimal)\('?([\d.e-]+)'?\)", r"\1", code)
    code = re.sub(r"\b(?:Fraction|Rational|F)\((\d+), ?(\d+)\)", r"\1/\2", code)
    code = re.sub(r"(?<=[\d.]) / (?=\d)", "/", re.sub(r"(?<!,) \.\.\. *\n", " ", code))
    found = [(match, _items(match[match.lastindex or 0])) for match in _GROUP.finditer(code)]
    arrays = [(match, items) for match, items in found if _are_numbers(items)]
    arrays = arrays[:1] if ".reshape(" in code else arrays
    rest = _GROUP.sub("", code).split("\n")
    if not arrays or any(sum(map(is_number, re.split(r"[\s,;|]", line))) > 1 for line in rest):
        return None  # the brackets are part of some names
    if any("..." in items or "…" in items for _, items in arrays):
        raise InputError("The printout leaves out some numbers, as “...” shows. Print all of them.")
    rows = [items for _, items in arrays] if arrays[1:] else _rows_of_one(code, *arrays[0])
    if re.search(r"\bcbind\(|\]'|\)\.T\b", code):
        rows = [list(column) for column in zip(*rows, strict=False)]
    keys = [_KEY.search(code, max(match.start() - 90, 0), match.start()) for match, _ in arrays]
    if len(keys) > 1 and all(keys):
        return Grid(None, [key[2] or key[3] for key in keys if key], rows)
    lists = ([name for _, name in _QUOTED.findall(match[0])] for match, _ in found)
    names = {tuple(one) for one in lists if len(one) == len(rows[0])}
    return Grid(list(names.pop()) if len(names) == 1 else None, None, rows)


def _items(text: str) -> list[str]:
    """Without arguments such as `dtype=float`."""
    return [item for item in re.split(r"[\s,;]+", re.sub(r"\w+ ?= ?\S+", "", text)) if item]


def _are_numbers(items: list[str]) -> bool:
    """Mostly, since a slip among them should be named."""
    return len(items) > 1 and 2 * sum(map(is_number, items)) > len(items)


def _rows_of_one(code: str, match: re.Match[str], items: list[str]) -> Rows:
    """R fills a matrix from one list, by columns unless it is told. MATLAB parts the rows."""
    if not re.search(r"\bmatrix\(\s*(data ?= ?)?c\Z", code[: match.start()]):
        lines = filter(None, map(_items, re.split("[;\n]", match[match.lastindex or 0])))
        if not (shape := re.search(r"\.reshape\(\(?-?\d+, ?(\d+)", code[match.end() :])):
            return list(lines)
        return [items[at : at + int(shape[1])] for at in range(0, len(items), int(shape[1]) or 1)]
    after, width = code[match.end() :], round(len(items) ** 0.5)
    if columns := re.search(r"ncol ?= ?([1-9]\d*)", after):
        width = int(columns[1])
    elif count := re.search(r"nrow ?= ?([1-9]\d*)|\A, ?([1-9]\d*)", after):
        width = max(len(items) // int(count[1] or count[2]), 1)
    if re.search(r"byrow ?= ?T|, ?T(RUE)?\b", code):
        return [items[at : at + width] for at in range(0, len(items), width)]
    height = -(-len(items) // width)
    return [items[row::height] for row in range(height)]


def _dict_of_dicts(text: str) -> Grid | None:
    """As Python prints one, or JSON. A fraction is quoted first, since it is no literal."""
    if text.count("{") < 2 or ":" not in text:
        return None
    literal = text[text.index("{") : text.rfind("}") + 1]
    literal = re.sub(r"(?<=:) ?(\d+ ?/ ?\d+)", r"'\1'", re.sub(r"np\.\w+", "", literal))
    with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        table = ast.literal_eval(literal)
        if isinstance(table, dict) and all(isinstance(row, dict) for row in table.values()):
            heads = list(dict.fromkeys(symbol for row in table.values() for symbol in row))
            heads = [key for key in table if key in heads] + [h for h in heads if h not in table]
            labels = [",".join(map(str, k)) if isinstance(k, tuple) else str(k) for k in table]
            cells = [[str(row.get(head, 0)) for head in heads] for row in table.values()]
            return Grid(list(map(str, heads)), labels, cells)
    return None
