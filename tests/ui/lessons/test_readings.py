"""Every worked number in the course's readings and their pictures, worked out again."""

import itertools
import math
import re
from collections import Counter
from contextlib import contextmanager
from fractions import Fraction
from statistics import fmean
from xml.etree import ElementTree

import numpy as np
import pytest

import fcm_core
from fcm_ui.lessons import loading
from tests import naive

PICTURES = sorted(loading.BUILT_IN.glob("*/pictures/*.svg"))
BLOCK = re.compile(r"```python\n(.*?)```.*?```text\n(.*?)```", re.DOTALL)
LN2 = math.log(2)


def segments(text):
    return [[sorted(set(text)).index(letter) for letter in text]]


def fraction(value):
    return Fraction(value).limit_denominator(10_000)


def chances(costs):
    return [fraction(2**-cost) for cost in costs]


def entropy(*counts):
    return sum(n / sum(counts) * math.log2(sum(counts) / n) for n in counts if n)


def short(value):
    return f"{abs(round(value, 3)):g}"


def row(*cells):
    return "| " + " | ".join(map(str, cells)) + " |"


def markdown(name):
    [path] = loading.BUILT_IN.glob(f"*/[0-9]*-{name}.md")
    return path.read_text(encoding="utf-8")


@contextmanager
def reading(name):
    """Give a way to assert what a reading says. No number with decimal places may go unchecked."""
    text = " ".join(BLOCK.sub("", markdown(name)).replace("−", "-").split())
    checked = set()

    def says(*phrases):
        for phrase in phrases:
            places = list(re.finditer(rf"(?<![\d.]){re.escape(phrase)}(?!\.?\d)", text))
            assert places, f"{name} does not say: {phrase}"
            checked.update(*(range(*place.span()) for place in places))

    yield says
    numbers = re.finditer(r"\d+\.\d+", text)
    assert [number[0] for number in numbers if number.start() not in checked] == []


class Picture:
    def __init__(self, name):
        [path] = [path for path in PICTURES if path.stem == name]
        self.root = ElementTree.parse(path).getroot()
        self.words = [one.text.replace("−", "-") for one in self.root.findall("{*}text")]

    def marked(self, name):
        return [one for one in self.root if name in one.get("class", "").split()]

    def says(self, *labels):
        assert [label for label in labels if label not in self.words] == []

    def read_off(self, axis, places, scale=float):
        """The values at these places, by the axis's own labels."""
        ticks = self.marked(f"{axis}-tick")
        values = [scale(float(tick.text.replace("−", "-"))) for tick in ticks]
        return np.polyval(np.polyfit([float(t.get(axis)) for t in ticks], values, 1), places)

    def curve(self, name="curve", x_scale=float):
        [line] = self.marked(name)
        x, y = np.array([point.split(",") for point in line.get("points").split()], float).T
        return self.read_off("x", x, x_scale), self.read_off("y", y)

    def slices(self):
        """Each bar's slices, as shares of its width."""
        bars = itertools.groupby(self.marked("slice"), lambda one: one.get("y"))
        widths = [[float(one.get("width")) for one in bar] for _, bar in bars]
        return [width / sum(bar) for bar in widths for width in bar]


def drawn(values):
    """Equal to within about half a pixel."""
    return pytest.approx(list(values), abs=0.01)


SIX, TWELVE = segments("ABABAA"), segments("ABABAABABABA")
COSTS = naive.symbol_costs(SIX, 2, 1, 1)
TOTAL, H1 = sum(COSTS), naive.convention(SIX, 2, 1, 0, "whole", "skipped")


def test_counting():
    so_far = naive.context_counts(segments("ABABA"), 1)
    with reading("counting") as says:
        for alpha in (0, 0.5, 1, 10):
            after_a = [naive.fitted_probability(so_far, [0], s, 2, alpha) for s in (0, 1)]
            says(row(fraction(alpha), *map(fraction, after_a)))
        for t in range(1, 6):
            context, symbol = SIX[0][t - 1 : t + 1]
            seen = naive.context_counts([SIX[0][:t]], 1)[context,]
            cells = "AB"[context], "AB"[symbol], seen[symbol], seen.total(), chances(COSTS)[t]
            says(row(t + 1, *cells))
        fitted = naive.fitted_probability(naive.context_counts(SIX, 1), [0], 1, 2, 1)
        says(f"(2 + 1)/(3 + 2) = {fraction(fitted)}", f"(0 + 1)/(2 + 2) = {chances(COSTS)[5]}")
    picture, last = Picture("context-and-counts"), chances(COSTS)[5]
    counts = [str(so_far[context,][symbol]) for context in (0, 1) for symbol in (0, 1)]
    assert [word for word in picture.words if word.isdigit()] == counts
    assert picture.words[-2:] == [str(last), str(1 - last)]


def test_bits():
    bps, thirds = naive.bitrate(SIX, 2, 1, 1), entropy(2, 1)
    sun, rain = naive.long_run({(0,): (0.9, 0.1), (1,): (0.5, 0.5)}).values()
    with reading("bits") as says:
        says(row("$P$", *chances(COSTS)), row("cost", *map(short, COSTS)))
        says(f"add up to {TOTAL:.3f}", f"multiply to {math.prod(chances(COSTS))}")
        says(f"72 = {math.log2(72):.3f}", f"{TOTAL:.3f}/6 = {bps:.3f}", f"pay {bps:.3f}")
        says(f"2^{{{bps:.3f}}} = {2**bps:.2f}", f"among {2**bps:.2f}")
        says(f"{math.log2(3 / 2):.3f} at 2/3", rf"{math.log2(3 / 2):.3f} + \tfrac{{1}}{{3}}")
        says(f"{math.log2(3):.3f} = {thirds:.3f}", f"{thirds:.3f} = {H1:.3f}")
        for (context,), urn in naive.context_counts(SIX, 1).items():
            weight, own = Fraction(urn.total(), 5), short(entropy(*urn.values()))
            says(row("AB"[context], urn[0], urn[1], weight, own))
        assert (sun, rain) == pytest.approx((5 / 6, 1 / 6))
        says("probability 0.1, and rain to sun with 0.5", f"entropies of {entropy(9, 1):.3f} and 1")
        says(rf"{entropy(9, 1):.3f} + \tfrac{{1}}{{6}}", f"= {sun * entropy(9, 1) + rain:.3f}")
    picture = Picture("cost")
    p, cost = picture.curve()
    assert list(2**-cost) == pytest.approx(list(p), abs=0.002)
    picture.says(*(f"{p} costs {short(math.log2(p))}" for p in chances([1, 2, 3, COSTS[3]])))


def test_coding():
    low, width, cuts, edges, slices = Fraction(0), Fraction(1), [], [0, 1], []
    with reading("coding") as says:
        for letter, p in zip("ABABAA", chances(COSTS), strict=True):
            before, for_a = (0, p) if letter == "A" else (1 - p, 1 - p)
            cuts.append(float(low + width * for_a))
            low, width = low + width * before, width * p
            edges += [low, low + width]
            slices += [for_a, 1 - for_a]
            says(row(letter, before, p, low, width))
        digits, middle = math.ceil(-math.log2(width)) + 1, low + width / 2
        code = math.floor(middle * 2**digits)
        says(f"from {low} to {low + width}", f"is {TOTAL:.3f} bits, so $L = 7 + 1 = {digits}$")
        says(f"{low} + {width / 2} = {middle}", f"{middle} = {float(middle * 2**digits):.1f}")
        says(f"down to {code}", f"`{code:0{digits}b}`", f"{code}/256 = {code / 256:.3f}")
        says(f"first cut is at {cuts[0]}", f"next cut is at {cuts[1]}")
        says("are at {:.3f}, {:.3f}, {:.3f} and {:.3f}".format(*cuts[2:]))
        says(f"costs {COSTS[3]:.3f} bits", "at 0.585 bits each", f"take {585 * 1_000 + 1:,} bits")
    assert [int(code / 2**digits >= cut) for cut in cuts] == SIX[0]
    picture = Picture("intervals")
    assert [one.text for one in picture.marked("edge")] == list(map(str, edges))
    assert picture.slices() == drawn(slices)
    picture.says(f"ABABAA: width {width}", *map("{} {}".format, "AB" * 6, slices))


@pytest.mark.slow
def test_overfitting():
    alice = fcm_core.example("alice")
    r, [old, new] = len(alice.alphabet), alice.symbols[:20_000].reshape(2, -1).tolist()
    both = [naive.fitted_costs([old], [old, new], r, k, 0.01) for k in range(9)]
    counted, held = np.reshape(both, (9, 2, -1)).mean(axis=2).T
    picture = Picture("held-out")
    assert list(picture.curve("second")[1]) == drawn(counted)
    assert list(picture.curve()[1]) == drawn(held)
    picture.says(*(f"{bits:.2f}" for bits in (*held[[0, 2, 8]], counted[8])))
    assert (held.argmin(), held[8] > held[0], max(np.diff(counted)) < 0) == (2, True, True)
    assert fmean(urn.total() == 1 for urn in naive.context_counts([old], 8).values()) > 0.5

    hindsight = [1, *naive.fitted_costs(SIX, SIX, 2, 1, 0)[1:]]
    fit, free, aic, bic = naive.criteria(SIX, 2, 1)
    assert sum(hindsight) == pytest.approx(1 + 5 * H1) == -fit / LN2
    with reading("overfitting") as says:
        says(f"from {counted[0]:.2f} to {counted[8]:.2f}", f"superb, at {counted[8]:.2f}")
        says(f"{held[2]:.2f} at order 2, and then rises to {held[8]:.2f}", f"pays {held[8]:.2f}")
        says(f"order 2 has {r**2 * (r - 1):,}, and each further order has {r} times")
        for letter, *pair in zip("ABABAA", COSTS, hindsight, strict=True):
            says(row(letter, *(cell for c in pair for cell in (fraction(2**-c), short(c)))))
        says(f"| {TOTAL:.3f} | | {sum(hindsight):.3f} |")
        says(f"{TOTAL:.3f} - {sum(hindsight):.3f} = {TOTAL - sum(hindsight):.3f}")
        says(f"$p = {free}$ gives {free / 2 * math.log2(6):.3f}")
        says(f"= {-2 * fit:.3f}$, so AIC is {aic:.3f} and BIC is {bic:.3f}")


def shuffled_pami():
    """pami at lag 1 of ABABAA, for each way to deal its windows' last symbols."""
    ways = set(itertools.permutations(SIX[0][1:]))
    return sorted(round(naive.pami(list(zip(SIX[0], way, strict=False)), 1), 3) for way in ways)


def test_dependence():
    p, pairs = naive.margins(SIX, 1)
    nu, pami, luck = naive.cramer_v(SIX, 1), naive.pami(SIX, 1), naive.pami_by_chance(SIX, 1)
    doubled = segments("AABBAABBAA")
    with reading("dependence") as says:
        for i, j in itertools.product((0, 1), repeat=2):
            seen, expected = pairs[i, j], p[i] * p[j]
            term = f"{(seen - expected) ** 2 / expected:.3f}"
            says(row("AB"[i] + "AB"[j], fraction(seen), fraction(expected), term))
        says(f"(1/5 - 5/9)/(1 - 5/9) = {naive.cohen_kappa(SIX, 1):.1f}")
        says(f"adds up to {nu**2:.2f}", rf"\sqrt{{{nu**2:.2f}}} = {nu:.3f}")
        says(f"1 - 0 = {naive.pami(doubled, 2):g}$ bit", f"entropy of {entropy(3, 2):.3f}")
        says(f"H_1 = {H1:.3f}", f"{entropy(3, 2):.3f} - {H1:.3f} = {pami:.3f}")
        for got, lasts in enumerate([(1, 0, 1, 0, 0), (1, 1, 0, 0, 0), (0, 1, 0, 1, 0)]):
            value = round(naive.pami(list(zip(SIX[0], lasts, strict=False)), 1), 3)
            says(row(got, shuffled_pami().count(value), f"{value:.3f}"))
        says(f"all ten is {luck:.3f}", f"{pami:.3f} - {luck:.3f} = {pami - luck:.3f}")
    assert fmean(shuffled_pami()) == pytest.approx(luck, abs=0.001)
    assert fcm_core.chance("ABABAA", 5).cutoff == 0
    windows = Counter("".join("AB"[s] for s in one) for one in naive.windows(doubled, 3))
    shown = "".join(Picture("windows").words)
    assert all(f"{one}×{n}always {one[2]}" in shown for one, n in windows.items())
    assert shown.startswith("AABBAABBAA")


def evidences():
    return np.exp([naive.log_evidence(TWELVE, 2, k) for k in range(3)])


def test_two_step():
    def ell(alpha):
        return naive.log_likelihood(TWELVE, 2, 1, alpha)

    best, exact = max(np.arange(1, 2_000) / 1_000, key=ell), evidences()
    urns = naive.context_counts(TWELVE, 1)
    assert urns == {(0,): {0: 1, 1: 5}, (1,): {0: 5}}
    with reading("two-step") as says:
        for urn in urns.values():
            says(rf"= \frac{{1}}{{{math.exp(-naive.log_estimate(urn, 2, 1)):.0f}}}")
        says(f"about {1 / LN2:.2f} bits", f"is {fraction(math.exp(ell(1)))}, so")
        says(f"(1) = {ell(1):.3f}", f"{ell(best):.3f} at α = {best}", f"through {ell(1):.3f}")
        says(f"here it is {best}", f"^* = {best}", "steps of 0.01", f"{10 * 101:,} trials")
        says(f"{naive.pami(TWELVE, 1):.3f} at lag 1 and {naive.pami(TWELVE, 2):.3f} at lag 2")
        alphas = [u / (1 - u) for u in (1 / 6, 1 / 2, 5 / 6)]
        says("is {:g}, {:g} and {:g}".format(*alphas))
        bits = [[sum(naive.symbol_costs(TWELVE, 2, k, one)) for k in range(3)] for one in alphas]
        three = 2 ** -np.array(bits)
        labels = [*(rf"$\alpha = {one:g}$" for one in alphas), "their mean", "exact $E_k$"]
        for label, line in zip(labels, [*three, three.mean(axis=0), exact], strict=True):
            # One cell is a half exactly, and would round either way.
            places = [int(math.isclose(1 / p % 1, 0.5)) for p in line]
            says(row(label, *map("1/{:,.{}f}".format, 1 / line, places)))
        says("get {:.0%}, {:.0%} and {:.0%}".format(*exact / exact.sum()))
    lab = fcm_core.analyze("ABABAABABABA", max_order=2)
    assert (lab.two_step.k, lab.evidence.k, round(lab.two_step.alpha, 3)) == (1, 1, best)
    picture = Picture("likelihood")
    log_alphas, heights = picture.curve(x_scale=math.log)
    assert list(heights) == drawn(map(ell, np.exp(log_alphas)))
    picture.says(f"α* = {best}", f"{ell(best):.3f}", f"ℓ(1) = {ell(1):.3f}")


def rain_costs():
    """The bits of order 2, and of order 1 with three seasons. Each context is a pair."""
    days = [naive.START] * 2 + fcm_core.example("rain").symbols.tolist()
    plain = naive.windows([days], 3)
    seasons = [(3 * (t % 364) // 364, *window[1:]) for t, window in enumerate(plain)]
    blind = 2 * len(plain) * math.log2(3)  # each window's context, which is not to be paid for
    return [-naive.log_evidence(one, 3, 2) / LN2 - blind for one in (plain, seasons)]


def test_doubting():
    shuffles, real, exact = shuffled_pami(), round(naive.pami(SIX, 1), 3), evidences()
    as_high, none = sum(one >= real for one in shuffles), 2**-12 / (2**-12 + exact.mean())
    (plain, rival), price = rain_costs(), 2 + math.log2(364 * 363)
    with reading("doubting") as says:
        says(f"pami of {real:.3f}", f"has {real:.3f}", f"reach {real:.3f}")
        says("Six lie at {:.3f}, three at {:.3f} and one at {:.3f}".format(*Counter(shuffles)))
        says(f"p-value is {as_high / len(shuffles)}", "below 0.05")
        says(f"1 - 0.95^{{10}} = {1 - 0.95**10:.2f}", f"is 1/{2**12:,}")
        says("1/{:,.0f}, 1/{:,.0f} and 1/{:,.0f}".format(*1 / exact))
        says(f"mean is 1/{1 / exact.mean():,.0f}", f"1/{1 / exact.mean():.0f}}} = {none:.2f}")
        says(f"remaining {1 - none:.2f}")
        says("{:.0%}, {:.0%} and {:.0%}".format(*naive.posterior(TWELVE, 2, 2)))
        says(f"costs {plain:,.1f}", f"costs {rival:,.1f}", f"takes {price:.1f}")
        says(f"{plain:.1f} - ({rival:.1f} + {price:.1f} + 3) = {plain - rival - price - 3:.1f}")
    picture = Picture("shuffles")
    dots = [float(dot.get("cx")) for dot in picture.root.findall("{*}circle")]
    assert list(picture.read_off("x", dots)) == drawn(shuffles)
    picture.says(f"at least as high: {as_high} of 10", f"{real:.3f}, like ABABAA")
    picture.says(f"{shuffles[0]:.3f}", f"{shuffles[-1]:.3f}")


def test_telling_apart():
    references = {"alternating": segments("ABABABAB"), "doubling": segments("AABBAABB")}
    costs = [naive.fitted_costs(one, SIX, 2, 1, 1) for one in references.values()]
    (first, second), leads = map(sum, costs), np.cumsum(np.subtract(costs[1], costs[0]))
    with reading("telling-apart") as says:
        for (name, reference), own in zip(references.items(), costs, strict=True):
            for label, context in {"none": (), "A": (0,), "B": (1,)}.items():
                counts = naive.context_counts(reference, len(context))
                p = [fraction(naive.fitted_probability(counts, context, s, 2, 1)) for s in (0, 1)]
                says(row(label, counts[context][0], counts[context][1], *p))
            says(row(name, *chances(own)), f"multiplies to {math.prod(chances(own))}")
        says(f"is {first:.3f} bits", f"or {second:.3f} bits")
        says(f"{second:.3f} - {first:.3f} = {leads[5]:.3f}")
        says(f"{leads[4]:.2f} bits after the fifth symbol, and drops to {leads[5]:.2f}")
        says(f"2^{{{leads[5]:.3f}}} = {2 ** leads[5]:.1f}", f"just {fraction(2 ** leads[5])}")
        share = 2**-first / (2**-first + 2**-second)
        says(f"{fraction(share)} = {share:.3f}", f"{first:.3f}/6 = {first / 6:.2f}")
    picture = Picture("lead")
    assert list(picture.curve()[1]) == drawn([0, *leads])
    picture.says(f"{leads[4]:.2f}", f"{leads[5]:.2f}")


def test_back_off():
    text = "ABRACADABRA"
    urns = [naive.context_counts([text], k)[tuple(text[len(text) - k :])] for k in (2, 1, 0)]

    def path(letter):
        for urn in urns:
            yield f"{urn[letter] or len(urn)}/{urn.total() + len(urn)}"
            if urn[letter]:
                return
        yield "1/26"

    with reading("back-off") as says:
        for urn in urns:
            followed = ", ".join(f"{letter} {n}" for letter, n in sorted(urn.items()))
            says(row(followed, urn.total(), len(urn)))
        for letter in "CBRZ":
            p = math.prod(map(Fraction, path(letter)))
            cells = f"{p.numerator}/{p.denominator:,}", f"{-math.log2(p):.2f}"
            says(row(letter, " × ".join(path(letter)), *cells))
        blend, *longer = [Fraction(urn["B"], urn.total()) for urn in reversed(urns)]
        says(f"plain share {blend}")
        for share in longer:
            blend = (share + blend) / 2
            says(rf"= \tfrac{{{blend.numerator}}}{{{blend.denominator}}}")
        tree, best, _ = naive.context_tree(SIX, 2, 1, 1, 0.5)
        says(f"alone gives {math.prod(chances(naive.symbol_costs(SIX, 2, 0, 1)))}")
        says(f"give the {fraction(2 * math.exp(best))}")
        says(f"costs {-tree / LN2:.3f} bits, against {TOTAL:.3f}")
    picture = Picture("escapes")
    bars = [[*(n for _, n in sorted(urn.items())), len(urn)] for urn in urns]
    assert picture.slices() == drawn(n / sum(bar) for bar in bars for n in bar)
    picture.says(*(f"escape {bar[-1]}/{sum(bar)}" for bar in bars))


def test_your_own_program(capsys):
    blocks, program = BLOCK.findall(markdown("your-own-program")), {}
    assert len(blocks) == markdown("your-own-program").count("```python") == 2
    for code, printed in blocks:
        exec(code, program)
        assert capsys.readouterr().out == printed
    with reading("your-own-program") as says:
        for text, k, alpha in [("ABABAA", 0, 1), ("ABABAABABABA", 1, 0.2), ("ABRACADABRA", 2, 0.5)]:
            bps = naive.bitrate(segments(text), len(set(text)), k, alpha)
            assert program["bitrate"](text, k, alpha) == pytest.approx(bps)
            says(row(f"`{text}`", k, alpha, f"{bps:.6f}"))
        says(f"text={text}&step_k={k}&step_alpha={alpha}&step={len(text)}")
        for start in ("blind", "skipped", "padded", "marked"):
            pair = [naive.convention(SIX, 2, 1, 1, one, start) for one in ("adaptive", "whole")]
            cells = row(*(f"{bps:.6f}" for bps in pair))
            says(cells)
            assert re.search(
                rf"\*\*{start}\*\*[^|]*{re.escape(cells)}", markdown("your-own-program")
            )
        likelihood = fraction(math.exp(naive.log_likelihood(SIX, 2, 1, 1)))
        says(f"likelihood is {likelihood}", f"{1 / likelihood} = {TOTAL:.3f}", f"{LN2:.3f} times")


def test_language_models():
    powers, bits = np.exp([2, 1, 0]), 2.4 / LN2
    shares = powers / powers.sum()
    with reading("language-models") as says:
        says(f"{50_000**2 / 1e9} billion contexts", "{:.3f}, {:.3f} and {:g}".format(*powers))
        says(f"up to {powers.sum():.3f}", "{:.3f}, {:.3f} and {:.3f}".format(*shares))
        says(f"costs {-math.log2(shares[1]):.2f}", "it is 2.4", rf"2.4/\ln 2 = {bits:.2f}")
        says(f"perplexity of {2**bits:.1f}", f"{bits:.2f}/4 = {bits / 4:.2f}")
        says("about 0.6 and 1.3 bits")  # Shannon's own bounds


def test_the_paper():
    few, many = (2 * math.sqrt(0.4 * 0.6 / n) for n in (100, 1_000))
    with reading("the-paper") as says:
        says(rf"0.4 \times 0.6/100}} = {few:.3f}", f"from {0.4 - few:.0%} to {0.4 + few:.0%}")
        says(f"shrinks to {many:.3f}")


@pytest.mark.parametrize("path", PICTURES, ids=lambda path: path.stem)
def test_a_picture_is_described_and_has_a_dark_look(path):
    lessons = "".join(one.read_text(encoding="utf-8") for one in path.parents[1].glob("*.md"))
    assert re.search(rf"!\[[^]]{{40,}}]\(pictures/{path.name}\)", lessons)
    assert "prefers-color-scheme:dark" in path.read_text(encoding="utf-8").replace(" ", "")
