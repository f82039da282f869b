"""The standard's FixedWeight and Encode."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from mceliece.algebra.bit_matrix import Bits, pack
from mceliece.backends.reference.goppa_polynomial import read_elements
from mceliece.parameters import ParameterSet


def fixed_weight(params: ParameterSet, draw: bytes) -> Bits | None:
    """e has its ones at the first t values below n. Too few, or a repeat among them, is a failure."""
    values = read_elements(params, draw)
    e = np.zeros(params.n, np.uint8)
    e[values[values < params.n][: params.t]] = 1
    return e if np.count_nonzero(e) == params.t else None


def encode(T: NDArray[np.uint8], e: Bits) -> Bits:
    """(I | T)·e, for a T with packed rows."""
    head, tail = e[: len(T)], pack(e[len(T) :])
    (used,) = tail.nonzero()
    sums = np.bitwise_xor.reduce(T[:, used] & tail[used], axis=1)
    syndrome: Bits = head ^ np.bitwise_count(sums) & 1
    return syndrome
