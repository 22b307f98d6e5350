import re
from urllib.parse import parse_qsl

import pytest

import fcm_core
from fcm_core.sequences.twists import TWISTS
from fcm_ui.data import limits, sweep_draws, sweep_plan
from fcm_ui.data.scene import Scene
from fcm_ui.live import scheduler
from fcm_ui.views.sweep.parts import parts
from fcm_ui.views.sweep.snippet import snippet

RINGS = "Chosen about as often with no pattern"


@pytest.fixture
def few(monkeypatch):
    monkeypatch.setattr(sweep_plan, "REPLICATES", 3)


def lines(figure):
    return {
        trace.name: (trace.x, trace.y) if trace.type == "scatter" else trace.z
        for trace in figure.data
        if trace.name
    }


def test_it_opens_with_a_curve_and_reads_it_out(visit):
    app = visit("sweep?k=6")
    assert list(lines(app.figures[0])) == ["Two-step", "Grid", "Evidence", RINGS]
    assert (
        "needs about **3,900 symbols** to find k = 6 nine times in ten; the evidence needs about "
        "**490**." in app.text
    )
    assert "Each point rests on 100 sequences." in app.text
    before = lines(app.figures[0])
    marked = app.slide("Length T", 700, held=True).figures[0]
    assert lines(marked) == before
    assert "now: 700" in [label.text for label in marked.layout.annotations]
    assert lines(app.slide("Order k", 2, held=True).figures[0]) != before


@pytest.mark.parametrize(
    "query",
    [
        "sweep=k&length=300&twist=lag&watch=k",
        "sweep=k&length=300&twist=lag&amount=5&k=0",
        "sweep=alpha&length=100&alpha=7&watch=alpha_error&k=12",
        "sweep=alphabet_size&length=200&watch=bits_lost&seed=4&max_order=2",
        "sweep=amount&length=200",
        "source=table&sweep=k&watch=alpha_error",
        "source=rain&watch=k",
        "sweep=k&length=200&max_order=3&all_methods=on",
        "sweep=k&sweep_by=alphabet_size&length=200&max_order=3",
        "sweep=amount&sweep_by=k&twist=lag&length=200&max_order=3&watch=k&all_methods=on",
        "sweep=alpha&sweep_by=amount&length=100&watch=alpha_error",
        "sweep=alphabet_size&sweep_by=k&twist=lag&length=100&max_order=6&watch=bits_lost",
    ],
)
def test_its_python_draws_what_the_page_shows(visit, few, monkeypatch, query):
    app, shown = visit(f"sweep?{query}"), []
    monkeypatch.setattr("plotly.graph_objects.Figure.show", lambda figure: shown.append(figure))
    app.test.session_state["take_away"] = True
    exec(app.run().test.code[0].value)
    assert lines(shown[0]) == lines(app.figures[0])


@pytest.mark.parametrize("twist", TWISTS)
def test_each_twists_amount_is_swept_through_the_sidebars(few, twist):
    scene = Scene({"sweep": "amount", "twist": twist, "k": 12, "length": 150})
    swept = sweep_plan.plan_of(scene)
    assert swept.design.values[0] <= swept.present <= swept.design.values[-1]
    assert len(swept.design.values) > 2
    assert f'twist="{twist}"' in snippet(swept.design, "found")


@pytest.mark.parametrize(
    ("query", "value", "link"),
    [
        ("k=2", 500, {"k": "2", "length": "500"}),
        ("sweep=amount&length=200", 0.3, {"twist": "hidden", "amount": "0.3"}),
        ("sweep_by=k&max_order=3", [300, 2], {"length": "300", "k": "2"}),
        ("source=table", 200, {"source": "table", "length": "200"}),
    ],
)
def test_a_click_opens_overview_at_that_point(visit, few, query, value, link):
    sweep = visit(f"sweep?{query}").click("map" if "_by" in query else "sweep", value)
    assert dict(sweep.test.query_params) == dict(parse_qsl(query))
    app = visit(sweep.parts("drag")[0][1]["open"]["address"])
    assert "pami" in app.charts
    assert link.items() <= dict(app.test.query_params).items()


@pytest.mark.slow
def test_a_real_sequence_goes_through_its_fitted_model(visit, few):
    app = visit("sweep?source=careers&sweep=alpha")
    k = fcm_core.analyze(fcm_core.example("careers")).evidence.k
    assert f"fitted to this sequence (k = {k}, " in app.text
    assert "each as one series. **This assumes that the model is right**" in app.text
    assert app.test.button_group(key="sweep").value == "length"
    assert not any(data["clickable"] for _, data in app.parts("place"))


def test_the_first_frame_is_rough_and_says_so(few):
    scene = Scene({"sweep": "k", "length": 200_000, "seed": 77})
    first, *_, last = parts(scene)
    assert first["sentence"].text.startswith("A rough look: the two-step")
    assert sorted(set(first["sweep"].numbers["k"])) == [1, 5, 10]
    assert set(last["sweep"].numbers["sequences"]) == {3}
    assert next(parts(scene)) == last


def test_the_work_keeps_to_the_servers_limit_and_stops_when_left():
    design = sweep_plan.plan_of(Scene({"sweep": "k", "length": 1_000_000})).design
    assert 0 < limits.REPLICATE_SYMBOLS - design.row_count * design.row_work < 10 * design.row_work
    design = sweep_plan.plan_of(Scene({"seed": 78})).design
    with scheduler.doing(job := scheduler.Job()):
        later = sweep_draws.later(sweep_draws.first(design))
        job.is_cancelled = True
        with pytest.raises(scheduler.Superseded):
            next(later)


def test_a_crowded_server_settles_for_fewer_and_says_so(monkeypatch):
    monkeypatch.setattr(scheduler, "is_crowded", lambda: True)
    monkeypatch.setattr(sweep_draws, "_UNDER_LOAD", -1)
    assert "as the server is busy" in [*parts(Scene({"seed": 79}))][-1]["draws"].text


def test_a_pictures_caption_holds_only_what_does_not_vary(visit, few):
    parts = visit("sweep?sweep=k&length=200&twist=period").parts("delivery")[0][1]["parts"]
    assert parts["picture-caption"]["value"]["text"] == (
        "3 draws at each point · T = 200 · α = 0.3 · r = 4 · "
        "it has seasons that repeat every 7 symbols · seed 1"
    )


@pytest.mark.slow
def test_an_absorbing_table_says_why_its_true_k_is_0(visit, few):
    text = visit("sweep?source=table&table=a,b;0.9,0.1;0,1").text
    assert "two-step rule never answers k = 0." in text
    assert "The chain is absorbing" in text
    assert "has order 0, so that is the true k" in text


@pytest.mark.parametrize("watch", ["found", "k"])
def test_an_order_that_noise_would_get_too_is_ringed_and_said(visit, watch):
    app = visit(f"sweep?k=6&length=5000&sweep=amount&watch={watch}")
    found = lines(app.figures[0])
    assert found[RINGS] == found["Two-step"] and found[RINGS][0][-1] == 1
    assert (
        "But **with no pattern at all**, the two-step rule would choose that k about as often at "
        "every value. So there it could be luck." in app.text
    )


@pytest.mark.slow
def test_so_is_phage_lambdas_at_100_symbols(visit):
    app = visit("sweep?source=lambda")
    assert 100 in lines(app.figures[0])[RINGS][0]
    assert re.search(r"rule would choose that k about as often where T is \d+ to 100", app.text)


@pytest.mark.parametrize("query", ["k=2&length=5000&sweep=amount", "k=0&length=200&sweep=alpha"])
def test_an_order_that_noise_would_not_get_has_no_such_remark(visit, few, query):
    app = visit(f"sweep?{query}")
    assert RINGS not in lines(app.figures[0]) and "no pattern" not in app.text


def test_the_sentence_on_bits_lost_names_the_curves_peak(visit):
    app = visit("sweep?k=6&watch=bits_lost")
    lengths, losses = lines(app.figures[0])["Two-step"]
    peak, at = max(zip(losses, lengths, strict=True))
    assert peak > 10 * max(losses[0], losses[-1])
    assert f"up to **{peak:.2g}** (at {at:,.0f}) and down to **0**" in app.text


def test_a_source_that_cannot_be_swept_is_said_and_nothing_else_is_shown(visit, monkeypatch):
    def refuse(*given):
        raise fcm_core.InputError("It is too large.")

    monkeypatch.setattr(sweep_plan, "_design", refuse)
    app = visit("sweep?source=rain")
    assert "It is too large." in app.text and not app.figures
    assert [one.key for one in app.test.main.expander] == []


@pytest.mark.parametrize(
    "settings", [{}, {"k": 1}, {"k": 6}, {"k": 9, "alphabet_size": 2}, {"source": "table"}]
)
def test_the_lengths_start_where_the_methods_still_fail(monkeypatch, settings):
    monkeypatch.setattr(sweep_plan, "REPLICATES", 30)
    design = sweep_plan.plan_of(Scene(settings)).design
    found = [
        dict(zip(design.columns, design.row(n * len(design.values)), strict=True))
        for n in range(30)
    ]
    for method in ("two_step", "evidence"):
        assert sum(row[f"{method}_k"] == row["k"] for row in found) < 0.9 * 30


def test_all_methods_brings_the_cutoff_and_the_criteria(visit, few):
    app = visit("sweep?sweep=k&length=200&max_order=3")
    app.test.toggle[0].set_value(True)
    names = ["Two-step", "Cutoff", "Grid", "BIC", "AIC", "Evidence", "Optimum"]
    assert list(lines(app.run().figures[0]))[:7] == names


def test_a_map_is_whole_but_rough_at_once_and_firms_up(few):
    first, *_, last = parts(Scene({"sweep": "k", "sweep_by": "alpha", "seed": 80}))
    assert first["sentence"].text.startswith("A rough look")
    assert "only some cells have a sequence" in first["draws"].text
    assert len(first["map"].numbers["k"]) < len(last["map"].numbers["k"]) == 3 * 10 * 11
    assert all(None not in row for row in first["map"].traces[0]["z"])
    assert set(last["map"].numbers["sequences"]) == {3}


def test_the_largest_map_keeps_to_the_servers_limit():
    largest = {"sweep": "k", "sweep_by": "alpha", "length": 10**6, "max_order": 20}
    design = sweep_plan.plan_of(Scene(largest | {"all_methods": "on"})).design
    assert design.row_count * design.row_work <= limits.REPLICATE_SYMBOLS
    assert design.replicates >= 4 and min(len(design.values), len(design.by_values)) > 1


def test_a_second_setting_that_cannot_vary_is_kept_for_later(visit, few):
    assert "sweep" in visit("sweep?sweep=k&sweep_by=k&length=100").charts
    app = visit("sweep?source=table&sweep_by=k")
    assert "sweep" in app.charts and app.test.query_params["sweep_by"] == "k"


@pytest.mark.parametrize("by", ["none", "alpha"])
def test_the_numbers_tell_the_chosen_k_from_the_true_one_and_name_the_band(few, by):
    scene = Scene({"sweep": "k", "sweep_by": by, "watch": "k", "length": 100, "max_order": 3})
    columns = dict([*parts(scene)][-1]["sweep" if by == "none" else "map"].table())
    assert {"k", "Chosen k", "10th percentile", "90th percentile"} <= columns.keys()
    assert len({len(cells) for cells in columns.values()}) == 1
