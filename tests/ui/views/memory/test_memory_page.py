import csv
import io
import re
from dataclasses import replace

import numpy as np
import pytest

import fcm_core
from fcm_core.rivalry.kinds import KINDS
from fcm_core.rivalry.tables import covariate_tables
from fcm_plot.charts import rivals as drawn
from fcm_ui.data import contests, limits
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import LATER
from fcm_ui.views.compare import parts as compare
from fcm_ui.views.memory import files, words

TWISTED = "k=1&length=3000&twist="


def rows(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


@pytest.mark.parametrize(
    ("twist", "title"),
    [
        ("changes", "4 pieces"),
        ("period", "7 phases"),
        ("lag", "by the symbol 8 back"),
        ("groups", "Each group's table"),
        ("dwell", "How long a symbol lasts"),
    ],
)
def test_a_twist_is_named_and_drawn(visit, twist, title):
    app = visit(f"memory?{TWISTED}{twist}")
    savings, picture = app.figures
    assert savings.data[0].customdata[0] == twist
    assert title in picture.layout.title.text
    assert re.search(r"That is the twist: .*\d.*, and the order underneath is 1\.", app.text)


def test_misread_symbols_show_the_table_as_measured_beside_the_one_underneath(visit):
    app = visit("memory?k=2&length=30000&twist=hidden")
    assert re.search(
        r"order 2 with (19|20|21)% of its symbols misread.*That is the twist", app.text
    )
    sequence = fcm_core.simulate(2, 0.3, 30_000, seed=1, twist="hidden")
    best, symbols, counts = fcm_core.rivals(sequence).best, sequence.symbols, np.zeros((16, 4))
    np.add.at(counts, (4 * symbols[:-2] + symbols[1:-1], symbols[2:]), 1)
    measured, underneath = np.reshape(
        drawn.picture(sequence, best).numbers["probability"], (2, 16, 4)
    )
    assert measured == pytest.approx(counts / counts.sum(axis=1, keepdims=True))
    assert underneath == pytest.approx(best.model.transitions)


def test_where_misread_cannot_reach_the_page_says_so(visit):
    text = visit("memory?k=2&alphabet_size=20&length=3000&twist=hidden").text
    assert "at k = 2. The rival for that goes only up to k = 1 with 20 symbols." in text


@pytest.mark.parametrize(
    ("twist", "amount", "truly"),
    [("period", 365, "repeat every 365 symbols"), ("changes", 4, "changes 4 times")],
)
def test_the_right_cause_with_a_wrong_amount_is_not_the_twist(twist, amount, truly):
    sequence = fcm_core.simulate(1, 0.3, 3000, seed=1, twist=twist)
    other = replace(sequence, truth=replace(sequence.truth, amount=amount))
    text = words.against_the_truth(fcm_core.rivals(sequence, 2), other)
    assert "not the right amount" in text and truly in text and "is the twist" not in text


def test_a_click_on_a_bar_chooses_the_picture_and_goes_in_the_link(visit):
    app = visit("memory?source=rain").click("savings", "hidden")
    assert "The hidden states" in app.figures[1].layout.title.text
    assert app.test.query_params["rival"] in ("hidden", ["hidden"])
    assert "does not pay here" in app.text
    assert "“Groups of series” does not apply" in visit("memory?source=rain&rival=groups").text


@pytest.mark.parametrize("query", ["k=1&length=3000", "source=rain", "source=rain&rival=groups"])
def test_where_no_rival_wins_the_picture_is_of_the_order(visit, query):
    app = visit(f"memory?{query}")
    savings, picture = app.figures
    order = re.search(r"k = (\d) is best, and \*\*it stands", app.text)[1]
    assert picture.layout.title.text.startswith(f"Order {order}: what follows")
    lengths = savings.data[0].x  # no loss is cut short, so each bar is longer than the last
    assert all(np.diff(lengths) < 0) and min(lengths) > savings.layout.xaxis.range[0]


def test_other_pages_say_in_a_few_words_that_an_order_stands(visit):
    line = visit("compare?source=rain").frame["rivals"]["html"]
    assert re.sub("<[^>]*>", "", line).strip() == (
        "Order 2 stands against its rivals. Is it really memory?"
    )


@pytest.mark.parametrize("text", ["AB", "AAAA", "AABBA", ">x\nAC\n>y\nC\n>z\nAA"])
def test_the_least_sequences_get_a_sentence(visit, text):
    app = visit("memory?source=paste")
    app.test.text_area(key="pasted").set_value(text)
    assert re.search("it stands|No rival to the order applies", app.run().text)


@pytest.mark.parametrize(
    "rows",
    [["AB"], ["AABBA"], ["AC", "C", "AA"], ["A", "B", "A"], ["ABCDEFGHIJKLMNOPQRST" * 3] * 9],
)
@pytest.mark.parametrize("narrow", [False, True])
def test_every_rival_has_a_picture_however_little_there_is(rows, narrow):
    sequence = fcm_core.as_sequence(list(map(list, rows)))
    labels = ["<b>x", *["y"] * (len(rows) - 1)] if len(rows) > 1 else None
    for rival in fcm_core.rivals(sequence, groups=labels).tried:
        chart = drawn.picture(sequence, rival, narrow)
        assert "<b>x" not in str(chart.figure())
        assert len({len(list(column)) for column in chart.numbers.values()}) <= 1


def test_a_pictures_tables_are_the_counts_in_each_phase():
    sequence = fcm_core.simulate(2, 0.3, 3000, 3, seed=1, twist="period", amount=5)
    tables, symbols = covariate_tables(sequence, fcm_core.rivals(sequence).best), sequence.symbols
    expected = np.zeros((5, 3, 3, 3), int)
    np.add.at(expected, (np.arange(2, 3000) % 5, symbols[:-2], symbols[1:-1], symbols[2:]), 1)
    assert tables.contexts.tolist() == [[a, b] for a in range(3) for b in range(3)]
    assert np.array_equal(tables.counts, expected.reshape(5, 9, 3))


def test_geometric_stays_lie_on_their_curve():
    sequence = fcm_core.chain([[0.9, 0.1], [0.4, 0.6]]).simulate(50_000, seed=1)
    dwell = next(rival for rival in fcm_core.rivals(sequence, 1).tried if rival.name == "dwell")
    numbers = drawn.picture(sequence, dwell).numbers
    assert numbers["geometric"][:2] == pytest.approx([0.25, 0.165], abs=0.01)
    assert numbers["share"] == pytest.approx(numbers["geometric"], abs=0.015)


@pytest.mark.parametrize("page", ["overview", "compare", "model"])
def test_an_announced_order_is_followed_by_the_rivals_unless_it_is_plain(visit, page):
    line = visit(f"{page}?{TWISTED}period").frame["rivals"]["html"].replace("\u00a0", " ")
    assert re.search(r'a period of 7 with order 1 explains it in [\d,]+ fewer.*"/memory"', line)
    assert "rivals" not in visit(f"{page}?k=1&length=3000").frame


def test_the_first_frame_does_not_wait_for_the_rivals():
    scene = Scene({"twist": "lag", "length": 777})
    frames = compare.parts(scene)
    assert next(frames)["rivals"] is LATER and contests.known(scene.view) is None
    assert "/memory" in list(frames)[-1]["rivals"].text


def test_a_server_says_how_much_its_rivals_saw(visit, monkeypatch):
    monkeypatch.setattr(limits, "RIVAL_SYMBOLS", 500)
    assert "saw the first 500 symbols" in visit("memory?length=1234&twist=dwell").text


def test_the_downloads_carry_a_version_and_keep_names_as_text():
    fasta = "".join(f">={n}\n{'AAAC' * 20 if n % 2 else 'GTTT' * 20}\n" for n in range(4))
    sequence = fcm_core.read_sequence(fasta.encode())
    made = {
        name: rows(make())
        for name, make in files.offered(sequence, fcm_core.rivals(sequence)).values()
    }
    assert [(row["series"], row["length"]) for row in made["groups.csv"]] == [
        (f"'={n}", "80") for n in range(4)
    ]
    assert list(made["groups.csv"][0]) == [
        "series",
        "length",
        "group",
        "k",
        "saving",
        "format_version",
    ]
    assert list(made["change-points.csv"][0]) == [
        "change",
        "after",
        "k",
        "saving",
        "format_version",
    ]
    assert {row["format_version"] for table in made.values() for row in table} == {"1"}


def test_every_rival_can_be_asked_for(visit):
    assert len(visit("memory?source=rain").test.selectbox(key="rival").options) == len(KINDS) + 1


def test_lambdas_kappa_leaves_the_boxes_of_its_model(visit):
    app = visit("dependence?source=lambda&boxes=model&replicates=20")
    assert re.search(r"It has missed something.* κ at lags 6 and 9\.", app.text)
    assert app.figures[0].data[0].name == "20 draws of the model"
    assert "No curve lies far" in visit("dependence?source=careers&boxes=model&replicates=50").text
