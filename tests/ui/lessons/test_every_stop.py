"""An explanation that says to drag a slider is true at each of that slider's stops.

Each lesson has a function of the stop. It returns all the sentences of the explanation, with
numbers that it worked out by itself, and for each whether what it claims is so. A sentence that
changes in the lesson has to change here, next to its claim.
"""

import math
import re
from functools import cache

import numpy as np
import pytest

import fcm_core
from fcm_core.measures.middles import worked_middle
from fcm_ui.controls import sidebar
from fcm_ui.data import sweep_plan
from fcm_ui.lessons import loading, wording
from fcm_ui.live import cache as results
from fcm_ui.views.catalogue import PAGES
from fcm_ui.views.page import at
from tests import naive

LESSONS = loading.load(loading.BUILT_IN).lessons
TO_DRAG = [name for name, one in LESSONS.items() if one.slider and not one.is_exercise]
A_NEED = "<a need>"  # test_course.py checks these numbers, at one stop and with all their draws
T = 100_000


def stops(lesson):
    scene = lesson.scene
    sliders = [*sidebar.sliders_at(scene, False), *at(PAGES[lesson.page].sliders, scene)]
    [slider] = [one for one in sliders if one.setting.name == lesson.slider]
    if slider.stops:
        return slider.stops
    low, high, step = slider.between
    return [round(low + n * step, 9) for n in range(round((high - low) / step) + 1)]


def costs(text, k, alpha):
    symbols = [ord(letter) - ord("A") for letter in text]
    return naive.symbol_costs([symbols], len(set(text)), k, alpha)


def peak(curve):
    return int(np.abs(curve).argmax()) + 1


def chain(length):
    weather = fcm_core.chain([[9, 1], [5, 5]])
    days = weather.simulate(length, seed=2).symbols
    after_rain = days[1:][days[:-1] == 1]
    wet, dry = int(after_rain.sum()), int((1 - after_rain).sum())
    # The posterior is Beta(wet + 1, dry + 1), summed here on a fine grid.
    grid = np.linspace(0, 1, 200_001)[1:-1]
    density = wet * np.log(grid) + dry * np.log1p(-grid)
    below = np.exp(density - density.max()).cumsum()
    low, high = np.interp([0.025, 0.975], below / below[-1], grid)
    days_needed = 1.96**2 * 0.25 / 0.02**2 * 6
    return {
        f"Of these {length:,} days, {wet + dry:,} follow rain.": True,
        f"From them, the true 0.5 for more rain comes back as {(wet + 1) / (wet + dry + 2):.3f}, "
        f"and could well be anything from {low:.3f} to {high:.3f}.": True,
        f"To be within 0.02 takes about {round(days_needed, -3):,.0f} days:": (
            ((high - low) / 2 < 0.02) == (length > days_needed)
        ),
        "half the error needs four times the data,": 4 < (high - low) * length**0.5 < 5.3,
        "and the rarest context sets the pace.": wet + dry < length / 2,
    }


def context(alpha):
    text = "ABC" * 8
    paid = costs(text, 1, alpha)
    return {
        "After B there has only ever been C, seven times.": (
            text[:-1].count("BC") == text[:-2].count("B") == 7
        ),
        f"So at α = {alpha:g} the model gives C a probability of {2 ** -paid[-1]:.3f}, "
        f"and pays {paid[-1]:z.3f} bits.": True,
        f"The whole text takes {sum(paid):.0f} bits, "
        f"against {sum(costs(text, 0, 0.5)):.0f} with no context.": True,
        "Where nothing surprising ever happens, the smaller α is, the better.": (
            sum(paid) < sum(costs(text, 1, alpha + 0.005))
        ),
        "Press Play to watch the model learn.": paid[-1] < paid[2],
    }


def alpha(alpha):
    text = "A" * 11 + "BAAAA"
    paid, insured = costs(text, 0, alpha), costs(text, 0, 1)
    bits = f"{paid[11]:.2f}".replace("inf", "∞")
    return {
        f"At α = {alpha:g} the model gives B a probability of {2 ** -paid[11]:.4f}, "
        f"so B costs {bits} bits.": True,
        "At α = 0 the cost is infinite, and no later luck repays that. "
        "Any α above 0 is an insurance.": math.isinf(sum(paid)) == (alpha == 0),
        f"At α = 1 (dotted) the B costs {insured[11]:.2f} bits, "
        f"for a premium of {insured[10]:.2f} bits on the A before it.": costs(text, 0, 0)[10] == 0,
    }


@cache
def two_and_six(length):
    sequence = fcm_core.simulate(2, 0.5, length, seed=1)
    return [fcm_core.bitrate(sequence, k, 0.5) for k in (2, 6)]


def price(length):
    two, six = two_and_six(length)
    shorter = max((one for one in sidebar.LENGTHS if one < length), default=length)
    [gap_before] = np.diff(two_and_six(shorter))
    return {
        f"k = 6 pays {six:.3f} bits a symbol, against {two:.3f} at k = 2.": True,
        f"It could describe the same source, but it has {4**6:,} contexts to learn in place of "
        f"{4**2}, and each starts by guessing blindly. That is the price of learning.": six > two,
        "From 1,000 symbols on, more data narrows the gap,": shorter < 1000
        or six - two < gap_before,
        "but even a million do not close it.": six - two > 0.01,
    }


@cache
def inside_lag_2(k):
    """pami, chance, and how far apart the bars are that the page draws."""
    sequence = fcm_core.simulate(k, 0.3, T, seed=1)
    chance = fcm_core.chance(sequence)
    counts = worked_middle(sequence, 2, chance).counts
    spread = np.ptp(counts / counts.sum(axis=1, keepdims=True), axis=0).max()
    return fcm_core.pami(sequence), chance, spread


def inside_pami(k):
    pami, chance, spread = inside_lag_2(k)
    widest = min(inside_lag_2(order)[2] for order in (2, 3))
    return {
        f"At order {k}, the symbol 2 back adds {pami[1]:.3f} bits, "
        f"and the symbol 3 back {pami[2]:.3f}.": True,
        "Once the last k symbols are known, older ones tell nothing more, "
        "so whatever pami shows past lag k is chance.": (pami <= chance.pami_limit)[k:].all(),
        "The bars on the right differ most at orders 2 and 3.": (spread >= widest) == (k in (2, 3)),
        "At deeper orders lag 2 fades, as it tells something only together with older symbols.": (
            k <= 3 or pami[1] < 0.4 * inside_lag_2(k - 1)[0][1] or pami[1] < 0.001
        ),
    }


@cache
def three_peaks(k):
    sequence = fcm_core.simulate(k, 0.1, T, seed=3)
    measures = (fcm_core.pami, fcm_core.cramer_v, fcm_core.cohen_kappa)
    return [peak(measure(sequence, max(k, 10))) for measure in measures]


def pami(k):
    pami, nu, kappa = three_peaks(k)
    past_1 = np.array(stops(LESSONS["pami"])[2:])
    hits = (past_1 == np.array([three_peaks(int(order)) for order in past_1]).T).mean(axis=1)
    return {
        f"The true order is {k}. pami peaks at lag {pami}, ν at {nu}, "
        f"and the size of κ at {kappa}.": True,
        "pami holds the symbols in between fixed, and finds every order from 1 to 7.": (
            pami == k or not 1 <= k <= 7
        ),
        "ν and κ do not, so different contexts cancel out, "
        "and past order 1 they hit it only now and then.": (
            0 < min(hits[1:]) <= max(hits[1:]) < 0.2 and (k != 1 or nu == kappa == 1)
        ),
        "At order 0, and from 8 on, pami misses too.": pami != k or 1 <= k <= 7,
    }


@cache
def with_and_without_structure(length):
    sequence = fcm_core.simulate(9, 0.5, length, seed=1)
    return [peak(fcm_core.pami(one)) for one in (sequence, fcm_core.shuffle(sequence, seed=0))]


def false_peak(length):
    found, false = with_and_without_structure(length)
    earlier = [with_and_without_structure(one)[1] for one in sidebar.LENGTHS if one <= length]
    return {
        f"pami peaks at lag {found}.": True,
        f"Shuffled, the sequence has no structure at all, yet it peaks at {false}.": True,
        "This false peak stands where there are about as many contexts as symbols: "
        "each comes up only a few times, and luck looks like law.": 1 / 3 < length / 4**false < 3,
        "It moves right as the sequence grows,": false == max(earlier),
        "and only from 200,000 symbols on does pami find the true order, 9.": (
            (found == 9) == (length >= 200_000)
        ),
        "On the right is one middle of lag 8.": LESSONS["false-peak"].settings["lag"] == 8,
    }


def cutoff(k):
    sequence, deepest = fcm_core.simulate(k, 0.5, T, seed=1), max(k, 10)
    pami, chance = fcm_core.pami(sequence, deepest), fcm_core.chance(sequence, deepest)
    last = max(np.flatnonzero(pami > chance.pami_limit) + 1, default=0)
    text, top = str(sequence), peak(pami)
    again = 1 - len({text[t : t + k] for t in range(T - k)}) / (T - k)
    return {
        f"The true order is {k}, and the cutoff is {last}: on the right, "
        "the last lag above the grey band, or 0 if none is.": True,
        f"pami peaks at lag {top} with {pami[top - 1]:.3f} bits, "
        f"of which chance alone gives {chance.pami_mean[top - 1]:.3f}.": True,
        "The cutoff is right at every order up to 11.": last == k or k > 11,
        "From 12 on it finds nothing,": k < 12 or last == 0,
        "since hardly any context comes up twice in 100,000 symbols.": k < 12 or again < 0.005,
    }


def likelihood(alpha):
    sequence = fcm_core.simulate(3, alpha, 10_000, seed=1)
    k = peak(fcm_core.pami(sequence))
    best, at_3 = (fcm_core.fit_alpha(sequence, order).alpha for order in (k, 3))
    around = best * np.array([0.9, 1, 1.1])
    ell = fcm_core.log_likelihood(sequence, k, around)
    bits = np.array([fcm_core.symbol_costs(sequence, k, one).sum() for one in around])
    return {
        f"At k* = {k}, α* = {best:.3g} is the top of one solid curve": ell.argmax() == 1,
        "and the bottom of the other.": bits.argmin() == 1,
        "The model's predictions multiply to the likelihood, and bits are its negative logarithm. "
        "So real passes of a compressor (squares) land on a curve that came from counts alone.": (
            np.allclose(bits, 2 * k - ell / math.log(2))
        ),
        "Whenever k* misses the true order, dashed curves show the true one doing better.": (
            k == 3 or fcm_core.symbol_costs(sequence, 3, at_3).sum() < bits[1]
        ),
    }


def enough(k):
    def found(method, length, draws=20):
        rows = fcm_core.sweep("length", [int(length)], draws, seed=1, k=k)
        return rows[f"{method}_k"].value_counts(normalize=True).to_dict()

    def needs(method, about, fewer, more, draws):
        """It fails with fewer symbols and succeeds with more, as far as the chart goes."""
        short = found(method, min(about * fewer, T), draws).get(k, 0)
        return short < 0.9 and (about > T or found(method, about * more, draws).get(k, 0) >= 0.9)

    return {
        f"At k = {k}, the two-step rule needs {A_NEED} symbols, and the evidence {A_NEED}.": True,
        "From order 5 on, the rule needs about one symbol for each context, "
        "or the false peak comes before k: four times as many with each order.": (
            k < 5
            or (
                needs("two_step", 4**k, 0.5, 1.5, draws=3)
                and max(found("two_step", min(4**k / 4, T), draws=3)) < k
            )
        ),
        "The evidence only needs some contexts to come up twice, so its need just doubles.": (
            k < 5 or needs("evidence", 8 * 2**k, 1 / 3, 2, draws=10 if k < 14 else 3)
        ),
        "The rule never answers 0,": k > 0 or 0 not in found("two_step", 1000),
        "and too often reads order 2 as 1.": k != 2 or found("two_step", 5000, 100)[1] > 0.1,
    }


def figure_1(k):
    text = "GATTACA" * 4
    paid = fcm_core.symbol_costs(text, k, 0.5)
    symbols = ["ACGT".index(letter) for letter in text]
    return {
        f"Agrees: the last k symbols are the context (here k = {k}), its counts give the "
        "probabilities, and the coder pays −log₂ P.": (
            np.allclose(paid, naive.symbol_costs([symbols], 4, k, 0.5))
        ),
        "Left open by the paper: the first k symbols have no full context yet, "
        "so here they are guessed blindly.": np.allclose(paid[:k], 2),
    }


def figure_2(k):
    sequence = fcm_core.simulate(k, 0.3, T, seed=1)
    k_star = peak(fcm_core.pami(sequence, max(k, 10)))
    alpha_star = fcm_core.fit_alpha(sequence, k_star).alpha
    return {
        f"The steps give k* = {k_star} and α* = {alpha_star:.3g}, "
        f"where the truth is {k} and 0.3.": True,
        "Agrees from order 1 to 8.": (k_star == k and abs(alpha_star - 0.3) < 0.1) == (1 <= k <= 8),
        "Does not deeper, where k* sticks at 8 and α* comes out too large,": (
            k <= 8 or (k_star == 8 and alpha_star > 1)
        ),
        "nor at order 0, which the rule never answers.": k_star > 0,
    }


SENTENCES = {
    one.__name__.replace("_", "-"): one
    for one in (
        *(chain, context, alpha, price, inside_pami, pami, false_peak, cutoff),
        *(likelihood, enough, figure_1, figure_2),
    )
}


@pytest.fixture
def one_draw(monkeypatch):
    """A sweep of a hundred draws takes seconds at each stop. Its numbers must not be kept."""
    monkeypatch.setattr(sweep_plan, "REPLICATES", 1)
    monkeypatch.setattr(results, "put", lambda key, value: None)


@pytest.mark.slow
@pytest.mark.parametrize("name", TO_DRAG)
def test_the_words_hold_at_every_stop(name, request):
    lesson = LESSONS[name]
    if lesson.page == "sweep":
        request.getfixturevalue("one_draw")
    for stop in stops(lesson):
        html = wording.explanation(lesson, lesson.scene.dragged({lesson.slider: stop})).html
        said = " ".join(wording.plain(html).split()).partition(" Try it: drag")[0]
        if lesson.page == "sweep":
            said = re.sub(r"(about|(no )?more than) \d[\d,]*\d", A_NEED, said)
        sentences = SENTENCES[name](stop)
        assert said == " ".join(sentences), stop
        assert not re.search("[–…]", said), stop
        assert [words for words, is_true in sentences.items() if not is_true] == [], stop
