"""galois as the independent judge of the table-based arithmetic."""

import functools

import galois
import numpy as np

from mceliece.algebra.field import finite_field
from mceliece.algebra.polynomial import Polynomial


@functools.cache
def GF(order, modulus=None):
    """A galois field that computes in plain Python, since compiling one takes longer than its tests."""
    return galois.GF(order, irreducible_poly=modulus, compile="python-calculate")


def ours(field):
    return finite_field(field.characteristic, int(field.irreducible_poly))


def draw(field, shape, rng):
    return rng.integers(0, field.order, shape).astype(np.uint16)


def draw_polynomial(field, degree, rng):
    leading = rng.integers(1, field.order, min(degree + 1, 1))
    return Polynomial(ours(field), np.append(draw(field, max(degree, 0), rng), leading))


def to_galois(field, polynomial):
    return galois.Poly(polynomial.coefficients.tolist() or [0], field=field, order="asc")


def from_galois(polynomial):
    return Polynomial(ours(polynomial.field), polynomial.coefficients(order="asc").tolist())
