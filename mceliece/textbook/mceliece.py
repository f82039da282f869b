"""McEliece (1978): the message chooses a codeword, and random errors hide it."""

from __future__ import annotations

from random import SystemRandom

import numpy as np

from mceliece.algebra.bit_matrix import Bits, multiply
from mceliece.codes import construction
from mceliece.textbook.base import PrivateKey, PublicKey


class McEliecePublicKey(PublicKey):
    """The generator matrix S·G·P, from `McEliecePrivateKey.public_key`. A ciphertext is m·S·G·P + e."""

    @property
    def message_bits(self) -> int:
        """The length of every message, which is the code's dimension k."""
        return len(self._matrix)

    def _encrypt(self, messages: Bits) -> Bits:
        words = multiply(messages, self._matrix)
        for word in words:
            word[SystemRandom().sample(range(len(word)), self._errors)] ^= 1
        return words


class McEliecePrivateKey(PrivateKey):
    """A key of McEliece's system, from `generate`. For study only: chosen ciphertexts break it.

    >>> key = McEliecePrivateKey.generate(m=5, t=4)
    >>> public = key.public_key()
    >>> message = [0, 1] + [0] * (public.message_bits - 2)
    >>> key.decrypt(public.encrypt(message)).tolist() == message
    True
    """

    def public_key(self) -> McEliecePublicKey:
        """Return the public key."""
        return McEliecePublicKey._of(self._matrix, self._errors)

    def _secret_matrix(self) -> Bits:
        construction.check_size("G", self._code.k, self._code.n)
        return self._code.generator_matrix().astype(np.uint8)

    def _ciphertext_bits(self) -> int:
        return self._code.n

    def _words(self, ciphertexts: Bits) -> Bits:
        # c·P⁻¹ = (m·S)·G + e·P⁻¹.
        return ciphertexts[:, np.argsort(self._permutation)]

    def _message(self, word: Bits, error: Bits) -> Bits:
        scrambled = (word ^ error)[None, self._code.message_positions]
        return multiply(scrambled, self._unscrambler).ravel()
