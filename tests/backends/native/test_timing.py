"""Welch's t on decapsulation times through the Python API. It looks for leaks, and not at speed."""

import random
import time

import numpy as np
import pytest

from mceliece import PrivateKey
from tests.backends.native import scenario

pytestmark = pytest.mark.slow

THRESHOLD = 4.5
POOL = 500
NEIGHBOURS = 10


def other_class(kind, params, public_key, rng):
    if kind == "invalid":
        return scenario.junk_ciphertext(params, rng)
    return scenario.ciphertext_of(params, public_key, rng.sample(range(params.n), rng.randint(1, 4)))


def welch(times, classes):
    """|t|, and the standard error of the difference between the classes' means."""
    a, b = times[classes == 0], times[classes == 1]
    error = np.sqrt(a.var(ddof=1) / len(a) + b.var(ddof=1) / len(b))
    return abs(a.mean() - b.mean()) / error, error


def views(times, classes):
    """The times as they are, and with the noise taken out that would hide a small leak."""
    yield times, classes
    # The machine's speed drifts, so each call is compared with its neighbours, whatever their classes.
    groups = times.reshape(-1, NEIGHBOURS)
    excess = (groups - np.median(groups, axis=1, keepdims=True)).ravel()
    for limit in np.percentile(abs(excess), [99, 90, 50]):
        kept = abs(excess) <= limit
        yield excess[kept], classes[kept]


def largest_t(kind, samples):
    """Time valid ciphertexts and those of `kind` in random order."""
    rng = random.Random(kind)
    key = PrivateKey.from_seed_bytes(bytes(32), "mceliece6688128f")
    public = key.public_key()
    pools = (
        [public.encapsulate().ciphertext for _ in range(POOL)],
        [other_class(kind, key.params, public.public_bytes_raw(), rng) for _ in range(POOL)],
    )
    classes = [0, 1] * samples
    rng.shuffle(classes)
    # Copies, so that a ciphertext's place in memory says nothing of its class.
    ciphertexts = [bytes(bytearray(rng.choice(pools[label]))) for label in classes]
    key.decapsulate(ciphertexts[0])
    times = []
    for ciphertext in ciphertexts:
        start = time.perf_counter_ns()
        key.decapsulate(ciphertext)
        times.append(time.perf_counter_ns() - start)

    t, errors = zip(*(welch(*view) for view in views(np.array(times, float), np.array(classes))), strict=True)
    print(f"|t| = {max(t):.1f}, with standard errors from {min(errors):.1f} to {max(errors):.1f} ns")
    return max(t)


@pytest.mark.parametrize("kind", ["invalid", "few errors"])
def test_the_core_shows_no_difference(tier, kind):
    assert largest_t(kind, 200_000) < THRESHOLD


@pytest.mark.parametrize("kind", ["invalid", "few errors"])
def test_the_reference_back_end_does(use_backend, kind):
    use_backend("reference")
    assert largest_t(kind, 5_000) > THRESHOLD
