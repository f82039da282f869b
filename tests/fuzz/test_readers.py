"""A quick, seeded share of the fuzzing, which needs no atheris."""

import random

import pytest

from tests.fuzz import readers

PIECES = [b"\n", b"\r", b" ", b"=", b"-", b"\0", b"\xff\xfe", b"\x1b", b"\x30\x80", b"-> ", b"---", b"9" * 30]


def mutate(data, rng):
    for _ in range(rng.choice([1, 1, 2, 4])):
        # Most of a file's structure is near its ends.
        near = min(int(rng.expovariate(1 / 40)), len(data))
        start = rng.choice([near, len(data) - near, rng.randint(0, len(data))])
        piece = rng.choice([b"", rng.randbytes(1), rng.choice(PIECES), data[start : start + 70] * 2])
        data = data[:start] + piece + data[start + rng.choice([0, 1, 1, 1, 4, 70, len(data)]) :]
    return data


@pytest.mark.parametrize("name", readers.TARGETS)
def test_readers_raise_only_our_error(name):
    rng = random.Random(name)
    seeds = readers.TARGETS[name].seeds()
    outcomes = {readers.accepts(name, mutate(rng.choice(seeds), rng)) for _ in range(1200)}
    assert outcomes == {True, False}
