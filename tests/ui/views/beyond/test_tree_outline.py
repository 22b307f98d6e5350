import numpy as np
import pytest

import fcm_core
from fcm_ui.views.beyond import tree_outline
from tests.cases import random_case


def reached(tree, path=(), skipped=0):
    """Every leaf that clicks lead to. Each screen must fit, and hold all that is below its top."""
    top = tree_outline.walk(tree, path)[-1]
    assert top.path == path
    tree_outline.unfold(tree, top, skipped)
    rows = top.rows()
    assert len(rows) <= tree_outline.ROWS
    assert skipped or np.array_equal(sum(row.counts for row in rows), top.counts)
    for row in rows:
        yield from [row] if row.is_leaf else reached(tree, row.path, row.skipped)


@pytest.mark.parametrize("seed", range(25))
def test_clicks_reach_every_leaf_once(seed):
    tree = fcm_core.context_tree(random_case(seed)[2], 8, beta=(0.5, 0.001)[seed % 2])
    found = [(tree_outline.spelled(tree, leaf.path), leaf.total) for leaf in reached(tree)]
    frame = tree.to_frame()
    contexts = frame["context"].str.replace(r"^(\^ ?)+\^", "^", regex=True)
    assert sorted(found) == sorted(zip(contexts, frame["count"], strict=True))


def test_depths_leave_out_the_leaves_of_a_start():
    leaves, shares, starts = tree_outline.leaf_depths(fcm_core.context_tree("AAB" * 20, 3))
    assert (leaves.tolist(), starts) == ([0, 1, 2, 0], 2)
    assert shares * 60 == pytest.approx([0, 19, 39, 0])
