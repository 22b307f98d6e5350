import pytest

from fcm_core import InputError
from fcm_core.measures.replication import EXCESS_COST
from fcm_core.study.designs import Features, Recovery


def test_a_rows_work_is_its_mean_length_and_an_overhead():
    """A shared server's limit rests on it."""
    assert Features(length=500).row_work == 10_500
    assert Recovery(lengths=(1000, 3000)).row_work == 12_000
    assert Recovery(lengths=(1000, 3000), cutoff=True).row_work == 12_000 * EXCESS_COST


@pytest.mark.parametrize(
    ("symbols", "parts"), [(1, [[3], [4], [5], [6], [7]]), (25_000, [[3, 4], [5, 6], [7]])]
)
def test_tasks_share_out_the_remaining_rows_by_their_work(symbols, parts):
    design = Recovery(lengths=(1000, 3000), sequences=4)
    assert list(map(list, design.tasks(3, symbols))) == parts


def test_the_values_of_alpha_reach_both_ends_and_are_not_too_many():
    design = Features(alpha_min=0.1, alpha_max=0.7, alpha_step=0.2)
    assert design.alphas.tolist() == [0.1, 0.3, 0.5, 0.7]
    assert Features(alpha_step=1e-4).alphas.size == 10_001
    with pytest.raises(InputError, match="at most 10,001 values"):
        Features(alpha_step=9e-5)


def test_one_length_needs_no_list():
    assert Recovery(lengths=1e3) == Recovery(lengths=[1000, 1000])
