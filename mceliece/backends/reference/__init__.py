"""The KEM's arithmetic in Python and NumPy. It is not constant-time."""

from mceliece.backends.reference.backend import ReferenceBackend

__all__ = ["ReferenceBackend"]
