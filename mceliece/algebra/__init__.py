"""Finite fields, polynomials and matrices on plain NumPy arrays. Not public, and not constant-time."""
