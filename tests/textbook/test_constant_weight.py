from itertools import combinations

import numpy as np
import pytest

from mceliece.textbook import constant_weight


@pytest.mark.parametrize(("n", "w"), [(3, 1), (8, 1), (8, 7), (9, 4), (12, 5)])
def test_messages_number_the_sets_in_colexicographic_order(n, w):
    sets = sorted(combinations(range(n), w), key=lambda positions: positions[::-1])
    bits = constant_weight.capacity(n, w)
    assert 2**bits <= len(sets) < 2 ** (bits + 1)
    for number, positions in enumerate(sets):
        vector = np.isin(range(n), positions).astype(np.uint8)
        if number < 2**bits:
            message = np.array([number >> i & 1 for i in range(bits)], np.uint8)
            assert np.array_equal(constant_weight.encode(message, n, w), vector)
            assert np.array_equal(constant_weight.decode(vector), message)
        else:
            assert constant_weight.decode(vector) is None
