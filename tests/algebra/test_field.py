import numpy as np
import pytest

from mceliece.algebra.field import Field
from mceliece.algebra.subfield import Subfield
from mceliece.parameters import FIELD_MODULI
from tests.algebra.oracle import GF, draw, ours

SMALL = [(2, None), (3, None), (4, None), (7, None), (9, None), (16, None), (16, 0b11111), (25, None)]
# Both ways to add in odd characteristic, the standard's two fields, and the largest of each kind.
LARGE = [(243, None), (257, None), (343, None), (3**10, None), (65521, None), (2**16, None)]
LARGE += [(2**m, modulus) for m, modulus in FIELD_MODULI.items()]


@pytest.fixture(params=SMALL + LARGE, ids=str)
def field(request):
    return GF(*request.param)


def pairs(field):
    """Every pair in a small field. In a large one, those of some elements, the extremes among them."""
    some = np.arange(field.order, dtype=np.uint16)
    if field.order > 25:
        extremes = [0, 1, field.characteristic - 1, field.order - 1]
        some = np.append(draw(field, 12, np.random.default_rng(1)), extremes).astype(np.uint16)
    return np.repeat(some, len(some)), np.tile(some, len(some))


def test_arithmetic_agrees_with_galois(field):
    table, (a, b) = ours(field), pairs(field)
    A, B = field(a), field(b)
    assert np.array_equal(table.add(a, b), A + B)
    assert np.array_equal(table.sub(a, b), A - B)
    assert np.array_equal(table.neg(a), -A)
    assert np.array_equal(table.mul(a, b), A * B)
    assert np.array_equal(table.div(a, b)[b != 0], A[b != 0] / B[b != 0])
    assert np.array_equal(table.sum(np.stack([a, b, b])), A + B + B)


def test_single_elements_behave_like_arrays(field):
    table, (a, b) = ours(field), pairs(field)
    for operation in (table.add, table.sub, table.mul, table.div):
        assert [operation(int(x), y) for x, y in zip(a, b, strict=True)] == operation(a, b).tolist()


def test_powers_and_roots_agree_with_galois(field):
    table, a = ours(field), np.unique(pairs(field)[0])
    for exponent in (1, 2, 5, field.order - 1, field.order + 3):
        assert np.array_equal(table.power(a, exponent), field(a) ** exponent)
    assert np.array_equal(field(table.root(a)) ** field.characteristic, a)
    for element in (0, field.order - 1):
        assert np.array_equal(table.powers(element, 5), field(element) ** np.arange(5))


def test_every_unit_has_its_inverse_and_zero_gives_zero(field):
    table = ours(field)
    products = table.mul(table.elements(), table.inv(table.elements()))
    assert products.tolist() == [0] + [1] * (field.order - 1)
    assert table.inv(0) == 0


def test_a_reducible_modulus_is_refused():
    with pytest.raises(ArithmeticError, match="reducible"):
        Field(2, 0b10101)


@pytest.mark.parametrize(("q", "order"), [(2, 16), (4, 16), (16, 16), (8, 64), (3, 27), (9, 81), (7, 7)])
def test_a_subfield_is_embedded_with_its_arithmetic(q, order):
    small, large = GF(q), GF(order)
    subfield = Subfield(ours(small), ours(large))
    images, (a, b) = large(subfield.images), pairs(small)
    assert np.array_equal(images[a] + images[b], images[small(a) + small(b)])
    assert np.array_equal(images[a] * images[b], images[small(a) * small(b)])
    assert subfield.preimages(subfield.images).tolist() == list(range(q))
    for outside in np.setdiff1d(ours(large).elements(), subfield.images):
        assert subfield.preimages(np.array([0, outside])) is None


@pytest.mark.parametrize(("q", "order"), [(2, 16), (4, 64), (9, 81)])
def test_coordinates_rebuild_each_element(q, order):
    large = GF(order)
    subfield, elements = Subfield(ours(GF(q)), ours(large)), ours(large).elements()
    z, total = large(large.characteristic), large.Zeros(order)
    for i in range(subfield.m):
        total += large(subfield.images[subfield.coordinate(elements, i)]) * z**i
    assert np.array_equal(total, elements)
