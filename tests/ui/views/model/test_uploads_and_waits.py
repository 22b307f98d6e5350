import re

import pytest

import fcm_core
from fcm_ui.export import take_away

FIRST, SECOND, BAD = b"AAB" * 60, b"ABBB" * 50, b"\x89PNG\r\n"


def upload(app, content, name="a.txt", box=0):
    app.test.file_uploader[box].set_value((name, content, "text/plain"))
    return app.run()


def link(app):
    return {name: value for name, value in app.run().test.query_params.items() if name != "source"}


def test_k_and_alpha_belong_to_one_upload(visit):
    app = upload(visit("model?source=upload&model_k=4"), FIRST)
    assert link(app) == {"model_k": "4"}  # the link waited for its file
    assert link(upload(app.slide("Model's α", 7), BAD)) == {"model_k": "4", "model_alpha": "7"}
    assert link(upload(app, SECOND)) == {}


def test_so_do_the_mixtures_switches(visit):
    app = upload(
        visit("beyond?source=upload&beyond=mixture&mixture_off=1,2&mixture_repeat=yes"), FIRST
    )
    assert len(link(app)) == 3
    assert link(upload(app, SECOND)) == {"beyond": "mixture"}


def test_a_bad_second_upload_leaves_the_good_ones_score(visit):
    app = visit("model?source=lambda&model=other&against=upload")
    assert "show a held-out part instead" in upload(app, BAD, "x.png").text
    good = upload(app, b"ACGTTTGA" * 50, "good.txt").frame["sentence"]
    assert upload(app, BAD, "x.png").frame["sentence"] == good
    assert "x.png was not read" in app.text and "still show good.txt" in app.text


def test_ahead_gives_the_wait_for_a_symbol(visit):
    app = visit("model?source=rain&model=ahead&model_k=1&model_alpha=1&context=dry")
    steps = fcm_core.fit(fcm_core.example("rain"), 1, 1).reach("heavy", "dry").steps
    assert f"After “dry”, “heavy” is sure to come, in {steps:.3g} steps on average." in app.text
    app.test.selectbox(key="reach_symbol").set_value("dry")
    assert "“dry” is sure to come again" in app.run().text and link(app)["reach"] == "dry"


def test_an_own_table_answers_exactly_though_its_sequence_is_constant(visit):
    app = visit(
        "model?model=ahead&source=table&table=ok,weak,gone;8,2,0;1,2,1;0,0,1&reach=gone&steps=2"
    )
    assert "After “ok”, “gone” is sure to come, in 14 steps on average." in app.text
    assert "your table expects ok (69.0%), weak (26.0%), gone (5.0%)" in app.text
    assert "the model expects gone" in app.slide("Model's k", 1).text


@pytest.mark.parametrize(
    ("address", "make"),
    [
        *(
            (f"model?model={view}&model_k=2&model_alpha=1", lambda seq: fcm_core.fit(seq, 2, 1))
            for view in ("table", "ahead", "surprise")
        ),
        (
            "model?model=other&model_k=2&model_alpha=1",
            lambda seq: fcm_core.fit(seq.head(730), 2, 1),
        ),
        ("beyond?beyond=tree", fcm_core.context_tree),
    ],
)
def test_the_download_is_the_model_on_show(address, make, visit, monkeypatch):
    offered, rain = {}, fcm_core.example("rain")
    monkeypatch.setattr(
        take_away, "_download", lambda label, name, make: offered.update({name: make})
    )
    app = visit(f"{address}&source=rain")
    app.test.session_state["take_away"] = True
    app.run()
    (content,) = (make() for name, make in offered.items() if name.endswith(".fcm"))
    assert fcm_core.load(content).score(rain) == make(rain).score(rain)


def taken_away(app, monkeypatch):
    """The page's downloads by name, and its Python."""
    offered = {}
    monkeypatch.setattr(take_away, "_download", lambda _, name, make: offered.update({name: make}))
    app.test.session_state["take_away"] = True
    return offered, app.run().test.code[0].value


def test_the_saved_model_knows_a_symbol_that_only_the_other_data_has(visit, monkeypatch):
    app = visit("model?source=upload&model=other&against=upload&model_k=1")
    app.test.sidebar.file_uploader[0].set_value(("a.txt", FIRST, "text/plain"))
    upload(app.run(), other := SECOND + b"CC", "b.txt")
    model = fcm_core.load(taken_away(app, monkeypatch)[0]["model.fcm"]())
    assert model.alphabet == ("A", "B", "C")
    assert app.figures[0].data[1].y[1] == pytest.approx(model.score(other.decode()), abs=1e-4)


@pytest.mark.parametrize("page", ["model?model=other&against=upload&", "compare?"])
def test_the_python_tells_two_uploads_of_one_name_apart(page, visit, monkeypatch, tmp_path):
    app = visit(f"{page}source=upload")
    app.test.sidebar.file_uploader[0].set_value(("a.txt", FIRST, "text/plain"))
    if page == "compare?":
        app.run().press("Pin")
    upload(app.run(), SECOND)
    offered, code = taken_away(app, monkeypatch)
    monkeypatch.chdir(tmp_path)
    for name in re.findall(r"read_sequence\('(.*?)'", code):
        (tmp_path / name).write_text(offered[name]())
    exec(code, made := {})
    both = made["sequences"].values() if "sequences" in made else (made["training"], made["other"])
    assert {str(one).encode() for one in both} == {FIRST, SECOND}


@pytest.mark.parametrize("view", ["ahead", "table"])
def test_editing_from_model_leaves_a_table_of_ones_own_as_it_is(visit, view):
    app = visit(f"model?source=table&table=a,b;7,3;2,8&length=500&model={view}")
    assert "Edit a copy" not in {button.label for button in app.test.button}
    assert "own-diagram" in app.press("Edit your table").charts
    assert link(app)["table"] == "a,b;7,3;2,8"
