"""The exception of the decoders."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mceliece.errors import Error

if TYPE_CHECKING:
    import numpy as np
    from galois import FieldArray
    from numpy.typing import NDArray


class DecodingError(Error):
    """No codeword is near enough, or a textbook ciphertext does not have exactly one message.

    Attributes:
        failed: For a batch, a mask of the rows that failed. None for a single word.
        decoded: For a batch, the rows that the call would have returned. Only those where `failed` is
            false mean anything. None for a single word.
    """

    def __init__(
        self, message: str, failed: NDArray[np.bool_] | None = None, decoded: FieldArray | None = None
    ) -> None:
        super().__init__(message)
        self.failed = failed
        self.decoded = decoded
