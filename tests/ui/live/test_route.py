"""The route that answers a drag."""

import asyncio
import gc
import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from starlette.requests import Request

import fcm_core
from fcm_ui.data.scene import Scene
from fcm_ui.live import drag_state, route, scripts

# An address, one of its sliders, and a value for it.
DRAGS = [
    ("overview?length=2000", "Order k", 1),
    ("simulate?length=2000&also_k=1", "Length T", 500),
    ("simulate?source=rain", "Model's α", 0.9),
    ("simulate?task=continue&length=2000", "Order k", 1),
    ("dependence?length=2000&replicates=0", "Alphabet size", 3),
    ("likelihood?length=2000&curves=mirror", "Smoothing α", 0.9),
    ("compare?source=rain", "Largest order tried", 4),
    ("model?source=rain", "Model's k", 1),
    ("model?source=rain&model=ahead", "Steps ahead", 3),
    ("simulate?length=2000&twist=hidden", "Share misread", 0.5),
    ("likelihood?length=2000&twist=lag&amount=6", "Order underneath", 5),
    ("simulate?length=2000&source=table&editor=on", "Length T", 500),
    ("model?source=rain&model=surprise", "Symbols on show", 200),
    ("model?source=rain&model=other", "Part held out (%)", 20),
    ("beyond?source=rain", "How readily it branches (%)", 0.9999),
    ("step?step_pin=0,1", "Model's k", 2),
    ("guess?puzzle_length=1000", "Your k", 2),
    ("study?study_lengths=100&study_sequences=10", "True k", [1, 3]),
]
# These firm up after the release, or hold their scale until then.
SETTLING = {"overview": {"pami", "cramer-v", "cohen-kappa"}, "compare": {"surface"}}
SETTLING["dependence"] = {"sentence", "pami"}  # its lags can be clicked only at rest


@pytest.mark.parametrize(("address", "label", "value"), DRAGS)
def test_a_drag_draws_what_the_release_then_shows(visit, address, label, value):
    app = visit(address)
    before, link = app.frame, dict(app.test.query_params)
    held = app.slide(label, value, held=True).frame
    assert app.test.query_params == link
    after = app.slide(label, value).frame
    ready = {name for name in held if "later" not in held[name]}
    ready -= SETTLING.get(address.partition("?")[0], set())
    assert {name: held[name] for name in ready} == {name: after[name] for name in ready}
    assert any(held[name] != before.get(name) for name in ready)


@pytest.mark.parametrize(
    "values",
    [
        *({"alpha": bad} for bad in (-1, 2e6, "x", None, [1, 2], {}, float("nan"))),
        {"length": 1_000_001},
        {"k": 2.5},
        {"source": "upload"},
        {"replicates": 10},
        {"no_such": 1},
    ],
)
def test_a_value_that_no_slider_of_the_page_could_have_is_refused(visit, values):
    assert visit("simulate?length=100").ask(values).status_code == 400


@pytest.mark.parametrize("body", [b"", b"[]", b"\xff", b"[" * 3000, b'{"ticket": 1}'])
def test_a_malformed_request_is_refused(body):
    assert route.answer(body).status_code == 400


def test_a_drag_keeps_the_servers_limit_on_replicates(visit):
    app = visit("dependence?replicates=0&length=1000000")
    assert "past this server's limit" in app.slide("Replicates", 1_000_000, held=True).text


def test_a_ticket_opens_only_its_own_users_data_and_ends_with_the_session(visit):
    ann, bob = visit("simulate?source=paste"), visit("simulate?source=paste")
    ann.test.text_area(key="pasted").set_value("secret hush hush " * 20)
    assert b"secret" in ann.run().ask({"k": 1}).body
    assert b"secret" not in bob.ask({"k": 1}).body
    assert bob.ask({"k": 1}, ticket="guess").status_code == 404
    ticket = drag_state.DragState().ticket
    gc.collect()
    assert bob.ask({"k": 1}, ticket=ticket).status_code == 404


def test_a_request_that_the_release_overtook_stops_nothing(visit):
    app = visit("simulate?length=100").slide("Order k", 2).slide("Order k", 1)
    assert app.ask({"k": 5}, number=1).status_code == 204
    assert not app.test.session_state["drag_state"].run.is_overtaken
    assert json.loads(app.ask({"k": 5}).body)["sentence"]
    assert app.test.session_state["drag_state"].run.is_overtaken


def test_a_link_in_a_sentence_keeps_the_settings(visit):
    app = visit("simulate?length=100&k=2").tell(go="likelihood")
    assert "likelihood" in app.charts
    assert app.test.query_params == {"k": "2", "length": "100"}


def test_a_newer_drag_cancels_the_one_before_and_a_heard_one_ends_with_the_next_run():
    state, jobs = drag_state.DragState(page="simulate", sliders={"k"}), []

    def parts(scene):
        jobs.append(state._drag[1])
        yield {}

    state.shown = drag_state.Shown(parts, Scene(), {})
    for number in (1, 2):
        state.drag(number, {"k": number})
    first_run = state.begin_run("simulate")
    assert [job.is_cancelled for job in (*jobs, first_run)] == [True, False, False]
    state.heard = 2
    state.begin_run("simulate")
    assert jobs[1].is_cancelled and first_run.is_cancelled


@pytest.mark.parametrize("is_current", [True, False])
def test_a_file_is_kept_for_good_only_under_its_own_version(is_current):
    given = {"version": route.version() if is_current else "0" * 12, "name": "live/static/drag.js"}
    request = Request({"type": "http", "headers": [], "path_params": given})
    with ThreadPoolExecutor(1) as pool:  # Playwright may have a loop running in this thread
        answer = pool.submit(asyncio.run, route._file(request)).result()
    assert answer.body == scripts.files()["drag.js"].read_bytes()
    assert ("immutable" if is_current else "no-store") in answer.headers["Cache-Control"]


def test_a_charts_table_comes_only_when_asked_for_and_only_for_the_chart_on_show(visit):
    app = visit("dependence?length=2000&replicates=0")
    ticket, chart = app.test.session_state["drag_state"].ticket, app.charts["pami"]
    assert "table" not in chart and "table" not in app.slide("Order k", 1, held=True).charts["pami"]

    def ask(**other):
        question = {"ticket": ticket, "name": "pami", "content": chart["content"]}
        return route.table(json.dumps(question | other).encode())

    columns = dict(json.loads(ask().body))
    pami = fcm_core.pami(fcm_core.simulate(3, 0.3, 2000, seed=1), 10)
    assert columns["pami"] == pytest.approx(pami, rel=1e-6)
    others = ({"content": "older"}, {"name": "sentence"}, {"ticket": "other"}, {"name": 1})
    assert [ask(**other).status_code for other in others] == [204, 204, 404, 400]
