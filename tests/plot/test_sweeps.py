import io

import numpy as np
import pandas as pd
import pytest

import fcm_core
from fcm_core import InputError
from fcm_core.study import curves, no_pattern, running
from fcm_plot.sweeps import sweep
from fcm_plot.text import sweep_words

RINGS = "Chosen about as often with no pattern"


@pytest.fixture(scope="module")
def rows():
    return fcm_core.sweep("length", [100, 1_000, 5_000], 10, k=6, rules={"<b>six": lambda _: 6})


def lines(figure):
    return {trace.name: trace for trace in figure.data if trace.name}


def test_it_draws_three_methods_and_each_rule_with_a_band(rows):
    figure = sweep(pd.read_csv(io.StringIO(rows.to_csv())))
    assert list(lines(figure)) == ["Two-step", "Grid", "Evidence", "&#60;b&#62;six", RINGS]
    assert [trace.fill for trace in figure.data].count("toself") == 4
    shares = (rows.evidence_k == rows.k).groupby(rows.length).mean()
    assert lines(figure)["Evidence"].y == tuple(shares)
    assert figure.layout.xaxis.type == "log"


@pytest.mark.parametrize("watch", curves.WATCHED)
@pytest.mark.parametrize(
    "settings",
    [
        {"vary": "alpha", "values": [0, 1, 1e6], "length": 3},
        {"vary": "k", "values": [0], "length": 50},
        {"vary": "amount", "values": [0, 1], "length": 50, "twist": "hidden"},
    ],
)
def test_every_point_is_on_the_axes_however_bad_the_estimate(settings, watch):
    rows = fcm_core.sweep(**settings, replicates=3)
    figure = sweep(rows, watch, "bic")
    low, high = figure.layout.yaxis.range
    drawn = np.array(lines(figure)["BIC"].y, float)
    drawn = np.log10(drawn) if watch == "alpha_error" else drawn
    assert ((low < drawn) & (drawn < high)).all()
    assert "nan" not in sweep_words.sentence(rows, settings["vary"], watch, {})


def test_what_is_not_one_sweep_is_refused(rows):
    for arguments, cause in (
        ((rows, "bps"), "watch must be one of"),
        ((rows, "k", ["ceiling"]), "methods must be some of"),
        ((rows[:0],), "no rows"),
        (([1, 2],), "are a DataFrame"),
        ((fcm_core.recovery_study((100,), 2),), "not the rows of a sweep"),
        ((pd.concat([rows, rows.assign(alpha=1, k=2)]),), "differ in length and k and alpha"),
    ):
        with pytest.raises(InputError, match=cause):
            sweep(*arguments)


def said(vary, values, two_step, evidence):
    """From the number of times in 100 that each finds k."""
    rows = {"k": np.full(100 * len(values), 6), vary: np.repeat(values, 100)}
    rows["grid_k"] = rows["k"]
    for name, hits in (("two_step", two_step), ("evidence", evidence)):
        rows[f"{name}_k"] = rows["k"] * np.concatenate([np.arange(100) < n for n in hits])
    return sweep_words.sentence(rows, vary, "found", {}).replace("**", "")


@pytest.mark.parametrize(
    ("two_step", "evidence", "words"),
    [
        ((0, 7, 100), (90, 99, 100), "needs about 4,800 symbols to find k = 6 nine times in ten; "),
        ((0, 7, 100), (90, 99, 100), "the evidence needs no more than 500."),
        ((95, 7, 90), (0, 0, 89), "about 5,000 symbols to"),
        ((95, 7, 90), (0, 0, 89), "the evidence does not manage that even with 5,000 symbols."),
        ((95, 7, 0), (0, 90, 95), "only where T is 500, not with more; the evidence needs about"),
        ((0, 7, 0), (0, 0, 89), "Neither the two-step rule nor the evidence finds k = 6"),
    ],
)
def test_the_sentence_on_lengths(two_step, evidence, words):
    assert words in said("length", [500, 3_000, 5_000], two_step, evidence)


@pytest.mark.parametrize(
    "lengths", [[2_000, 3_000, 5_000], [10, 300, 3_000, 5_000], [2, 3, 50, 99]]
)
def test_the_length_that_is_named_is_where_the_drawn_curve_crosses(lengths):
    rows = fcm_core.sweep("length", lengths, 20, k=6 if lengths[-1] > 99 else 1)
    figure = sweep(rows)
    scale = np.log if figure.layout.xaxis.type == "log" else np.asarray
    method, name = ("two_step", "Two-step") if lengths[-1] > 99 else ("evidence", "Evidence")
    named = sweep_words.length_needed(curves.curve(rows, "length", method, "found"))
    line = lines(figure)[name]
    below, above = np.interp(scale([named * 0.96, named * 1.04]), scale(line.x), line.y)
    assert below <= 0.9 <= above


def test_the_sentence_on_another_setting():
    assert said("k", [1, 2, 3, 4], (99, 95, 10, 90), (100,) * 4) == (
        "The two-step rule finds k nine times in ten where k is 1 to 2 or 4; the evidence, at "
        "every value of k tried."
    )
    assert said("alpha", [0, 1], (0, 0), (5, 5)).endswith(
        "no value of α tried, as does the evidence."
    )


@pytest.mark.parametrize(
    ("losses", "words"),
    [
        ((1, 2, 3), "goes from 1 to 3"),
        ((2, 2, 2), "stays at 2"),
        ((1, 5, 0), "goes from 1 up to 5 (at 2) and down to 0"),
        ((3, 0, 3), "goes from 3 down to 0 (at 2) and up to 3"),
        ((2, 0, 9, 4), "goes from 2 down to 0 (at 2), up to 9 (at 3) and down to 4"),
    ],
)
def test_a_sentence_passes_over_no_peak_and_no_trough(losses, words):
    rows = {"k": np.arange(len(losses)) + 1, "optimum_bps": np.zeros(len(losses))}
    rows |= {"two_step_bps": np.array(losses), "evidence_bps": np.array(losses)}
    said = sweep_words.sentence(rows, "k", "bits_lost", {}).replace("**", "")
    assert said.endswith(f"in bits, {words}; the evidence's {words}.")


@pytest.mark.parametrize(
    "settings",
    [
        {"vary": "length", "values": [100, 400, 3_000], "k": 3},
        {"vary": "k", "values": [1, 3, 4], "length": 100},
        {"vary": "alphabet_size", "values": [2, 4, 12], "k": 2, "length": 400},
    ],
)
def test_the_share_on_noise_is_that_of_fresh_noise(settings):
    rows, vary = fcm_core.sweep(**settings, replicates=2, max_order=5), settings["vary"]
    noise = running.run(no_pattern.noise_design(rows, 5))
    draw, expected = np.random.default_rng(0), []
    for point in rows.drop_duplicates(vary).itertuples():
        fresh = draw.integers(point.alphabet_size, size=(60, point.length))
        expected.append(np.mean([fcm_core.pami(one, 5).argmax() + 1 == point.k for one in fresh]))
    assert max(expected) > 0.7 > 0.1 > min(expected)
    found = no_pattern.shares_on_noise(rows, noise, vary, "two_step")
    assert found == pytest.approx(expected, abs=0.2)


def test_the_noise_is_tried_up_to_the_sweeps_own_largest_order(fcm_lab, tmp_path):
    """At T = 5,000 its false peak is at lag 6, and so at the last lag if that is a smaller one."""
    command = "study sweep --vary alpha --values 1 --length 5000 -k 4 --max-order 4 --replicates 9"
    assert "with no pattern at all" in fcm_lab(*command.split(), "--out", tmp_path / "s.csv")[1]
    rows = fcm_core.sweep("alpha", [1], 9, length=5_000, k=4, max_order=4)
    assert RINGS in lines(sweep(rows)) and RINGS in lines(sweep(pd.read_csv(tmp_path / "s.csv")))
    assert RINGS not in lines(sweep(fcm_core.sweep("alpha", [1], 9, length=5_000, k=4)))
