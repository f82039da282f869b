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
            rows[:, column:] = field.sub(rows[:, column:], field.mul(rows[:, column, None], pivot_row))
            rows[rank, column:] = pivot_row
            pivots.append(column)
    return rows[: len(pivots)], pivots
