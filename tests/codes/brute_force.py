"""Goppa codes from their definition alone, computed by galois, and decoding by comparing every codeword."""

import functools
from itertools import combinations, product

import galois
import numpy as np

from tests.algebra.oracle import GF


def poly(order, *coefficients):
    """The polynomial with these coefficients, the highest first."""
    return galois.Poly(coefficients, field=GF(order))


def embedding(small, large):
    """Each symbol as an element of the large field, where x becomes the least root of its modulus."""
    if small.degree == 1:
        return large(np.arange(small.order))
    root = min(galois.Poly(small.irreducible_poly.coeffs.tolist(), field=large).roots().tolist())
    polynomials = [galois.Poly(symbol.vector().tolist(), field=large) for symbol in small.elements]
    return large([polynomial(root) for polynomial in polynomials])


@functools.cache
def basis(code):
    """Words that span, over the prime field, the solutions of Σ cᵢ/(x − aᵢ) ≡ 0 mod g. They are digits."""
    g, large, small = code.goppa_poly, code.extension_field, code.field
    large.compile("python-calculate")
    places = embedding(small, large)[small.characteristic ** np.arange(small.degree)]
    rows = []
    for a in code.support:
        fraction = galois.egcd(galois.Poly([1, -a], field=large), g)[1].coefficients(g.degree)
        rows += [(place * fraction).vector().ravel().tolist() for place in places]
    null_space = GF(large.characteristic)(rows).left_null_space()
    return np.array(null_space, int).reshape(-1, code.n, small.degree)


def all_words(q, n):
    return np.indices((q,) * n).reshape(n, -1).T


def codewords(code):
    p, digits = code.field.characteristic, basis(code)
    return np.tensordot(all_words(p, len(digits)), digits, 1) % p @ p ** np.arange(code.field.degree)


def distances(words, others):
    """Entry (i, j) is the distance between word i and other j."""
    total = np.zeros((len(words), len(others)), np.uint8)
    for column, other in zip(np.asarray(words).T, np.asarray(others).T, strict=True):
        total += column[:, None] != other
    return total


def error_patterns(n, weights, q=2):
    """Every error of these weights, as rows."""
    patterns = []
    for weight in weights:
        for positions, values in product(combinations(range(n), weight), product(range(1, q), repeat=weight)):
            patterns.append(np.zeros(n, int))
            patterns[-1][list(positions)] = values
    return np.array(patterns)


def noisy(code, weight, rng):
    """A random codeword, and a word at exactly that distance from it."""
    codeword = code.encode(rng.integers(0, code.field.order, code.k))
    word, positions = np.array(codeword, int), rng.choice(code.n, weight, replace=False)
    word[positions] = (word[positions] + rng.integers(1, code.field.order, weight)) % code.field.order
    return np.array(codeword, int), word
