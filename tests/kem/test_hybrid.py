"""The hybrid KEM against its definition, put together from its three parts."""

import hashlib

import pytest
from cryptography.hazmat.primitives.asymmetric.mlkem import MLKEM768PrivateKey
from cryptography.hazmat.primitives.asymmetric.x25519 import X25519PrivateKey, X25519PublicKey

from mceliece import HybridPrivateKey, HybridPublicKey, InputError, PrivateKey

SEED = bytes(range(128))


@pytest.mark.parametrize(("name", "alg"), [("348864f", b"348864"), ("460896pcf", b"460896pc")])
def test_keys_and_secrets_follow_the_definition(name, alg):
    key = HybridPrivateKey.from_seed_bytes(SEED, name)
    classic = PrivateKey.from_seed_bytes(SEED[:32], name)
    mlkem, x25519 = (
        MLKEM768PrivateKey.from_seed_bytes(SEED[32:96]),
        X25519PrivateKey.from_private_bytes(SEED[96:]),
    )
    publics = [part.public_key().public_bytes_raw() for part in (classic, mlkem, x25519)]
    assert key.public_key().public_bytes_raw() == b"".join(publics)
    assert key.private_bytes_raw() == classic.private_bytes_raw() + SEED[32:]
    assert key.seed_bytes() == classic.seed_bytes() + SEED[32:]

    def defined_secret(ciphertext):
        secrets = (
            classic.decapsulate(ciphertext[:-1120])
            + mlkem.decapsulate(ciphertext[-1120:-32])
            + x25519.exchange(X25519PublicKey.from_public_bytes(ciphertext[-32:]))
        )
        label = b"mceliece-toolkit/v1/hybrid/mceliece" + alg + b"\0"
        return hashlib.sha3_256(label + secrets + ciphertext + publics[2]).digest()

    secret, ciphertext = key.public_key().encapsulate()
    assert secret == defined_secret(ciphertext) == key.decapsulate(ciphertext)
    # X25519 ignores the last bit, so only the hash can notice that one.
    for index in (0, -100, -10, -1):
        changed = bytearray(ciphertext)
        changed[index] ^= 0x80
        assert key.decapsulate(changed) == defined_secret(bytes(changed)) != secret


def test_each_part_of_a_ciphertext_and_of_a_key_is_fresh():
    first, second = (HybridPrivateKey.generate("348864f") for _ in range(2))
    for part in (slice(0, 32), slice(32, 96), slice(96, 128)):
        assert first.seed_bytes()[part] != second.seed_bytes()[part]
    one, other = (first.public_key().encapsulate().ciphertext for _ in range(2))
    for part in (slice(0, 96), slice(96, -32), slice(-32, None)):
        assert one[part] != other[part]


@pytest.mark.parametrize("point", [bytes(32), (1).to_bytes(32, "little")])
def test_a_low_order_point_is_refused(point):
    key = HybridPrivateKey.from_seed_bytes(SEED, "348864f")
    public = key.public_key()
    with pytest.raises(InputError, match=r"ciphertext .* low order"):
        key.decapsulate(public.encapsulate().ciphertext[:-32] + point)
    bad = HybridPublicKey.from_public_bytes(public.public_bytes_raw()[:-32] + point, key.params)
    with pytest.raises(InputError, match=r"public key .* low order"):
        bad.encapsulate()


def test_an_unreduced_ml_kem_key_is_refused():
    raw = HybridPrivateKey.from_seed_bytes(SEED, "348864f").public_key().public_bytes_raw()
    with pytest.raises(InputError, match="ML-KEM part"):
        HybridPublicKey.from_public_bytes(raw[:-1216] + b"\xff" * 1184 + raw[-32:], "348864f")
