import itertools

import numpy as np
import pytest

import fcm_core
import fcm_plot
from fcm_core.sequences.twists import TWISTS
from fcm_plot.charts import rivals
from fcm_plot.text.labels import context_ticks, symbol_labels

JOBS = ("Employed full-time", "Employed part-time", "Unemployed since May")


@pytest.mark.parametrize("seed", range(50))
def test_no_two_names_or_contexts_share_a_label(seed):
    draw = np.random.default_rng(seed)
    pieces = ["Employed", " ", "-", "a", "b", "10", "11", "\t", "\x07", "x" * 30, "…"]
    names = tuple({"".join(draw.choice(pieces, draw.integers(1, 6))): 0 for _ in range(12)})
    for longest in (8, 10, 24):
        assert len(set(symbol_labels(names, longest))) == len(names)
    contexts = np.array(list(itertools.product(range(3), repeat=1 + seed % 3)))
    assert len(set(context_ticks(JOBS, contexts, 10 + seed % 15))) == len(contexts)


def test_a_label_keeps_the_word_that_differs_and_a_short_name_stays():
    assert symbol_labels(("waiting_room_10", "waiting_room_11", "A"), 8) == ("wa…10", "wa…11", "A")


@pytest.mark.parametrize("twist", ["changes", "period", "lag", "groups", "hidden"])
def test_a_rivals_picture_tells_long_names_apart_and_its_numbers_have_them_whole(twist):
    drawn = fcm_core.simulate(1, 0.3, 4_000, 3, seed=1, twist=twist)
    sequence = drawn.with_symbols(drawn.symbols, JOBS)
    tried = {rival.name: rival for rival in fcm_core.rivals(sequence, 2).tried}
    chart = rivals.picture(sequence, tried[TWISTS[twist].rival])
    assert "…" not in str(chart.numbers) and "Employed" in str(chart.numbers)
    if ticks := chart.x.get("ticktext"):
        assert len(set(ticks)) == 3 and len(set(chart.y["ticktext"])) == len(chart.y["ticktext"])
    lines = [trace["name"] for trace in chart.traces if "name" in trace]
    assert len(set(lines)) == len(lines)


def test_a_models_table_tells_long_names_apart():
    drawn = fcm_core.simulate(2, 1, 500, 3, seed=1)
    layout = fcm_plot.transitions(fcm_core.fit(drawn.with_symbols(drawn.symbols, JOBS), 2)).layout
    assert (len(set(layout.xaxis.ticktext)), len(set(layout.yaxis.ticktext))) == (3, 9)


@pytest.mark.parametrize("narrow", [False, True])
def test_a_groups_head_keeps_its_count_of_series_however_many_tables_there_are(narrow):
    sequence = fcm_core.simulate(1, 0.3, 7_200, 2, seed=1, twist="groups", amount=6)
    groups = [f"The patients of ward {number % 6}" for number in range(72)]
    tried = {rival.name: rival for rival in fcm_core.rivals(sequence, 1, groups).tried}
    heads = [one["text"] for one in rivals.picture(sequence, tried["given groups"], narrow).labels]
    assert len(set(heads)) == len(heads) > 2 and all(head.endswith(" (12)") for head in heads)
