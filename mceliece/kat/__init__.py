"""Known-answer tests: NIST's generator, its `.rsp` files, and the runner. Not public."""
