"""Messages as sets of w positions: the set c₁ < … < c_w stands for the number Σ C(cᵢ, i)."""

from __future__ import annotations

import bisect
from math import comb

import numpy as np

from mceliece.algebra.bit_matrix import Bits, pack, unpack


def capacity(n: int, w: int) -> int:
    """The number of bits that a vector of length n and weight w holds."""
    return comb(n, w).bit_length() - 1


def encode(message: Bits, n: int, w: int) -> Bits:
    """The vector of weight w for a message of `capacity` bits, whose first is the least significant."""
    number = int.from_bytes(pack(message).tobytes(), "little")
    vector = np.zeros(n, np.uint8)
    for i in range(w, 0, -1):
        position = bisect.bisect(range(n), number, key=lambda c: comb(c, i)) - 1
        vector[position] = 1
        number -= comb(position, i)
    return vector


def decode(vector: Bits) -> Bits | None:
    """The message of a vector, or None if no message has it."""
    positions = np.flatnonzero(vector).tolist()
    bits = capacity(len(vector), len(positions))
    number = sum(comb(position, i) for i, position in enumerate(positions, 1))
    if number >> bits:
        return None
    return unpack(np.frombuffer(number.to_bytes(bits // 8 + 1, "little"), np.uint8), bits)
