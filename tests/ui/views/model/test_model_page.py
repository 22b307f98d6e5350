import csv
import io
import itertools
import json
import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import fcm_core
from fcm_ui.data import fitted
from fcm_ui.data.scene import Scene
from fcm_ui.publishing.file_report import report_html
from fcm_ui.views.catalogue import PAGES
from fcm_ui.views.model import table_parts
from tests import sources

QUESTIONS = ("table", "surprise", "other")


def pasted(visit, text, query=""):
    app = visit(f"model?source=paste&{query}")
    app.test.text_area(key="pasted").set_value(text)
    return app.run()


def typed(app, box, text):
    app.test.text_input(key=f"typed_{box}").set_value(text)
    return app.run()


def rows(app):
    return app.charts["transition-table"]["figure"]["layout"]["yaxis"]["ticktext"]


def python_of(app):
    app.test.session_state["take_away"] = True
    code = app.run().test.code[0].value
    for name in re.findall(r"pasted[-\w]*\.txt", code):  # which the page offers as a download
        Path(name).write_text(app.test.text_area(key="pasted").value)
    exec(code, found := {})
    return found


def panel(names, length=80):
    """FASTA whose third record is from another source."""
    usual, odd = (str(fcm_core.simulate(1, 1.0, 9_000, seed=seed)) for seed in (1, 2))
    parts = [(odd if i == 2 else usual)[i * length :][:length] for i in range(len(names))]
    dna = (part.translate(str.maketrans("BD", "GT")) for part in parts)
    return "".join(f">{name}\n{p[:9]}N{p[9:]}\n" for name, p in zip(names, dna, strict=True))


def test_it_opens_on_the_fitted_model_and_comes_back_in_one_click(visit):
    app, model = visit("model?source=lambda&context=ACG"), fcm_core.fit(fcm_core.example("lambda"))
    assert [app.sliders[name]["value"] for name in ("Model's k", "Model's α")] == [3, 10.4]
    assert f"“ACG”, seen {model.predict('ACG').count} times" in app.text
    assert f"at {max(model.predict('ACG').values()):.0%}" in app.text
    alpha = fcm_core.fit_alpha(fcm_core.example("lambda"), 1).alpha
    assert app.slide("Model's k", 1).sliders["Model's α"]["value"] == float(f"{alpha:.3g}")
    assert sorted(rows(app.slide("Model's α", 0.5))) == list("ACGT")
    assert "state-diagram" in app.charts
    assert len(rows(app.press("Back to k = 3"))) == 16
    assert app.test.query_params == {"source": "lambda", "context": "ACG"}


def test_another_source_opens_on_its_own_fit(visit):
    app = visit("model?source=lambda&model_k=5&context=ACG")
    app.test.selectbox(key="source").select("rain")
    assert "After “dry dry”" in app.run().text
    assert app.test.query_params == {"source": "rain"}


@pytest.mark.slow
def test_the_table_is_searched_sorted_paged_and_clicked(visit):
    frame = fcm_core.fit(fcm_core.example("alice")).to_frame()
    frame["context"], frame["top"] = (
        frame.context.str.replace(" ", "␣"),
        frame.iloc[:, 2:].max(axis=1),
    )
    for sort, column, rising in [
        ("commonest", "count", False),
        ("rarest", "count", True),
        ("surest", "top", False),
        ("least_sure", "top", True),
    ]:
        expected = frame.sort_values(column, ascending=rising, kind="stable").context[16:32]
        assert rows(visit(f"model?source=alice&sort={sort}&table_page=2")) == list(expected)
    app = typed(visit("model?source=alice&sort=alphabet&table_page=9"), "find", "QU")
    assert rows(app) == [context for context in frame.context if "qu" in context]
    row = app.charts["transition-table"]["figure"]["data"][0]["customdata"][0][0]
    assert "After “␣qu”" in app.click("transition-table", row).text
    assert "After “␣qu”" in app.click("transition-table", 10**9).text
    assert "No context seen" in typed(app, "find", "7").text
    assert "never seen" in typed(app, "context", "a zzz").text
    assert "does not know '7'" in typed(app, "context", "a7").text


def test_a_rare_context_does_not_look_like_a_common_one(visit):
    app = pasted(visit, "ab" * 2_000 + "cacb", "model_k=1&model_alpha=0.5")
    _, words, _, counts = app.charts["transition-table"]["figure"]["data"]
    assert (rows(app)[-1], counts["text"][-1], counts["text"][0]) == ("c", " 2", " 2,001")
    low, high = 100 * np.array(stats.beta(1.5, 2).interval(0.95))
    assert words["text"][1] == "<b>&gt;99%</b> (99–100)"
    assert words["text"][-2] == f"<b>43%</b> ({low:.0f}–{high:.0f})"


def test_the_whole_table_downloads(visit, monkeypatch):
    made = PAGES["model"].files(Scene({"source": "alice"}))
    found = list(csv.reader(io.StringIO(made["Whole table (CSV)"][1]().decode("utf-8-sig"))))
    frame = fcm_core.fit(fcm_core.example("alice")).to_frame()
    assert found == [list(frame), *([*map(str, row)] for row in frame.to_numpy().tolist())]
    monkeypatch.setattr(table_parts, "_MOST_CELLS", 10)
    assert "fcm-lab model FILE -k 2" in visit("model?source=rain").text


def test_lambdas_halves_differ_and_the_zoom_reaches_the_symbols(visit):
    app, genome = visit("model?source=lambda&model=surprise"), fcm_core.example("lambda")
    assert re.search(r"changes after 22,5\d\d, 27,8\d\d, .* and 46,4\d\d symbols\*\*", app.text)
    assert sum(mark.type == "line" and mark.y1 == 1 for mark in app.figures[0].layout.shapes) == 4
    app.click("bits-along", 30_001).slide("Symbols on show", 200)
    assert app.figures[0].data[1].x[::199] == (29_901, 30_100)
    tints = np.ravel(app.figures[1].data[0].z)
    assert tints == pytest.approx(
        fcm_core.fit(genome).symbol_costs(genome)[29_900:30_100], abs=0.01
    )
    assert python_of(app)["fitted"][29_900:30_100] == pytest.approx(tints, abs=0.01)


def test_series_are_ranked_named_and_clicked(visit, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    app = pasted(visit, panel([f"s{i}" for i in range(30)]), "model=surprise")
    assert "**“s2” is unlike the rest**" in app.text
    bars = app.click("ranked-series", 4).figures[0]
    assert f"“{bars.layout.yaxis.ticktext[3]}”" in app.figures[1].layout.title.text
    found = python_of(app)
    assert found["model"].score(found["own"]) == pytest.approx(bars.data[0].x[3], abs=1e-4)


@pytest.mark.parametrize(
    ("source", "bps"), [("lambda", 2.028965), ("rain", 1.237204), ("alice", 2.639887)]
)
def test_the_held_out_half_has_the_reference_score(visit, source, bps):
    app = visit(f"model?source={source}&model=other&model_k=2&model_alpha=1")
    assert app.figures[0].data[1].y[2] == pytest.approx(bps, abs=1e-6)
    assert f"**{bps:.3f} on the held-out part**" in app.text
    found = python_of(app)
    assert np.transpose(found["scores"]) == pytest.approx(
        np.array([line.y for line in app.figures[0].data]), abs=1e-6
    )


def test_a_links_snippet_is_scored_under_both_sequences_by_name(visit):
    assert "verdict" not in visit("model?model=other&against=simulated").frame
    app = visit("model?source=alice&model=other&held_out=30&snippet=Said the Queen!")
    bits = python_of(app)["result"].to_frame().set_index("reference").bits
    assert f"**“{bits.idxmin()}” fits best**, {bits.max() - bits.min():.1f} bits ahead" in app.text
    assert list(bits.index) == ["the first 70%", "the last 30%"]
    assert "Type a text" in app.tell(values={"snippet": ""}).text


def test_a_held_out_part_keeps_its_segments(visit, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    app = pasted(visit, panel("abcdefg"), "model=other&held_out=35")
    scores = [score for _, score in python_of(app)["scores"]]
    assert scores == pytest.approx(app.figures[0].data[1].y, abs=1e-6)


def test_other_data_with_a_few_new_symbols_is_taken_and_with_many_is_refused(visit):
    text = str(fcm_core.example("alice").head(3_000)).replace("z", "s").replace("q", "k")
    app = pasted(visit, text, "model=other&against=alice")
    assert "Only the second sequence has" in app.text and "on the other data" in app.text
    assert "cannot read Rain in Seattle" in visit("model?model=other&against=rain").text


def test_a_link_never_carries_a_users_data(visit):
    app = pasted(visit, "secret plans secret aims secret plans open aims\n" * 9)
    typed(typed(app.click("transition-table", 1), "find", "secret"), "context", "secret")
    assert "After “secret”" in app.text
    app.test.button_group(key="model").set_value("other")
    assert app.run().test.query_params == {"source": "paste", "model": "other"}
    assert not visit("model?model=other&against=upload&snippet=AB").parts("passage")


@pytest.mark.parametrize("question", QUESTIONS)
def test_a_users_text_stays_text(visit, question):
    states = itertools.islice(itertools.cycle(["<u>x", "**$y$**", "<u>x", "[z](w)"]), 240)
    table = "id,state\n" + "".join(f"<i>{i // 40},{state}\n" for i, state in enumerate(states))
    app = pasted(visit, table, f"model={question}")
    assert "6 segments" in app.press("One series for each").text
    raw = [one.value for one in (*app.test.markdown, *app.test.caption)]
    figures = json.dumps([chart["figure"] for chart in app.charts.values()])
    assert "&#60;u&#62;x" in figures or question == "other"  # whose chart names no symbol
    assert not re.search(r"<[ui]>|\$y\$|\[z\]\(", "".join(raw) + figures.replace("[z](", ""))


@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize("moved", ["", "&model_k=4&model_alpha=0.5"])
def test_noise_shows_no_pattern(visit, question, moved):
    app = visit(f"model?k=0&alpha=1000000&length=10000&model={question}{moved}")
    assert "cannot be told from random" in app.text
    assert not re.search("likeliest symbol|changes after|unlike the rest|does best", app.text)
    if question == "surprise":
        assert app.figures[0].layout.yaxis.rangemode == "tozero"


@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize(("k", "alpha"), [(0, 0), (1, 0), (20, 0), (20, "fitted"), (2, 10**6)])
def test_the_ends_give_answers(visit, question, k, alpha):
    query = f"model={question}&model_k={k}&model_alpha={alpha}&zoom=1&around=9999&rank=99"
    assert visit(f"model?length=100&alphabet_size=26&table_page=99&{query}").figures
    for text in ("AA", ">a\nACGT\n>b\nAC\n>c\nT"):
        app = pasted(visit, text, query)
        assert app.figures and not app.test.error


@pytest.mark.slow
@pytest.mark.parametrize("question", QUESTIONS)
def test_the_widest_sequence_sends_little(visit, question):
    states = np.random.default_rng(0).integers(256, size=2_500)
    text = "day,state\n" + "".join(f"{i},{'状' * 30}{state}\n" for i, state in enumerate(states))
    app = pasted(visit, text, f"model={question}&model_k=20&model_alpha=0.1&max_order=20")
    assert "256 symbols" in app.text
    assert 0 < len(json.dumps(app.charts, separators=(",", ":"))) < 200_000


def test_a_long_sequence_waits_for_the_sliders_release_and_a_short_one_does_not(visit):
    for length, waits in ((100_000, False), (500_000, True)):
        app = visit(f"model?length={length}").slide("Model's k", 1, held=True)
        assert all("later" in part for part in app.frame.values()) == waits
        assert waits or len(rows(app)) == 4
        assert len(rows(app.slide("Model's k", 1))) == 4


@pytest.mark.parametrize("question", QUESTIONS)
def test_too_large_a_table_names_the_limit_and_the_way_round(visit, monkeypatch, question):
    monkeypatch.setattr(fitted, "MOST_WINDOWS", 700)
    text = visit(f"model?length=1777&model_k=6&model={question}").text
    assert "the first 700 symbols" in text and "fcm-lab model FILE" in text


def test_the_report_has_the_table_and_the_profile():
    genome = fcm_core.example("lambda")
    html = report_html("lambda", genome, fcm_core.analyze(genome), fcm_core.rivals(genome))
    frame = json.loads(re.search('id="frame">(.*?)</script>', html)[1])
    table, along = (frame[name]["figure"] for name in ("transition-table", "bits-along"))
    rows = fcm_core.fit(genome).to_frame()
    shares = rows.nlargest(16, rows.columns[1]).iloc[:, 2:].to_numpy()
    assert np.array(table["data"][0]["z"]) == pytest.approx(shares, abs=1e-4)
    assert along["data"] and "The sequence changes after 22," in html


def test_a_held_out_part_has_no_say_in_k_or_alpha(visit):
    app, rain = visit("model?source=rain&model=other&held_out=95"), fcm_core.example("rain")
    model = fcm_core.fit(rain.head(len(rain) // 20))
    assert (app.sliders["Model's k"]["value"], fcm_core.fit(rain).k) == (model.k, 2) == (0, 2)
    for one in (app, visit("model?source=rain&model=other&held_out=95&against=upload")):
        assert "At k = 0" in one.text and "**1.585 on the held-out part**" in one.text
    alpha = fcm_core.fit_alpha(rain.head(len(rain) // 20), 1).alpha
    assert python_of(app.slide("Model's k", 1))["models"][1].alpha == pytest.approx(alpha)


def test_an_end_state_is_called_one_and_is_drawn(visit):
    app = pasted(visit, "home > list > paid\nhome > list > home > exit\n" * 20, "model_k=1")
    text = typed(app, "context", "paid").text
    assert "“paid” was seen 20 times, but **only where a series ends**" in text
    assert "never seen" not in text
    circles = app.charts["state-diagram"]["figure"]["data"][-1]
    assert sorted(circles["text"]) == ["exit", "home", "list", "paid"]
    assert "paid, only ever at an end" in circles["hovertext"]


def test_one_absorbing_chain_holds_no_odd_series_at_rest_or_in_a_drag(visit):
    rows = sources.panel(sources.ABSORBING, 100, 500, 0).symbols.reshape(100, 500)
    text = "".join(">s\n" + "".join("ACGT"[one] for one in row) + "\n" for row in rows)
    app = pasted(visit, text, "model=surprise")
    assert "**No series stands out**" in app.text
    assert app.slide("Model's k", 0, held=True).frame["sentence"]["later"]
    assert "beyond chance" not in json.dumps(app.charts)
    assert "**No series stands out**" in app.slide("Model's k", 0).text


def test_a_charts_title_is_plain_text_where_it_is_taken_away(visit):
    table = "day,state\n" + "".join(f"{i},{'R&D 50%' if i % 3 else 'off'}\n" for i in range(60))
    app = pasted(visit, table, "model_k=1")
    app.test.session_state["take_away"] = True
    assert "After “R&D 50%”" in app.run().text.splitlines()
    assert "After “R&D 50%”" in [data["title"] for _, data in app.parts("pictures")]
