import pytest

import fcm_core


def test_a_tree_whose_alpha_is_not_identified_predicts_as_laplace_does():
    tree = fcm_core.context_tree(fcm_core.as_sequence("A", alphabet="AB"))
    assert (tree.alpha, tree.to_frame()["P(A)"].tolist()) == (None, [pytest.approx(2 / 3)])
