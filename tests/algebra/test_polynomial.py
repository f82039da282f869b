from itertools import product

import galois
import numpy as np
import pytest

from mceliece.algebra.factors import is_irreducible, square_free_factors
from mceliece.algebra.polynomial import Polynomial, euclid, gcd, join
from mceliece.algebra.residues import Residues
from tests.algebra.oracle import GF, draw, draw_polynomial, from_galois, ours, to_galois


@pytest.fixture(params=[2, 16, 2**13, 7, 9, 343])
def field(request):
    return GF(request.param)


@pytest.fixture
def rng():
    return np.random.default_rng(2)


def test_ring_operations_agree_with_galois(field, rng):
    for degrees in product([-1, 0, 1, 4, 9], repeat=2):
        a, b = (draw_polynomial(field, degree, rng) for degree in degrees)
        A, B = to_galois(field, a), to_galois(field, b)
        assert (a.degree, b.degree) == degrees
        assert a + b == from_galois(A + B)
        assert a - b == from_galois(A - B)
        assert a * b == from_galois(A * B)
        if b:
            assert (a // b, a % b) == tuple(map(from_galois, divmod(A, B)))
            assert gcd(a * b, b * b) == from_galois(galois.gcd(A * B, B * B))


def test_values_and_derivatives_agree_with_galois(field, rng):
    points = draw(field, 8, rng)
    for degree in (-1, 0, 1, 8):
        f = draw_polynomial(field, degree, rng)
        F = to_galois(field, f)
        assert np.array_equal(f(points), F(field(points)))
        assert f.derivative() == from_galois(F.derivative())
        assert f.shifted(3) == from_galois(F * galois.Poly.Degrees([3], field=field))


def test_polynomials_differ_by_any_coefficient():
    field = ours(GF(16))
    assert Polynomial(field, [1, 2, 0]) == Polynomial(field, [1, 2])
    assert Polynomial(field, [1, 2]) != Polynomial(field, [1, 3])
    assert Polynomial(field, [1, 2]) != Polynomial(field, [1, 2, 1])


def test_each_row_of_euclid_is_a_multiple_of_b(field, rng):
    a, b = draw_polynomial(field, 8, rng), draw_polynomial(field, 6, rng)
    rows = list(euclid(a, b))
    assert all(not (v * b - r) % a for r, v in rows)
    assert (np.diff([r.degree for r, _ in rows]) < 0).all()
    assert not rows[-1][0]


def test_residues_agree_with_galois(field, rng):
    for degree in (1, 2, 3, 7):
        g = draw_polynomial(field, degree, rng)
        ring, G = Residues(g), to_galois(field, g)
        for _ in range(4):
            a, b = (Polynomial(ring.field, draw(field, degree, rng)) for _ in range(2))
            A = to_galois(field, a)
            assert ring.mul(a, b) == from_galois(A * to_galois(field, b) % G)
            common, inverse, _ = galois.egcd(A, G)
            assert ring.inverse(a) == (from_galois(inverse) if common == 1 else None)


def test_a_factor_of_the_modulus_has_no_inverse(field, rng):
    f = draw_polynomial(field, 2, rng)
    assert Residues(f * draw_polynomial(field, 3, rng)).inverse(f) is None


def test_split_and_join_write_a_polynomial_with_squares(rng):
    field = GF(16)
    for degree in range(-1, 7):
        f = draw_polynomial(field, degree, rng)
        alpha, beta = f.split()
        assert alpha * alpha + (beta * beta).shifted(1) == f == join(alpha, beta)


def test_square_roots_exist_exactly_modulo_a_square_free_g(rng):
    field, seen = GF(4), set()
    for degree in [1, 2, 3, 4, 5, 6] * 5:
        g = draw_polynomial(field, degree, rng)
        ring, f = Residues(g), draw_polynomial(field, degree - 1, rng)
        square_free = to_galois(field, g.monic()).is_square_free()
        assert ring.sqrt(ring.mul(f, f)) == (f if square_free else None)
        seen.add(square_free)
    assert seen == {True, False}


@pytest.mark.parametrize("order", [2, 4, 3, 9])
def test_square_free_factors_have_the_multiplicities_put_in(order):
    field = GF(order)
    factors = [from_galois(f) for degree in (1, 2) for f in galois.irreducible_polys(order, degree)][:3]
    for multiplicities in [(1, 1, 1), (1, 2, 3), (2, 4, 2), (3, 6, 1), (9, 4, 5)]:
        one = Polynomial(ours(field), [1])
        f, expected = one, {}
        for factor, times in zip(factors, multiplicities, strict=True):
            expected[times] = expected.get(times, one) * factor
            for _ in range(times):
                f *= factor
        assert square_free_factors(f) == expected


@pytest.mark.parametrize(("order", "degree"), [(2, 1), (2, 6), (2, 7), (2, 10), (4, 2), (4, 3), (4, 4)])
def test_the_irreducible_polynomials_are_those_that_galois_lists(order, degree):
    field = GF(order)
    monic = (Polynomial(ours(field), [*low, 1]) for low in product(range(order), repeat=degree))
    found = {int(to_galois(field, g)) for g in monic if is_irreducible(g)}
    assert found == set(map(int, galois.irreducible_polys(order, degree)))
