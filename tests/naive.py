"""Every algorithm again, slow and obvious. Read this first; the fast code must agree with it.

A sequence here is a list of segments, each a list of the numbers 0 to r − 1.
"""

import math
from bisect import bisect
from collections import Counter, defaultdict
from functools import cache

import numpy as np


def windows(segments, width):
    return [tuple(s[t : t + width]) for s in segments for t in range(len(s) - width + 1)]


def symbol_costs(segments, r, k, alpha):
    """Predict each symbol from the counts so far, pay for it, then count it."""
    seen = defaultdict(Counter)
    costs = []
    for segment in segments:
        for t, symbol in enumerate(segment):
            p = 1 / r
            if t >= k:
                urn = seen[tuple(segment[t - k : t])]
                if urn and alpha < math.inf:
                    p = (urn[symbol] + alpha) / (urn.total() + r * alpha)
                urn[symbol] += 1
            costs.append(-math.log2(p) if p else math.inf)
    return costs


def bitrate(segments, r, k, alpha):
    costs = symbol_costs(segments, r, k, alpha)
    return math.fsum(costs) / len(costs)


def context_counts(segments, k):
    table = defaultdict(Counter)
    for window in windows(segments, k + 1):
        table[window[:-1]][window[-1]] += 1
    return table


def log_likelihood(segments, r, k, alpha):
    """The paper's Dirichlet–multinomial formula."""
    total = 0.0
    for urn in context_counts(segments, k).values():
        total += math.lgamma(r * alpha) - math.lgamma(urn.total() + r * alpha)
        total += sum(math.lgamma(n + alpha) - math.lgamma(alpha) for n in urn.values())
    return total


def criteria(segments, r, k):
    """The log likelihood with the finished counts, the number of parameters, AIC and BIC."""
    urns = context_counts(segments, k).values()
    counted = sum(n * math.log(n / urn.total()) for urn in urns for n in urn.values())
    fit = counted - sum(min(k, len(s)) for s in segments) * math.log(r)
    free, length = r**k * (r - 1), sum(map(len, segments))
    return fit, free, 2 * free - 2 * fit, free * math.log(length) - 2 * fit


def log_evidence(segments, r, k):
    """ln of 2^(−T·bps) averaged over the prior 1/(1 + α)², by a fine sum over ln α."""
    urns = context_counts(segments, k).values()
    cells = Counter(j for urn in urns for n in urn.values() for j in range(n))
    totals = Counter(j for urn in urns for j in range(urn.total()))
    u, step = np.linspace(-35, 35, 7001, retstep=True)
    alpha = np.exp(u)
    height = u - 2 * np.log1p(alpha)
    height += sum(times * np.log(alpha + j) for j, times in cells.items())
    height -= sum(times * np.log(r * alpha + j) for j, times in totals.items())
    uncounted = sum(min(k, len(s)) for s in segments)
    return np.logaddexp.reduce(height) + math.log(step) - uncounted * math.log(r)


def pami(segments, lag):
    found = windows(segments, lag + 1)
    left, right = Counter(w[:-1] for w in found), Counter(w[1:] for w in found)
    middle = Counter(w[1:-1] for w in found)
    return sum(
        n / len(found) * math.log2(n * middle[w[1:-1]] / (left[w[:-1]] * right[w[1:]]))
        for w, n in Counter(found).items()
    )


def shares(items):
    return defaultdict(float, {item: n / len(items) for item, n in Counter(items).items()})


def margins(segments, lag):
    singles = shares([symbol for segment in segments for symbol in segment])
    return singles, shares([(w[0], w[-1]) for w in windows(segments, lag + 1)])


def cramer_v(segments, lag):
    p, joint = margins(segments, lag)
    spread = sum((joint[i, j] - p[i] * p[j]) ** 2 / (p[i] * p[j]) for i in p for j in p)
    return math.sqrt(spread / (len(p) - 1))


def cohen_kappa(segments, lag):
    p, joint = margins(segments, lag)
    return sum(joint[i, i] - p[i] ** 2 for i in p) / (1 - sum(p[i] ** 2 for i in p))


def posterior(segments, r, deepest):
    """Half the prior is on no pattern. Orders are compared on the symbols that both predict."""
    length, orders = sum(map(len, segments)), range(deepest + 1)
    evidence = np.array([log_evidence(segments, r, k) for k in orders])
    weights = evidence.copy()
    if len(segments) > 1:
        shortened = [s[1:] for s in segments]
        for k in orders[1:]:
            # The first symbols are blind in the one, and missing from the other.
            below = log_evidence(shortened, r, k - 1) - len(segments) * math.log(r)
            weights[k] = weights[k - 1] + evidence[k] - below
    blind, pattern = -length * math.log(r), np.logaddexp.reduce(evidence) - math.log(len(orders))
    total = np.logaddexp(blind, pattern)
    result = np.exp(pattern - total + weights - np.logaddexp.reduce(weights))
    result[0] += math.exp(blind - total)
    return result


def pami_by_chance(segments, lag):
    """In each middle, the count m of a first and a last symbol is hypergeometric."""
    found, middles, total = windows(segments, lag + 1), defaultdict(list), 0.0
    for window in found:
        middles[window[1:-1]].append(window)
    for group in middles.values():
        n = len(group)
        for a in Counter(w[0] for w in group).values():
            for b in Counter(w[-1] for w in group).values():
                for m in range(1, min(a, b) + 1):
                    p = math.comb(b, m) * math.comb(n - b, a - m) / math.comb(n, a)
                    total += p * m * math.log2(m * n / (a * b))
    return total / len(found)


def uniforms(seed):
    """SplitMix64, started from the scrambled seed."""
    golden, mask = 0x9E3779B97F4A7C15, 2**64 - 1

    def mix(z):
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 & mask
        z = (z ^ z >> 27) * 0x94D049BB133111EB & mask
        return z ^ z >> 31

    state = mix(seed + golden & mask)
    while True:
        yield (mix(state) >> 11) / 2**53
        state = state + golden & mask


def simulate(k, alpha, length, r, seed, side=lambda t, symbols: 0, series=math.inf):
    """A Pólya urn for each context: a ball for every earlier outcome, and α of each symbol.

    A twist's `side` is part of the context, and a new series begins every `series` symbols.
    """
    urns = defaultdict(list)
    symbols = []
    for t, u in zip(range(length), uniforms(seed), strict=False):
        balls = urns[side(t, symbols), *symbols[t - k : t]] if t % series >= k else []
        point = u * (len(balls) + r * alpha)
        if not balls:
            symbol = int(u * r)
        elif point < len(balls):
            symbol = sorted(balls)[int(point)]
        else:
            symbol = int((point - len(balls)) / alpha)
        balls.append(symbol)
        symbols.append(symbol)
    return symbols


def fitted_probability(counts, context, symbol, r, alpha):
    urn = counts[tuple(context)]
    if not urn.total() or alpha == math.inf:
        return 1 / r
    return (urn[symbol] + alpha) / (urn.total() + r * alpha)


def fitted_costs(training, segments, r, k, alpha):
    """Count all of the training segments, then predict the others and learn nothing."""
    tables = [context_counts(training, order) for order in range(k + 1)]
    costs = []
    for segment in segments:
        for t, symbol in enumerate(segment):
            order = min(t, k)
            p = fitted_probability(tables[order], segment[t - order : t], symbol, r, alpha)
            costs.append(-math.log2(p) if p else math.inf)
    return costs


def series_bitrates(series, r, k, alpha):
    """Each series, which is a list of segments, under the model fitted to all the others."""
    rates = []
    for i, own in enumerate(series):
        others = [segment for one in series[:i] + series[i + 1 :] for segment in one]
        costs = fitted_costs(others, own, r, k, alpha)
        rates.append(math.fsum(costs) / len(costs))
    return rates


# Context trees. A context is a tuple, the latest symbol last.

START = "^"


def tree_counts(segments, depth):
    """What followed every context of up to `depth` symbols, with start marks before a segment."""
    table = defaultdict(Counter)
    for segment in segments:
        padded = [START] * depth + list(segment)
        for t in range(depth, len(padded)):
            for back in range(depth + 1):
                table[tuple(padded[t - back : t])][padded[t]] += 1
    return dict(table)


def log_estimate(urn, r, alpha):
    """ln P_e: one context's symbols, predicted one after another."""
    one_context = [list(urn.elements())]
    return -math.log(2) * math.fsum(symbol_costs(one_context, r, 0, alpha))


def context_tree(segments, r, depth, alpha, beta):
    """ln P_w(root), ln of the same with a maximum for the sum, and the leaves that give that."""
    table = tree_counts(segments, depth)
    stop, go = (math.log(p) if p else -math.inf for p in (beta, 1 - beta))

    def visit(context):
        own = log_estimate(table[context], r, alpha)
        if len(context) == depth:
            return own, own, [context]
        older = [(symbol, *context) for symbol in (START, *range(r))]
        weighted, best, leaves = zip(
            *(visit(child) for child in older if child in table), strict=True
        )
        average = np.logaddexp(stop + own, go + sum(weighted))
        if go + sum(best) > stop + own + 1e-9:  # a tie goes to the smaller tree
            return average, go + sum(best), [leaf for some in leaves for leaf in some]
        return average, stop + own, [context]

    return visit(())


def tree_predictor(training, r, depth, alpha, beta):
    """P(s) after the symbols so far in a segment, from a tree whose counts are frozen."""
    table = tree_counts(training, depth)

    @cache
    def weighted(context):
        own = log_estimate(table[context], r, alpha)
        if len(context) == depth:
            return own, 1.0
        stop, go = (math.log(p) if p else -math.inf for p in (beta, 1 - beta))
        older = [(symbol, *context) for symbol in (START, *range(r))]
        below = sum(weighted(child)[0] for child in older if child in table)
        both = np.logaddexp(stop + own, go + below)
        return both, math.exp(stop + own - both)

    def probability(past, symbol, back=0):
        padded = [START] * depth + list(past)
        if (context := tuple(padded[len(padded) - back :])) not in table:
            return 1 / r
        urn, w = table[context], weighted(context)[1]
        own = (urn[symbol] + alpha) / (urn.total() + r * alpha) if alpha < math.inf else 1 / r
        return own if back == depth else w * own + (1 - w) * probability(past, symbol, back + 1)

    return probability


# Mixtures.


def other_strand(bases):
    return [3 - base for base in reversed(bases)]


def questions(symbol, r):
    """Halve the alphabet until the symbol is found: (the two halves, is it in the upper one?)."""
    left = range(r)
    while len(left) > 1:
        halves = left[: len(left) // 2], left[len(left) // 2 :]
        yield halves, symbol in halves[1]
        left = halves[symbol in halves[1]]


class CountingOrder:
    """Counts the answers to each question in each context."""

    def __init__(self, k, r, dna, settings):
        self.k, self.r, self.dna, self.settings = k, r, dna, settings
        self.seen = defaultdict(lambda: (0, 0, 0, 0))  # noes, yeses, and the last two answers

    def predict(self, past, halves):
        """The log-odds of a yes and what they rest on, or None."""
        if len(past) < self.k:
            return None
        no, yes, *recent = self.seen[*past[len(past) - self.k :], halves]
        levels = [bisect([1, 2, 3, 4, 6, 10, 32], n) for n in (no, yes)]
        odds = math.log((yes + self.settings.alpha) / (no + self.settings.alpha))
        return (odds, (*levels, *(recent if no + yes < 32 else [0, 0]))) if no + yes else None

    def learn(self, segment, t, frozen):
        if t >= self.k and not frozen:
            window = segment[t - self.k : t + 1]
            for *context, symbol in [window, other_strand(window)] if self.dna else [window]:
                for halves, answer in questions(symbol, self.r):
                    no, yes, _, last = self.seen[*context, halves]
                    no, yes = no + 1 - answer, yes + answer
                    if no + yes == self.settings.most_count:
                        no, yes = math.ceil(no / 2), math.ceil(yes / 2)
                    self.seen[*context, halves] = no, yes, last, answer


class CopyingOrder:
    """Finds where its context last occurred, and expects what came next there."""

    def __init__(self, k, r, dna, settings):
        self.k, self.r, self.dna, self.settings = k, r, dna, settings
        self.last = {}
        self.copy, self.at, self.hits = [], 0, []  # it expects copy[at], after these last 32 tries

    def predict(self, past, halves):
        if self.at >= len(self.copy) or not any(self.copy[self.at] in half for half in halves):
            return None
        hits, upper = sum(self.hits), self.copy[self.at] in halves[1]
        odds = math.log((hits + self.settings.alpha) / (32 - hits + self.settings.alpha))
        return odds if upper else -odds, (hits, upper, sum(map(len, halves)) == self.r)

    def learn(self, segment, t, frozen):
        if self.at < len(self.copy):
            self.hits, self.at = [self.copy[self.at] == segment[t], *self.hits[:31]], self.at + 1
        if self.at >= len(self.copy) or sum(self.hits) < 12 or t + 1 == len(segment):
            self.copy, self.hits = [], []
        if self.k <= t + 1 < len(segment):
            past = segment[: t + 1]
            context = past[-self.k :]
            key = tuple(min(context, other_strand(context)) if self.dna else context)
            if key in self.last:
                copy, at = self.last[key]
                if copy[at - self.k : at] != context:  # it occurred on the other strand
                    copy = other_strand(past if copy is segment else copy)
                    at = len(copy) - at + self.k
                hits = [a == b for a, b in zip(past[::-1][:32], copy[:at][::-1], strict=False)]
                if at < len(copy) and sum(hits) > sum(self.hits):
                    self.copy, self.at, self.hits = copy, at, hits
            if not frozen:
                self.last[key] = segment, t + 1


def mixture_costs(segments, r, orders, dna, settings, frozen_from=math.inf):
    """Each symbol's bits, where a learned, weighted sum of the orders' log-odds answers for it.

    From the segment numbered `frozen_from` on, only the weights learn.
    """
    counting = {k for k in orders if k <= 10 or r**k <= 2**20}
    models = {
        k: (CountingOrder if k in counting else CopyingOrder)(k, r, dna, settings) for k in orders
    }
    weights = defaultdict(float, {("always", k): 1 / len(orders) for k in orders})
    corrections, squares, costs = defaultdict(float), defaultdict(float), []

    def pace(name, square, damping):
        squares[name] = squares[name] * (1 - settings.forgetting) + square
        return 1 / math.sqrt(squares[name] + damping)

    for number, segment in enumerate(segments):
        for t, symbol in enumerate(segment):
            costs.append(0.0)
            for halves, answer in questions(symbol, r):
                said = {k: it for k in orders if (it := models[k].predict(segment[:t], halves))}
                inputs = {k: odds + corrections[k, state] for k, (odds, state) in said.items()}
                before = segment[t - 1] if t and max(orders) else None
                sets = [
                    "always",
                    ("deepest count", max(counting & set(said), default=None)),
                    (
                        "best copy",
                        max((said[k][1][0] // 4 for k in set(said) - counting), default=0),
                    ),
                    ("question", halves),
                    ("symbol before", before),
                    ("both", halves, before),
                ]
                weight = {k: sum(weights[name, k] for name in sets) for k in said}
                blend = min(max(sum(weight[k] * inputs[k] for k in said), -14), 14)
                p = 1 / (1 + math.exp(-blend)) if said else len(halves[1]) / sum(map(len, halves))
                costs[-1] -= math.log2(p if answer else 1 - p)

                error = answer - p
                for name in sets:
                    rate = pace(name, sum((error * x) ** 2 for x in inputs.values()), 40)
                    for k in said:
                        weights[name, k] += settings.weight_rate * rate * error * inputs[k]
                for k, (_, state) in said.items():
                    rate = pace((k, state), (error * weight[k]) ** 2, 0.6)
                    corrections[k, state] += settings.correction_rate * rate * error * weight[k]
            for model in models.values():
                model.learn(segment, t, number >= frozen_from)
    return costs


# A known table is a dict from each context, a tuple, to the odds of the next symbol.


def table_step(table, weights):
    after = Counter()
    for context, weight in weights.items():
        for symbol, odds in enumerate(table[context]):
            after[(*context, symbol)[1:]] += weight * odds
    return after


def long_run(table):
    """Solve π = πP with Σπ = 1."""
    moves = np.array([[table_step(table, {a: 1})[b] for a in table] for b in table])
    system = np.vstack((moves - np.eye(len(table)), np.ones(len(table))))
    return dict(zip(table, np.linalg.lstsq(system, np.eye(len(table) + 1)[-1])[0], strict=True))


def reach(predict, k, context, symbol, horizon):
    """Follow every way that has not yet met a symbol: the chance that one does, and its steps."""
    waiting, chance, steps = {tuple(context): 1.0}, 0.0, 0.0
    for step in range(1, horizon + 1):
        later = Counter()
        for past, weight in waiting.items():
            for following, odds in enumerate(predict(past)):
                if following == symbol:
                    chance, steps = chance + weight * odds, steps + step * weight * odds
                else:
                    later[(*past, following)[-k:] if k else ()] += weight * odds
        waiting = later
    return chance, steps / chance if chance else math.inf


def table_windows(table, width):
    """The share of every window of `width` symbols in the long run."""
    k, found = len(next(iter(table))), long_run(table)
    for _ in range(width):
        found = {
            (*window, symbol): share * odds
            for window, share in found.items()
            for symbol, odds in enumerate(table[window[len(window) - k :]])
        }
    windows = Counter()
    for window, share in found.items():
        windows[window[k:]] += share
    return {window: share for window, share in windows.items() if share > 1e-14}


def table_measures(table, lag):
    """pami, ν and κ."""
    found = table_windows(table, lag + 1)
    p, pairs, starts, ends, middles = (Counter() for _ in range(5))
    for w, share in found.items():
        for margin, key in [(p, w[0]), (pairs, (w[0], w[-1])), (starts, w[:-1]), (ends, w[1:])]:
            margin[key] += share
        middles[w[1:-1]] += share
    ratios = {w: s * middles[w[1:-1]] / starts[w[:-1]] / ends[w[1:]] for w, s in found.items()}
    squares = sum((pairs[i, j] - p[i] * p[j]) ** 2 / (p[i] * p[j]) for i in p for j in p)
    return (
        sum(found[w] * math.log2(ratio) for w, ratio in ratios.items()),
        math.sqrt(squares / (len(p) - 1)),
        sum(pairs[i, i] - p[i] ** 2 for i in p) / (1 - sum(p[i] ** 2 for i in p)),
    )


def follow_table(table, context, length, seed):
    symbols = []
    for _, u in zip(range(length), uniforms(seed), strict=False):
        symbols.append(next(s for s, edge in enumerate(np.cumsum(table[context])) if u < edge))
        context = (*context, symbols[-1])[1:]
    return symbols


def convention(segments, r, k, alpha, counts, start):
    """One of the eight bitrates. The start mark is the symbol r, which is not in the alphabet."""
    pad = {"padded": [0] * k, "marked": [r] * k}.get(start, [])
    found = windows([pad + segment for segment in segments], k + 1)
    seen, bits = defaultdict(Counter), []
    if counts == "whole":
        for *context, symbol in found:
            seen[tuple(context)][symbol] += 1
    for *context, symbol in found:
        urn, p = seen[tuple(context)], 1 / r
        if urn and alpha < math.inf:
            p = (urn[symbol] + alpha) / (urn.total() + r * alpha)
        bits.append(-math.log2(p) if p else math.inf)
        if counts == "adaptive":
            urn[symbol] += 1
    if start == "blind":
        bits += [math.log2(r)] * sum(min(k, len(segment)) for segment in segments)
    return math.fsum(bits) / len(bits) if bits else math.nan


def longest_ending(segments, prompt, k):
    """The prompt's longest ending of up to k symbols that was followed, and what followed it."""
    ending = tuple(prompt[max(len(prompt) - k, 0) :])
    while not (urn := context_counts(segments, len(ending))[ending]):
        ending = ending[1:]
    return ending, urn


def predictions(symbols, r, k, alpha):
    """Each symbol's context, what had followed it, and the probabilities of all r symbols."""
    seen = defaultdict(list)
    for t, symbol in enumerate(symbols):
        context = tuple(symbols[t - k : t]) if t >= k else None
        before = seen[context] if t >= k else []
        odds = [(before.count(s) + alpha) if before else 1 for s in range(r)]
        yield context, before.copy(), [one / sum(odds) for one in odds]
        before.append(symbol)


def coder_intervals(symbols, r, k, alpha):
    """The low end and the width after each symbol. Slices lie in the alphabet's order."""
    low, width = 0, 1
    for symbol, (_, _, odds) in zip(symbols, predictions(symbols, r, k, alpha), strict=True):
        low, width = low + width * sum(odds[:symbol]), width * odds[symbol]
        yield low, width


def ppm(segments, r, k):
    """The last symbol's probability by method C: an escape weighs as many as the symbols seen."""
    *others, (*own, symbol) = segments
    p = 1
    for order in range(min(k, len(own)), -1, -1):
        urn = context_counts([*others, own], order)[tuple(own[len(own) - order :])]
        if symbol in urn:
            return p * urn[symbol] / (urn.total() + len(urn))
        if urn:
            p *= len(urn) / (urn.total() + len(urn))
    return p / r
