"""Goppa codes and their decoders."""
