"""A decryptor written from docs/formats.md. It takes Classic McEliece from pqcrypto, and nothing from us."""

import base64
import hashlib
import hmac
import importlib
import re

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.asymmetric import mlkem, x25519
from cryptography.hazmat.primitives.ciphers.aead import ChaCha20Poly1305


def hkdf(ikm, salt, info):
    return hmac.digest(hmac.digest(salt, ikm, "sha256"), info + b"\1", "sha256")


def b64(digits):
    return base64.b64decode(digits + b"=" * (-len(digits) % 4), validate=True)


def unarmor(data):
    return base64.b64decode(re.search(rb"-----\n([^-]*)-----END", data)[1])


def der_contents(data):
    """The contents of each DER element in `data`."""
    while data:
        start = 2 + max(data[1] - 0x80, 0)
        end = start + (int.from_bytes(data[2:start]) if data[1] > 0x80 else data[1])
        yield data[start:end]
        data = data[end:]


def der_fields(pem):
    (sequence,) = der_contents(unarmor(pem))
    return list(der_contents(sequence))


def mceliece_key(algorithm, private_key):
    """ALG and the raw key, for the identifiers of the sets without pc, which are all that pqcrypto has."""
    (oid,) = der_contents(algorithm)
    sizes, n = [348864, 460896, 6688128, 6960119, 8192128], oid[-1] - 1
    if oid[:-1] == bytes.fromhex("28818c71020206"):
        return b"mceliece%d" % sizes[1 + n // 4], next(der_contents(private_key))
    assert oid[:-1] == bytes.fromhex("2b0601040181b01a0501")
    return b"mceliece%d" % sizes[n // 2], private_key


def decapsulate(alg, raw_key, ciphertext):
    kem = importlib.import_module("pqcrypto.kem." + alg.decode().replace("mceliece", "mceliece_"))
    return kem.decaps(raw_key, ciphertext)


def plain_key(private_pem, public_pem):
    """A function from a stanza's arguments to its wrapping key, or to None."""
    alg, raw_key = mceliece_key(*der_fields(private_pem)[1:])
    fingerprint = hashlib.sha256(b"mceliece\0" + alg + b"\0" + der_fields(public_pem)[1][1:]).digest()

    def wrapping_key(arguments):
        if arguments[:2] == [b"mceliece", alg]:
            ciphertext = b64(arguments[2])
            return hkdf(decapsulate(alg, raw_key, ciphertext), ciphertext + fingerprint, b"mceliece")

    return wrapping_key


def hybrid_key(private_pem):
    first, second, third = (list(der_contents(part)) for part in der_fields(private_pem))
    alg, raw_key = mceliece_key(*first[1:])
    lattice = mlkem.MLKEM768PrivateKey.from_seed_bytes(second[2][2:])
    curve = x25519.X25519PrivateKey.from_private_bytes(third[2][2:])

    def wrapping_key(arguments):
        if arguments[:2] == [b"mceliece-hybrid", alg]:
            ciphertext = b64(arguments[2])
            secrets = decapsulate(alg, raw_key, ciphertext[:-1120]) + lattice.decapsulate(
                ciphertext[-1120:-32]
            )
            secrets += curve.exchange(x25519.X25519PublicKey.from_public_bytes(ciphertext[-32:]))
            hashed = b"mceliece-toolkit/v1/hybrid/" + alg + b"\0" + secrets + ciphertext
            secret = hashlib.sha3_256(hashed + curve.public_key().public_bytes_raw()).digest()
            return hkdf(secret, ciphertext, b"mceliece-hybrid")

    return wrapping_key


def passphrase_key(passphrase):
    def wrapping_key(arguments):
        salt, n = b"age-encryption.org/v1/scrypt" + b64(arguments[1]), 2 ** int(arguments[2])
        return hashlib.scrypt(passphrase.encode(), salt=salt, n=n, r=8, p=1, dklen=32, maxmem=2**30)

    return wrapping_key


def find_file_key(header, wrapping_key):
    for stanza in header.split(b"\n-> ")[1:]:
        arguments, *body = stanza.split(b"\n")
        if key := wrapping_key(arguments.split(b" ")):
            try:
                return ChaCha20Poly1305(key).decrypt(bytes(12), b64(b"".join(body)), None)
            except InvalidTag:
                continue
    raise LookupError("no stanza opens")


def decrypt(data, wrapping_key):
    if data.startswith(b"-----BEGIN AGE ENCRYPTED FILE-----"):
        data = unarmor(data)
    header, _, rest = data.partition(b"\n--- ")
    mac, _, payload = rest.partition(b"\n")
    assert header.startswith(b"age-encryption.org/v1\n")
    file_key = find_file_key(header, wrapping_key)
    assert b64(mac) == hmac.digest(hkdf(file_key, b"", b"header"), header + b"\n---", "sha256")
    cipher = ChaCha20Poly1305(hkdf(file_key, payload[:16], b"payload"))
    chunks = [payload[start : start + 65552] for start in range(16, len(payload), 65552)]
    assert chunks
    assert len(chunks) == 1 or len(chunks[-1]) > 16
    return b"".join(
        cipher.decrypt(i.to_bytes(11) + bytes([i == len(chunks) - 1]), chunk, None)
        for i, chunk in enumerate(chunks)
    )
