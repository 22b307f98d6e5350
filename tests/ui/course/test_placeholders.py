"""Each placeholder against the core's public functions, or the naive ones."""

import bz2
import math
import re
from fractions import Fraction
from pathlib import Path
from urllib.parse import parse_qsl

import numpy as np
import pytest

import fcm_core
from fcm_plot.text.notation import fixed
from fcm_ui.data.course import Lesson
from fcm_ui.data.own_table import PRESETS
from fcm_ui.data.scene import Scene
from fcm_ui.lessons import links, loading, placeholders, wording
from fcm_ui.lessons.numbers import INPUTS, NUMBERS
from fcm_ui.lessons.placeholders import shown, value
from fcm_ui.live.setting import IN_LINKS
from tests import naive

QUICK = {name for name in NUMBERS if not name.startswith("needs.")}  # those run a whole sweep
WHOLE = "whole", "blind"


def scene(query, page="model"):
    return Lesson("", "", *links.parsed(f"/{page}?{query}")).scene


def check(query, expected, page="model"):
    assert {name: shown(name, scene(query, page)) for name in expected} == expected


def check_values(query, expected, page="model"):
    found = {name: value(name, scene(query, page)) for name in expected}
    assert found == pytest.approx(expected)


def segments_of(sequence):
    return [part.tolist() for part in np.split(sequence.symbols, sequence.bounds[1:-1])]


def example_of(name, n):
    """A placeholder with something for its N or its WORD."""
    return name.replace(".N", f".{n}").replace(".WORD", ".A" + "?" * (n - 1))


def test_the_numbers_of_a_simulation():
    sequence = fcm_core.simulate(2, 0.5, 1_500, 3, seed=4)
    result, chance = fcm_core.analyze(sequence, 6), fcm_core.chance(sequence, 6)
    peak, expected = result.two_step.k, {}
    for name, one in result.choices().items():
        expected |= {f"{name}.k": str(one.k), f"{name}.alpha": f"{one.alpha:.3g}"}
        expected[f"{name}.bps"] = f"{one.bps:.4f}"
    packed = bz2.compress(sequence.symbols.tobytes())
    expected |= {
        "k": "2",
        "alpha": "0.5",
        "length": "1,500",
        "alphabet_size": "3",
        "max_order": "6",
        "blind": "1.58",
        "contexts.7": "2,187",
        "cutoff": str(chance.cutoff),
        "evidence.probability": f"{result.posterior.max():.0%}",
        "bitrate.9": f"{fcm_core.bitrate(sequence, 9, 0.5):.3f}",
        "pami.8": f"{fcm_core.pami(sequence, 8)[7]:.3f}",
        "pami.peak": str(result.pami.argmax() + 1),
        "pami.at_peak": f"{result.pami.max():.3f}",
        "chance.at_peak": f"{chance.pami_mean[peak - 1]:.3f}",
        "cramer_v.peak": str(result.cramer_v.argmax() + 1),
        "cohen_kappa.peak": str(abs(result.cohen_kappa).argmax() + 1),
        "shuffled.peak": str(fcm_core.pami(fcm_core.shuffle(sequence, seed=0), 6).argmax() + 1),
        "tree.bps": f"{fcm_core.context_tree(sequence, 6).bps:.4f}",
        "bzip2.bps": f"{8 * len(packed) / 1_500:.4f}",
        "model.k": str(fcm_core.fit(sequence).k),
        "model.alpha": f"{fcm_core.fit(sequence).alpha:.3g}",
    }
    check("k=2&alpha=0.5&length=1500&alphabet_size=3&seed=4&max_order=6", expected)


def test_the_numbers_of_the_stepper_by_hand():
    """ABABAA at k = 1 and α = 1 has the probabilities ½, ½, ½, ⅔, ⅔, ¼."""
    expected = {"step_k": "1", "step_alpha": "1", "probability.4": "67%", "cost.6": "2.00"}
    expected |= {"cost.total": "6", "pinned_cost.2": "∞", "pinned_cost.total": "∞", "cost.7": "–"}
    check("text=ABABAA&step_alpha=1&step_pin=0,0", expected)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("query", "sequence"),
    [
        ("k=1&length=14&alphabet_size=3", lambda: fcm_core.simulate(1, 0.3, 14, 3, seed=1)),
        ("source=rain", lambda: fcm_core.example("rain")),
        ("source=careers&max_order=2", lambda: fcm_core.example("careers")),  # many series
    ],
)
def test_each_order_and_lag_against_the_naive_formulas(query, sequence):
    parts, r, length = segments_of(sequence()), len(sequence().alphabet), len(sequence())
    bitrate, hindsight = naive.bitrate(parts, r, 2, 0.3), naive.convention(parts, r, 2, 0, *WHOLE)
    expected = {
        "perplexity.2": 2**bitrate,
        "entropy.0": naive.convention(parts, r, 0, 0, "whole", "skipped"),
        "entropy.3": naive.convention(parts, r, 3, 0, "whole", "skipped"),
        "middle_entropy.1": naive.convention([one[1:] for one in parts], r, 0, 0, *WHOLE),
        "hindsight.2": length * hindsight,
        "price.2": length * (bitrate - hindsight),
        "log_likelihood.2": naive.log_likelihood(parts, r, 2, 0.3),
        "pami.2": naive.pami(parts, 2),
        "cramer_v.3": naive.cramer_v(parts, 3),
        "cohen_kappa.3": naive.cohen_kappa(parts, 3),
    }
    check_values(query, expected)
    found = [value(f"posterior.{k}", scene(f"{query}&max_order=2")) for k in range(4)]
    assert found == pytest.approx([*naive.posterior(parts, r, 2), None], abs=1e-6)


def test_an_order_or_a_lag_past_the_end_of_the_sequence_is_a_dash():
    names = (
        "entropy",
        "middle_entropy",
        "hindsight",
        "price",
        "posterior",
        "pami",
        "cramer_v",
        "cohen_kappa",
    )
    check("length=10&max_order=20", {f"{name}.10": "–" for name in names})
    check("k=0&alpha=0&length=10", {"cramer_v.1": "–", "entropy.1": "0.000"})  # one symbol


def test_the_symbols_are_those_that_the_lessons_page_shows():
    letters = str(fcm_core.simulate(3, 0.3, 12, seed=1))
    both = "length=12&text=AB%20A"
    check(both, {"symbols.5": letters[:5], "symbols.99": letters})
    check(f"{both}&step_on=sequence", {"symbols.5": letters[:5]}, "step")
    check(both, {"symbols.9": "AB␣A", "count.␣A": "1", "count.A?": "1", "count.C": "–"}, "step")
    check("", {"symbols.4": "ABRA"}, "step")
    days = str(PRESETS["Sticky weather"].chain.simulate(40, 1))
    pairs = str(days.count("sun rain"))
    check(
        "source=table&length=40", {"symbols.40": days.replace(" ", ", "), "count.sun.rain": pairs}
    )


def test_a_word_is_counted_with_overlaps_but_never_across_two_series(serve):
    serve({"data/two.fasta": ">1\nAAAC\n>2\nCACAA\n"})
    at = Scene({"source": "two"})
    assert shown("symbols.6", at) == "AAAC | CA"
    counts = {"A": 6, "AA": 3, "CC": 0, "C?": 2, "?C": 2, "A?A": 2, "?????": 1, "A" * 12: 0}
    assert {word: value(f"count.{word}", at) for word in counts} == counts
    rows = {"A": 0.970951, "C": 0, "?A": 1, "AAC": None}  # A is followed by A, A, C, C, A
    assert {word: value(f"row_entropy.{word}", at) for word in rows} == pytest.approx(rows)


def test_the_terms_of_the_pairs_add_up_to_cramers_v():
    at = scene("text=ABCABBACCA", "step")
    total = sum(value(f"cramer_term.{i}?{j}", at) for i in "ABC" for j in "ABC")
    assert (total / 2) ** 0.5 == pytest.approx(naive.cramer_v(["ABCABBACCA"], 2))
    no_pairs = ("A", "A?", "ABC", "A" + "?" * 9 + "A")
    assert {shown(f"cramer_term.{word}", at) for word in no_pairs} == {"–"}


def test_a_word_can_be_digits_and_take_decimal_places():
    check("text=01001", {"count.01": "2", "count.1": "2", "row_entropy.0:1": "0.9"}, "step")


@pytest.mark.parametrize(("k", "alpha"), [(0, 1), (1, 0.5), (2, 0.01)])
def test_each_step_against_the_naive_model_and_coder(k, alpha):
    text, r = "ABRACADABRAB", 5
    names = sorted(set(text))
    symbols = [names.index(letter) for letter in text]
    costs = naive.symbol_costs([symbols], r, k, alpha)
    pinned = naive.symbol_costs([symbols], r, 3, 2)
    query = f"text={text}&step_k={k}&step_alpha={alpha}&step_pin=3,2"
    bitrate, saved = sum(costs) / len(text), sum(pinned) - sum(costs)
    totals = {"step_bitrate": bitrate, "step_perplexity": 2**bitrate}
    check_values(query, totals | {"step_lead": saved, "step_odds": 2**saved})
    steps = naive.predictions(symbols, r, k, alpha), naive.coder_intervals(symbols, r, k, alpha)
    for t, ((context, before, odds), (low, width)) in enumerate(zip(*steps, strict=True)):
        expected = {
            "symbol": text[t],
            "context": "".join(names[s] for s in context or ()) or "none",
            "context.followers": ", ".join(names[s] for s in before) or "none",
            "context.count": len(before),
            "seen": before.count(symbols[t]),
            "cost.total": sum(costs[: t + 1]),
            "interval.below": sum(odds[: symbols[t]]),
            "interval.low": low,
            "interval.width": width,
            "interval.bits": math.ceil(-math.log2(width)) + 1,
            "ppm": naive.ppm([symbols[: t + 1]], r, k),
        }
        check_values(query, {f"{name}.{t + 1}": one for name, one in expected.items()})
        products = {"fraction": 2 ** -costs[t], "pinned_fraction": 2 ** -pinned[t]}
        for name, product in (products | {"ppm.factors": expected["ppm"]}).items():
            factors = (
                one.split("/") for one in shown(f"{name}.{t + 1}", scene(query)).split(" × ")
            )
            assert math.prod(Fraction(a) / Fraction(b) for a, b in factors) == pytest.approx(
                product
            )


def test_steps_at_the_edges(serve):
    at_places = [name for name, one in NUMBERS.items() if one.span == range(1, 301)]
    check("text=ABAB&step_pin=0,1", {example_of(name, 5): "–" for name in at_places})
    check("text=AAB&step_k=0&step_alpha=0", {"interval.bits.3": "–", "interval.width.3": "0"})
    check("text=AAB&step_k=0&step_alpha=0&step_pin=0,0", {"step_lead": "–", "step_odds": "–"})
    check("text=ABA&step_k=3", {"interval.bits.3": "4", "step_lead": "–"})  # a width of just 1/8
    check(
        "text=BAAB&step_k=2&step_start=marked", {"context.2": "^B", "context.followers.4": "none"}
    )
    check("text=BAAB&step_k=2&step_start=padded", {"context.2": "AB", "context.followers.4": "B"})
    check_values("text=" + "AB" * 50 + "&step_k=0&step_alpha=1000000", {"interval.bits.100": 102})
    serve({"data/two.fasta": ">1\nACAA\n>2\nCAC\n"})
    at = Scene({"source": "two", "step_on": "sequence"})
    names = ("context.5", "context.6", "context.followers.7")
    assert [shown(name, at) for name in names] == ["none", "C", "C, A"]
    assert value("ppm.7", at) == naive.ppm([[0, 1, 0, 0], [1, 0, 1]], 2, 1)


def test_the_working_of_ppm_tells_each_orders_part():
    assert shown("ppm.working.6", scene("text=ABAAAC&step_k=3")) == (
        "Order 3: AAA has never been followed, so it is skipped. "
        "Order 2: AA has been followed by A, so N = 1 and d = 1. "
        "There is no C, and the escape gets 1/2. "
        "Order 1: A has been followed by B, A, A, so N = 3 and d = 2. "
        "There is no C, and the escape gets 2/5. "
        "Order 0: every symbol so far counts, so N = 5 and d = 2. "
        "There is no C, and the escape gets 2/7. The blind guess gives C 1/3."
    )
    assert shown("ppm.working.4", scene("text=ABAB")).endswith("B has the count 1, and gets 1/2.")


def test_a_snippet_under_each_of_two_sources():
    first, second = (fcm_core.simulate(1, 2, 30, 3, seed) for seed in (5, 6))
    costs = [
        sum(naive.fitted_costs(segments_of(one), [[2, 0, 1]], 3, 1, 0.5)) for one in (first, second)
    ]
    query = "k=1&alpha=2&length=30&alphabet_size=3&seed=5&model_k=1&model_alpha=0.5&snippet=CAB"
    expected = {"snippet.cost": costs[0], "snippet.other_cost": costs[1]}
    expected |= {"snippet.odds": 2 ** abs(costs[0] - costs[1]), "other_symbols.9": str(second)[:9]}
    check_values(
        f"{query}&against=simulated", expected | {"other_count.AB": str(second).count("AB")}
    )
    check(f"{query}&against=rain", dict.fromkeys(expected, "–"))  # which has other symbols


def test_the_sources_in_their_ranks(serve):
    texts = {"pairs": "AABBAABB", "turns": "ABABABAB", "runs": "AAAABBBB"}
    serve({f"data/{name}.txt": text for name, text in (texts | {"new": "BBBBAAAA"}).items()})
    at = Scene({"references": tuple(texts), "identify_k": 1, "identify_alpha": 1.0})

    def ranking(at):
        return [
            (shown(f"identify.source.{n}", at), value(f"identify.bits.{n}", at)) for n in (1, 2, 3)
        ]

    def naively(target):
        codes = {
            name: [list(map("AB".index, text))] for name, text in (texts | {"": target}).items()
        }
        bits = {name: sum(naive.fitted_costs(codes[name], codes[""], 2, 1, 1)) for name in texts}
        return [(f"{name}.txt", pytest.approx(bits[name])) for name in sorted(bits, key=bits.get)]

    typed = at.dragged({"passage": "ABAB"})
    assert ranking(typed) == naively("ABAB")
    names = ("passage", "k", "lead", "odds", "source.4")  # the first two pay 1.848 and 4.322 bits
    assert [shown(f"identify.{name}", typed) for name in names] == ["ABAB", "1", "2.5", "6", "–"]
    second = at.dragged({"targets": ("turns", "new"), "target": 2})
    assert ranking(second) == naively("BBBBAAAA")
    assert shown("identify.passage", second) == "–"
    for nothing in ({"passage": ""}, {"references": ()}, {"references": ("runs",)}):
        assert shown("identify.lead", typed.dragged(nothing)) == "–"


def test_the_lead_among_the_languages_is_the_pages(visit):
    at = scene("passage=liberdade", "identify")
    best, second, bits = (
        shown(f"identify.{name}", at) for name in ("source.1", "source.2", "lead")
    )
    assert (
        f"fits best**, {bits} bits ahead of “{second}”" in visit("identify?passage=liberdade").text
    )
    assert best == "Portuguese"


def test_the_numbers_of_a_row_of_the_table():
    from scipy.stats import beta

    days = fcm_core.chain([[9, 1], [5, 5]]).simulate(400, 2).symbols
    sun, rain = np.bincount(days[1:][days[:-1] == 1])
    low, high = beta.interval(0.95, rain + 1, sun + 1)
    expected = {"context.count": str(sun + rain), "next.2": f"{(rain + 1) / (sun + rain + 2):.0%}"}
    expected |= {"next.low.2": f"{low:.0%}", "next.high.2": f"{high:.0%}", "next.3": "–"}
    expected |= {"next.true.2": "50%", "next.length_needed.2": "14,000"}
    check("source=table&length=400&seed=2&model_k=1&model_alpha=1&context=rain", expected)


@pytest.mark.parametrize(
    "query",
    [
        "k=0&alpha=0&length=100&text=&context=Z&snippet=?&against=simulated",
        "k=12&alpha=1000000&length=100&alphabet_size=26&max_order=20&against=rain&snippet=A",
        "source=table&table=a,b;1,0;0,1&length=100&context=b&model_alpha=0&step_on=sequence",
        "k=1&alpha=0&length=100&model_alpha=0&snippet=ABCDDCBA&against=simulated&context=A",
        "source=careers&max_order=2&context=&continue_alpha=fitted",
    ],
)
def test_every_placeholder_is_a_number_or_a_dash_on_awkward_sequences(query):
    at = scene(f"{query}&references=english,rain&passage=a")
    for name in {example_of(name, n) for name in QUICK for n in (2, 20)}:
        if placeholders.looked_up(name)[0].is_text:
            found = value(name, at)
            assert found is None or (isinstance(found, str) and found), name
        else:
            pattern = r"−?[\d.,]+(e[+-]\d+)?%?|–|∞|any|over a billion"
            assert re.fullmatch(pattern, shown(name, at)), name


def test_the_inputs_are_all_the_settings_that_the_numbers_read(monkeypatch):
    read, get = set(), Scene.__getitem__
    monkeypatch.setattr(Scene, "__getitem__", lambda at, one: read.add(one.name) or get(at, one))
    for query in ("length=200&against=simulated&snippet=AB&context=A", "source=table&length=200"):
        for name in QUICK:
            value(example_of(name, 1), scene(f"{query}&references=english"))
    assert read - {"model"} == {setting.name for setting in INPUTS}  # the snippet sets that itself


def test_the_manual_lists_each_placeholder_and_marks_the_texts_and_the_slow_ones():
    manual = (Path(__file__).parents[3] / "docs/placeholders.md").read_text("utf-8")
    tables = re.findall(r"^\| placeholder \|.*?\n\n|^\| placeholder \|.*", manual, re.M | re.S)
    cells = [row.split("|")[1] for table in tables for row in table.strip().splitlines()]
    listed = {name: cell for cell in cells for name in re.findall(r"`\{(.*?)\}`", cell)}
    assert listed.keys() == NUMBERS.keys()
    for name, number in NUMBERS.items():
        assert ("‡" in listed[name] or not number.is_text) and (
            "†" in listed[name] or not number.is_slow
        ), name


def test_a_slow_number_is_worked_out_anew_when_any_of_its_inputs_changes():
    rain = fcm_core.example("rain")
    for beta in (0.5, 0.01):  # which is no part of the view's own key
        bps = fcm_core.context_tree(rain, beta=beta).bps
        check(f"source=rain&tree_beta={beta}", {"tree.bps": f"{bps:.4f}"})


@pytest.mark.parametrize(
    "query",
    [
        "source=few&against=more&snippet=ABCCBAABCABBCA",
        "source=few&against=more&snippet=ABDCCBA&model_k=1",
        "source=few&held_out=30&snippet=ABCCBAABCABBCA",
        "source=few&against=more&lesson=quoted",  # with the usual snippet
    ],
)
def test_the_snippets_lead_is_the_pages(serve, visit, query):
    few = str(fcm_core.simulate(1, 3, 200, 3, seed=1))
    more = str(fcm_core.simulate(1, 3, 200, 3, seed=2)) + "D"
    head = 'title = "Lead"\nlink = "/model?model=other&source=few&against=more"'
    quoted = f"+++\n{head}\n+++\nWhich?\n\n---\nIt is {{snippet.lead}} bits."
    serve({"data/few.txt": few, "data/more.txt": more, "quoted.md": quoted})
    first, second = (line.y[-1] for line in visit(f"model?model=other&{query}").figures[1].data)
    asked = Scene({name: IN_LINKS[name].rule.parse(text) for name, text in parse_qsl(query)})
    assert shown("snippet.lead", asked) == fixed(second - first, 1)


def test_a_lesson_that_quotes_the_usual_snippet_shows_it(serve, visit):
    head = 'title = "Twins"\nlink = "/model?source=rain&model=other&against=rain"'
    serve({"twins.md": f"+++\n{head}\n+++\nWhich?\n\n---\nThe lead is {{snippet.lead}} bits."})
    app = visit("model?source=rain&model=other&against=rain&lesson=twins")
    assert "The lead is 0.0 bits." in app.text and " tie.**" in app.text
    cost = float(re.search(r"It pays ([\d.]+) bits a symbol", app.text)[1])
    assert 60 * cost == pytest.approx(82.5, abs=0.08)  # as in every release so far


def test_a_lesson_can_compare_the_courses_files(serve, visit):
    link = "identify?references=english,few&targets=few"
    lesson = f'+++\ntitle = "Whose?"\nlink = "/{link}"\nslider = "identify_k"\n+++\nWell?'
    serve({"data/few.txt": "abcabcabd" * 9, "whose.md": lesson})
    assert "**“few.txt” fits best**" in visit(f"{link}&lesson=whose").text
    for bad in ("references=few", "files=upload"):
        with pytest.raises(fcm_core.InputError, match=r"No sequence is named|never carries"):
            links.parsed(f"/identify?{bad}")


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("k is\n{k}. So", "<p>k is\n1. So</p>"),  # and no list
        (r"{A, C} \{k} {} {0} {{ k }}", "<p>{A, C} {k} {} {0} {1}</p>"),
        ("`{symbols.9}` {count.A?A} {count.B:1}", "<p><code>A&lt;ABA</code> 2 1.0</p>"),
    ],
)
def test_placeholders_in_a_lessons_text(write, typed, expected):
    head = 'title = "One"\nlink = "/step?k=1&text=A%3CABA"'
    course = loading.load(write({"one.md": f"+++\n{head}\n+++\n{typed}"}))
    assert wording.setup(course.lessons["one"]).html == expected
