"""The standard's FieldOrdering: the permutation π, and the support that it stands for."""

from __future__ import annotations

import numpy as np

from mceliece.algebra.field import Elements, Indices
from mceliece.parameters import ParameterSet


def field_ordering(ordering: bytes) -> Indices | None:
    """π lists the indices of the 32-bit integers by rising value. Two equal ones are a failure."""
    a = np.frombuffer(ordering, "<u4")
    pi = np.argsort(a)
    return pi if np.diff(a[pi]).all() else None


def support(params: ParameterSet, pi: Indices) -> Elements:
    """α_j is π(j) with its m bits reversed."""
    alpha = np.zeros(params.n, np.intp)
    for bit in range(params.m):
        alpha = alpha << 1 | pi[: params.n] >> bit & 1
    return alpha.astype(np.uint16)
