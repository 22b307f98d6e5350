"""Made-up series, and the many ways in which people write them down."""

import csv
import io
import random
import textwrap
from itertools import groupby

import numpy as np
import openpyxl
import pandas as pd

WORDS = [
    ["feed", "groom", "rest", "walk", "sniff"],
    ["employment", "FE", "HE", "joblessness", "school", "training"],
    ["W", "N1", "N2", "N3", "REM"],
    ["1", "2", "3", "4"],
    ["0", "1"],
    ["10", "20", "31", "42", "7"],
    ["A", "B", "C", "D", "E"],
    ["sol", "névoa", "chuva"],
    ["家", "学校", "仕事"],
    [f"page_{number}" for number in range(30)],
]
SIGNED = [["-1", "0", "1"], ["-2", "-1", "1", "2"]]
HYPHENATED = [["full-time", "part-time", "self-employed", "school"], ["e-mail", "web", "shop"]]
SPACED = [["paid search", "direct", "organic search", "email"], ["light rain", "rain", "sun"]]
LETTERS = ["abcdefg", "EFHJST", "01", "12345", "ACGT", "aAbBc", "αβγδ"]
PEOPLE = "ann bob cleo dmitri eve farid gus hana ivo jo kim lars mia noor omar pia".split()  # noqa: SIM905
MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905


class Maker(random.Random):
    def chain(self, states, length, stay=None):
        stay = self.choice([0, 0.5, 0.8]) if stay is None else stay
        found = [self.choice(states)]
        while len(found) < length:
            found.append(found[-1] if self.random() < stay else self.choice(states))
        return found

    def ragged(self, *pools, shortest=2):
        states = self.choice([states for pool in pools for states in pool])
        longest = shortest + self.choice([8, 25, 90])
        count = self.choice([12, 40, 300])
        return [self.chain(states, self.randint(shortest, longest)) for _ in range(count)]

    def even(self, *pools, stay=None):
        states = self.choice([states for pool in pools for states in pool])
        width = self.choice([6, 12, 72])
        return [self.chain(states, width, stay) for _ in range(self.choice([15, 60, 300]))]

    def one(self, *pools):
        states = self.choice([states for pool in pools for states in pool])
        return self.chain(states, self.choice([151, 601, 3001]))

    def names(self, count):
        form = self.choice(["visit{}", "{}", "S-{:03}", "10{:03}", None])
        if form is None:
            return [
                PEOPLE[i % 16] + PEOPLE[i // 16 % 16] * (i > 15) + "e" * (i > 255)
                for i in range(count)
            ]
        return [form.format(number + 1) for number in range(count)]

    def times(self, count):
        form = self.choice(["m{}", "V{}", "t_{:02}", "age {}", "{}", "year", "month"])
        if form == "month":
            return [f"{MONTHS[i % 12]}.{93 + i // 12}" for i in range(count)]
        return [str(1990 + i) if form == "year" else form.format(i + 1) for i in range(count)]

    def named(self, rows):
        return [[name, *row] for name, row in zip(self.names(len(rows)), rows, strict=True)]


def lines(rows, mark):
    return "".join(mark.join(row) + "\n" for row in rows)


def table(rows, **dialect):
    csv.writer(text := io.StringIO(), **dialect).writerows(rows)
    return text.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(file := io.BytesIO())
    return file.getvalue()


def padded(rows, pad):
    width = max(map(len, rows))
    return [row + [pad] * (width - len(row)) for row in rows]


def spells(row):
    return "-".join(f"({state},{len(list(run))})" for state, run in groupby(row))


def saved(array, **settings):
    np.savetxt(text := io.StringIO(), np.array(array, float), **settings)
    return text.getvalue()


def quoted(row):
    return ", ".join(f'"{state}"' for state in row)


def in_column(make, cells):
    rows = make.named([[make.choice("MF"), cell] for cell in cells])
    return table([["id", "sex", make.choice(["sequence", "path"])], *rows])


def wide(make, rows, pad="NA"):
    rows = padded(rows, pad)
    return [["id", *make.times(len(rows[0]))], *make.named(rows)]


def among_others(make, rows):
    head, *rows = wide(make, rows)
    others = [
        [row[0], str(make.randint(18, 65)), make.choice("12"), *row[1:], "yes"] for row in rows
    ]
    return table([["id", "age", "sex", *head[1:], "done"], *others])


def r_console(row, count=8):
    parts = [(start, row[start : start + count]) for start in range(0, len(row), count)]
    return "".join(f"{f'[{at + 1}]':>6} {quoted(part).replace(', ', ' ')}\n" for at, part in parts)


def blocks(items, count):
    return [items[start : start + count] for start in range(0, len(items), count)]


ANY = (WORDS, SIGNED, HYPHENATED, SPACED)
ONE_WORD = (WORDS, SIGNED, HYPHENATED)
NUMBERS = ([WORDS[3], WORDS[4], WORDS[5]], SIGNED)


def ragged(*pools, **more):
    return lambda make: make.ragged(*pools, **more)


def even(*pools, **more):
    return lambda make: make.even(*pools, **more)


def one(*pools):
    return lambda make: [make.one(*pools)]


# Each shape: what series to draw, and how to write them.
SERIES = {
    "spaces": (ragged(*ONE_WORD), lambda m, s: lines(s, " ")),
    "small words": (
        lambda m: [m.chain(["in", "out", "on", "off"], m.randint(3, 20)) for _ in range(30)],
        lambda m, s: lines(s, " "),
    ),
    "spaces, named": (ragged(*ONE_WORD), lambda m, s: lines(m.named(s), " ")),
    "spaces, padded": (ragged(*ONE_WORD), lambda m, s: lines(padded(s, "NA"), " ")),
    "spaces, even, named": (even(*ONE_WORD), lambda m, s: lines(m.named(s), " ")),
    "colon": (
        ragged(*ONE_WORD),
        lambda m, s: lines(
            m.named([[m2.join(r)] for m2 in [m.choice([" ", ", "])] for r in s]), ": "
        ),
    ),
    "tab, then spaces": (
        ragged(*ONE_WORD),
        lambda m, s: lines(m.named([[" ".join(row)] for row in s]), "\t"),
    ),
    "delimited": (ragged(*ANY), lambda m, s: lines(s, m.choice([",", ";", "\t", ", ", "|"]))),
    "delimited, even": (even(*ANY), lambda m, s: lines(s, m.choice([",", ";", "\t", "|"]))),
    "delimited, named": (ragged(*ANY), lambda m, s: lines(m.named(s), m.choice(",;\t"))),
    "delimited, padded": (ragged(*ANY), lambda m, s: table(padded(s, m.choice(["", "NA"])))),
    "quoted": (ragged(*ANY), lambda m, s: table(m.named(s), quoting=csv.QUOTE_ALL)),
    "commented": (
        ragged(*ONE_WORD),
        lambda m, s: "# by day, 2024\n" + lines(s[:5], " ") + "# later\n" + lines(s[5:], " "),
    ),
    "wide": (even(*ANY), lambda m, s: table(wide(m, s), delimiter=m.choice(",;\t"))),
    "wide, padded": (ragged(*ANY), lambda m, s: table(wide(m, s, m.choice(["", "NA"])))),
    "wide, among others": (even(*ANY), among_others),
    "wide, pandas": (even(*ANY), lambda m, s: pd.DataFrame(s).to_csv(index=m.random() < 0.5)),
    "wide, write.table": (
        even(*ANY),
        lambda m, s: table(
            [[f"V{i + 1}" for i in range(len(s[0]))], *([str(i + 1), *r] for i, r in enumerate(s))],
            delimiter=" ",
            quoting=csv.QUOTE_ALL,
        ),
    ),
    "savetxt": (even(*NUMBERS), lambda m, s: saved(s, delimiter=m.choice(" ,"))),
    "letters": (ragged(LETTERS, shortest=8), lambda m, s: lines(s, "")),
    "letters, named": (
        ragged(LETTERS, shortest=12),
        lambda m, s: lines(
            m.named([["".join(row)] for row in s]), m.choice([" ", "\t", ",", ": "])
        ),
    ),
    "letters in a column": (
        ragged(LETTERS, shortest=12),
        lambda m, s: in_column(m, map("".join, s)),
    ),
    "hyphens": (
        ragged(WORDS, SPACED, SIGNED, shortest=1),
        lambda m, s: lines(s, m.choice(["-", " - "])),
    ),
    "hyphens, even": (even(WORDS), lambda m, s: lines(s, "-")),
    "arrows": (ragged(*ANY, shortest=1), lambda m, s: lines(s, m.choice([">", " > ", " -> "]))),
    "paths, named": (
        ragged(WORDS),
        lambda m, s: lines(
            m.named([[k.join(r)] for k in [m.choice(["-", " > ", "|"])] for r in s]),
            m.choice([" ", ": ", "\t", ","]),
        ),
    ),
    "paths under a header": (
        ragged(WORDS, SPACED),
        lambda m, s: table(
            [["path"], *([k.join(r)] for k in [m.choice("->")] for r in s)],
            quoting=m.choice([0, 1]),
        ),
    ),
    "paths in a column": (
        ragged(WORDS, SPACED, shortest=1),
        lambda m, s: in_column(m, map(m.choice(["-", " > ", "|", ","]).join, s)),
    ),
    "spells": (ragged(*ANY), lambda m, s: "\n".join(map(spells, s))),
    "spells, named": (
        ragged(WORDS),
        lambda m, s: lines(m.named([[spells(r)] for r in s]), m.choice(" ,\t")),
    ),
    "spells in a column": (ragged(*ANY), lambda m, s: in_column(m, map(spells, s))),
    "list of lists": (ragged(*ANY), lambda m, s: m.choice([repr(s), "\n".join(map(repr, s))])),
    "lists in a column": (ragged(*ANY), lambda m, s: in_column(m, map(repr, s))),
    "R's list": (
        ragged(*ANY),
        lambda m, s: "list(" + ",\n".join(f"c({quoted(r)})" for r in s) + ")",
    ),
}
SHEETS = {
    "sheet, ragged": (ragged(*ANY), lambda m, s: workbook(a=m.named(s))),
    "sheet, wide": (ragged(*ANY), lambda m, s: workbook(a=[["Careers"], [], *wide(m, s, "")])),
    "sheet, paths": (
        ragged(WORDS),
        lambda m, s: workbook(a=[["path"], *([">".join(r)] for r in s)]),
    ),
}
SINGLES = {
    "one line": (one(*ONE_WORD), lambda m, s: lines(s, m.choice([" ", ",", ", ", ";"]))),
    "one path": (one(WORDS, SPACED), lambda m, s: lines(s, m.choice(["-", ">", " > ", "|"]))),
    "one a line": (one(*ANY), lambda m, s: "\n".join(s[0])),
    "wrapped words": (
        one(*ONE_WORD),
        lambda m, s: textwrap.fill(
            m.choice([" ", ", "]).join(s[0]), m.choice([40, 72, 100]), break_on_hyphens=False
        ),
    ),
    "so many a line": (
        one(*ONE_WORD),
        lambda m, s: lines(blocks(s[0], m.choice([7, 10, 20])), m.choice(" ,\t")),
    ),
    "carried commas": (one(*ANY), lambda m, s: ",\n".join(map(",".join, blocks(s[0], 10)))),
    "wrapped letters": (one(LETTERS), lambda m, s: lines(blocks(s[0], m.choice([25, 60, 70])), "")),
    "letters in blocks": (
        one(LETTERS[:5]),
        lambda m, s: lines(blocks(list(map("".join, blocks(s[0], 10))), m.choice([2, 6])), " "),
    ),
    "long table": (one(*ANY), lambda m, s: table([["day", "state"], *enumerate(s[0])])),
    "savetxt column": (one(*NUMBERS), lambda m, s: saved(s[0], header=m.choice(["", "stage"]))),
    "to_csv": (one(*ANY), lambda m, s: pd.Series(s[0]).to_csv()),
    "write.csv": (
        one(*ANY),
        lambda m, s: table(
            [["", "x"], *enumerate(s[0], 1)]
            if m.random() < 0.5
            else [["x"], *zip(s[0], strict=True)],
            quoting=1,
        ),
    ),
    "c()": (one(*ANY), lambda m, s: "x <- c(" + ",\n".join(map(quoted, blocks(s[0], 9))) + ")"),
    "R's console": (one(*ANY), lambda m, s: r_console(s[0])),
    "list": (one(*ANY), lambda m, s: repr(m.choice([list, tuple])(s[0]))),
    "array": (
        one(*ANY),
        lambda m, s: (
            f"array({np.array2string(np.array(s[0]), separator=', ', threshold=9999)}, dtype='<U9')"
        ),
    ),
    "printed array": (
        one(*NUMBERS),
        lambda m, s: np.array2string(np.array(s[0], m.choice([int, float])), threshold=10**6),
    ),
}


def segments(sequence):
    return [[sequence.alphabet[code] for code in part] for part in sequence._segments()]
