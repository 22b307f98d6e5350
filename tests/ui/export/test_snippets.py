import pytest


def run_snippet(app):
    app.test.session_state["take_away"] = True
    exec(app.run().test.code[0].value, found := {})
    return found


@pytest.mark.parametrize(
    ("address", "value"),
    [
        ('step?text=it\'s "so"', "f'{costs.mean():.3f} bits'"),
        ("simulate?k=2&seed=9", "f'{running[-1]:.3f} bits'"),
        ("simulate?source=rain&k=1", "f'{running[-1]:.3f} bits'"),
        (
            "simulate?source=alice&task=continue",
            "str(fcm_core.continue_sequence(seq, k, alpha, 300, 1)).strip()",
        ),
        ("dependence?k=9&replicates=10", "f'k* = {result.two_step.k}'"),
        ("likelihood?alpha=0.7", "f'α* = {fit.alpha:.3g}'"),
        ("compare?source=lambda", "f'{result.evidence.bps:.4f}'"),
        (
            "study?study_sequences=30&study_lengths=1000",
            "f'{found.evidence_k.mean():.1%}'",
        ),
        (
            "study?study=features&study_sequences=10&study_step=0.5&study_k=1,3",
            "f'**{found.mean():.1%}**'",
        ),
    ],
)
def test_each_pages_python_gives_the_pages_number(visit, address, value):
    app = visit(address)
    assert eval(value, run_snippet(app)) in app.text


def test_the_guesss_python_gives_its_score(visit):
    app = visit("guess").press("Score")
    assert f"wastes **{run_snippet(app)['extra'] * 10_000:,.0f} bits" in app.text


def test_the_python_for_a_pasted_table_carries_its_options(visit):
    text = "sky,wind\n" + "sun,low\nrain,high\nfog,low\n" * 9
    app = visit("compare?source=paste")
    app.test.text_area(key="pasted").set_value(text)
    next(menu for menu in app.run().test.selectbox if menu.label == "Column").select("wind")
    assert run_snippet(app.run())["seq"].alphabet == ("high", "low")
