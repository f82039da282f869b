"""Finite fields, polynomials and matrices. Not public, and not constant-time."""
