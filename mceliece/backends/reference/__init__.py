"""The reference back end: Python and NumPy, not constant-time."""
