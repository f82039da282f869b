"""Known-answer vectors, installed as `mceliece.kat.vectors`."""
