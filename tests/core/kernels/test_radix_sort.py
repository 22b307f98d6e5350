import numpy as np
import pytest

from fcm_core.kernels import radix_sort


@pytest.mark.parametrize("bits", [1, 5, 11, 12, 22, 55, 64])
@pytest.mark.parametrize("size", [1, 2, 50, 5000, 140_000])
def test_radix_sort_matches_numpy(bits, size):
    keys = np.random.default_rng(size).integers(2**bits, size=size, dtype=np.uint64)
    expected = np.sort(keys)
    radix_sort.sort(keys, np.empty_like(keys), bits)
    assert np.array_equal(keys, expected)
