"""Exercises and variants, as far as the server takes part. A browser checks the answers."""

import pytest

import fcm_core
from fcm_ui.lessons import exercises
from tests import naive

LINK = "/step?step_on=sequence&length=12&alphabet_size=3&seed=40&step_k=1&step_alpha=1"


def exercise(keys, text="It is {cost.9}.", link=LINK):
    link = link and f'link = "{link}"'
    return {"a.md": f'+++\ntitle = "T"\n{link}\n{keys}\n+++\nWhat is it?\n---\n{text}'}


def told(app):
    [(_, data)] = app.parts("exercise")
    return data


@pytest.mark.parametrize(
    ("keys", "answer", "tolerance", "shown"),
    [
        ("answer = 256", 256, 0, "256"),
        ("answer = 12000\ntolerance = '5%'", 12_000, 600, "12,000"),
        ("answer = '2/3'", 2 / 3, 2 / 300, "0.667"),
        ("answer = '2/3'\ntolerance = 1e-5", 2 / 3, 1e-5, "0.66667"),
        ("answer = '12.5%'\ntolerance = 0", 0.125, 0, "0.125"),
        ("answer = -1.5\ntolerance = '2%'", -1.5, 0.03, "−1.5"),
        ("answer = 0.0", 0, 0, "0"),
        ("answer = '{length}'", 12, 0, "12"),
    ],
)
def test_an_answer_has_a_tolerance_and_is_shown_within_it(serve, keys, answer, tolerance, shown):
    data = exercises.data(serve(exercise(keys)).lessons["a"])
    assert (float(data["answer"]), data["shown"]) == (answer, shown)
    assert data["tolerance"] == pytest.approx(tolerance)


def test_no_number_is_right_where_the_view_has_no_answer(serve):
    data = exercises.data(serve(exercise("answer = '{cost.13}'")).lessons["a"])
    assert (data["answer"], data["shown"]) == ("NaN", "–")


def test_an_impossible_symbol_has_an_answer_too(serve):
    files = exercise("answer = '{cost.3}'", "", "/step?text=AAB&step_k=0&step_alpha=0")
    data = exercises.data(serve(files).lessons["a"])
    assert (data["answer"], data["tolerance"], data["shown"]) == ("Infinity", 0, "∞")


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("answer = 'two'", "must be a number"),
        ("answer = '1/0'", "must be a number"),
        pytest.param("answer = " + "9" * 5_000, "too many digits", id="digits"),
        ("answer = true", "must be a number"),
        ("answer = '{cost.5} bits'", "must be a number"),
        ("answer = '{costs.5}'", "Did you mean “cost.N”?"),
        ("answer = '{source}'", "is no number"),
        ("answer = 1\ntolerance = -1", "must be a distance"),
        ("answer = 1\ntolerence = 1", "Did you mean “tolerance”?"),
        ("answer = 1\nanswers = ['a', 'b']\nright = 1", "Give either"),
        ("answers = ['a', 'b']\nright = 1\nreplies = ['c']", "Give 2 replies"),
        ("answer = 1\nvariants = 0", "from 1 to 100"),
        ("answer = 1\nvariants = 101", "from 1 to 100"),
        ("question_link = '/model'", "no chart that a question can show"),
        ("question_link = '/compare'\nquestion_show = 'pami'", "has no “pami”"),
    ],
)
def test_a_wrong_key_is_refused_with_its_cause(faults, write, keys, cause):
    [fault] = faults(write(exercise(keys)))
    assert cause in fault


def test_variants_need_a_seed_and_a_placeholder_needs_a_view(faults, write):
    assert (
        "needs a simulation" in faults(write(exercise("variants = 2", "", "/step?source=rain")))[0]
    )
    assert "needs a link" in faults(write(exercise("answer = '{k}'", "", "")))[0]


def test_each_variant_has_the_answer_the_working_and_the_view_of_its_own_seed(serve, visit):
    serve(exercise("answer = '{cost.9}'\nvariants = 4\nquestion_link = '/simulate?length=50'"))
    answers = []
    for variant in (1, 2, 3, 4):
        app = visit(f"start?lesson=a&variant={variant}")
        sequence = fcm_core.simulate(3, 0.3, 12, 3, seed=39 + variant)
        answers.append(naive.symbol_costs([sequence.symbols.tolist()], 3, 1, 1)[8])
        assert float(told(app)["answer"]) == pytest.approx(answers[-1])
        assert told(app)["working"] == f"<p>It is {answers[-1]:.2f}.</p>"
        another = app.test.get("page_link")[0].proto
        assert another.query_string == f"lesson=a&variant={variant % 4 + 1}"
    [chart] = app.charts.values()
    assert chart["figure"] == visit("simulate?length=50&seed=4").charts["running-bitrate"]["figure"]
    assert f"It is {answers[-1]:.2f}.\n" in app.press("Show me").text + "\n"
    assert app.test.query_params["seed"] == "43" and len(set(answers)) > 1
    assert "variant" not in app.press("Close").test.query_params


def test_neighbours_get_different_variants_and_each_keeps_theirs(serve, visit, monkeypatch):
    serve(exercise("answer = '{cost.9}'\nvariants = 20"))
    drawn = iter([7, 12, 1, 1, 1, 1])
    monkeypatch.setattr("random.randint", lambda low, high: next(drawn) if high == 20 else 0)
    apps = [visit("start?lesson=a"), visit("start?lesson=a"), visit("start?lesson=a&variant=23")]
    assert [app.run().test.query_params["variant"] for app in apps] == ["7", "12", "3"]


def test_a_choice_with_no_view_is_checked_where_it_stands(serve, visit):
    serve(exercise("answers = ['<b>', '$x$']\nreplies = ['No.', '']\nright = 2", "So.", ""))
    data = told(visit("start?lesson=a"))
    assert data["answers"] == ["&lt;b&gt;", "<math><mi>x</mi></math>"]
    assert (data["right"], data["replies"], data["working"]) == (1, ["No.", ""], "<p>So.</p>")


@pytest.mark.parametrize(
    ("keys", "status", "cause"),
    [
        ("answer = '{cost.9}'\nvariants = 5", 0, ""),
        ("answer = '{cost.13}'", 1, "no number for the answer {cost.13}."),
        ("answer = '{length}'\nvariants = 5", 0, "every variant has the same answer"),
        ("answers = ['12', '{length}']\nright = 1", 1, "come out the same"),
        ("question_link = '/dependence?length=99'\nquestion_show = 'excess'", 1, "does not draw"),
    ],
)
def test_a_check_computes_every_variant(fcm_lab, serve, write, keys, status, cause):
    found, _, error = fcm_lab("course", "check", write(exercise(keys)))
    assert found == status and cause in error and bool(error) == bool(cause)


def test_a_title_cannot_hold_a_number_of_one_variant(fcm_lab, serve, write):
    text = exercise("variants = 5")["a.md"].replace('"T"', '"{cost.9}"')
    status, _, error = fcm_lab("course", "check", write({"a.md": text}))
    assert status == 1 and "share the title" in error
