"""The mixture again, slow and obvious. A sequence is a list of segments, as in naive.py."""

import math
from bisect import bisect
from collections import defaultdict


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

    def learn(self, segment, t):
        if t >= self.k:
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

    def learn(self, segment, t):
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
            self.last[key] = segment, t + 1


def mixture_costs(segments, r, orders, dna, settings):
    """Each symbol's bits, where a learned, weighted sum of the orders' log-odds answers for it."""
    counting = {k for k in orders if k <= 10 or r**k <= 2**20}
    models = {
        k: (CountingOrder if k in counting else CopyingOrder)(k, r, dna, settings) for k in orders
    }
    weights = defaultdict(float, {("always", k): 1 / len(orders) for k in orders})
    corrections, squares, costs = defaultdict(float), defaultdict(float), []

    def pace(name, square, damping):
        squares[name] = squares[name] * (1 - settings.forgetting) + square
        return 1 / math.sqrt(squares[name] + damping)

    for segment in segments:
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
                model.learn(segment, t)
    return costs
