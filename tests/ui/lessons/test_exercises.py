"""Every variant of every built-in exercise, solved from the text that a student sees."""

import html
import re

import pytest

from fcm_plot.text.notation import NO_VALUE
from fcm_ui.lessons import exercises, loading, wording
from tests.ui.lessons import solutions

LESSONS = loading.load(loading.BUILT_IN).lessons
EXERCISES = [name for name, lesson in LESSONS.items() if lesson.answer]


def words(markup):
    """The text, with a space wherever a cell or a part of a formula ends."""
    return " ".join(html.unescape(re.sub("<.*?>", " ", markup)).split())


def tokens(text):
    """The numbers and the symbols in a text. A formula's minus signs are left out."""
    found = re.findall(r"−?\d+(?:\.\d+)?|\b[A-E]+\b", text)
    return f" {' '.join(found)} "


def solved(lesson):
    printed = re.findall("<code>([A-E]+)</code>", wording.setup(lesson).html)
    return getattr(solutions, lesson.name.replace("-", "_"))(*printed)


def as_asked(lesson, number):
    """Round a number as the question's last sentence says."""
    wanted = re.split("[Gg]ive ", words(wording.question(lesson).html))[-1]
    if found := re.search(r"(\d) decimal places", wanted):
        return round(number, int(found[1]))
    if found := re.search(r"(\d) significant digits", wanted):
        return float(f"{number:.{found[1]}g}")
    assert wanted == "a whole number."
    return round(number)


@pytest.mark.parametrize("name", EXERCISES)
def test_the_naive_answer_passes_once_rounded_and_no_usual_slip_does(name):
    for lesson in LESSONS[name].every_variant:
        solution, right = solved(lesson), exercises.answer(lesson)
        within = exercises.tolerance(lesson, right)
        assert right == pytest.approx(solution.answer, abs=1e-9), lesson.variant
        assert abs(as_asked(lesson, solution.answer) - right) <= within, lesson.variant
        passing = [slip for slip, wrong in solution.slips.items() if abs(wrong - right) <= within]
        assert not passing, lesson.variant


@pytest.mark.parametrize("name", EXERCISES)
def test_the_working_shows_each_naive_step_and_ends_in_an_answer_that_passes(name):
    for lesson in LESSONS[name].every_variant:
        solution, working = solved(lesson), exercises.data(lesson)["working"]
        rest = tokens(words(working))
        for step in solution.steps:
            _, found, rest = rest.partition(tokens(step))
            assert found, (lesson.variant, step, words(working))
            rest = f" {rest}"
        last = tokens(words(re.findall("<strong>(.*?)</strong>", working)[-1]))
        within = exercises.tolerance(lesson, solution.answer)
        assert abs(float(last.replace("−", "-")) - solution.answer) <= within, lesson.variant
        assert not re.search(f"{NO_VALUE}|∞|none", words(working)), lesson.variant


@pytest.mark.parametrize("name", EXERCISES)
def test_neighbours_get_other_symbols_and_other_answers(name):
    every = LESSONS[name].every_variant
    answers = [exercises.answer(lesson) for lesson in every]
    assert len({wording.setup(lesson).html for lesson in every}) == len(every) == 20
    for lesson, own, following in zip(every, answers, answers[1:] + answers[:1], strict=True):
        within = exercises.tolerance(lesson, own)
        assert abs(following - own) > within, lesson.variant
        assert sum(abs(other - own) <= within for other in answers) <= 5, lesson.variant


def test_ppm_has_to_escape_in_most_variants():
    every = LESSONS["find-a-ppm-probability"].every_variant
    assert sum("escape gets" in exercises.data(lesson)["working"] for lesson in every) >= 15
