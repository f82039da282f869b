"""The standard's Irreducible: a random Goppa polynomial, as the minimal polynomial of a random β."""

from __future__ import annotations

import numpy as np

from mceliece.algebra.field import Elements, Field, finite_field
from mceliece.algebra.matrix import row_reduce
from mceliece.algebra.polynomial import Polynomial
from mceliece.algebra.residues import Residues
from mceliece.parameters import EXTENSION_MODULI, FIELD_MODULI, ParameterSet


def field_of(params: ParameterSet) -> Field:
    """GF(2^m) as the standard represents it."""
    return finite_field(2, FIELD_MODULI[params.m])


def read_elements(params: ParameterSet, data: bytes) -> Elements:
    """The low m bits of each 16-bit integer."""
    elements: Elements = np.frombuffer(data, "<u2") & ((1 << params.m) - 1)
    return elements


def monic(params: ParameterSet, low_coefficients: Elements) -> Polynomial:
    """x^t plus the polynomial with these t coefficients."""
    return Polynomial(field_of(params), np.append(low_coefficients, 1))


def irreducible(params: ParameterSet, polynomial: bytes) -> Polynomial | None:
    """Solve Σ g_i β^i = β^t in GF(q)[y]/F(y). A minimal polynomial of lower degree is a failure."""
    field, t = field_of(params), params.t
    F = monic(params, np.array([EXTENSION_MODULI[t].get(i, 0) for i in range(t)], np.uint16))
    ring, beta = Residues(F), Polynomial(field, read_elements(params, polynomial))
    powers = [Polynomial(field, [1])]
    for _ in range(t):
        powers.append(ring.mul(powers[-1], beta))
    solved, pivots = row_reduce(field, np.stack([power.padded(t) for power in powers], axis=1))
    return monic(params, solved[:, t]) if pivots == list(range(t)) else None
