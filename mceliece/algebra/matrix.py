"""Matrices over a table-based field."""

from __future__ import annotations

import numpy as np

from mceliece.algebra import bit_matrix
from mceliece.algebra.field import Elements, Field


def row_reduce(field: Field, matrix: Elements) -> tuple[Elements, list[int]]:
    """Return the reduced row echelon form without its zero rows, and each row's pivot column."""
    if field.order == 2:
        bits, pivots = bit_matrix.row_reduce(matrix.astype(np.uint8))
        return bits.astype(np.uint16), pivots
    rows, pivots = matrix.copy(), []
    for column in range(rows.shape[1]):
        rank = len(pivots)
        (candidates,) = rows[rank:, column].nonzero()
        if len(candidates):
            found = rank + candidates[0]
            pivot_row = field.div(rows[found, column:], rows[found, column])
            rows[found] = rows[rank]
            (used,) = rows[:, column].nonzero()
            multiples = field.mul(field.neg(rows[used, column, None]), pivot_row)
            rows[used, column:] = field.add(rows[used, column:], multiples)
            rows[rank, column:] = pivot_row
            pivots.append(column)
    return rows[: len(pivots)], pivots


def multiply(field: Field, a: Elements, b: Elements) -> Elements:
    """The matrix product a·b."""
    if field.order == 2:
        return bit_matrix.multiply(a.astype(np.uint8), b.astype(np.uint8)).astype(np.uint16)
    product = np.zeros((len(a), b.shape[1]), np.uint16)
    for column, row in zip(a.T, b, strict=True):
        product = field.add(product, field.mul(column[:, None], row))
    return product
