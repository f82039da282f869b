"""The key derivation and key wrapping that all parts of an age file use."""

from __future__ import annotations

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import ChaCha20Poly1305
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF

KEY_SIZE = 32
FILE_KEY_SIZE = 16
TAG_SIZE = 16
WRAPPED_SIZE = FILE_KEY_SIZE + TAG_SIZE

# Each wrapping key is used once.
_ZERO_NONCE = bytes(12)


def hkdf(secret: bytes, salt: bytes, info: str) -> bytes:
    """Return 32 bytes of HKDF-SHA-256."""
    return HKDF(SHA256(), KEY_SIZE, salt, info.encode()).derive(secret)


def wrap(key: bytes, file_key: bytes) -> bytes:
    """Return a stanza's body."""
    return ChaCha20Poly1305(key).encrypt(_ZERO_NONCE, file_key, None)


def unwrap(key: bytes, body: bytes) -> bytes | None:
    """Return the file key in a stanza's body, or None if `key` does not authenticate it."""
    try:
        return ChaCha20Poly1305(key).decrypt(_ZERO_NONCE, body, None)
    except InvalidTag:
        return None
