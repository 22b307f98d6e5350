"""The lessons. Each asks for a prediction, sets the real controls, and explains what appeared.

Every number in an explanation is computed from the lesson's own settings.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import fcm_core
from fcm_core.dependence import peak_lag
from fcm_ui import results
from fcm_ui import settings as s
from fcm_ui.results import Subject
from fcm_ui.words import fixed, number, percent


@dataclass(frozen=True)
class Lesson:
    title: str
    setup: str
    question: str
    answers: tuple[str, ...]
    right: int
    page: str
    settings: dict[s.Setting[Any], Any]
    explanation: Callable[["Lesson"], str]

    def value(self, setting: s.Setting[Any]) -> Any:
        return self.settings.get(setting, setting.default)

    @property
    def subject(self) -> Subject:
        source, *simulation = map(self.value, s.SEQUENCE)
        return results.simulated(*simulation) if source == "simulated" else results.example(source)

    @property
    def analysis(self) -> fcm_core.Analysis:
        return results.analysis(self.subject, self.value(s.DEEPEST))

    def costs(self, k: int, alpha: float) -> Any:
        return fcm_core.symbol_costs(self.value(s.TEXT), k, alpha)


def _context(lesson: Lesson) -> str:
    one, none = lesson.costs(1, 0.5), lesson.costs(0, 0.5)
    return (
        f"After B there has only ever been C, so the model gives C {percent(2 ** -one[-1], 0)} and "
        f"pays **{fixed(one[-1], 2)} bits**. The whole text takes {one.sum():.0f} bits, against "
        f"{none.sum():.0f} with no context. A coder can turn those probabilities into about that "
        "many real bits: to predict well is to compress. Press Play to watch it learn."
    )


def _alpha(lesson: Lesson) -> str:
    at, smoothed = lesson.value(s.STEP) - 1, lesson.costs(0, 1.0)
    return (
        "At α = 0 the model gave B no chance at all, so B costs **infinitely many bits**, and no "
        f"later luck repays that. α is the insurance: at α = 1 (dotted) the same B costs "
        f"{fixed(smoothed[at], 1)} bits, for a premium of {fixed(smoothed[at - 1], 2)} bits on the "
        "A before it. Raise α and watch both change."
    )


def _price(lesson: Lesson) -> str:
    true, deep = (lesson.analysis.bitrate(k, lesson.value(s.ALPHA)) for k in (2, 6))
    return (
        f"k = 6 pays **{fixed(deep, 2)} bits a symbol, against {fixed(true, 2)}** at k = 2. It "
        "could describe the same source, but it has 4,096 contexts to learn in place of 16, and "
        "each starts by guessing blindly. That is the price of learning. Raise T, and the gap "
        "narrows."
    )


def _pami(lesson: Lesson) -> str:
    analysis = lesson.analysis
    assert analysis.cramer_v is not None and analysis.cohen_kappa is not None
    return (
        f"**pami peaks at {analysis.two_step.k}**, in this sequence and in the boxes of its "
        f"replicates, while ν is largest at lag {peak_lag(analysis.cramer_v)} and κ at lag "
        f"{peak_lag(abs(analysis.cohen_kappa))}. ν and κ look at two symbols alone, and the "
        "effects of different contexts cancel out. pami holds the symbols in between fixed, so "
        "it sees what the oldest one adds."
    )


def _false_peak(lesson: Lesson) -> str:
    analysis, shuffled = lesson.analysis, results.shuffled(lesson.subject, 10)
    return (
        f"pami peaks at **{analysis.two_step.k}**. The shuffled sequence (dotted) has no structure "
        f"at all, yet it peaks at {shuffled.two_step.k} too. Near the lag where the number of "
        "contexts (4⁸ = 65,536) reaches T, most are seen once or twice, and luck looks like law. "
        f"The evidence, on the Compare page, is not fooled: it picks {analysis.evidence.k}."
    )


def _likelihood(lesson: Lesson) -> str:
    best, grid = lesson.analysis.two_step, lesson.analysis.grid
    return (
        f"Always: **α\\* = {number(best.alpha)}** is the top of one curve and the bottom of "
        "the other. The model's predictions multiply to the likelihood, and bits are its negative "
        "logarithm. So real passes over the sequence (squares) land on a curve that came from "
        f"counts alone, and the grid's best, α = {number(grid.alpha)}, needs no compressing."
    )


def _genome(lesson: Lesson) -> str:
    rule, best = lesson.analysis.two_step, lesson.analysis.evidence
    return (
        f"The two-step rule falls for the false peak: **k = {rule.k}, and {fixed(rule.bps)} "
        f"bits**, next to nothing below 2. The evidence picks k = {best.k} and pays "
        f"{fixed(best.bps)}, with α = {number(best.alpha)}, far outside the paper's grid. Real "
        "DNA is close to random, and weak dependence is where the false peak wins."
    )


def real_words(lesson: Lesson, k: int) -> float:
    """The share of a continuation's words that occur in the text that the model read."""
    known = set(str(lesson.subject.sequence).split())
    written = results.continuation(lesson.subject, k, 0.0, s.CONTINUE_SEED.default).split()[1:-1]
    return sum(word in known for word in written) / len(written)


def _prose(lesson: Lesson) -> str:
    none, two, five = (percent(real_words(lesson, k), 0) for k in (0, 2, 5))
    return (
        f"At k = 5, **{five} of the words are real**, against {two} at k = 2 and {none} at k = 0, "
        "though the model has never heard of words. Yet the sentences go nowhere: whatever lies "
        "more than k symbols back is forgotten. That is the *finite* in finite-context model."
    )


LESSONS = {
    "context": Lesson(
        "A context predicts, and prediction is compression",
        "A symbol that you gave probability P costs −log₂ P bits to write down: one bit for ½, two "
        "for ¼. A blind guess among A, B and C costs 1.58 bits. Our model does better by counting "
        "what has followed the previous symbol, its **context**.",
        "The text is ABC, eight times over. What does the last C cost?",
        ("Still about 1.6 bits", "About 1 bit", "Well under half a bit"),
        2,
        "step",
        {s.TEXT: "ABC" * 8, s.STEP: 24, s.STEP_PIN: (0, 0.5)},
        _context,
    ),
    "alpha": Lesson(
        "What α does, and what one surprise costs",
        "Before it counts anything, the model gives every symbol a made-up count of **α**. At "
        "α = 0 it believes only what it has seen.",
        "After eleven As comes a B. What does that B cost at α = 0?",
        ("1 bit", "About 4 bits", "Infinitely many bits"),
        2,
        "step",
        {
            s.TEXT: "A" * 11 + "BAAAA",
            s.STEP_K: 0,
            s.STEP_ALPHA: 0.0,
            s.STEP: 12,
            s.STEP_PIN: (0, 1.0),
        },
        _alpha,
    ),
    "price": Lesson(
        "A larger k is not always better",
        "The **order k** is how many symbols the context holds. We draw 3,000 symbols from a "
        "source of order 2, and read them with k = 2 and with k = 6, which sees all that k = 2 "
        "sees and more.",
        "Which pays fewer bits?",
        ("k = 2", "k = 6", "They tie"),
        0,
        "simulate",
        {s.K: 2, s.ALPHA: 0.5, s.LENGTH: 3_000, s.ALSO_K: (6,)},
        _price,
    ),
    "pami": Lesson(
        "pami finds the order where ν and κ do not",
        "Can we read k off the data? Cramér's ν and Cohen's κ measure the link between two symbols "
        "some **lag** apart. **pami** asks what the older one adds once the symbols between are "
        "known.",
        "The true order is 5. Which measure peaks at lag 5?",
        ("All three", "Only pami", "Only ν and κ"),
        1,
        "dependence",
        {s.K: 5, s.ALPHA: 0.1, s.SEED: 3},
        _pami,
    ),
    "false-peak": Lesson(
        "The false peak: why k = 9 is read as 8",
        "A paper's **two-step rule** takes the lag of the largest pami as k, and then fits α. It "
        "worked at order 5. Now we go deeper, with the same 100,000 symbols.",
        "The true order is 9. Where does pami peak?",
        ("At 8", "At 9", "At 10"),
        0,
        "dependence",
        {s.K: 9, s.ALPHA: 0.5},
        _false_peak,
    ),
    "likelihood": Lesson(
        "The likelihood of α is the bitrate upside down",
        "There are two ways to choose α. Take the one under which the data are most probable (the "
        "**likelihood**), or compress with a hundred values and keep the best (the **grid**).",
        "Is the most likely α the one that compresses best?",
        ("Always", "Only for long sequences", "Only by luck"),
        0,
        "likelihood",
        {s.LENGTH: 10_000, s.CURVES: "mirror"},
        _likelihood,
    ),
    "genome": Lesson(
        "A real genome, where the two-step rule fails",
        "Phage lambda has 48,502 bases, at 2 bits each if we guess blindly. The **evidence** is "
        "another way to choose: it takes the order under which the data are most probable.",
        "How much does the two-step rule's choice save?",
        ("Next to nothing", "About 2%", "About a quarter"),
        0,
        "compare",
        {s.SOURCE: "lambda"},
        _genome,
    ),
    "prose": Lesson(
        "What context buys: a model writes prose",
        "A model that predicts can also write: it draws each next letter from its own "
        "probabilities. We let it read *Alice in Wonderland* first.",
        "Of k = 0, 2 and 5, which is the first to write nearly all real words?",
        ("k = 2", "k = 5", "None of them"),
        1,
        "simulate",
        {s.SOURCE: "alice", s.TASK: "continue"},
        _prose,
    ),
}
