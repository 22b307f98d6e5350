"""Seeded bad input. `python -m tests.core.reading.fuzzing MINUTES [SEED]` hunts for longer.

It prints each input that raises anything but `InputError`, or whose time grows faster than it does.
"""

import bz2
import gzip
import io
import lzma
import sys
import time
import traceback
import warnings
import zipfile
from contextlib import suppress
from dataclasses import fields
from functools import cache

from fcm_core import InputError, read_sequence
from fcm_core.reading.options import Options
from tests.core.reading import shapes

PIECES = [
    *" \t\n\r,;|:-><=\"'\\()[]{}#@+./*?%$_01aAN\0é\u0301\u0316\u0f73\ufeff\u2028٣²",
    *[
        '\\"',
        "\\'",
        ", ",
        " > ",
        "NA",
        "c(",
        "np.a(",
        "[1] ",
        "(a,1)",
        "1.5",
        "1e999",
        "-1",
        "9" * 20,
    ],
    *[
        "a b\n",
        "1,a\n",
        "//\n",
        "Levels:",
        "dtype=",
        "2020-01-31",
        "31/12/99",
        "23:59",
        "Total",
        "```",
    ],
]
TEXTS = [
    ">a x\nACGTN\nACG\n>b\nGGT\n",
    ">a fcm-lab/1 alphabet=up,down\nup,down,up\n",
    "@r\nACGTACGTACGT\n+\nIIIIIIIIIIII\n@s\nACGT\n+\nIIII\n",
    "LOCUS       X  8 bp    DNA\nFEATURES             Location/Qualifiers\n"
    "ORIGIN\n        1 acgtacgt\n//\n",
    "ID   X; SV 1; linear; DNA; STD; PLN; 4 BP.\n"
    "XX\nSQ   Sequence 4 BP;\n     acgt         4\n//\n",
    "CLUSTAL W alignment\n\na   ACGT-A\nb   ACGTTA\n    **** *\n\na   AC\nb   AG\n",
    "# STOCKHOLM 1.0\n#=GF ID x\na ACGU-A\nb ACGUUA\n//\n",
    "2 12\na         ACGTACGTACGT\nb         ACGTACGTACGA\n",
    "It was the best of times, and it was not.\nWe are over it.\n",
    "pi = 3.14159 26535\n89793\n",
    '[\\"sun\\", \\"rain\\", \\"sun\\"]',
    "path,count\na > b > c,3\nb > a > a,12\nc > a > b,1\nTotal,16\n",
    "id,date,sky,mm\n"
    + "".join(f"{i % 3},{28 - i}/02/2020,{'ab'[i % 5 % 2]},{i}.5\n" for i in range(24)),
    "t,state,duration\n" + "".join(f"{i % 7},{'abc'[i % 5 % 3]},{i % 4}\n" for i in range(28)),
    "year,month,time,x\n"
    + "".join(f"20{i // 9:02},{i % 9 + 1},{i}:30,{i % 2}\n" for i in range(20)),
    ",a,b,c\na,1,2,3\nb,0,5,1\nc,7,1,0\n",
    "w3,w2,w1,id\na,b,a,p\nb,b,a,q\na,a,b,r\n",
]
COLUMNS = [1, 2, 3, "id", "date", "none", "last"]
CHOICES = {
    "format": ["fasta", "fastq", "genbank", "clustal", "phylip", "text", "csv", "xlsx"],
    "kind": ["dna", "protein", "letters", "prose", "tokens"],
    "alphabet": ["ACGT", "a,b,c"],
    "header": [True, False],
    "delimiter": ["comma", "space", "bar"],
    "encoding": ["utf-16", "cp1251"],
    "lines": ["series", "joined"],
    "separator": ["-", ">", "space", "none"],
    "wide": ["2:", "1:3", ":"],
    "step": [0.5, 1e-9],
    "missing": ["a", "-1,0"],
    "empty": ["end", "skip"],
    "series": [*COLUMNS, "1,2"],
    "gaps": ["end", "join"],
    "dates": ["dmy", "mdy", "ymd"],
    "bins": [2, "0,1.5", "updown"],
    "top": [1, 3],
    **{name: [True] for name in ("fold_case", "collapse", "ends")},
    **dict.fromkeys(("record", "column", "duration", "time", "count", "group"), COLUMNS),
}
CHOICES = {field.name: CHOICES[field.name] for field in fields(Options) if field.name in CHOICES}


@cache
def written():
    texts = list(TEXTS)
    for name, (draw, write) in (shapes.SERIES | shapes.SINGLES).items():
        make = shapes.Maker(name)
        texts.append(write(make, [series[:24] for series in draw(make)[:12]]))
    return texts


@cache
def binaries():
    return [shapes.workbook(a=[["day", "sky"], *enumerate("abaab")])]


def zipped(*files):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for number, data in enumerate(files):
            archive.writestr(f"{number}.txt", data)
    return file.getvalue()


def options(make):
    names = make.sample(sorted(CHOICES), make.choice([0, 0, 0, 1, 1, 2, 3]))
    return {name: make.choice(CHOICES[name]) for name in names} | {"max_symbols": 1_000_000}


def mangled(make):
    text = make.choice(make.choice([TEXTS, written()]))
    for _ in range(make.choice([0, 1, 2, 8])):
        at = make.randrange(len(text) + 1)
        new = make.choice(["", make.choice(PIECES), make.choice(written())[:40]])
        text = text[:at] + new + text[at + make.choice([0, 0, 1, 9, 9999]) :]
    data = text.encode()
    if make.random() < 0.8:
        return data
    other = make.choice(written()).encode()
    packers = [gzip.compress, bz2.compress, lzma.compress, zipped, lambda one: zipped(one, other)]
    packed = bytearray(make.choice([make.choice(packers)(data), make.choice(binaries())]))
    for _ in range(make.choice([0, 1, 3])):
        packed[make.randrange(len(packed))] = make.choice([0, 255, make.randrange(256)])
    return bytes(packed)


def stretched(make):
    """A function from a size to an input, in which one or two pieces repeat to that size."""
    text = make.choice(make.choice([TEXTS, written()]))
    first, second = sorted(
        make.choice([0, len(text), *make.choices(range(len(text)), k=4)]) for _ in "ab"
    )
    own = [text[first : first + make.randint(1, 9)], make.choice(text.splitlines(True))]
    units = ["".join(make.choices(PIECES, k=make.randint(1, 3))) for _ in "ab"]
    one, two = (make.choice([unit, unit, *own]) or " " for unit in units)
    two *= make.random() < 0.4
    start, middle, end = text[:first], text[first:second], text[second:]
    return lambda size: (
        start + one * (size // len(one)) + middle + two * (size // max(len(two), 1)) + end
    ).encode()


def attempt(data, given):
    """Whether it was read."""
    with warnings.catch_warnings(), suppress(InputError):
        warnings.simplefilter("ignore", UserWarning)
        return len(read_sequence(data, **given)) > 0
    return False


def seconds(data, given):
    start = time.process_time()
    attempt(data, given)
    return time.process_time() - start


def hunt(minutes, seed):
    end, first, seen = time.monotonic() + 60 * minutes, seed, set()
    while time.monotonic() < end:
        make = shapes.Maker(seed := seed + 1)
        given = options(make)
        try:
            if seed % 8:
                attempt(data := mangled(make), given)
            elif (short := seconds(data := (grow := stretched(make))(12_000), given)) > 0.04:
                long = seconds(grow(48_000), given)
                if long > 8 * short or long > 1.5:
                    print(f"slow {seed}: {short:.2f} s, {long:.2f} s", given, grow(12), flush=True)
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            if (where := (place.filename, place.lineno)) not in seen:
                seen.add(where)
                print(f"error {seed}: {error!r:.200}", where, given, data[:300], flush=True)
    print(f"{seed - first:,} inputs, in {time.process_time():.0f} s of processor time")


if __name__ == "__main__":
    hunt(float(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0)
