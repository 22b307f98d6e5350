"""Each placeholder against the core's public functions."""

import bz2
import math
import re
from urllib.parse import parse_qsl

import numpy as np
import pytest

import fcm_core
from fcm_plot.text.notation import fixed
from fcm_ui.data.scene import Scene
from fcm_ui.lessons import links, placeholders
from fcm_ui.lessons.numbers import INPUTS, NUMBERS
from fcm_ui.live.markup import as_html
from fcm_ui.live.setting import IN_LINKS

QUICK = {name for name in NUMBERS if not name.startswith("needs.")}  # those run a whole sweep


def scene(query):
    return Scene(links.parsed(f"/model?{query}")[1])


def check(query, expected):
    found = {name: placeholders.filled(f"{{{name}}}", scene(query)) for name in expected}
    assert found == expected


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
    for name in QUICK - {"source", "rival.name"}:
        for n in ("2", "20") if name.endswith(".N") else ("",):
            text = placeholders.filled(f"{{{name.replace('.N', '.' + n)}}}", scene(query))
            assert re.fullmatch(r"−?[\d.,]+(e[+-]\d+)?%?|–|∞|any|over a billion", text), name


def test_the_inputs_are_all_the_settings_that_the_numbers_read(monkeypatch):
    read, get = set(), Scene.__getitem__
    monkeypatch.setattr(Scene, "__getitem__", lambda at, one: read.add(one.name) or get(at, one))
    for query in ("length=200&against=simulated&snippet=AB&context=A", "source=table&length=200"):
        for name in QUICK:
            placeholders.filled(f"{{{name.replace('.N', '.1')}}}", scene(query))
    assert read - {"model"} == {setting.name for setting in INPUTS}  # the snippet sets that itself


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
    assert placeholders.filled("{snippet.lead}", asked) == fixed(second - first, 1)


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


def test_a_number_that_starts_a_line_opens_no_list():
    assert as_html(placeholders.filled("k is\n{k}. So", Scene({"k": 1}))) == "<p>k is\n1. So</p>"


def test_other_braces_stay_text():
    text = r"{A, C} \{k} {} {0} {{ k }} {math.pi is " + f"{math.pi:.2f}}}"
    assert placeholders.filled(text, Scene()) == text.replace("{ k }", "3")
