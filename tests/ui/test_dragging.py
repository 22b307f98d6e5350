"""What the pages do while a slider is held, and when it is let go."""

import numpy as np
import pytest

import fcm_core
from fcm_plot.charts.dependence import box_statistics
from fcm_ui.data import boxes, computed
from fcm_ui.data.scene import Scene
from fcm_ui.live import scheduler
from fcm_ui.views.dependence.parts import parts
from fcm_ui.views.study import study_run


def traces(app, chart):
    return {trace["name"]: trace for trace in app.charts[chart]["figure"]["data"]}


def test_the_link_waits_for_the_release_but_the_numbers_do_not(visit):
    app = visit("simulate?length=1000").slide("Smoothing α", 0.7, held=True)
    bps = fcm_core.bitrate(fcm_core.simulate(3, 0.7, 1000, seed=1), 3, 0.7)
    assert f"{bps:.3f} bits a symbol" in app.text
    assert app.test.query_params == {"length": "1000"}
    assert app.slide("Smoothing α", 0.7).test.query_params == {"length": "1000", "alpha": "0.7"}


@pytest.mark.parametrize("value", [-1, 1e-9, 2e6, "x", None, [1, 2]])
def test_a_value_out_of_range_is_refused_in_words(visit, value):
    app = visit("simulate?length=100").slide("Smoothing α", value)
    assert "That was not taken: it must be 0 or a number" in app.text
    assert app.sliders["Smoothing α"]["value"] == 0.3


def test_the_boxes_follow_a_drag_and_chance_waits_for_the_release(visit, monkeypatch):
    app = visit("dependence?length=20000&replicates=10&excess=on")
    with monkeypatch.context() as patch:
        patch.delattr(computed, "chance")
        patch.setattr(boxes, "_FRAME", 0)
        app.slide("Order k", 1, held=True)
    held, sequence = traces(app, "pami"), fcm_core.simulate(1, 0.3, 20_000, seed=1)
    assert held["This sequence"]["y"] == pytest.approx(fcm_core.pami(sequence, 10), rel=1e-6)
    medians = np.median(fcm_core.replicates(sequence, 3).pami, axis=0)
    assert held["First replicates"]["median"] == pytest.approx(medians, rel=1e-6)
    assert app.frame["excess"]["later"]
    assert "10 replicates" in traces(app.slide("Order k", 1), "pami")
    assert "excess" in app.charts


def test_a_crowded_server_settles_for_fewer_replicates_and_says_how_many(visit, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(scheduler, "is_crowded", lambda: True)
        patch.setattr(boxes, "_UNDER_LOAD", 0)
        patch.setattr(boxes, "_TURN", 0)
        app = visit("dependence?replicates=20&seed=78")
    assert "the boxes hold 4 of the 20 replicates" in app.text
    assert "4 replicates" in traces(app, "pami")
    assert "20 replicates" in traces(app.run(), "pami")
    assert "busy" not in app.text


def test_a_long_sequences_curves_do_not_wait_for_its_shuffles():
    long = computed.Subject("long", "", fcm_core.shuffle(fcm_core.simulate(0, 1, 300_000, seed=1)))
    first = next(parts(Scene({"source": "upload"}, {"on_show": long})))
    kinds = {trace["type"] for trace in first["pami"].traces}
    assert "scatter" in kinds and "box" not in kinds


def test_fewer_and_more_replicates_are_the_same_ones(visit):
    app = visit("dependence?replicates=40&seed=77")
    sequence = fcm_core.simulate(3, 0.3, 100_000, seed=77)
    for count in (40, 10, 50):  # fewer and more of the same replicates
        medians = np.median(fcm_core.replicates(sequence, count).pami, axis=0)
        shown = traces(app.slide("Replicates", count), "pami")[f"{count} replicates"]
        assert shown["median"] == pytest.approx(medians, rel=1e-6)


def test_each_model_has_a_panel_with_its_own_boxes(visit):
    app = visit("dependence?vary=k&vary_k=1,4&replicates=10&length=2000&excess=on")
    for name in ("pami", "excess", "cramer-v"):
        figure = app.charts[name]["figure"]
        drawn = [trace for trace in figure["data"] if trace["type"] == "box"]
        assert [box["xaxis"] for box in drawn] == ["x", "x2"]
        heads = {(one["text"], one["xref"]) for one in figure["layout"]["annotations"]}
        assert {("<b>k = 1</b>", "x domain"), ("<b>k = 4</b>", "x2 domain")} <= heads
        lines = {(line["x0"], line["xref"]) for line in figure["layout"]["shapes"]}
        assert lines == {(1, "x"), (4, "x2")}
    found = fcm_core.replicates(fcm_core.simulate(4, 0.3, 2000, seed=1), 10)
    medians = box_statistics(found.cramer_v[:, None])[0, 2]
    assert drawn[1]["median"] == pytest.approx(medians, rel=1e-6)


def test_the_surface_keeps_its_scales_during_a_drag(visit):
    def scales():
        figure = app.charts["surface"]["figure"]
        return figure["layout"]["xaxis"], figure["data"][0]["colorbar"]

    app = visit("compare?length=5000")
    before = scales()
    app.slide("Smoothing α", 500, held=True)
    assert scales() == before
    app.slide("Smoothing α", 500)
    assert scales()[0] != before[0]


@pytest.mark.parametrize(
    ("text", "fitted", "k", "alpha"),
    [
        ("ABC" * 50, "k = 1, α = 0", 1, 0),
        ("AABBCDCD", "k = 0, α = ∞", 0, 1e6),
        ("A" * 30, "k = 0", 0, 1),
    ],
)
def test_the_fitted_model_is_one_click_away_at_its_limits(visit, text, fitted, k, alpha):
    app = visit("simulate?source=paste")
    app.test.text_area(key="pasted").set_value(text)
    app.run().press(f"Use the fitted {fitted}")
    assert [app.sliders[f"Model's {name}"]["value"] for name in "kα"] == [k, alpha]


def test_the_fitted_model_reads_a_real_sequence_at_the_evidences_bitrate(visit):
    best = fcm_core.analyze(fcm_core.example("rain")).evidence
    assert f"{best.bps:.3f} bits" in visit("simulate?source=rain").press("Use the fitted").text


def test_a_deep_fitted_order_moves_the_slider(visit):
    app = visit("simulate?source=paste&max_order=20")
    app.test.text_area(key="pasted").set_value(("A" * 14 + "B") * 200)
    app.run().press("Use the fitted k = 14")
    assert app.sliders["Model's k"]["value"] == 14


def test_a_study_draws_only_its_first_rows_during_a_drag(visit, monkeypatch):
    app = visit("study?study_sequences=10&study_lengths=100000")
    whole = app.tables
    with monkeypatch.context() as patch:
        patch.delattr(study_run, "advance")
        assert app.slide("True α", [0.1, 0.5], held=True).tables != whole
    assert app.figures
    assert "All 10 sequences" in app.slide("True α", [0.1, 0.5]).text


def test_words_in_the_strip_keep_a_size_that_can_be_read(visit):
    app = visit("simulate?source=paste")
    app.test.text_area(key="pasted").set_value("thunderstorm sunshine drizzle " * 30)
    strip = app.run().charts["sequence"]["figure"]["data"][0]
    assert strip["textfont"]["size"] >= 12
    assert "thunderstorm" in strip["text"][0]
    assert len(strip["text"][0]) < 10
