"""Matrices over GF(2). They come and go as arrays of 0 and 1, and are packed for the work."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Bits: TypeAlias = NDArray[np.uint8]
_Words: TypeAlias = NDArray[np.uint64]


def pack(bits: Bits) -> NDArray[np.uint8]:
    """Put bit i of each row into bit i mod 8 of byte i div 8."""
    return np.packbits(bits, axis=-1, bitorder="little")


def unpack(octets: NDArray[np.uint8], length: int) -> Bits:
    """The first `length` bits of each packed row."""
    return np.unpackbits(octets, axis=-1, count=length, bitorder="little")


def _words(bits: Bits) -> _Words:
    octets = pack(bits)
    words = np.zeros((len(bits), -(-octets.shape[1] // 8)), np.uint64)
    words.view(np.uint8)[:, : octets.shape[1]] = octets
    return words


def _all_sums(rows: _Words) -> _Words:
    """Entry i is the sum of the rows that the bits of i select."""
    sums = np.zeros((1 << len(rows), rows.shape[1]), np.uint64)
    for i, row in enumerate(rows):
        np.bitwise_xor(sums[: 1 << i], row, out=sums[1 << i : 2 << i])
    return sums


def _independent(octets: NDArray[np.uint8]) -> tuple[list[int], list[int]]:
    """Return the indices of a basis among these 8-bit rows, and the pivot columns of their span."""
    indices: list[int] = []
    by_lowest_bit: dict[int, int] = {}
    for index in octets.nonzero()[0]:
        octet = int(octets[index])
        while (lowest := octet & -octet) in by_lowest_bit:
            octet ^= by_lowest_bit[lowest]
        if octet:
            by_lowest_bit[lowest] = octet
            indices.append(int(index))
            if len(indices) == 8:
                break
    return indices, sorted(lowest.bit_length() - 1 for lowest in by_lowest_bit)


def row_reduce(matrix: Bits) -> tuple[Bits, list[int]]:
    """Return the reduced row echelon form without its zero rows, and each row's pivot column.

    Eight columns are cleared at a time, from a table of all sums of their pivot rows.
    """
    rows = _words(matrix)
    octets = rows.view(np.uint8)
    pivots: list[int] = []
    for byte in range(octets.shape[1]):
        rank = len(pivots)
        indices, columns = _independent(octets[rank:, byte])
        if not indices:
            continue
        for target, index in enumerate(indices, rank):
            rows[[target, rank + index]] = rows[[rank + index, target]]
        pivot_rows, start = slice(rank, rank + len(indices)), byte // 8
        sums = _all_sums(rows[pivot_rows, start:])
        units = [1 << column for column in columns]
        mask = sum(units)
        sum_with = np.zeros(256, np.intp)
        sum_with[sums.view(np.uint8)[:, byte % 8] & mask] = np.arange(len(sums))
        rows[:, start:] ^= sums[sum_with[octets[:, byte] & mask]]
        rows[pivot_rows, start:] = sums[sum_with[units]]
        pivots += [8 * byte + column for column in columns]
    return unpack(octets[: len(pivots)], matrix.shape[1]), pivots
