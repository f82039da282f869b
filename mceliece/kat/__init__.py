"""Known-answer tests. Not public: use the `mceliece kat` commands."""
