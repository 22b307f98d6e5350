"""Lessons on reading k and α off the data."""

from fcm_core.measures.dependence import peak_lag
from fcm_plot.text.notation import fixed, number
from fcm_ui.lessons.lesson import Lesson
from fcm_ui.results import computed
from fcm_ui.state import settings as s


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
    analysis, shuffled = lesson.analysis, computed.shuffled(lesson.subject, 10)
    return (
        f"pami peaks at **{analysis.two_step.k}**. The shuffled sequence (dotted) has no structure "
        f"at all, yet it peaks at {shuffled.two_step.k} too. Near the lag where the number of "
        "contexts (4⁸ = 65,536) reaches T, most are seen once or twice, and luck looks like law. "
        f"The evidence, on the Compare page, is not fooled: it picks {analysis.evidence.k}."
    )


def _cutoff(lesson: Lesson) -> str:
    chance, peak = computed.chance(lesson.subject, 10), lesson.analysis.two_step.k
    return (
        f"Nothing is left past **lag {chance.cutoff}, the cutoff**, which is the true order. Of "
        f"the peak's {fixed(lesson.analysis.pami[peak - 1], 2)} bits at lag {peak}, chance gave "
        f"{fixed(chance.pami_mean[peak - 1], 2)}. Read the right-hand chart from its right end: "
        "the first point above the grey band is k."
    )


def _random(lesson: Lesson) -> str:
    return (
        "People switch sides too often and shun long runs, so the last flip or two give "
        "them away. The evidence keeps half its belief for **no pattern at all**, and moves only "
        "if contexts really save bits. A rule makes every digit of π, yet no short context sees "
        "it. Type your own flips: can you pass for a coin?"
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


LESSONS: dict[str, Lesson] = {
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
    "cutoff": Lesson(
        "The cutoff mends the false peak",
        "What chance alone adds to pami can be worked out exactly, lag by lag. Take it away, and "
        "the **excess** is left. The last lag where that passes its limit is the **cutoff**.",
        "The true order is 9 again, and pami peaks at 8. Where is the cutoff?",
        ("Still at 8", "At 9", "There is none"),
        1,
        "dependence",
        {s.K: 9, s.ALPHA: 0.5, s.EXCESS: "on", s.REPLICATES: 20},
        _cutoff,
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
    "random": Lesson(
        "Is it random?",
        "A method that always finds a pattern is worth nothing. So we try two sequences that look "
        "random: coin flips typed without a coin, and the digits of π.",
        "In which does the evidence find a pattern?",
        ("The typed flips", "The digits of π", "Neither"),
        0,
        "coin",
        {},
        _random,
    ),
}
