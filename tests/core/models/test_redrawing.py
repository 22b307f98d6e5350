"""Replicates from a fitted model show what it has missed."""

import re
from pathlib import Path

import numpy as np
import pytest

import fcm_core
from fcm_core.sequences import seeds
from tests import sources


def test_lambdas_codons_leave_the_boxes_of_its_model():
    phage = fcm_core.example("lambda")
    kappa = fcm_core.cohen_kappa(phage)
    drawn = fcm_core.replicates(phage, 20, model=fcm_core.fit(phage)).cohen_kappa
    inside = (drawn.min(axis=0) < kappa) & (kappa < drawn.max(axis=0))
    assert inside[:3].all()
    assert not inside[[5, 8]].any()


def test_a_chains_own_curve_stays_in_them_and_they_do_not_depend_on_the_count():
    panel = sources.panel(sources.STICKY, 100, 50, seed=0)
    few, many = (fcm_core.replicates(panel, n, 5, model=fcm_core.fit(panel, 1)) for n in (3, 30))
    assert fcm_core.cohen_kappa(panel, 5) == pytest.approx(many.cohen_kappa.mean(axis=0), abs=0.02)
    assert np.array_equal(few.pami, many.pami[:3])


class Alternating:
    def simulate(self, length, seed):
        return ("AB" * length)[seed % 2 :][:length]


def test_a_table_and_a_tree_give_their_own_curves():
    weather = fcm_core.chain({"sun": {"sun": 9, "rain": 1}, "rain": {"sun": 5, "rain": 5}})
    drawn = fcm_core.as_sequence(str(weather.simulate(20_000, seed=1)).split())  # rain comes first
    for model in (weather, fcm_core.context_tree(drawn)):
        kappa = fcm_core.replicates(drawn, 10, 3, model=model).cohen_kappa
        assert kappa.mean(axis=0) == pytest.approx([0.4, 0.16, 0.064], abs=0.02)
        assert kappa.std(axis=0).all()


def test_an_absorbing_table_starts_each_series_where_the_real_one_started():
    table = fcm_core.chain([[1, 1], [0, 1]])
    panel = fcm_core.as_sequence([list("AABB")] * 2_000)
    drawn = table._redrawing(panel)(np.random.default_rng(0).random(len(panel)))
    assert drawn.symbols.reshape(-1, 4).mean(axis=0) == pytest.approx(
        [0, 0.5, 0.75, 0.875], abs=0.04
    )


def test_any_object_that_simulates_will_do_and_segments_keep_their_lengths():
    panel = fcm_core.as_sequence([list("AABB")] * 30)
    found = fcm_core.replicates(panel, 2, 3, model=Alternating())
    assert found.cohen_kappa == pytest.approx(np.array([[-1, 1, -1]] * 2))


@pytest.mark.parametrize("model", [2, "tree"])
def test_what_cannot_simulate_is_refused(model):
    with pytest.raises(fcm_core.InputError, match="The model must be one that simulates"):
        fcm_core.replicates("ABAB", max_lag=1, model=model)


def test_a_model_of_other_symbols_is_refused():
    with pytest.raises(fcm_core.InputError, match="does not know 'A', 'B'"):
        fcm_core.replicates("ABAB", max_lag=1, model=fcm_core.fit("XY", 0))


def test_no_seed_of_a_user_feeds_a_stream_that_numpy_may_change():
    """The files named take no seed: they use one only to start a search or to estimate a limit."""
    files = Path(fcm_core.__file__).parent.parent.glob("fcm_*/**/*.py")
    unpromised = re.compile(r"default_rng|random\.Generator")
    found = {file.stem for file in files if unpromised.search(file.read_text("utf-8"))}
    assert found <= {"significance", "groups", "hidden", "periods", "rivals"}


def test_the_streams_are_pinned():
    assert next(seeds.pcg_uniforms(5, 2)).tolist() == [0.8050029237453802, 0.8079407897364937]
    batches = seeds.pcg_integers(5, 3 * 2**30, 3)  # a quarter of the draws are rejected
    assert [next(batches).tolist() for _ in range(2)] == [
        [2593095922, 72971127, 2602559451],
        [1659979823, 2030125912, 3155266737],
    ]
    assert seeds.frozen_stream(5).permutation(6).tolist() == [1, 4, 2, 3, 5, 0]
