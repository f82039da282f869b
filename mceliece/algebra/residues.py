"""Arithmetic modulo a fixed polynomial."""

from __future__ import annotations

from functools import cached_property
from itertools import pairwise

import numpy as np

from mceliece.algebra.field import Elements
from mceliece.algebra.polynomial import Polynomial, euclid


class Residues:
    """The ring of polynomials modulo a g that is not constant. Its elements have lower degree than g."""

    def __init__(self, g: Polynomial) -> None:
        self.field = g.field
        self.g = g.monic()
        self.x = Polynomial(g.field, [0, 1]) % g

    def shifts(self, f: Polynomial, count: int) -> Elements:
        """Row i holds x^i·f mod g: the states of a feedback shift register that is loaded with f."""
        field, n = self.field, self.g.degree
        taps = field.neg(self.g.coefficients[:n])
        states = np.zeros((count, n), np.uint16)
        states[:1] = f.padded(n)
        for state, successor in pairwise(states):
            successor[1:] = state[:-1]
            successor[:] = field.add(successor, field.mul(state[-1], taps))
        return states

    @cached_property
    def _high_powers(self) -> Elements:
        n = self.g.degree
        return self.shifts(Polynomial(self.field, [1]).shifted(n) % self.g, n)

    def reduce(self, f: Polynomial) -> Polynomial:
        """f mod g, for an f of less than twice g's degree."""
        field, n = self.field, self.g.degree
        low, high = f.coefficients[:n], f.coefficients[n:]
        (used,) = high.nonzero()
        folded = field.sum(field.mul(high[used, None], self._high_powers[used]))
        return Polynomial(field, low) + Polynomial(field, folded)

    def mul(self, a: Polynomial, b: Polynomial) -> Polynomial:
        """a·b mod g."""
        return self.reduce(a * b)

    def inverse(self, f: Polynomial) -> Polynomial | None:
        """1/f mod g by Euclid's algorithm, or None if f and g have a common factor."""
        remainder, cofactor = next(row for row in euclid(self.g, f) if row[0].degree < 1)
        return cofactor.scaled(self.field.inv(remainder.leading)) if remainder else None

    @cached_property
    def _sqrt_x(self) -> Polynomial | None:
        # g = g₀² + x·g₁² is 0 in the ring, so √x = g₀/g₁.
        g0, g1 = self.g.split()
        inverse = self.inverse(g1)
        return None if inverse is None else self.mul(g0, inverse)

    def sqrt(self, f: Polynomial) -> Polynomial | None:
        """√f mod g over a binary field, or None if g is not square-free."""
        if self._sqrt_x is None:
            return None
        even, odd = f.split()
        return even + self.mul(odd, self._sqrt_x)
