"""Replicates from a fitted model show what it has missed."""

import numpy as np
import pytest

import fcm_core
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


@pytest.mark.parametrize("model", [2, fcm_core.fit("ABC", 0)])
def test_another_kind_of_model_is_refused(model):
    with pytest.raises(fcm_core.InputError, match="The model must"):
        fcm_core.replicates("ABAB", max_lag=1, model=model)
