"""docs/formats.md is enough to decrypt our files."""

import random

import pytest

import mceliece
from tests import fixtures
from tests.age import independent
from tests.fixtures import private_key, public_key


def independent_key(key):
    if isinstance(key, mceliece.HybridPrivateKey):
        return independent.hybrid_key(mceliece.dump_key(key))
    return independent.plain_key(mceliece.dump_key(key), mceliece.dump_key(key.public_key()))


@pytest.mark.parametrize("size", [0, 1, 65535, 65536, 65537, 131072])
@pytest.mark.parametrize(("name", "armor"), [("plain", True), ("hybrid", False)])
def test_new_files(name, armor, size):
    data = random.Random(size).randbytes(size)
    file = mceliece.encrypt(data, public_key(name), armor)
    assert independent.decrypt(file, independent_key(private_key(name))) == data


@pytest.mark.parametrize("kind", [mceliece.PrivateKey, mceliece.HybridPrivateKey])
def test_the_second_of_two_recipients_under_an_iso_identifier(kind):
    first, second = kind.generate("460896f"), kind.generate("460896f")
    file = mceliece.encrypt(b"for both", [first.public_key(), second.public_key()])
    assert independent.decrypt(file, independent_key(second)) == b"for both"


@pytest.mark.parametrize("file", ["armored.age", "several.age"])
def test_version_1_files(file):
    assert (
        independent.decrypt(fixtures.read(file), independent_key(private_key("default"))) == fixtures.MESSAGE
    )


def test_the_protected_key():
    pem = independent.decrypt(fixtures.read("protected.key"), independent.passphrase_key(fixtures.PASSPHRASE))
    assert independent.decrypt(fixtures.read("hybrid.age"), independent.hybrid_key(pem)) == fixtures.MESSAGE
