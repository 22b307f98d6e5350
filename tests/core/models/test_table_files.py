"""Tables of transitions as people type and print them."""

# ruff: noqa: E501
import gzip
import io
import json
import random

import numpy as np
import pandas as pd
import pytest

from fcm_core import InputError
from fcm_core.models.base import process_of
from fcm_core.models.chains import reading_notes
from fcm_core.reading.chain_files import read_table

P = np.array([[0.6, 0.3, 0.1], [0.2, 0.8, 0], [0.25, 0.35, 0.4]])
WORDS = ["sun", "rain", "fog"]
FRAME = pd.DataFrame(P, WORDS, WORDS)
COUNTS = (FRAME * np.array([[10], [50], [200]])).round().astype(int)
EDGES = FRAME.stack().rename_axis(["from", "to"]).rename("p").reset_index().query("p > 0")
NUMBERED = EDGES.replace({"sun": 1, "rain": 2, "fog": 3})
SPACED = ["clear sky", "light rain", "fog"]
ROWS = "0.6 0.3 0.1\n0.2 0.8 0\n0.25 0.35 0.4\n"
CSV = FRAME.to_csv()
BARE = FRAME.to_csv(header=False, index=False)


def with_totals(frame, name, column=True, row=True):
    frame = frame.assign(**{name: frame.sum(axis=1)}) if column else frame
    return pd.concat([frame, frame.sum().to_frame(name).T]) if row else frame


def named(names, frame=FRAME):
    return frame.set_axis(list(names)).set_axis(list(names), axis=1)


def binary(write):
    write(file := io.BytesIO())
    return file.getvalue()


UNNAMED = {
    "numpy print": str(P),
    "numpy repr": repr(P.astype(np.float32)),
    "numpy matrix": "matrix([[0.6 , 0.3 , 0.1 ],\n [0.2 , 0.8 , 0.  ],\n [0.25, 0.35, 0.4 ]])",
    "numpy scalars": str([list(row) for row in P]),
    "numpy savetxt": binary(lambda file: np.savetxt(file, P)),
    "numpy reshape": f"np.array({P.ravel().tolist()}).reshape(3, 3)",
    "npy": binary(lambda file: np.save(file, P)),
    "python": f"P = {P.tolist()}",
    "python comments": "P = np.array([\n  [.6, .3, .1],  # from 1\n  [.2, .8, 0],  # (2, 3)\n  [1/4, 7 / 20, 2/5],\n])",
    "python session": f">>> print(P)\n{P}",
    "python tuples": str(tuple(map(tuple, P.tolist()))),
    "python fractions": "[[Fraction(3, 5), Fraction(3, 10), Fraction(1, 10)], [1, 4, 0], [5, 7, 8]]",
    "a list a line": "\n".join(map(str, P.tolist())),
    "mathematica": "{{0.6, 0.3, 0.1}, {1/5, 4/5, 0}, {0.25, 0.35, 0.4}}",
    "matlab": "P = [0.6, 0.3, 0.1; 0.2, 0.8, 0; 0.25, 0.35, 0.4]; % by rows",
    "matlab lines": f"P = [{ROWS}];",
    "matlab continued": "P = [0.6 0.3 0.1; ...\n 0.2 0.8 0; ...\n 0.25 0.35 0.4];",
    "matlab display": f">> P\n\nP =\n\n{ROWS}",
    "matlab blocks": "P =\n  Columns 1 through 2\n\n .6 .3\n .2 .8\n .25 .35\n\n  Column 3\n\n .1\n 0\n .4",
    "julia": f"3×3 Matrix{{Float64}}:\n{ROWS}",
    "r print": "     [,1] [,2] [,3]\n[1,] 0.60 0.30  0.1\n[2,] 0.20 0.80  0.0\n[3,] 0.25 0.35  0.4",
    "r by rows": f"P <- matrix(c({str(P.ravel().tolist())[1:-1]}), nrow = 3, byrow = TRUE)",
    "r by columns": f"matrix(c({str(P.T.ravel().tolist())[1:-1]}), 3, 3)",
    "r rbind": "rbind(c(.6, .3, .1), c(.2, .8, 0), c(.25, .35, .4))",
    "r cbind": "cbind(c(6, 2, 25), c(3, 8, 35), c(1, 0, 40))",
    "latex": r"$$P = \begin{pmatrix} 0.6 & 0.3 & 0.1 \\ \frac15 & \frac{4}{5} & 0 \\[2pt] 0{,}25 & 0{,}35 & \tfrac{2}{5} \end{pmatrix}.$$",
    "latex array": "\\left[\\begin{array}{ccc}\n60\\% & 30\\% & 10\\%\\\\ % first\n20\\% & 80\\% & 0\\\\\n25\\% & 35\\% & 40\\%\\\\\n\\end{array}\\right]",
    "a title": f"Transition matrix P\n{ROWS}",
    "a numbered title": f"Table 2\n{ROWS}",
    "trailing commas": BARE.replace("\n", ",\n"),
    "decimal commas and spaces": ROWS.replace(".", ","),
    "fractions": "3/5 3/10 1/10\n⅕ ⅘ -\n¼ 7/20 ⅖",
    "totals": with_totals(COUNTS, "x").to_csv(header=False, index=False),
    "turned": FRAME.T.to_csv(header=False, index=False),
    "numpy matrix of text": 'np.matrix("6 3 1; 2 8 0; 25 35 40")',
    "semicolons end the rows": ROWS.replace("\n", ";\n"),
    "a title with a comma": f"Oslo, 2020\n{BARE}",
    "fenced": f"```\n{ROWS}```\n",
}
NAMED = {
    "pandas": str(FRAME),
    "pandas crosstab": str(COUNTS.rename_axis(index="today", columns="tomorrow")),
    "pandas margins": str(with_totals(COUNTS, "All").rename_axis(index="row_0", columns="col_0")),
    "pandas unstack": str(FRAME.replace(0, np.nan)),
    "pandas blocks": FRAME.rename_axis(index="a", columns="b").to_string(line_width=18),
    "pandas no index": FRAME.to_string(index=False),
    "pandas counted rows": FRAME.reset_index(drop=True).to_csv(),
    "numpy header": "# sun rain fog\n" + ROWS,
    "python names": f"states = {WORDS}\nP = {P.tolist()}",
    "python dict": f"table = {FRAME.to_dict('index')}",
    "python dict of lists": str(dict(zip(WORDS, P.tolist(), strict=True))),
    "json": json.dumps(FRAME.to_dict("index"), indent=1),
    "r table": "      to\nfrom   sun rain fog\n  sun    6    3   1\n  rain   2    8   0\n  fog   25   35  40",
    "r rows only": "     [,1] [,2] [,3]\nsun .6 .3 .1\nrain .2 .8 0\nfog .25 .35 .4",
    "r blocks": "     sun rain\nsun  .6 .3\nrain .2 .8\nfog  .25 .35\n     fog\nsun  .1\nrain 0\nfog  .4",
    "r write.csv": '"","sun","rain","fog"\n"1",6,3,1\n"2",2,8,0\n"3",25,35,40',
    "r dimnames": 's <- c("sun", "rain", "fog")\nmatrix(c(6,3,1,\n2,8,0,\n25,35,40), ncol=3, byrow=T)',
    "markovchain": f"MLE Fit\n A  3 - dimensional discrete Markov Chain defined by the following states:\n sun, rain, fog\n The transition matrix  (by rows)  is defined as follows:\n{FRAME}",
    "markdown": "| From / to | **sun** | **rain** | **fog** |\n|:--|--:|--:|--:|\n| **sun** | 0.6 | 0.3 | 0.1 |\n| **rain** | 0.2 | 0.8 | |\n| **fog** | 0.25 | 0.35 | 0.4 |",
    "markdown no corner": "## Weather\n\n| | sun | rain | fog |\n|-|-|-|-|\n| sun | 6 | 3 | 1 |\n| rain | 2 | 8 | 0 |\n| fog | 25 | 35 | 40 |",
    "drawn": "+---+---+\n|  | sun | rain | fog |\n+===+===+\n| sun | 6 | 3 | 1 |\n| rain | 2 | 8 | 0 |\n| fog | 25 | 35 | 40 |\n+---+---+",
    "latex tabular": "\\begin{table}[ht]\\centering\\caption{Table 1}\n\\begin{tabular}{l|rrr}\\toprule\n & \\textbf{sun} & rain & fog \\\\ \\midrule\nsun & 0.6 & 0.3 & 0.1 \\\\\nrain & $0.2$ & 0.8 & 0 \\\\\nfog & 0.25 & 0.35 & 0.4 \\\\ \\bottomrule\n\\end{tabular}\\end{table}",
    "latex bordered": r"\bordermatrix{ & \text{sun} & \text{rain} & \text{fog} \cr sun & 6 & 3 & 1 \cr rain & 2 & 8 & 0 \cr fog & 25 & 35 & 40 \cr}",
    "row names alone": FRAME.to_csv(header=False),
    "row names and spaces": FRAME.to_string(header=False),
    "row names and colons": "sun: .6 .3 .1\nrain: .2 .8 0\nfog: .25 .35 .4",
    "title": f"Weather in Oslo, 2020\n\n{CSV}\nSource: made up",
    "title in a sheet": f"Table 3,,,\n,,,\n,tomorrow,,\n{CSV}",
    "sep=": "sep=;\n" + FRAME.to_csv(sep=";", decimal=","),
    "trailing separator": CSV.replace("\n", ",\n"),
    "trailing separator below the header": CSV.replace("\n", ",\n").replace("fog,\n", "fog\n", 1),
    "trailing separator, no corner": CSV.replace("\n", ",\n")[1:],
    "three decimals": ";sun;rain;fog\nsun;60,000;30,000;10,000\nrain;20;80,000;0\nfog;25,000;35;40",
    "thousands": ";sun;rain;fog\nsun;1,200;600;200\nrain;2,000;8,000;0\nfog;25;35;40",
    "thousands by points": ";sun;rain;fog\nsun;1.200;600;200\nrain;2.000;8.000;0\nfog;25;35;40",
    "totals": with_totals(COUNTS, "Total").to_csv(),
    "totals in another language": with_totals(COUNTS, "Итого").to_csv(),
    "a column of totals": with_totals(COUNTS, "Yhteensä", row=False).to_csv(),
    "a row of totals": with_totals(COUNTS, "Sum", column=False).to_csv(),
    "a column of ones": with_totals(FRAME, "check", row=False).to_csv(),
    "shares and their n": (100 * FRAME).assign(n=[31, 8, 120]).to_csv(),
    "shares and a margin": pd.concat([FRAME, FRAME.mean().to_frame("All").T])
    .assign(All=1)
    .to_csv(),
    "percent by columns": (100 * FRAME.T).to_csv(),
    "by columns with totals": with_totals(100 * FRAME.T, "Total", column=False).to_csv(),
    "prefixes": FRAME.add_prefix("to_").add_prefix("from_", axis=0).to_csv(),
    "another case": FRAME.rename(index=str.title).to_csv(),
    "edges": EDGES.to_csv(index=False),
    "edges with an index": EDGES.to_csv(),
    "edges printed": str(EDGES),
    "edges without a header": EDGES.to_csv(index=False, header=False, sep=" "),
    "edges with other titles": EDGES.to_csv(index=False, header=["today", "tomorrow", "odds"]),
    "edges in another order": EDGES[["to", "p", "from"]].to_csv(index=False, sep=";", decimal=","),
    "arrows": "\n".join(f"{a} -> {b}: {p:.0%}" for a, b, p in EDGES.to_numpy()),
    "parquet": binary(lambda file: FRAME.reset_index(names="from").to_parquet(file)),
    "a side title": ",,To,,\n,,sun,rain,fog\nFrom,sun,6,3,1\n,rain,2,8,0\n,fog,25,35,40",
    "a title over row names": "Our own weather\nsun 60 % 30 % 10 %\nrain 2 8 0\nfog 25 35 40",
    "edges as tuples": str([tuple(edge) for edge in EDGES.to_numpy().tolist()]),
    "edges as keys": str({(a, b): p for a, b, p in EDGES.to_numpy().tolist()}),
    "gzip": gzip.compress(CSV.encode()),
    "xlsx": binary(lambda file: FRAME.to_excel(file, startrow=2, startcol=1)),
}
OTHERWISE_NAMED = {
    "spaces in names": (str(named(SPACED)), SPACED),
    "spaces in names, as R prints": (
        "  clear sky light rain fog\nclear sky 6 3 1\nlight rain 2 8 0\nfog 25 35 40",
        SPACED,
    ),
    "pandas numbers": (str(pd.DataFrame(P)), "012"),
    "pandas numbers as csv": (pd.DataFrame(P).to_csv(), "012"),
    "numbered crosstab": (
        str(with_totals(named([1, 2, 3], COUNTS), "All").rename_axis(index="a", columns="b")),
        "123",
    ),
    "numbered totals": (with_totals(named([1, 2, 3], COUNTS), "Total").to_csv(), "123"),
    "numbered rows alone": (named([1, 2, 3]).to_csv(header=False), "123"),
    "r's X": (named("123").add_prefix("X").to_csv(), ["X1", "X2", "X3"]),
    "numbered edges": (NUMBERED.to_csv(index=False), "123"),
    "numbered edges, no header": (NUMBERED.to_csv(index=False, header=False), "123"),
    "nine numbered edges": (named([1, 2, 3], COUNTS).stack().to_csv(header=False), "123"),
    "numbered edges, other titles": (NUMBERED.to_csv(index=False, header=["i", "j", "p"]), "123"),
    "states called start and end": (
        named(["start", "mid", "end"]).to_csv(),
        ["start", "mid", "end"],
    ),
    "states called N and All": (named(["N", "Some", "All"], COUNTS).to_csv(), ["N", "Some", "All"]),
    "bins": (named(["[0, 5]", "(5, 9)", "[9, 12]"]).to_csv(), ["[0, 5]", "(5, 9)", "[9, 12]"]),
    "a state called NA": (named(["EU", "NA", "SA"]).to_csv(), ["EU", "NA", "SA"]),
    "cp1252": (named("éñü").to_csv().encode("cp1252"), "éñü"),
}
FORMS = {name: (text, "ABC") for name, text in UNNAMED.items()}
FORMS |= {f"named {name}": (text, WORDS) for name, text in NAMED.items()} | OTHERWISE_NAMED


def table_of(content, **options):
    return process_of(read_table(content, **options)).probabilities


@pytest.mark.parametrize("name", FORMS)
def test_every_form_gives_the_same_table(name):
    content, alphabet = FORMS[name]
    assert read_table(content).alphabet == tuple(alphabet)
    assert table_of(content) == pytest.approx(P, abs=1e-7)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("turned", "was turned"),
        ("named percent by columns", "was turned"),
        ("totals", "as totals: the last column and the last row"),
        ("named totals", "as totals: the column 'Total' and the row 'Total'"),
        ("named title", "'Weather in Oslo 2020', 'Source: made up'"),
        ("named thousands by points", "thousands"),
        ("named pandas unstack", "NaN were taken as 0"),
    ],
)
def test_what_was_changed_is_said(name, words):
    (note,) = reading_notes(read_table(FORMS[name][0]))
    assert words in note


@pytest.mark.parametrize(
    "name", ["numpy print", "matlab display", "named pandas crosstab", "named edges"]
)
def test_a_plain_table_needs_no_note(name):
    assert read_table(FORMS[name][0]).notes == []


def test_markovs_own_counts_with_their_totals():
    text = ",vowel,consonant,total\nvowel,1104,7534,8638\nconsonant,7534,3827,11361\ntotal,8638,11361,20000"
    assert read_table(text).long_run["vowel"] == pytest.approx(0.432, abs=5e-4)
    assert read_table("1104 7534 8638\n7534 3827 11361\n8638 11361 19999").alphabet == ("A", "B")


def test_a_decimal_comma_before_three_digits():
    assert table_of("sun;99,500;0,500\nrain;50,000;50,000")[0] == pytest.approx([0.995, 0.005])


@pytest.mark.parametrize(
    "content",
    [
        ",a,b,end\na,.2,.3,.5\nb,.4,.1,.5",
        "   a   b  end\na  .2  .3  .5\nb  .4  .1  .5",
        ",a,b\na,.2,.4\nb,.3,.1\nend,.5,.5",
        "from,to,n\na,a,1\na,a,1\na,b,3\na,end,5\nb,a,4\nb,b,1\nb,end,5",
        "{'a': {'a': 1/5, 'b': .3, 'end': .5}, 'b': {'a': .4, 'b': .1, 'end': .5}}",
    ],
)
def test_a_state_with_no_row_is_absorbing(content):
    assert table_of(content) == pytest.approx(np.array([[2, 3, 5], [4, 1, 5], [0, 0, 10]]) / 10)
    assert any("no row for 'end', so it was made absorbing" in n for n in read_table(content).notes)


def test_a_start_that_nothing_leads_to():
    journeys = read_table(",shop,cart,paid\nentry,9,1,0\nshop,5,5,0\ncart,5,0,5")
    assert journeys.alphabet == ("shop", "cart", "paid", "entry")
    assert journeys.predict("entry")["shop"] == 0.9 and journeys.long_run["paid"] == 1


@pytest.mark.parametrize(
    "content",
    [
        "   A  B\nAA 9 1\nAB 1 9\nBA 2 8\nBB 7 3",
        "AA,9,1\nAB,1,9\nBA,2,8\nBB,7,3",
        "context A B\nA A 9 1\nA B 1 9\nB A 2 8\nB B 7 3",
        "[[9, 1], [1, 9], [2, 8], [7, 3]]",
        "from,to,n\nAA,A,9\nAA,B,1\nAB,A,1\nAB,B,9\nBA,A,2\nBA,B,8\nBB,A,7\nBB,B,3",
        ",0,1\n00,9,1\n01,1,9\n10,2,8\n11,7,3",
    ],
)
def test_longer_contexts(content):
    assert table_of(content)[:, 0] == pytest.approx([0.9, 0.1, 0.2, 0.7])


@pytest.mark.parametrize("seed", range(40))
def test_a_clean_table_of_any_size_is_never_taken_for_something_else(seed):
    draw, size = np.random.default_rng(seed), 2 + seed % 5
    rows = size ** (2 if seed % 4 == 3 and size < 4 else 1)
    counts = (
        draw.integers(0, (4, 30, 3000)[seed % 3], (rows, size))
        + np.eye(size, dtype=int)[np.arange(rows) % size]
    )
    shares = counts / counts.sum(axis=1, keepdims=True)
    for numbers in (counts, shares):
        frame = pd.DataFrame(numbers)
        texts = [frame.to_csv(index=False, header=False), str(numbers), str(numbers.tolist())]
        if rows == size:
            lettered = named("uvwxyz"[:size], frame)
            texts += [
                frame.to_csv(),
                frame.to_string(),
                lettered.to_string(),
                lettered.to_csv(sep="\t"),
            ]
        for text in texts:
            assert table_of(text) == pytest.approx(shares, abs=1e-5), text


@pytest.mark.parametrize(
    ("content", "alphabet"),
    [
        ("1,2,3\n0,1,0\n0,0,1\n1,0,0", "1 2 3"),
        ("0.5,1.5\n1,2\n3,4", "0.5 1.5"),
        ("sun rain\n9 1\n5 5", "sun rain"),
        ("1,2,\n1,,\n3,1,", "A B C"),
        ("1,2,5\n1,1,3\n2,1,4\n2,2,1", "1 2"),
    ],
)
def test_small_tables_that_could_be_taken_for_another_form(content, alphabet):
    assert read_table(content).alphabet == tuple(alphabet.split())


def test_the_direction_can_be_given():
    assert table_of(COUNTS.T.to_csv(), by="columns") == pytest.approx(P)
    assert table_of(FRAME.T.to_csv(), by="rows")[0] == pytest.approx(P[:, 0] / P[:, 0].sum())
    assert table_of(",a,b\na,.3,.7\nb,.7,.3")[0, 0] == 0.3


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CSV.replace("0.35", "O.35"), "'rain' after 'fog' is not a finite number: 'O.35'"),
        (CSV.replace("0.3,", "x,"), "'rain' after 'sun' is not a finite number: 'x'"),
        (CSV.replace("\nfog", "\nfogg"), "rows have 'fogg' and the columns 'fog'"),
        (CSV.replace(",0.4", ""), "row for 'fog' has 2 number"),
        (CSV.replace(",0.35,0.4", ""), "row for 'fog' has 1 number"),
        (ROWS.replace(" 0.1", ""), "row 2 has 3 number.*first has 2"),
        (ROWS.replace("0.8", "-0.8"), "negative"),
        ("[[0.1, 0.2, ..., 0.3], [0.1, 0.2, ..., 0.3]]", "leaves out some numbers"),
        ("from,to,p\na,b,.5\na,b,.5\nb,a,1", "from 'a' to 'b' comes twice"),
        (b"\x89PNG\r\n", "an image"),
        ("sun rain sun\nrain rain", "no rows of numbers"),
    ],
)
def test_a_slip_is_refused_with_its_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read_table(content)


@pytest.mark.slow
def test_a_damaged_text_is_read_or_refused_and_raises_nothing_else():
    draw, read = random.Random(0), 0
    texts = [text for text, _ in FORMS.values() if isinstance(text, str)]
    for _ in range(1_500):
        text = draw.choice(texts)
        for _ in range(draw.randint(1, 3)):
            at, put = draw.randrange(len(text) + 1), draw.choice(["", "", *'\n\t ,;|&"[](){}0x-'])
            text = text[:at] + put + text[at + draw.choice([0, 1, 1, 4, 30]) :]
        try:
            assert table_of(text).sum(axis=1) == pytest.approx(1), text
            read += 1
        except InputError:
            pass
    assert 200 < read < 1_300
