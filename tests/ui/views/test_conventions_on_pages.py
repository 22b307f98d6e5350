import pytest

import fcm_core
from fcm_ui.data import limits
from tests.ui.export.test_snippets import run_snippet

pytestmark = pytest.mark.slow


def opened(app):
    app.test.session_state["conventions"] = True
    return {name: rest for name, *rest in app.run().tables[0][1:]}


@pytest.mark.parametrize(
    ("start", "bps"), [("blind", 1.028321), ("padded", 1.081976), ("marked", 1.028321)]
)
def test_step_through_pays_its_own_row_and_so_does_its_python(visit, start, bps):
    app = visit(f"step?text=ABABAA&step_alpha=1&step_start={start}")
    rows = opened(app)
    assert rows[f"adaptive, {start} (this page)"][:2] == [str(bps), f"{2**bps:.4f}"]
    assert rows["whole, skipped"][0] == "0.725187" and len({row[2] for row in rows.values()}) == 8
    assert f"**{bps:.3f} bits a symbol**" in app.text
    assert round(run_snippet(app)["costs"].mean(), 6) == bps


@pytest.mark.parametrize("start", ["padded", "marked"])
def test_every_series_is_padded_for_the_pinned_model_too(visit, start):
    app = visit(f"step?source=careers&step_on=sequence&step_k=2&step_pin=3,1&step_start={start}")
    head = fcm_core.example("careers").head(300)
    stepper = app.frame["stepper"]["value"]
    for shown, k, alpha in ((stepper, 2, 0.5), (stepper["pinned"], 3, 1)):
        bps = fcm_core.conventions(head, k, alpha)[start]["adaptive"]
        assert shown["steps"][-1]["total"] == pytest.approx(300 * bps)
    assert run_snippet(app)["costs"].sum() == pytest.approx(stepper["steps"][-1]["total"])
    assert opened(app) and "**The first 300 symbols**" in app.text


def test_simulate_has_the_numbers_of_its_whole_sequence(visit):
    app = visit("simulate?source=careers&k=2")
    shown = [float(row[0]) for row in opened(app).values()]
    assert shown == pytest.approx(run_snippet(app)["bits"].to_numpy().ravel(), abs=1e-6)
    assert f"**{shown[0]:.3f} bits a symbol**" in app.text and "in 400 segments" in app.text


def test_an_undefined_or_infinite_number_is_explained(visit):
    app = visit("step?text=AB&step_k=3")
    assert opened(app)["whole, skipped"][:2] == ["–", "–"] and "no mean to take" in app.text
    app = visit("step?text=AAB&step_alpha=0")
    assert opened(app)["adaptive, padded"][:2] == ["∞", "∞"] and "infinitely many" in app.text


def test_padding_past_the_servers_limit_points_to_the_command(visit, monkeypatch):
    monkeypatch.setattr(limits, "SYMBOLS", 1_000)
    app = visit("simulate?source=careers&k=7&alpha=0.123")
    app.test.session_state["conventions"] = True
    assert "-k 7 --alpha 0.123 --conventions" in app.run().text and not app.tables
