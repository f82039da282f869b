"""The stanzas of plain and hybrid McEliece keys."""

from __future__ import annotations

from mceliece.age import primitives
from mceliece.age.stanza import Stanza, from_base64, malformed, to_base64
from mceliece.errors import InputError
from mceliece.kem.base import Key, type_name
from mceliece.kem.hybrid import AnyPrivateKey, AnyPublicKey
from mceliece.kem.keys import PrivateKey, PublicKey
from mceliece.parameters import algorithm_name


def tag(key: Key) -> tuple[str, str]:
    """Return the first two arguments of the stanzas for `key`: TYPE and ALG."""
    return type_name(key), algorithm_name(key.params)


def wrap(key: AnyPublicKey, file_key: bytes) -> Stanza:
    """Return a stanza that the private half of `key` opens."""
    secret, ciphertext = key.encapsulate()
    body = primitives.wrap(_wrapping_key(key, secret, ciphertext), file_key)
    return Stanza((*tag(key), to_base64(ciphertext)), body)


def unwrap(key: AnyPrivateKey, stanza: Stanza) -> bytes | None:
    """Return the file key, or None for a stanza that is another key's."""
    if stanza.arguments[:2] != tag(key):
        return None
    if len(stanza.arguments) != 3 or len(stanza.body) != primitives.WRAPPED_SIZE:
        raise malformed(f"a {type_name(key)} stanza must have three arguments and a body of 32 bytes")
    ciphertext = from_base64(stanza.arguments[2].encode(), "a stanza's ciphertext")
    try:
        secret = key.decapsulate(ciphertext)
    except InputError as error:
        raise malformed(str(error)) from None
    return primitives.unwrap(_wrapping_key(key, secret, ciphertext), stanza.body)


def _wrapping_key(key: AnyPublicKey | AnyPrivateKey, secret: bytes, ciphertext: bytes) -> bytes:
    salt = ciphertext
    public = key.public_key() if isinstance(key, PrivateKey) else key
    # An e inside the identity part has one ciphertext and one secret under every plain key.
    # The hybrid's secret is bound to its recipient already.
    if isinstance(public, PublicKey):
        salt += bytes.fromhex(public.fingerprint())
    return primitives.hkdf(secret, salt, type_name(key))
