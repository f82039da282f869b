"""Goppa codes and their decoders. Not constant-time."""
