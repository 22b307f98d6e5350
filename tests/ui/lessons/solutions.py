"""Each built-in exercise solved with tests/naive.py, from the letters that its question prints.

A solution has the answer, the wrong answers that the usual slips lead to, and the steps: runs of
numbers and symbols that the working must show, in that order.
"""

import math
from dataclasses import dataclass
from itertools import product

from tests import naive

LETTERS, LN2 = "ABCDE", math.log(2)
PAIRS = ("AA", "AB", "BA", "BB")


@dataclass
class Solution:
    answer: float
    slips: dict[str, float]
    steps: list[str]


def coded(text):
    return [LETTERS.index(letter) for letter in text]


def count(text, word):
    return naive.windows([text], len(word)).count(tuple(word))


def costs(text, r, k, alpha):
    return naive.symbol_costs([coded(text)], r, k, alpha)


def bitrate(text, r, k, alpha, counts="adaptive", start="blind"):
    return naive.convention([coded(text)], r, k, alpha, counts, start)


def entropy(*counts):
    return sum(n / sum(counts) * math.log2(sum(counts) / n) for n in counts if n)


def row(text, context):
    """A row of a table of two symbols: its counts, their total and their entropy."""
    a, b = (count(text, context + symbol) for symbol in "AB")
    return a, b, a + b, entropy(a, b)


def table(text, contexts, places=3):
    rows = ((context, *row(text, context)) for context in contexts)
    return " ".join(f"{context} {a} {b} {n} {bits:.{places}f}" for context, a, b, n, bits in rows)


def walk(text, r, k, alpha):
    """For each symbol: its context, n, N, and its probability's top and bottom."""
    steps = naive.predictions(coded(text), r, k, alpha)
    for symbol, (context, before, _) in zip(coded(text), steps, strict=True):
        n, total = before.count(symbol), len(before)
        fraction = f"{n + alpha:g} {total + r * alpha:g}" if total else f"1 {r}"
        yield "".join(LETTERS[one] for one in context or ()), n, total, fraction


def fractions(text, r, k, alpha):
    return [fraction for *_, fraction in walk(text, r, k, alpha)]


def walked(text, r, alpha):
    """The table of a model of order 1, with a row for each symbol."""
    rows = zip(text, walk(text, r, 1, alpha), costs(text, r, 1, alpha), strict=True)
    return " ".join(
        f"{context} {symbol} {f'{n} {total}' if context else ''} {fraction} {cost:.3f}"
        for symbol, (context, n, total, fraction), cost in rows
    )


def find_a_count(text):
    rows = " ".join("{} {} {} {}".format(one, *row(text, one)) for one in PAIRS)
    slips = {"no overlaps": text.count("AAA"), "the context's own count": count(text, "AA")}
    return Solution(count(text, "AAA"), slips, [rows])


def find_a_probability(text):
    counts = [count(text, "A" + symbol) for symbol in "ABC"]
    n, total = counts[1], sum(counts)
    p = naive.fitted_probability(naive.context_counts([text], 1), "A", "B", 3, 0.5)
    slips = {"no α": n / total, "α once": (n + 0.5) / (total + 0.5), "α = 1": (n + 1) / (total + 3)}
    steps = ["A {} {} {} {}".format(*counts, total), f"{n} 0.5 {total} 3 0.5 {p:.4f}"]
    return Solution(p, slips, steps)


def find_a_cost(text):
    *_, (_, before, _) = naive.predictions(coded(text), 3, 1, 0.25)
    *_, (context, n, total, _) = walk(text, 3, 1, 0.25)
    bits = costs(text, 3, 1, 0.25)[-1]
    slips = {
        "nats": bits * LN2,
        "no α": costs(text, 3, 1, 0)[-1],
        "α once": -math.log2((n + 0.25) / (total + 0.25)),
        "counted first": -math.log2((n + 1.25) / (total + 1.75)),
    }
    followers = " ".join(LETTERS[one] for one in before)
    steps = [f"{text[-1]} {context} 19 {context} {followers} {total} {text[-1]} {n}"]
    return Solution(bits, slips, [*steps, f"{n} 0.25 {total} 3 0.25 {2**-bits:.4f}"])


def find_the_bitrate(text):
    bps = bitrate(text, 2, 1, 0.5)
    slips = {"nats": bps * LN2, "no α": bitrate(text, 2, 1, 0), "over 9": bps * 10 / 9}
    slips["finished counts"] = bitrate(text, 2, 1, 0.5, "whole")
    return Solution(bps, slips, [f"{walked(text, 2, 0.5)} {10 * bps:.3f} 10"])


def find_the_perplexity(text):
    bps = bitrate(text, 3, 1, 1)
    slips = {"the bitrate": bps, "nats": 2 ** (bps * LN2), "no α": 2 ** bitrate(text, 3, 1, 0)}
    slips["finished counts"] = 2 ** bitrate(text, 3, 1, 1, "whole")
    return Solution(2**bps, slips, [f"{walked(text, 3, 1)} {10 * bps:.3f} {bps:.3f}"])


def find_the_entropy(text):
    counts, bits = [text.count(symbol) for symbol in "ABC"], bitrate(text, 3, 0, 0, "whole")
    slips = {"nats": bits * LN2, "equal shares": math.log2(3)}
    slips["no weights"] = sum(math.log2(20 / n) for n in counts) / 3
    terms = " ".join(f"{n} 20 2 20 {n}" for n in counts)
    return Solution(bits, slips, ["A B C {} {} {}".format(*counts), f"{terms} {bits:.3f}"])


def find_the_conditional_entropy(text):
    bits = bitrate(text, 2, 1, 0, "whole", "skipped")
    (a, b, total, first), (*_, other_total, second) = row(text, "A"), row(text, "B")
    slips = {"nats": bits * LN2, "over 20": bits * 19 / 20}
    slips["no context"] = bitrate(text, 2, 0, 0, "whole")
    terms = " ".join(f"{n} {total} 2 {total} {n}" for n in (a, b))
    weighted = f"{total} 19 {first:.3f} {other_total} 19 {second:.3f}"
    assert a and b, "the working would divide by 0"
    return Solution(bits, slips, [table(text, "AB"), f"{terms} {first:.3f}", weighted])


def find_the_interval(text):
    intervals = list(naive.coder_intervals(coded(text), 3, 0, 1))
    odds = [one for *_, one in naive.predictions(coded(text), 3, 0, 1)]
    columns = zip(text, odds, fractions(text, 3, 0, 1), intervals, strict=True)
    rows = " ".join(
        f"{symbol} {sum(shares[: LETTERS.index(symbol)]):.4f} {fraction} {low:.4f} {width:.4f}"
        for symbol, shares, fraction, (low, width) in columns
    )
    low, width = intervals[-1]
    slips = {"the high end": low + width, "the width": width}
    slips["no learning"] = sum(symbol / 3**t for t, symbol in enumerate(coded(text), 1))
    return Solution(low, slips, [rows])


def find_the_code_length(text):
    *_, (_, width) = naive.coder_intervals(coded(text), 4, 0, 1)
    bits = -math.log2(width)
    slips = {"no + 1": math.ceil(bits), "nats": math.ceil(bits * LN2) + 1}
    steps = [" ".join(fractions(text, 4, 0, 1)), f"{bits:.3f}"]
    return Solution(math.ceil(bits) + 1, slips, steps)


def find_the_price(text):
    adaptive, hindsight = 12 * bitrate(text, 2, 1, 1), 12 * bitrate(text, 2, 1, 0, "whole")
    price = adaptive - hindsight
    slips = {"nats": price * LN2, "one blind guess": price + 1, "the rule of thumb": math.log2(12)}
    slips["smoothed hindsight"] = adaptive - 12 * bitrate(text, 2, 1, 1, "whole")
    paid = " ".join("{2} {3:.3f}".format(*row(text, context)) for context in "AB")
    steps = [" ".join(fractions(text, 2, 1, 1)), f"{adaptive:.3f}", table(text, "AB")]
    return Solution(price, slips, [*steps, f"1 {paid} {hindsight:.2f}"])


def compare_two_orders(text):
    first, second = (costs(text, 2, k, 1) for k in (1, 2))
    columns = text, fractions(text, 2, 1, 1), first, fractions(text, 2, 2, 1), second
    rows = " ".join("{} {} {:.3f} {} {:.3f}".format(*one) for one in zip(*columns, strict=True))
    more = sum(second) - sum(first)
    slips = {"nats": more * LN2, "the sign": -more, "no blind guesses": more - 1}
    return Solution(more, slips, [f"{rows} 2 {sum(second):.3f} 1 {sum(first):.3f}"])


def find_kappa(text):
    kappa = naive.cohen_kappa([text], 2)
    singles = [text.count(symbol) for symbol in "ABC"]
    same = [sum(count(text, end + middle + end) for middle in "ABC") for end in "ABC"]
    chance = sum(n**2 for n in singles) / 16**2
    slips = {"over 16": (sum(same) / 16 - chance) / (1 - chance), "the share": sum(same) / 14}
    steps = ["A B C {} {} {} {} {} {}".format(*singles, *same), "{} {} {} 14".format(*same)]
    return Solution(kappa, slips, [*steps, "{} 2 {} 2 {} 2 16 2".format(*singles)])


def find_nu(text):
    nu, (p, joint) = naive.cramer_v([text], 1), naive.margins([text], 1)
    terms = {i + j: (joint[i, j] - p[i] * p[j]) ** 2 / (p[i] * p[j]) for i, j in PAIRS}
    rows = " ".join(
        f"{i}{j} {count(text, i + j)} 19 {text.count(i)} 20 {text.count(j)} 20 {terms[i + j]:.4f}"
        for i, j in PAIRS
    )
    both = f"{text.count('A')} {text.count('B')} 400"
    one = f"{count(text, 'AB')} 19 {both} 2 {both} {terms['AB']:.4f}"
    return Solution(nu, {"no root": nu**2, "over r": nu / math.sqrt(2)}, [rows, one])


def find_pami(text):
    pami, both = naive.pami([text], 2), bitrate(text, 2, 2, 0, "whole", "skipped")
    middle = bitrate(text[1:], 2, 1, 0, "whole", "skipped")
    steps = [table(text, PAIRS, 4), f"18 {both:.4f}", table(text[1:], "AB", 4), f"{middle:.4f}"]
    return Solution(pami, {"nats": pami * LN2, "one entropy": both, "the sign": -pami}, steps)


def find_the_likelihood(text):
    nats = naive.log_likelihood([text], 2, 1, 2)
    slips = {"bits": nats / LN2, "the first symbol too": nats - LN2, "the sign": -nats}
    slips["no α"] = -11 * LN2 * bitrate(text, 2, 1, 0, "whole", "skipped")
    rows = " ".join("{} {} {} {}".format(context, *row(text, context)) for context in "AB")
    terms = " ".join("2 {} 2 {} 4 {}".format(*row(text, context)) for context in "AB")
    return Solution(nats, slips, [rows, terms, " ".join(fractions(text, 2, 1, 2)[1:])])


def find_the_odds(text):
    zero, one = (sum(costs(text, 2, k, 1)) for k in (0, 1))
    odds = 2 ** (zero - one)
    slips = {"upside down": 1 / odds, "no blind guess": 2 * odds, "nats": odds**LN2}
    steps = [" ".join(fractions(text, 2, k, 1)) for k in (1, 0)]
    return Solution(odds, slips, [*steps, f"{one:.3f} {zero:.3f}", f"2 {zero:.3f} {one:.3f}"])


def find_the_source(first, second, target):
    def lead(alpha, skipped=0):
        one, two = (
            sum(naive.fitted_costs([text], [target], 2, 1, alpha)[skipped:])
            for text in (first, second)
        )
        return one - two

    steps = [" ".join(str(count(text, word)) for text in (first, second) for word in ("A", *PAIRS))]
    for text in (first, second):
        later = (f"{count(text, i + j)} 1 {row(text, i)[2]} 2" for i, j in ("AB", "BB", "BA"))
        bits = sum(naive.fitted_costs([text], [target], 2, 1, 1))
        steps.append(f"{text.count('A')} 1 12 2 {' '.join(later)} {bits:.3f}")
    return Solution(lead(1), {"nats": lead(1) * LN2, "the sign": -lead(1), "no α": lead(0)}, steps)


def find_a_ppm_probability(text):
    past, symbol, steps, factors = text[:-1], text[-1], [], []
    for k in (2, 1, 0):
        context = past[len(past) - k :]
        followers = [one[-1] for one in naive.windows([past], k + 1) if one[:-1] == tuple(context)]
        n, total, kinds = followers.count(symbol), len(followers), len(set(followers))
        steps.append(f"{k} {context} {' '.join(followers) if k else ''}")
        if total:
            factors.append(f"{n or kinds} {total + kinds}")
            steps[-1] += f" {total} {kinds} {symbol} {n or ''} {factors[-1]}"
        if n:
            break
    p = naive.ppm([coded(text)], 5, 2)
    slips = {"no room for the escape": n / total}
    factors += [] if n else ["1 5"]
    return Solution(p, slips, [*steps, " ".join(factors)])


def try_your_program(text):
    assert set(text) == set("ABCD"), "a program may take its alphabet from the text"
    bps, each = bitrate(text, 4, 2, 0.2), costs(text, 4, 2, 0.2)
    slips = {"nats": bps * LN2, "α = 1": bitrate(text, 4, 2, 1), "over 298": bps * 300 / 298}
    for counts, start in product(("adaptive", "whole"), ("skipped", "padded")):
        slips[f"{counts} and {start}"] = bitrate(text, 4, 2, 0.2, counts, start)
    totals = " ".join(f"{n} {sum(each[:n]):.3f}" for n in (2, 10, 20, 50, 100, 200, 300))
    return Solution(bps, slips, [f"{sum(each):.3f} 300", totals])
