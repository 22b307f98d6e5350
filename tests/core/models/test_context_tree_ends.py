import pytest

import fcm_core


def test_a_tree_whose_alpha_is_not_identified_predicts_as_laplace_does():
    tree = fcm_core.context_tree(fcm_core.as_sequence("A", alphabet="AB"))
    assert (tree.alpha, tree.to_frame()["P(A)"].tolist()) == (None, [pytest.approx(2 / 3)])


@pytest.mark.parametrize("names", [("job", "no job"), ("a,b", 'say "c"'), ("up", "down"), "AB"])
def test_a_tree_writes_its_contexts_as_the_fitted_model_writes_and_reads_them(names):
    sequence = [names[0], names[0], names[1]] * 20
    leaves, model = fcm_core.context_tree(sequence).to_frame(), fcm_core.fit(sequence, 2)
    leaves = leaves[~leaves.context.str.contains("^", regex=False)]
    assert set(leaves.context[leaves.depth == 2]) < set(model.to_frame().context)
    assert [model.predict(context).count for context in leaves.context] == list(leaves["count"])
