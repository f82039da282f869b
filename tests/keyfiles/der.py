"""A DER writer that shares no code with the library's."""

from cryptography import x509
from cryptography.hazmat import asn1


def element(tag, *parts):
    content = b"".join(parts)
    length = len(content).to_bytes((len(content).bit_length() + 7) // 8 or 1)
    return bytes([tag]) + (bytes([0x80 + len(length)]) if len(content) > 127 else b"") + length + content


def oid(dotted):
    return asn1.encode_der(x509.ObjectIdentifier(dotted))


def spki(algorithm, key, unused_bits=0):
    return element(0x30, element(0x30, algorithm), element(0x03, bytes([unused_bits]), key))


def pkcs8(algorithm, body, *rest, version=0):
    return element(
        0x30, element(0x02, bytes([version])), element(0x30, algorithm), element(0x04, body), *rest
    )
