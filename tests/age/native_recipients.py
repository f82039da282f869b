"""age's own X25519 and mlkem768x25519 recipients, which only the test vectors need."""

import hashlib
import hmac

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.asymmetric import mlkem, x25519
from cryptography.hazmat.primitives.ciphers.aead import ChaCha20Poly1305

from mceliece.age import bech32, primitives
from mceliece.age.stanza import from_base64, malformed

# RFC 9180's suite_id for MLKEM768-X25519, HKDF-SHA256 and ChaCha20Poly1305.
SUITE = b"HPKE-v1HPKE" + bytes.fromhex("647a00010003")


def unwrap(identity, stanza):
    """The file key in a stanza, or None if it is for someone else."""
    prefix, secret = bech32.decode(identity)
    kind, size, open_body = {
        "age-secret-key-": ("X25519", 32, _open_x25519),
        "age-secret-key-pq-": ("mlkem768x25519", 1120, _open_hpke),
    }[prefix]
    if stanza.arguments[0] != kind:
        return None
    share = from_base64(stanza.arguments[-1].encode(), "the share")
    if (len(stanza.arguments), len(share), len(stanza.body)) != (2, size, 32):
        raise malformed(f"a {kind} stanza has the wrong shape")
    return open_body(secret, share, stanza.body)


def _exchange(secret, share):
    key = x25519.X25519PrivateKey.from_private_bytes(secret)
    try:
        return key.exchange(
            x25519.X25519PublicKey.from_public_bytes(share)
        ), key.public_key().public_bytes_raw()
    except ValueError:
        raise malformed("the share has low order") from None


def _open_x25519(secret, share, body):
    shared, public = _exchange(secret, share)
    return primitives.unwrap(primitives.hkdf(shared, share + public, "age-encryption.org/v1/X25519"), body)


def _open_hpke(secret, enc, body):
    def extract(salt, label, ikm):
        return hmac.digest(salt, SUITE + label + ikm, "sha256")

    def expand(label, size):
        return hmac.digest(prk, size.to_bytes(2) + SUITE + label + context + b"\1", "sha256")[:size]

    seeds = hashlib.shake_256(secret).digest(96)
    curve_secret, public = _exchange(seeds[64:], enc[1088:])
    lattice_secret = mlkem.MLKEM768PrivateKey.from_seed_bytes(seeds[:64]).decapsulate(enc[:1088])
    shared = hashlib.sha3_256(lattice_secret + curve_secret + enc[1088:] + public + b"\\.//^\\").digest()
    info = b"age-encryption.org/mlkem768x25519"
    context = b"\0" + extract(b"", b"psk_id_hash", b"") + extract(b"", b"info_hash", info)
    prk = extract(shared, b"secret", b"")
    try:
        return ChaCha20Poly1305(expand(b"key", 32)).decrypt(expand(b"base_nonce", 12), body, None)
    except InvalidTag:
        return None
